import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parsePosition } from "../../../lib/input/tables/degrees.ts";
import { parsePoint } from "../../../lib/input/tables/points.ts";
import { loadProjection } from "../../../lib/model/projection.ts";
import { clientsOf, refusal } from "../helpers.ts";

import { A, cleanly, readCsv } from "./one-client.ts";

describe("a position in one cell", () => {
  function binary(x, y, { isLittle = true, srid = 4326 } = {}) {
    const view = new DataView(new ArrayBuffer(25));
    view.setUint8(0, +isLittle);
    view.setUint32(1, 0x2000_0001, isLittle);
    view.setUint32(5, srid, isLittle);
    view.setFloat64(9, x, isLittle);
    view.setFloat64(17, y, isLittle);
    return Buffer.from(view.buffer).toString("hex");
  }
  const NOTATIONS = [
    (x, y) => `${y} ${x} 98.4 4.8`,
    (x, y) => `${y}, ${x}, -3, 5`,
    (x, y) => `${y} ${x} 98,4`.replaceAll(".", ","),
    (x, y) => `${y} ${x} 98 m ±5m;`,
    (x, y) => `1 High St\nTown\n(${y}, ${x})`,
    (x, y) => `https://maps.example/?z=3&q=${y},${x}`,
    (x, y) => `SRID=4326;POINT(${x} ${y})`,
    (x, y) => `Point ZM (${x} ${y} 1 2)`,
    (x, y) => `MULTIPOINT ((${x} ${y}))`,
    (x, y) => `SRID=4326;MULTIPOINT Z(${x} ${y} 7)`,
    (x, y) => `{'lon': ${x}, 'lat': ${y}}`,
    (x, y) =>
      `{"latitude": "${y}", "longitude": "${x}", "human_address": "{\\"address\\": \\"1 Long Flat Road, Somewhere Far\\"}"}`,
    (x, y) => `{"x":${x},"y":${y},"spatialReference":{"wkid":4326}}`,
    (x, y) => `Lat: ${y} Long: ${x}`,
    (x, y) => `{"coordinates": [${x}, ${y}, 3], "type": "Point"}`,
    (x, y) => `{'type': 'MultiPoint', 'coordinates': [[${x}, ${y}]]}`,
    (x, y) => `c(${x}, ${y})`,
    (x, y) => `geo:${y},${x};u=5`,
    (x, y) => binary(x, y),
    (x, y) => binary(x, y, { isLittle: false }).toUpperCase(),
    (x, y) => `0104000020e61000000100000001${"01000000"}${binary(x, y).slice(18)}`,
  ];

  it("round-trips in every notation", () => {
    const angle = (most) =>
      fc.integer({ min: -most * 1e6, max: most * 1e6 }).map((micro) => (micro / 1e6).toFixed(6));
    const property = fc.property(angle(180), angle(90), fc.constantFrom(...NOTATIONS), (x, y, write) => {
      expect(parsePosition(write(x, y)), write(x, y)).toEqual({ lat: Number(y), lon: Number(x) });
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it("is named by the refusal, under a header that is not known", async () => {
    expect(await refusal(readCsv("id,Pin Drop\na,POINT (-70.755 -33.51)"))).toContain(
      'Give --column "position=Pin Drop" if',
    );
  });

  it("is a pair of finite numbers or nothing, however it is damaged", () => {
    const property = fc.property(
      fc.constantFrom(...NOTATIONS),
      fc.nat(60),
      fc.nat(9),
      fc.string(),
      (write, at, cut, junk) => {
        const text = write("21.11", "52.11");
        const position = parsePosition(text.slice(0, at) + junk + text.slice(at + cut));
        expect(Object.values(position ?? {}).every(Number.isFinite)).toBe(true);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  it.each([
    "MULTIPOINT (1 2, 3 4)",
    "MULTIPOINT (1 2,3 4)",
    "MULTIPOINT ((1 2), (3 4))",
    '{"type": "MultiPoint", "coordinates": [[1, 2], [3, 4]]}',
    '{"type": "LineString", "coordinates": [[1, 2], [3, 4]]}',
    "POINT EMPTY",
    "lat: 33.5 South, lon: 70.7 West",
    "{lat: 33 30, lon: 70 45}",
    "[{lat: 1, lon: 2}, {lat: 3, lon: 4}]",
  ])("is not made of %s", (text) => expect(parsePoint(text)).toBeUndefined());

  it("is unprojected by its SRID, or by the setting", async () => {
    const at = { site: { lat: 0, lon: -75 } };
    const expected = [["a", 0, -75]];
    expect(await cleanly("id,the_geom\na,SRID=32618;POINT(500000 0)", at)).toEqual(expected);
    expect(await cleanly(`id,geom\na,${binary(500_000, 0, { srid: 32618 })}`, at)).toEqual(expected);
    expect(await cleanly("id,wkt\na,SRID=32633;POINT(500000 0)", { ...at, crs: "EPSG:32618" })).toEqual(
      expected,
    );
    expect(await refusal(readCsv("id,wkt\na,POINT(500000 0)", at))).toContain("--crs");
  });

  it("is read from the column that is mapped, though there are usual ones", async () => {
    expect(await cleanly("id,lat,lon,Here\na,1,2,-33.51 -70.755", { columns: { position: "Here" } })).toEqual(
      [A],
    );
  });
});

describe("a column of UTM zones", () => {
  /** A row for a position, projected by its own zone's code. */
  async function row(id, zone, code, lat, lon) {
    const { x, y } = (await loadProjection(`EPSG:${code}`, "")).project({ lat, lon });
    return `${id},${zone},${x},${y}`;
  }
  const table = async (...rows) => ["id,zone,easting,northing", ...(await Promise.all(rows))].join("\n");

  it.each([undefined, "EPSG:32630", "EPSG:25831", "+proj=utm +zone=31 +south +datum=WGS84"])(
    "puts each row in its own zone and hemisphere, with %s",
    async (crs) => {
      const text = await table(
        row("a", "30N", 32630, 0.01, -0.01),
        row("b", "31 P", 32631, 0.02, 0.01),
        row("c", "31S", 32731, -0.01, 0.02),
        row("d", "30M", 32730, -0.02, -0.02),
      );
      expect(await cleanly(text, { crs, site: { lat: 0, lon: 0 } })).toEqual([
        ["a", 0.01, -0.01],
        ["b", 0.02, 0.01],
        ["c", -0.01, 0.02],
        ["d", -0.02, -0.02],
      ]);
    },
  );

  it.each(["18", "18S"])("asks which side of the equator %s is, where it could be either", async (zone) => {
    const text = await table(row("a", zone, 32618, 38.9, -77.01));
    const at = { site: { lat: 38.9, lon: -77 } };
    expect(await refusal(readCsv(text, at))).toContain(
      "--crs EPSG:32618 for north, or --crs EPSG:32718 for south",
    );
    expect(await cleanly(text, { ...at, crs: "EPSG:32618" })).toEqual([["a", 38.9, -77.01]]);
  });

  it("is not a district's number", async () => {
    const text = await table(row("a", "3", 32719, A[1], A[2]));
    const { sites, warnings } = await readCsv(text, { crs: "EPSG:32719" });
    expect([clientsOf(sites[0], 6), warnings]).toEqual([
      [A],
      [expect.stringContaining("--column zone=zone")],
    ]);
  });

  it("rejects another zone's row on a datum whose shift it does not know there", async () => {
    const text = await table(row("a", "30", 23030, 40, -0.01), row("b", "31", 23031, 40, 0.01));
    const { rejected } = await readCsv(text, { crs: "EPSG:23030", site: { lat: 40, lon: 0 } });
    expect(rejected).toMatchObject([{ line: 3, reason: expect.stringContaining("is in zone 31") }]);
  });
});

it("latitudes and longitudes are shifted from the datum that is given", async () => {
  // The Airy transit circle at Greenwich is at longitude 0 on OSGB36, and about 5.3″ west on WGS 84.
  const [[, , lon]] = await cleanly("id,lat,lon\na,51.4773,0", {
    crs: "EPSG:4277",
    site: { lat: 51.5, lon: 0 },
  });
  expect(lon * 3600).toBeCloseTo(-5.5, 0);
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readDecimal } from "../../../lib/input/formats/decimal.ts";
import { parseAngle, parsePosition } from "../../../lib/input/tables/degrees.ts";
import { clientsOf, idsBySite, read, readAtMast, refusal } from "../helpers.ts";

const SEEDED = { seed: 1, numRuns: 2000 };

describe("an angle", () => {
  it.each([
    ["-0°30'", -0.5],
    ["0 30 S", -0.5],
    ["W0°0'36\"", -0.01],
    ["40-30", 40.5],
    ["40-30-36N", 40.51],
    ["-73-30-36", -73.51],
    ["-73.5 W", -73.5],
    ["40d30m36s", 40.51],
    ["40d30m36sS", -40.51],
    ["40d30m36S", -40.51],
    ["40º 30’ 36'' South", -40.51],
    ["40 deg 30 min 36 sec", 40.51],
    ["40:30:36", 40.51],
    ["073°30,6'w", -73.51],
  ])("%s is %d", (text, degrees) => expect(parseAngle(text).degrees).toBeCloseTo(degrees, 12));

  it.each(["40°61'", "40°30'61\"", "40.5°30'", "-40N", "N40S", "406251N", "40 30 20 10", "N", "", "4O.5"])(
    "%j is refused",
    (text) => expect(parseAngle(text)).toBeUndefined(),
  );
});

describe("every spelling of a position", () => {
  // In hundredths of a second, which every form can write to within 1e-8 degrees.
  const angle = (most) =>
    fc.oneof(...[most, 1].map((top) => fc.integer({ min: -top * 360_000, max: top * 360_000 })));
  const style = fc.record({
    parts: fc.constantFrom(1, 2, 3),
    marks: fc.constantFrom(
      ["°", "'", '"'],
      ["° ", "′ ", "″"],
      [" ", " ", ""],
      ["-", "-", ""],
      [":", ":", ""],
    ),
    sign: fc.constantFrom("minus", "before", "after", "spaced"),
    decimal: fc.constantFrom(".", ","),
  });

  function spell(hundredths, letters, { parts, marks, sign, decimal }) {
    const size = Math.abs(hundredths);
    const [degrees, minutes] = [Math.floor(size / 360_000), Math.floor((size % 360_000) / 6000)];
    const numbers = [
      [(size / 360_000).toFixed(9)],
      [degrees, ((size % 360_000) / 6000).toFixed(7)],
      [degrees, minutes, ((size % 6000) / 100).toFixed(2)],
    ][parts - 1];
    const marked = numbers.map((number, index) => `${number}${marks[index]}`).join("");
    const body = marked.replace(/[ :-]$/, "").replace(".", decimal);
    const letter = letters[hundredths < 0 ? 1 : 0];
    const minus = (hundredths < 0 ? "-" : "") + body;
    return { minus, before: letter + body, after: body + letter, spaced: `${body} ${letter}` }[sign];
  }

  const expectPosition = (found, lat, lon) => {
    expect(found[0]).toBeCloseTo(lat / 360_000, 8);
    expect(found[1]).toBeCloseTo(lon / 360_000, 8);
  };

  it("round-trips through one cell", () => {
    const parting = fc.constantFrom(", ", "; ", " ", " / ");
    const property = fc.property(angle(90), angle(180), style, parting, (lat, lon, how, between) => {
      const position = parsePosition(spell(lat, "NS", how) + between + spell(lon, "EW", how));
      expectPosition([position?.lat, position?.lon], lat, lon);
    });
    fc.assert(property, SEEDED);
  });

  it("round-trips through a table", async () => {
    const property = fc.asyncProperty(angle(90), angle(180), style, async (lat, lon, how) => {
      const site = { lat: lat / 360_000, lon: lon / 360_000 };
      const { sites } = await read(
        { "a.tsv": `lat\tlon\n${spell(lat, "NS", how)}\t${spell(lon, "EW", how)}` },
        { site },
      );
      expectPosition(sites[0].clients.coordinates, lat, lon);
    });
    await fc.assert(property, { ...SEEDED, numRuns: 500 });
  });

  it("is ordered by its hemispheres", () => {
    expect(parsePosition("73.5W 40.5N")).toEqual({ lat: 40.5, lon: -73.5 });
    expect(parsePosition("40.5N 73.5S")).toBeUndefined();
  });
});

describe("the quick decimal reader", () => {
  const quick = (text) => readDecimal(Buffer.from(text), 0, text.length, ".");

  it("gives the very double that was printed", () => {
    for (const value of fc.sample(fc.integer({ min: 1 }), { seed: 1, numRuns: 20_000 })) {
      const double = Math.sin(value) * 10 ** (value % 6);
      if (Math.abs(double) > 1e-4) expect(quick(String(double))).toBe(double);
    }
  });

  it("agrees with Number on any digits, or declines", () => {
    const property = fc.property(fc.stringMatching(/^-?\d{0,17}\.?\d{0,24}$/, { size: "medium" }), (text) => {
      expect([Number(text) + 0, Number.NaN]).toContainEqual(quick(text));
    });
    fc.assert(property, { ...SEEDED, numRuns: 20_000 });
    // Exactly halfway between two doubles.
    expect(quick("281474976710656.03125")).toBe(Number("281474976710656.03125"));
    expect(quick("9".repeat(400))).toBeNaN();
  });
});

describe("projected coordinates", () => {
  // A zone's central meridian has an easting of 500 km, and the equator a northing of 0, or of 10,000 km in the south.
  it.each([
    ["EPSG:32618", "500000,0", -75],
    ["32733", "500000,10000000", 15],
    ["urn:ogc:def:crs:EPSG::25832", "500000,0", 9],
    ["EPSG:28355", "500000,10000000", 147],
    ["+proj=utm +zone=31 +datum=WGS84", "500000,0", 3],
    ["+proj=utm +zone=31 +datum=WGS84 +units=km", "500,0", 3],
  ])("are read with %s", async (crs, row, lon) => {
    const { sites } = await read({ "a.csv": `Easting,Northing\n${row}` }, { crs, site: { lat: 0, lon } });
    expect(sites[0].clients.coordinates[0]).toBeCloseTo(0, 8);
    expect(sites[0].clients.coordinates[1]).toBeCloseTo(lon, 8);
  });

  it("treat 0,0 as missing too", async () => {
    const settings = { crs: "EPSG:32618", site: { lat: 0, lon: -75 } };
    const { rejected } = await read({ "a.csv": "x,y\n500000,10\n0,0" }, settings);
    expect(rejected).toMatchObject([{ line: 3, reason: expect.stringContaining("0,0") }]);
  });

  it.each(["591470,4504468", "30,40", "120,150"])("such as %s ask for --crs", async (row) => {
    expect(await refusal(readAtMast("a.csv", `X,Y\n${row}`))).toMatch(/--crs.*--column east=X/);
  });

  it("are refused with an unknown projection", async () => {
    expect(await refusal(readAtMast("a.csv", "X,Y\n1,2", { crs: "EPSG:1" }))).toContain(
      '"EPSG:1" is not known',
    );
  });
});

describe("positions far from the site", () => {
  const table = "id,lat,lon\na,40.69,-73.91\nb,40.68,-73.92\n";

  it("are missing at 0,0, and called out when swapped", async () => {
    const instance = await readAtMast(
      "a.csv",
      `${table}c,0,0\nd,-73.91,40.69\ne,48.85,2.35\nf,95,10\ng,10,190`,
    );
    expect(idsBySite(instance)).toEqual({ site: ["a", "b", "e"] });
    expect(instance.rejected.map(({ reason }) => reason)).toEqual([
      expect.stringContaining("no position"),
      expect.stringContaining("look swapped"),
      expect.stringContaining("latitude 95"),
      expect.stringContaining("longitude 190"),
    ]);
  });

  it("are an error when most are swapped, which a mapping settles", async () => {
    const swapped = table.replace("lat,lon", "lon,lat");
    expect(await refusal(readAtMast("a.csv", swapped))).toMatch(/look swapped.*--column/);
    const { sites } = await readAtMast("a.csv", swapped, { columns: { lat: "lon", lon: "lat" } });
    expect(clientsOf(sites[0])[0]).toEqual(["a", 40.69, -73.91]);
    expect(await refusal(readAtMast("a.csv", "lat,lon\n144.9,-37.8"))).toContain("look swapped");
    expect(await refusal(readAtMast("a.csv", "lat,lon\n73.9W,40.6N"))).toContain("look swapped");
  });

  it("are an error from the opening rows of a large table", async () => {
    expect(await refusal(readAtMast("a.csv", `lat,lon\n${"-73.91,40.69\n".repeat(20_000)}`))).toContain(
      "1000 of 1000",
    );
  });

  it("are warned of when most are far, as with a lost minus sign", async () => {
    expect((await readAtMast("a.csv", `${table.replaceAll("-", "")}c,40.69,-73.9`)).warnings[0]).toContain(
      "signs",
    );
  });

  it.each([
    [0.01, 0.01, "0,0"],
    [0, 32.5, "-0.001,32.5"],
    [51.47, 0, "51.47,-0.001"],
    [-16.8, 179.99, "-16.8,-179.99"],
  ])("do not include the neighbours of a site at %d, %d", async (lat, lon, row) => {
    const instance = await read({ "a.csv": `lat,lon\n${row}` }, { site: { lat, lon } });
    expect([idsBySite(instance), instance.warnings]).toEqual([{ site: ["row-2"] }, []]);
  });
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseAngle, parsePosition } from "../../../lib/input/tables/degrees.ts";
import { parsePoint } from "../../../lib/input/tables/points.ts";
import { loadProjection } from "../../../lib/model/projection.ts";
import { clientsOf, file, idsBySite, read, refusal } from "../helpers.ts";

/** South and west, so that a lost hemisphere shows. The client is at 33°30'36"S 70°45'18"W. */
const site = { lat: -33.5, lon: -70.75 };
const A = ["a", -33.51, -70.755];
const readCsv = (text, settings = {}) => read({ "a.csv": text }, { site, ...settings });

async function cleanly(text, settings = {}) {
  const { sites, rejected, warnings } = await readCsv(text, settings);
  expect([...rejected, ...warnings]).toEqual([]);
  return clientsOf(sites[0], 6);
}

describe("a coordinate in several columns", () => {
  const DMS = "a,33,30,36,S,70,45,18,W";

  it.each([
    [
      "id,lat_degrees,lat_minutes,lat_seconds,lat_direction,long_degrees,long_minutes,long_seconds,long_direction",
      DMS,
    ],
    ["id,LatD,LatM,LatS,NS,LonD,LonM,LonS,EW", DMS],
    ["id,LATDEG,LATMIN,LATSEC,LATDIR,LONDEG,LONMIN,LONSEC,LONDIR", DMS],
    ["id,latd,latm,lats,latns,longd,longm,longs,longew", DMS],
    ["id,dlat,mlat,slat,lat_dir,dlon,mlon,slon,lon_dir", DMS],
    ["id,Latitude,Min,Sec,N/S,Longitude,Min,Sec,E/W", DMS],
    [
      "id,Latitude (deg),Lat (min),Lat (sec),Hemisphere,Longitude (deg),Lon (min),Lon (sec),Hemisphere.1",
      DMS,
    ],
    ["id,Lat °,Lat ',Lat ″,Lat N/S,Lon °,Lon ',Lon ″,Lon E/W", DMS],
    [
      "id,Latitud Grados,Latitud Minutos,Latitud Segundos,Hemisferio,Longitud Grados,Longitud Minutos,Longitud Segundos,Hemisferio",
      "a,33,30,36,Sur,70,45,18,Oeste",
    ],
    ["id,Latitude,,,,Longitude\n,Deg,Min,Sec,N/S,Deg,Min,Sec,E/W", DMS],
    [
      "id,Latitude,Latitude,Latitude,Latitude,Longitude,Longitude,Longitude,Longitude\nid,D,M,S,H,D,M,S,H",
      DMS,
    ],
    ["id,lat_grados,lat_minutos,lat_segundos,lon_grados,lon_minutos,lon_segundos", "a,-33,30,36,-70,45,18"],
    ["id,lat_d,lat_mn,lat_sc,lon_d,lon_mn,lon_sc", "a,-33,30,36,-70,45,18"],
    ["id,lat,lon,Hemisphere", "a,33.51,70.755,SW"],
    ["id,location-Latitude,location-Longitude", "a,-33.51,-70.755"],
    ["lon_sec,lat_sec,lon_min,lat_min,lon_deg,lat_deg,id", "18,36,45,30,-70,-33,a"],
    ["id,lat_deg,lat_min,lon_deg,lon_min", "a,-33,-30.6,-70°,45.3'"],
    ["id,N/S,lat,E/W,lon", "a,South,33.51,w,70.755"],
    ["id,GPSLatitude,GPSLongitude,GPSLatitudeRef,GPSLongitudeRef", "a,33.51,70.755,S,W"],
    ["id,lat,lon,ns,ew", "a,-33.51,70 45 18,S,W"],
    ["id,lat,ns,lon,ew", "a,3330.600,S,07045.300,W"],
    ["id,lat,lon,lat_deg,lat_min,lon_deg,lon_min", "a,-33.51,-70.755,33,30,70,45"],
    ["id,lat,lat_min,lon,lon_min", "a,-33.51,-34,-70.755,-71"],
  ])("is read from %j", async (header, row) => expect(await cleanly(`${header}\n${row}`)).toEqual([A]));

  it("is found from the column that is mapped, whose flags the refusal gives", async () => {
    const headers = ["LAT", "LON"].map(
      (axis) => `REG_NB_DG_${axis},REG_NB_MN_${axis},REG_NB_SC_${axis},REG_CD_H_${axis}`,
    );
    const text = `id,${headers}\n${DMS}`;
    expect(await refusal(readCsv(text))).toContain(
      "Give --column lat=REG_NB_DG_LAT --column lon=REG_NB_DG_LON ",
    );
    expect(await cleanly(text, { columns: { lat: "REG_NB_DG_LAT", lon: "REG_NB_DG_LON" } })).toEqual([A]);
  });

  it("is read in a table of sites too", async () => {
    const sites = file("s.csv", `id,LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n${DMS}`);
    const { position } = (await read({ "a.csv": "azimuth,distance\n1,2" }, {}, { sites })).sites[0];
    expect(position).toEqual({ lat: expect.closeTo(-33.51, 9), lon: expect.closeTo(-70.755, 9) });
  });

  it("rejects a row with a part that is missing or wrong", async () => {
    const rows = [DMS, DMS, DMS, "b,33,,36,S,70,45,18,W", "c,33,30,36,S,70,45,18,", "d,33,61,0,S,70,45,18,W"];
    const { rejected } = await readCsv(`id,LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n${rows.join("\n")}`);
    expect(rejected.map(({ reason }) => reason)).toEqual([
      "LatM is blank",
      "EW is blank",
      'LatD "33 61 0 S" is not an angle',
    ]);
  });

  it("takes no hemisphere from a column of another name, but says that it could be one", async () => {
    const { sites, warnings } = await readCsv("id,lat,side,lon\na,-33.51,S,-70.755");
    expect(clientsOf(sites[0])).toEqual([A]);
    expect(warnings).toEqual([expect.stringContaining('"side" is not read, but looks like the hemisphere')]);
  });

  it("round-trips from any order of columns", async () => {
    const angle = (most) => fc.integer({ min: -most * 36_000 + 1, max: most * 36_000 - 1 });
    const order = fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7], { minLength: 8 });
    const property = fc.asyncProperty(angle(90), angle(180), order, async (lat, lon, columns) => {
      const partsOf = (tenths, letters) => {
        const size = Math.abs(tenths);
        return [
          Math.floor(size / 36_000),
          Math.floor(size / 600) % 60,
          (size % 600) / 10,
          letters[+(tenths < 0)],
        ];
      };
      const headers = ["lat", "lon"].flatMap((axis) =>
        ["deg", "min", "sec", "dir"].map((part) => `${axis}_${part}`),
      );
      const cells = [...partsOf(lat, "NS"), ...partsOf(lon, "EW")];
      const text = [headers, cells].map((row) => columns.map((at) => row[at]).join()).join("\n");
      const { sites } = await readCsv(text, { site: { lat: lat / 36_000, lon: lon / 36_000 } });
      expect([...sites[0].clients.coordinates]).toEqual(
        [lat, lon].map((tenths) => expect.closeTo(tenths / 36_000, 9)),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe("a hemisphere in the header", () => {
  it.each([
    ["Latitude (°S),Longitude (°W)", "33.51,70.755"],
    ["South Latitude,West Longitude", "33 30 36,70 45 18"],
    ["LAT_S,LONG_W", "-33.51,-70.755"],
    ["Latitud Sur,Longitud Oeste", "33.51,70.755 W"],
    ["Lat (N/S),Lon (E/W)", "33.51S,70.755W"],
    ["Latitude,Longitude\n,°S,°W", "33.51,70.755"],
    ["Latitude,Longitude\n,S,W", "33.51,70.755"],
  ])("is read from %j", async (header, row) => expect(await cleanly(`id,${header}\na,${row}`)).toEqual([A]));

  it("counts for a mapped column, unless the letter says whose it is", async () => {
    expect(await cleanly("id,S,W\na,33.51,70.755", { columns: { lat: "S", lon: "W" } })).toEqual([A]);
    const settings = { site: { lat: 1, lon: 2 }, columns: { lat: "S Lat", lon: "S Lon" } };
    expect(await cleanly("id,S Lat,S Lon\na,1.01,2.01", settings)).toEqual([["a", 1.01, 2.01]]);
  });

  it("is not one that says what a minus means", async () => {
    const text = "id,lat,Longitude (-W)\na,51.5,0.01\nb,51.5,-0.02";
    const clients = await cleanly(text, { site: { lat: 51.5, lon: 0 } });
    expect(clients.map(([, , lon]) => lon)).toEqual([0.01, -0.02]);
  });

  it("is not made of a first row that cannot be read", async () => {
    for (const text of ["azimuth,distance\nN,\n1,2", "lat,lon\nN/A,N/A\n-33.51,-70.755"])
      expect((await readCsv(text)).rejected).toMatchObject([{ line: 2 }]);
  });

  it("makes a negative number the other side, beside positive ones", async () => {
    const clients = await cleanly("id,lat,lon W\na,51.5,0.01\nb,51.5,-0.02", { site: { lat: 51.5, lon: 0 } });
    expect(clients.map(([, , lon]) => lon)).toEqual([-0.01, 0.02]);
  });
});

describe("the letter O", () => {
  it.each([
    "id,lat,lon\na,33.51 S,70.755 O",
    "id,lat,lon,E/O\na,-33.51,70.755,O",
    "id,lat,Longitud (O)\na,-33.51,70.755",
    "id,gps\na,33°30'36\"S 70°45'18\"O",
  ])("is asked about in %j", async (text) => {
    expect(await refusal(readCsv(text))).toMatch(/could be east .* or west .*--letter-o west/);
    expect(await cleanly(text, { letterO: "west" })).toEqual([A]);
  });

  it.each([
    ["E", -0.01],
    ["W", 0.01],
  ])("is the other side beside %s", async (other, lon) => {
    const clients = await cleanly(`id,lat,lon\na,40.1N,0.01O\nb,40.1N,0.02${other}`, {
      site: { lat: 40, lon: 0 },
    });
    expect(clients[0]).toEqual(["a", 40.1, lon]);
  });
});

describe("packed degrees", () => {
  it.each([
    ["lat,lon", "333036S,0704518W"],
    ["lat,lon", "33S3036,70W4518"],
    ["lat,lon", "S333036.0,W704518.0"],
    ["lat,lon", "33S303600,70W451800"],
    ["lat,lon", "33S30'36,70W45'18"],
    ["lat,lon", "33.30.36S,70.45.18.0W"],
    ["lat (DDMMSS),lon (DDMMSS)", "-333036,-704518"],
    ["Lat DMS,Lon DMS", "-333036,-704518"],
    ["position", "333036S 0704518W"],
    ["position", "333036S0704518W"],
    ["position", "-333036-0704518/"],
  ])("are read from %s of %s", async (header, row) =>
    expect(await cleanly(`id,${header}\na,${row}`)).toEqual([A]),
  );

  it("take their precision from the latitude where a spreadsheet has dropped zeros", async () => {
    const clients = await cleanly("id,lat,ns,lon,ew\na,520636,N,10636,W", { site: { lat: 52, lon: -1 } });
    expect(clients).toEqual([["a", 52.11, -1.11]]);
  });

  it("are not guessed from a bare number, nor taken for an exponent", async () => {
    expect(await refusal(readCsv("lat,lon\n333036,704518"))).toMatch(
      /latitude 333036 is not between.*DDMMSS/,
    );
    expect(await cleanly("id,lat,lon\na,52N06,21E06", { site: { lat: 52, lon: 21 } })).toEqual([
      ["a", 52.1, 21.1],
    ]);
  });

  it("round-trip", () => {
    const parts = [fc.nat(179), fc.nat(59), fc.nat(59)];
    const property = fc.property(...parts, fc.constantFrom("E", "W"), fc.nat(2), (d, m, s, letter, place) => {
      const pieces = [
        String(d).padStart(3, "0"),
        [m, s].map((part) => String(part).padStart(2, "0")).join(""),
      ];
      const degrees = (d + m / 60 + s / 3600) * (letter === "W" ? -1 : 1);
      expect(parseAngle(pieces.toSpliced(place, 0, letter).join(""))).toEqual({
        degrees: expect.closeTo(degrees, 10),
        axis: "lon",
      });
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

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

describe("a header of two rows", () => {
  it.each([
    "id,Coordinates,,demand\n,Latitude,Longitude",
    "id,Coordinates,Coordinates,demand\nid,Latitude,Longitude,demand",
    "Export of March\nid,Position,,Plan\n,Lat,Lon,demand",
  ])("is read from %j", async (header) => {
    const { sites, rejected } = await readCsv(`${header}\na,-33.51,-70.755,80`);
    expect([clientsOf(sites[0]), [...sites[0].clients.demands], rejected]).toEqual([[A], [80], []]);
  });

  it("tells repeated names apart by their groups", async () => {
    const { sites } = await readCsv("id,Tower,,Client\n,Lat,Lon,Lat,Lon\na,-33.5,-70.75,-33.51,-70.755");
    expect(clientsOf(sites[0])).toEqual([A]);
  });
});

describe("ids", () => {
  it.each([
    "Nom",
    "NOMBRE",
    "Nome",
    "Naam",
    "Название",
    "Kunden-Nr.",
    "Nº de cliente",
    "Código do cliente",
    "Código",
  ])("are read from %s", async (header) => expect(await cleanly(`${header},lat,lon\n${A}`)).toEqual([A]));

  it.each(["Account #", "Acct No", "Customer #", "Acct. #", "CUST_NO"])(
    "come from %s before a name",
    async (header) => {
      expect(await cleanly(`Name,${header},lat,lon\nAnn,${A}`)).toEqual([A]);
    },
  );

  it("that fall back to rows name the likely column, until the settings say that there is none", async () => {
    const text = "town,street,Line Ref,azimuth,distance\nX,High,71,1,1\nX,Low,72,2,2";
    const instance = await readCsv(text);
    expect(idsBySite(instance)).toEqual({ site: ["row-2", "row-3"] });
    expect(instance.warnings).toEqual([expect.stringContaining('--column "id=Line Ref" if')]);
    expect((await readCsv(text, { columns: { id: "" } })).warnings).toEqual([]);
  });
});

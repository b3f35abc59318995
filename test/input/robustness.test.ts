import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LIMITS } from "../../lib/input/limits.ts";
import { packUpload } from "../../lib/input/upload-zip.ts";
import { InputError } from "../../lib/model/errors.ts";
import { dbf, geometry, geoPackage, shp } from "./formats/writers.ts";
import { bytesOf, file, kml, LAW, MAST, pin, read, readAtMast, refusal, workbook, zipOf } from "./helpers.ts";

const TABLE = "id;site;lat;lon;demand\n\"a\";;40,69;-73.91;2\nb;x;40°41'N;73°55'W;1,5\n";
const ROWS = [
  ["azimuth", "distance"],
  [1, 2],
];
const RING = [
  [-73.9, 40.6],
  [-73.9, 40.7],
  [-74, 40.7],
];
const SAMPLES = {
  "a.csv": TABLE,
  "a.tsv": Buffer.from("\ufeffazimuth\tdistance_km\n10\t2\n", "utf16le"),
  "a.json": JSON.stringify({
    antenna: { catalog: [{ name: "h", ...LAW }] },
    sites: [{ id: "s", ...MAST, clients: [{ east: 1, north: 2 }], installed: [{ azimuth: 1, model: "h" }] }],
    clients: [MAST],
  }),
  "a.geojson":
    '{"type":"FeatureCollection","features":[{"id":1,"properties":{},"geometry":{"type":"Polygon","coordinates":[[[-73.9,40.6],[-73.9,40.7],[-74,40.7]]]}}]}',
  "a.kml": kml(pin("a", "-73.91,40.69")),
  "a.kmz": zipOf({ "doc.kml": kml(pin("a", "-73.91,40.69")) }),
  "a.xlsx": workbook({ a: ROWS }),
  "a.gpx": '<gpx><wpt lat="40.69" lon="-73.91"><name>a</name></wpt></gpx>',
  "a.shp": shp([{ rings: [RING] }, RING[0], { points: RING }]),
  "a.csv.gz": gzipSync(TABLE),
  "a.zip": zipOf({ "a.csv": TABLE, "beamplan.json": {} }),
  "packed.zip": packUpload({ files: [file("a.csv", TABLE)], overrides: { strict: false } }).bytes,
};

const SYNTAX = [...'",;\n<>/{}[]:-.09e'].map((character) => character.charCodeAt(0));
const edits = fc.array(
  fc.tuple(
    fc.noBias(fc.nat()),
    fc.constantFrom(0, 1, 1, 3, 10_000),
    fc.array(fc.oneof(fc.constantFrom(...SYNTAX), fc.nat(255)), { maxLength: 2 }),
  ),
  { minLength: 1, maxLength: 3 },
);

function mangle(content, changes) {
  const bytes = [...bytesOf(content)];
  for (const [at, removed, added] of changes) bytes.splice(at % (bytes.length + 1), removed, ...added);
  return Uint8Array.from(bytes);
}

async function expectSoundOrRefused(reading) {
  const instance = await reading.catch((error) => {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/^\S.*: .+\. .+\.$/s);
  });
  for (const { clients } of instance?.sites.filter(({ kind }) => kind === "antenna") ?? []) {
    expect([...clients.coordinates, ...(clients.demands ?? [])].every(Number.isFinite)).toBe(true);
    expect(new Set(clients.ids).size).toBe(clients.frames.length);
  }
}

describe("mangled bytes give a sound instance or a clean error", () => {
  const SEEDED = { seed: 1, numRuns: 400 };

  it.each(Object.keys(SAMPLES))("in %s", async (name) => {
    expect((await readAtMast(name, SAMPLES[name])).sites[0].kind).toBe("antenna");
    const property = fc.asyncProperty(edits, (changes) =>
      expectSoundOrRefused(readAtMast(name, mangle(SAMPLES[name], changes))),
    );
    await fc.assert(property, SEEDED);
  });

  it("inside a workbook", async () => {
    const bookWith = (changes) => workbook({ a: ROWS }, (xml) => mangle(xml, changes));
    await fc.assert(
      fc.asyncProperty(edits, (changes) => expectSoundOrRefused(read({ "a.xlsx": bookWith(changes) }))),
      SEEDED,
    );
  });

  it("in a shapefile's table, a GeoPackage and its geometries", async () => {
    const [table, polygon] = [dbf([{ name: "a", demand: 2 }]), geometry({ rings: [RING] })];
    const database = geoPackage({ a: [{ geom: polygon }] });
    const property = fc.asyncProperty(edits, async (changes) => {
      await expectSoundOrRefused(
        read({ "a.shp": shp([RING[0]]), "a.dbf": mangle(table, changes) }, { site: MAST }),
      );
      await expectSoundOrRefused(readAtMast("a.gpkg", mangle(database, changes)));
      await expectSoundOrRefused(
        readAtMast("a.gpkg", geoPackage({ a: [{ geom: mangle(polygon, changes) }] })),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it("in the sites and the installed antennas", async () => {
    const property = fc.asyncProperty(edits, edits, (first, second) => {
      const sites = file(
        "s.csv",
        mangle("id,lat,lon,width,shards\nx,40.6,-73.9,30,2\ny,40.7,-73.9,,\n", first),
      );
      const installed = file(
        "b.csv",
        mangle("site,beam,azimuth,width,range\nx,x-1,10,20,30\ny,y-1,10,20,30\n", second),
      );
      return expectSoundOrRefused(read({ "a.csv": TABLE }, {}, { sites, installed }));
    });
    await fc.assert(property, SEEDED);
  });
});

describe("past a limit, the whole upload is refused", () => {
  /** A zip whose directory gives each entry this size. */
  function claiming(size, names, level = 0) {
    const zip = Buffer.from(zipOf(Object.fromEntries(names.map((name) => [name, TABLE])), { level }));
    for (let at = zip.indexOf("PK\x01\x02"); at >= 0; at = zip.indexOf("PK\x01\x02", at + 1))
      zip.writeUInt32LE(size, at + 24);
    return zip;
  }
  const nested = (depth) =>
    depth > 0 ? zipOf({ [depth > 1 ? "a.zip" : "a.csv"]: nested(depth - 1) }) : TABLE;
  const megabyte = gzipSync(new Uint8Array(1e6));

  it.each([
    ["500,000,000 bytes", "a.csv", () => new Uint8Array(LIMITS.bytes + 1)],
    ["500,000,000 bytes", "a.csv.gz", () => Buffer.concat(Array(501).fill(megabyte))],
    ["500,000,000 bytes", "a.zip", () => claiming(6e8, ["a.csv"])],
    ["1,000,000,000 unpacked bytes", "a.zip", () => claiming(4e8, ["a.csv", "b.csv", "c.csv"])],
    ["4 nested archives", "a.zip", () => nested(5)],
    ["100 levels of nesting", "a.kml", () => kml("<Folder>".repeat(200))],
    ["100 levels of nesting", "a.gpx", () => `<gpx>${"<extensions>".repeat(200)}`],
    ["100 levels of nesting", "a.json", () => "[".repeat(1e6)],
    ["5,000,000 clients", "a.csv", () => `azimuth,distance\n${"1,1\n".repeat(LIMITS.rows + 1)}`],
    ["50,000 sites", "a.json", () => ({ sites: Array(LIMITS.sites + 1).fill({}) })],
    [
      "50,000,000 spreadsheet cells",
      "a.xlsx",
      () => workbook({ a: ROWS }, (xml) => xml.replace('"B2"', '"XFD900000"')),
    ],
  ])("%s in %s", async (limit, name, make) => {
    expect(await refusal(read({ "good.csv": "azimuth,distance\n1,1", [name]: make() }))).toContain(
      `over the limit of ${limit}`,
    );
  });

  it("and an entry that is larger than it claims is not cut short", async () => {
    expect(await refusal(readAtMast("a.zip", claiming(40, ["a.csv"], 6)))).toContain("damaged");
  });
});

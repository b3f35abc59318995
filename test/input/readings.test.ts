import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { inspectUpload } from "../../lib/input/inspect.ts";
import { flag } from "../../lib/input/user-text.ts";
import { factsOf } from "../../lib/model/reading.ts";
import { filesOf, LAW, MAST, read, readAtMast } from "./helpers.ts";

const inspect = (contents, overrides = {}) => inspectUpload({ files: filesOf(contents), overrides });
const warningsOf = async (text, settings = {}) => (await readAtMast("a.csv", text, settings)).warnings;

describe("a reading", () => {
  it("has the columns, units, first rows and extent of what was used", async () => {
    const rows = ["a;x;90;1,5", "b;y;east;1", "c;z;180;0,25", "d;z;1;2", "e;z;2;3"];
    const { readings } = await read({
      "a.csv": `Title\nNom;Notes;Bearing;Distance (km)\n${rows.join("\n")}`,
    });
    expect(readings).toEqual([
      {
        file: "a.csv",
        holds: "clients",
        rows: 4,
        rejected: 1,
        format: expect.stringContaining('parted by ";", with decimal commas'),
        columns: [
          { header: "Nom", field: "id" },
          { header: "Bearing", field: "azimuth", unit: "degrees" },
          { header: "Distance (km)", field: "distance", unit: "km" },
        ],
        passedOver: ["Notes"],
        firstRows: [
          { line: 3, id: "a", azimuth: 90, distance: 1500 },
          { line: 5, id: "c", azimuth: 180, distance: 250 },
          { line: 6, id: "d", azimuth: 1, distance: 2000 },
        ],
        distances: [250, 3000],
      },
    ]);
  });

  it("names the projection, and passes over columns that better ones replace", async () => {
    const settings = { crs: "EPSG:32618", site: { lat: 0, lon: -75 } };
    const [reading] = (await read({ "a.csv": "x,y,Location\n500000,0,Quito" }, settings)).readings;
    expect(reading).toMatchObject({ projection: expect.stringContaining("32618"), passedOver: ["Location"] });
  });

  it("leaves a rejected row out of its area, which may span the antimeridian", async () => {
    const text = "lat,lon\n0,0\n-16.8,179.99\n-16.9,-179.98";
    const [reading] = (await read({ "a.csv": text }, { site: { lat: -16.8, lon: 180 } })).readings;
    expect(factsOf(reading)).toContainEqual([
      "Area",
      "16.9000°S to 16.8000°S, 179.9900°E to 179.9800°W (3.19 km wide, 11.1 km tall)",
    ]);
  });

  it("is one for each kind of thing that an instance holds", async () => {
    const site = (id, client) => ({
      id,
      lat: 1.5,
      lon: id,
      clients: [{ azimuth: id, distance: 5, ...client }],
    });
    const installed = [{ site: "1", azimuth: 0, ...LAW }];
    const { readings } = await read({ "a.json": { sites: [site(1), site(2, { demand: 3 })], installed } });
    expect(
      readings.map(({ holds, rows, columns }) => [holds, rows, columns.map(({ field }) => field).join()]),
    ).toEqual([
      ["clients", 2, "azimuth,distance,demand"],
      ["sites", 2, ""],
      ["installed", 1, "site,azimuth,width,range"],
    ]);
  });
});

describe("inspecting", () => {
  const CLIENTS = "id,lat,lon\na,40.69,-73.91";

  it("needs no mast and no antenna, and says that a plan would", async () => {
    expect(await inspect({ "a.csv": CLIENTS })).toMatchObject({
      readings: [{ firstRows: [{ id: "a", lat: 40.69, lon: -73.91 }] }],
      errors: [],
      missing: [expect.stringContaining("--site LAT,LON")],
    });
    expect((await inspect({ "a.csv": CLIENTS }, { site: MAST })).missing).toEqual([
      expect.stringContaining("--width"),
    ]);
  });

  it("shows what it can beside a file that cannot be read, and of a file that is refused", async () => {
    expect(await inspect({ "a.csv": CLIENTS, "b.csv": "p,q\n1,2" })).toMatchObject({
      readings: [{ file: "a.csv" }],
      errors: [expect.stringMatching(/^b\.csv, line 1: /)],
    });
    expect(await inspect({ "a.csv": CLIENTS.replace("lat,lon", "lon,lat") }, { site: MAST })).toMatchObject({
      readings: [{ rows: 0, rejected: 1 }],
      errors: [expect.stringContaining("--column lat=lon --column lon=lat ")],
    });
  });
});

describe("an implausible reading", () => {
  it.each([
    ["lat,lon\n40.686,-73.9175\n40.686,-73.9175", "2 of 2 clients stand on their mast"],
    ["azimuth,distance\n1,0\n2,0\n3,0\n4,5", "3 of 4 clients stand on their mast"],
    [
      "lat,lon\n40.7,-73.9\n40.6,-73.8\n40.7,-73.9\n40.5,-73.8\n40.7,-73.9",
      "3 of 5 clients stand on one spot",
    ],
    ["lat,lon\n41,-74\n40,-74", "every position is in whole degrees"],
    ["North,East\n40.69,-73.91\n40.68,-73.92", "--column lat=North --column lon=East if they are degrees"],
    ["lat,lon,CPE1 Lat,CPE1 Long\n40.6,-73.9,10.5,20.5", '--column "lat=CPE1 Lat" --column "lon=CPE1 Long" '],
    ["lat,lon,B,L\n40.6,-73.9,40.69,-73.91", "--column lat=B --column lon=L "],
    ["lat,lon,Surveyed\n40.6,-73.9,40.69 -73.91", "--column position=Surveyed "],
  ])("is warned of: %j", async (text, warning) =>
    expect(await warningsOf(text)).toEqual([expect.stringContaining(warning)]),
  );

  it.each([
    "lat,lon\n40.7,-73.9\n40.7,-73.9\n40.6,-73.8",
    "lat,lon\n41,-74\n40.5,-74",
    "lat,lon,Lat DMS 2,Lon DMS 2\n40.5,-73.5,40°30'N,73°30'W",
    "lat,lon,height,signal\n40.6,-73.9,41,-74",
    "east,north\n30.5,40.5\n-20.5,10.5",
  ])("is not seen in %j", async (text) => expect(await warningsOf(text)).toEqual([]));

  it("is not seen in a pair that was chosen, or in one bearing from several masts", async () => {
    const columns = { lat: "B", lon: "L" };
    expect(await warningsOf("lat,lon,B,L\n40.6,-73.9,40.69,-73.91", { columns })).toEqual([]);
    expect((await read({ "a.csv": "site,azimuth,distance\nA,1,2\nB,1,2\nC,1,2" })).warnings).toEqual([]);
  });

  it("may be a range in kilometres", async () => {
    const withRange = (range, rows) => warningsOf(`lat,lon\n${rows}`, { antenna: { width: 60, range } });
    expect(await withRange(2.5, "40.69,-73.91")).toEqual([
      expect.stringMatching(/--range 2\.5km or write 2500 /),
    ]);
    expect(await withRange(50, "40.6865,-73.9175")).toEqual([]);
    expect(await withRange(500, "40.99,-73.91")).toEqual([]);
  });
});

it.skipIf(process.platform === "win32")("a suggested flag reaches the program as it was written", () => {
  const unit = fc.constantFrom(..." a=é#'\"$`\\!*?;&|<>(){}[]~");
  const values = fc.sample(fc.string({ unit, minLength: 1 }), { seed: 1, numRuns: 300 });
  const script = values.map((value) => `printf '%s<%s>\\n' ${flag("--column", value)}`).join("\n");
  const { stdout } = spawnSync("sh", ["-c", script], { encoding: "utf8" });
  expect(stdout.trimEnd().split("\n")).toEqual(
    values.map((value) => `--column<${value.replace(/ +/g, " ")}>`),
  );
});

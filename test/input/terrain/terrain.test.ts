import { describe, expect, test } from "vitest";
import { hgt } from "../../../bench/elevation.ts";
import { inspectUpload } from "../../../lib/input/inspect.ts";
import { readUpload } from "../../../lib/input/read.ts";
import { packUpload } from "../../../lib/input/upload-zip.ts";
import { memoryFile } from "../../../lib/terrain/file.ts";
import { groundBytes } from "../../terrain/ground.ts";
import { file, filesOf, LAW, read, refusal, zipOf } from "../helpers.ts";

const PLAIN = groundBytes(() => 100, { cell: 1000 });
const HEIGHTS = { mastHeight: 15, clientHeight: 8 };
const TABLES = { "sites.csv": "id,lat,lon\nhill,0,9\n", "clients.csv": "id,lat,lon\na,0.01,9\nb,0,9.01\n" };
const ON_PLAIN = { ...TABLES, "terrain/plain.tif": PLAIN };
const namesOf = ({ terrain }) => terrain?.files.map(({ name }) => name);

describe("the terrain of an upload", () => {
  const tile = zipOf({ "N00E009.hgt": hgt(0, 9, 1201, () => 7), "readme.txt": "Synthetic" });

  test("is its terrain folder, whose other files are no input, also in a zip", async () => {
    const contents = { ...ON_PLAIN, "terrain/more/tile.zip": tile, "terrain/index.csv": "a,b\n1,2\n" };
    for (const given of [contents, { "net.zip": zipOf(contents) }]) {
      const instance = await read(given, HEIGHTS);
      expect(namesOf(instance).sort()).toEqual(["terrain/more/tile.zip", "terrain/plain.tif"]);
      expect(instance).toMatchObject({ sites: [{ id: "hill", height: 15 }], warnings: [] });
    }
  });

  test("is what a settings file names, from its own folder, in place of that", async () => {
    const contents = {
      ...ON_PLAIN,
      "north/beamplan.json": { terrain: ["../dem", "fine.tif"] },
      "north/clients.csv": "id,lat,lon\nc,0.02,9\n",
      "north/fine.tif": PLAIN,
      "dem/download.zip": tile,
    };
    expect(namesOf(await read(contents, HEIGHTS))).toEqual(["dem/download.zip", "north/fine.tif"]);
  });

  test("is the bucket's only where it has none, and none where it says so", async () => {
    const shelf = { find: async () => [], usual: async () => [memoryFile("terrain/usual.tif", PLAIN)] };
    expect(namesOf(await read(TABLES, HEIGHTS, { shelf }))).toEqual(["terrain/usual.tif"]);
    expect(namesOf(await read(ON_PLAIN, HEIGHTS, { shelf }))).toEqual(["terrain/plain.tif"]);
    expect(await read(ON_PLAIN, { ...HEIGHTS, terrain: false }, { shelf })).not.toHaveProperty("terrain");
    expect(await read({ "a.csv": "azimuth,distance\n1,2\n" }, {}, { shelf })).not.toHaveProperty("terrain");
  });

  test("travels in a packed upload", async () => {
    const upload = { files: filesOf(TABLES), overrides: { ...HEIGHTS, antenna: LAW, terrain: ["../dem"] } };
    const packed = packUpload(upload, [file("dem/plain.tif", PLAIN)]);
    expect(namesOf(await readUpload({ files: [packed] }))).toEqual(["dem/plain.tif"]);
  });

  test("is not a stray elevation file, which is said to be passed over", async () => {
    const instance = await read({ ...TABLES, "plain.tif": PLAIN });
    expect(instance).not.toHaveProperty("terrain");
    expect(instance.warnings).toEqual([expect.stringMatching(/^Passed over.*plain\.tif.*--terrain/)]);
  });

  test("names a grid that is not read, in a folder, a zip or a packed upload", async () => {
    const contents = { ...ON_PLAIN, "terrain/lidar.asc": "ncols 1", "terrain/lidar.prj": "PROJCS[]" };
    const overrides = { ...HEIGHTS, antenna: LAW };
    const packed = packUpload({ files: filesOf(TABLES), overrides }, [
      file("terrain/plain.tif", PLAIN),
      file("terrain/lidar.asc", ""),
    ]);
    for (const reading of [
      read(contents, HEIGHTS),
      read({ "net.zip": zipOf(contents) }, HEIGHTS),
      readUpload({ files: [packed] }),
    ])
      expect((await reading).warnings).toEqual([
        expect.stringMatching(/^Passed over terrain\/lidar\.asc: .*gdal_translate/),
      ]);
  });

  test("is none where the bucket's is all of another form, which is said", async () => {
    const shelf = { find: async () => [], usual: async () => [memoryFile("terrain/lidar.asc", PLAIN)] };
    const instance = await read(TABLES, {}, { shelf });
    expect(instance).not.toHaveProperty("terrain");
    expect(instance.warnings).toEqual([expect.stringMatching(/flat ground.*terrain\/lidar\.asc/)]);
  });
});

describe("inspect", () => {
  const shelf = {
    find: async (path) => [memoryFile(path, path === "plain.tif" ? PLAIN : PLAIN.subarray(0, 99))],
  };
  const terrain = ["plain.tif"];

  test.each([
    ["everything", TABLES, { ...HEIGHTS, antenna: LAW }, []],
    ["no antenna", TABLES, HEIGHTS, [/antenna/]],
    ["no heights", TABLES, { antenna: LAW }, [/--mast-height/]],
    ["no mast", { "clients.csv": TABLES["clients.csv"] }, {}, [/--site/]],
    ["no other file", {}, {}, []],
  ])("shows the terrain of an upload with %s", async (_, contents, settings, lacks) => {
    expect(
      await inspectUpload({ files: filesOf(contents), overrides: { ...settings, terrain }, shelf }),
    ).toMatchObject({
      terrain: [{ files: terrain, cell: 1000 }],
      errors: [],
      missing: lacks.map((lack) => expect.stringMatching(lack)),
    });
  });

  test("shows where terrain lies that is under no mast", async () => {
    const files = filesOf({ ...TABLES, "sites.csv": "id,lat,lon\nhill,0.08,9\n" });
    expect(
      await inspectUpload({ files, overrides: { ...HEIGHTS, antenna: LAW, terrain }, shelf }),
    ).toMatchObject({
      terrain: [{ files: terrain }],
      errors: [expect.stringMatching(/no height under any mast/)],
    });
  });

  test.each([{}, { ...HEIGHTS, antenna: LAW }])("lists a damaged file once, with %j", async (settings) => {
    const { errors } = await inspectUpload({
      files: filesOf(TABLES),
      overrides: { ...settings, terrain: ["cut.tif"] },
      shelf,
    });
    expect(errors).toEqual([expect.stringMatching(/^cut\.tif: .*damaged/)]);
  });
});

describe("heights", () => {
  const tables = {
    "sites.csv": "id,lat,lon,Height (ft)\nhill,0,9,100\ndale,0,9.04,\n",
    "clients.csv": "id,lat,lon,height\na,0.01,9,10 ft\nb,0,9.01,\nc,0,9.01,tall\nd,0,9.01,-1\ne,0,9.01,0\n",
  };

  test("come from a column, with its units, and else from the settings", async () => {
    const { sites, rejected } = await read({ ...ON_PLAIN, ...tables }, HEIGHTS);
    expect(sites.map(({ height }) => height)).toEqual([30.48, 15]);
    expect([...sites[0].clients.heights]).toEqual([3.048, 8, 0]);
    expect(rejected.map(({ reason }) => reason)).toEqual([
      'height "tall" is not a number',
      "height -1 is negative",
    ]);
  });

  test("are not read without terrain", async () => {
    const { sites, rejected } = await read(tables);
    expect([sites[0].height, sites[0].clients.heights, rejected]).toEqual([undefined, undefined, []]);
  });

  test("that look as if they were above the sea are doubted", async () => {
    const { warnings } = await read(ON_PLAIN, { ...HEIGHTS, mastHeight: 640 });
    expect(warnings).toEqual([expect.stringMatching(/mast "hill" at 640 m.*not from the sea/)]);
  });

  test("in a file are warned of where there is no terrain", async () => {
    const { warnings } = await read({ ...TABLES, "beamplan.json": HEIGHTS });
    expect(warnings).toEqual([expect.stringMatching(/^beamplan\.json.*mastHeight.*no terrain/)]);
  });
});

test.each([
  ["no mast's height", ON_PLAIN, { clientHeight: 8 }, /height of each mast.*--mast-height/],
  ["no client's height", ON_PLAIN, { mastHeight: 8 }, /height of each client.*--client-height/],
  [
    "one client's height missing",
    { ...ON_PLAIN, "clients.csv": "id,lat,lon,height\na,0.01,9,5\nb,0,9.01,\n" },
    { mastHeight: 8 },
    /none for "b"/,
  ],
  ["a frequency and no terrain", TABLES, { frequency: 5 }, /--frequency.*no terrain.*--terrain/],
  ["a frequency in MHz", ON_PLAIN, { ...HEIGHTS, frequency: 5800 }, /--frequency.*at most 300/],
  [
    "a path that leads nowhere",
    { ...TABLES, "beamplan.json": { terrain: "dem" } },
    HEIGHTS,
    /beamplan\.json.*no elevation file at "dem"/,
  ],
  ["a terrain that is no path", TABLES, { terrain: true }, /--terrain.*is not a path/],
  [
    "masts that lie elsewhere",
    { ...ON_PLAIN, "sites.csv": "id,lat,lon\nhill,0.2,9\n" },
    HEIGHTS,
    /plain\.tif.*no height under any mast: it lies at 0\.0543°S.*"hill" at 0\.2000°N/,
  ],
  [
    "masts that lie on a file that is passed over",
    { ...ON_PLAIN, "terrain/north.asc": "ncols 1", "sites.csv": "id,lat,lon\nhill,0.08,9\n" },
    HEIGHTS,
    /no height under any mast.*Passed over terrain\/north\.asc/,
  ],
  [
    "masts with no position",
    { "a.csv": "azimuth,distance\n1,2\n", "terrain/plain.tif": PLAIN },
    HEIGHTS,
    /no mast has a position/,
  ],
])("terrain with %s is refused", async (_, contents, overrides, message) => {
  expect(await refusal(read(contents, overrides))).toMatch(message);
});

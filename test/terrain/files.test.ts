import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { epsgKeys, geotiff, hgt } from "../../bench/elevation.ts";
import { Cache } from "../../lib/terrain/cache.ts";
import { memoryFile } from "../../lib/terrain/file.ts";
import { groundAt, openTerrain } from "../../lib/terrain/terrain.ts";
import { lzw, maskedLerc, zip64 } from "./encoders.ts";
import { groundBytes, groundFile, heightsAt, open, positionAt, watched } from "./ground.ts";

const near = (heights, digits = 2) =>
  heights.map((height) => (Number.isNaN(height) ? height : expect.closeTo(height, digits)));

describe("a GeoTIFF", () => {
  // Interpolation is exact on a plane, so half a cell's shift would show as 0.5 m or more.
  const plane = (column, row) => (column === 20 && row === 20 ? Number.NaN : 100 + column + 3 * row);
  const base = {
    columns: 300,
    rows: 280,
    sample: plane,
    place: [10, 50, 0.001, 0.001],
    keys: epsgKeys(4326),
    nodata: -1,
  };
  const cells = [
    [0, 0],
    [299, 279],
    [255.5, 255.5],
    [17.25, 270.75],
    [20, 20],
  ];
  const positions = cells.map(([column, row]) => ({
    lon: 10.0005 + column / 1000,
    lat: 49.9995 - row / 1000,
  }));
  const inUnits = (size) => ({ type: "float32", sample: (column, row) => plane(column, row) / size });

  test.each([
    ["in strips", {}],
    ["in one strip", { stripRows: 280 }],
    ["in tiles", { tile: 128 }],
    ["in compressed strips", { stripRows: 27, deflate: true }],
    ["in compressed tiles of differences", { tile: 16, deflate: true, predictor: true }],
    ["in strips of LZW", { stripRows: 100, compression: [5, lzw] }],
    ["in LZW tiles of differences", { tile: 128, compression: [5, lzw], predictor: true }],
    ["whose scale down is negative", { place: [10, 50, 0.001, -0.001] }],
    [
      "whose vertical system holds its scale and offset",
      { sample: (c, r) => 10 * (plane(c, r) - 50), keys: { ...base.keys, 4096: 5703 }, vertical: [0.1, 50] },
    ],
    [
      "with those in feet",
      {
        sample: (c, r) => 2 * (plane(c, r) / 0.3048 - 50),
        type: "float32",
        keys: { ...base.keys, 4096: 8228 },
        vertical: [0.5, 50],
      },
    ],
    ["with a scale on its third axis, but no vertical system", { vertical: [0.1, 50] }],
    ["that is big-endian", { bigEndian: true, type: "float64" }],
    [
      "of big-endian differences",
      { bigEndian: true, tile: 16, deflate: true, predictor: true, type: "int32" },
    ],
    ["of unsigned integers", { type: "uint16", nodata: 65535 }],
    ["whose voids are NaN", { type: "float32", nodata: undefined }],
    ["whose nodata is not a float32", { type: "float32", nodata: -99.9 }],
    ["with a second band", { type: "float32", bands: 2, tile: 64 }],
    ["whose pixels are points", { keys: epsgKeys(4326, true), place: [10.0005, 49.9995, 0.001, 0.001] }],
    ["in feet, by its unit key", { ...inUnits(0.3048), keys: { ...base.keys, 4099: 9002 } }],
    [
      "in survey feet, by its system of heights",
      { ...inUnits(1200 / 3937), keys: { ...base.keys, 4096: 6360 } },
    ],
    ["in feet, by its band", { ...inUnits(0.3048), band: { UNITTYPE: "ft" } }],
    [
      "with a scale and an offset",
      { sample: (c, r) => 10 * (plane(c, r) - 50), band: { SCALE: "0.1", OFFSET: "50" } },
    ],
  ])("%s", async (_, form) => {
    const terrain = await open({ "a.tif": geotiff({ ...base, ...form }) });
    expect(await heightsAt(terrain, positions)).toEqual(
      near(cells.map(([column, row]) => plane(column, row))),
    );
  });

  test("in LERC has voids where its mask says so, and ground at 0 elsewhere", async () => {
    const form = { columns: 8, rows: 2, stripRows: 2, type: "float32", nodata: undefined };
    const terrain = await open({
      "a.tif": geotiff({ ...base, ...form, compression: [34887, () => maskedLerc(8, [0xff, 0xf0])] }),
    });
    const row = [0, 3, 4, 7].map((column) => ({ lat: 49.9985, lon: 10.0005 + column / 1000 }));
    expect(await heightsAt(terrain, row)).toEqual([0, 0, Number.NaN, Number.NaN]);
  });

  test.each([
    [
      { band: { UNITTYPE: "US survey foot" } },
      [/^a\.tif: .* read as feet.*without `-novshift`.*-units m FILE/],
    ],
    [{ band: { UNITTYPE: "US survey foot" }, keys: { ...base.keys, 4096: 6360 } }, []],
    [{ band: { UNITTYPE: "ft" } }, []],
    [{ keys: epsgKeys(2229), place: [6e6, 2e6, 30, 30] }, [/^a\.tif: its grid is in feet.*-units ft FILE/]],
    [
      { keys: { ...epsgKeys(26945), 3076: 9003 }, place: [6e6, 2e6, 30, 30] },
      [/^a\.tif: its grid is in feet/],
    ],
    [{ keys: epsgKeys(2229), place: [6e6, 2e6, 30, 30], band: { UNITTYPE: "m" } }, []],
  ])("with %j has its unit doubted as %s", async (form, doubts) => {
    const { warnings } = await open({ "a.tif": geotiff({ ...base, ...form }) });
    expect(warnings).toEqual(doubts.map((doubt) => expect.stringMatching(doubt)));
  });

  test.each([
    [{ place: undefined }, /a\.tif: has no position/],
    [{ keys: undefined }, /a\.tif: has no projection/],
    [{ keys: epsgKeys(1234) }, /a\.tif: the projection "EPSG:1234" is not known/],
    [{ place: [499_000, 2000, 10, 10] }, /is not a place in the projection/],
    [
      { type: "uint8", bands: 3 },
      /is a picture and not heights: it holds colours\. If it is Terrain-RGB.*gdal_calc/,
    ],
    [
      { compression: [34925, (bytes) => bytes] },
      /compressed in a way that cannot be read.*gdalwarp -novshift/,
    ],
    [{ type: "uint8" }, /is a picture and not heights: it holds 8-bit shades of grey/],
    [{ band: { UNITTYPE: "degree" } }, /its values are in "degree"/],
  ])("with %j is refused", async (form, message) => {
    await expect(open({ "a.tif": geotiff({ ...base, ...form }) })).rejects.toThrow(message);
  });

  test("that is cut short, or whose tile is damaged, says so", async () => {
    const bytes = geotiff({ ...base, tile: 128, deflate: true });
    await expect(open({ "a.tif": bytes.subarray(0, 900) })).rejects.toThrow(
      /a\.tif: .* damaged or cut short/,
    );
    const terrain = await open({ "a.tif": bytes.fill(7, 20, 60) });
    await expect(groundAt(terrain, positions[0])).rejects.toThrow(/a\.tif: .* damaged or cut short/);
  });

  test("that cannot be fetched is not called damaged", async () => {
    const file = memoryFile("a.tif", geotiff(base));
    const read = async (start, length) =>
      length > 4 ? Promise.reject(new Error("timed out")) : file.read(start, length);
    await expect(openTerrain([{ ...file, read }])).rejects.toThrow(/^timed out$/);
  });

  test.each([{ tile: 256 }, { tile: 32, deflate: true }, { stripRows: 300 }])(
    "%j is read only where needed",
    async (form) => {
      const bytes = geotiff({
        ...base,
        columns: 40_000,
        rows: 32,
        sample: (column, row) => (column * column + row * column) % 1999,
        ...form,
      });
      const reads = [];
      const terrain = await openTerrain([watched(memoryFile("a.tif", bytes), reads)]);
      expect(await groundAt(terrain, { lat: 49.9995, lon: 10.0105 })).toBeCloseTo(100, 2);
      expect(reads.reduce((sum, { length }) => sum + length, 0)).toBeLessThan(bytes.length / 10);
    },
  );
});

describe("an .hgt tile", () => {
  const slope = (lat, lon) =>
    lat === -33.5 && lon === -70.5 ? Number.NaN : 1200 * (lat + 34) + 240 * (lon + 71);
  const tile = hgt(-34, -71, 121, slope);
  const positions = [
    [-34, -71],
    [-33, -70],
    [-33.123, -70.456],
    [-33.5, -70.5],
  ].map(([lat, lon]) => ({ lat, lon }));

  test.each([
    ["S34W071.hgt", tile],
    ["s34w071.SRTMGL3.HGT", tile],
    ["S34W071.hgt.gz", gzipSync(tile)],
    ["zip64.zip", zip64("S34W071.hgt", tile)],
    ["S34W071.hgt.zip", zipSync({ "S34W071.hgt": tile })],
    [
      "chile.zip",
      zipSync({ "read.me": tile, "I19/S35W071.hgt": tile, "I19/S34W071.hgt": tile }, { level: 0 }),
    ],
  ])("in %s", async (name, bytes) => {
    const heights = await heightsAt(await open({ [name]: bytes }), positions);
    expect(heights).toEqual(near(positions.map(({ lat, lon }) => slope(lat, lon))));
  });

  test.each([
    ["tile.hgt", tile, /has no position/],
    ["S34W071.hgt", tile.subarray(0, 20_000), /has 20,000 bytes/],
    ["a.zip", zipSync({ "a.csv": tile }), /holds no \.tif or \.hgt/],
    ["a.zip", zipSync({ "S34W071.hgt": tile }).subarray(0, 100), /damaged or cut short/],
    ["a.png", Buffer.from("\x89PNG\r\n", "latin1"), /is a picture and not heights/],
    ["a.tif", Buffer.alloc(0), /neither a GeoTIFF nor/],
  ])("%s is refused", async (name, bytes, message) => {
    await expect(open({ [name]: bytes })).rejects.toThrow(message);
  });
});

describe("several files", () => {
  const bowl = (east, north) => (east * east + 2 * north * north) / 1e5;
  const across = Array.from({ length: 61 }, (_, step) => positionAt(5 * step - 130, 3 * step - 70));

  test("that were cut from one give what it gives, across their seams", async () => {
    const corners = [{ east: 0 }, { west: 50 }].flatMap((side) => [
      { ...side, north: 0 },
      { ...side, south: 50 },
    ]);
    const parts = await openTerrain(corners.map((corner, index) => groundFile(bowl, corner, `${index}.tif`)));
    const whole = await heightsAt(await openTerrain([groundFile(bowl)]), across);
    expect(await heightsAt(parts, across)).toEqual(near(whole, 6));
  });

  test("that only meet leave no crack, though their cells differ", async () => {
    const files = {
      a: groundBytes(() => 5, { east: 0 }),
      b: groundBytes(() => 5, { cell: 30, west: 40, east: 340 }),
    };
    expect(await heightsAt(await open(files), across)).toEqual(near(across.map(() => 5)));
  });

  test("give the finest height that there is, in either order", async () => {
    const patch = { cell: 10, west: -100, east: 100, south: -100, north: 100 };
    const [fine, coarse] = [groundBytes((east) => (east > 50 ? Number.NaN : 7), patch), groundBytes(() => 3)];
    const positions = [0, 80, 500, 7000].map((east) => positionAt(east, 0));
    for (const files of [
      { a: fine, b: coarse },
      { a: coarse, b: fine },
    ]) {
      expect(await heightsAt(await open(files), positions)).toEqual([7, 3, 3, Number.NaN]);
    }
  });
});

test("the cache stays within its size, and keeps what is in use", () => {
  const cache = new Cache(100);
  const made = [];
  for (let key = 1; key <= 50; key++)
    for (const wanted of [0, key]) cache.keep(wanted, 10, () => made.push(wanted));
  expect(made.filter((key) => key === 0).length).toBeLessThanOrEqual(2);
  expect(Array.from({ length: 51 }, (_, key) => cache.get(key)).filter(Boolean)).toHaveLength(10);
});

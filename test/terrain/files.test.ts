import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { epsgKeys, geotiff, hgt } from "../../bench/elevation.ts";
import { Cache } from "../../lib/terrain/cache.ts";
import { memoryFile } from "../../lib/terrain/file.ts";
import { groundAt, openTerrain } from "../../lib/terrain/terrain.ts";
import { groundBytes, groundFile, positionAt, watched } from "./ground.ts";

const open = (files) => openTerrain(Object.entries(files).map(([name, bytes]) => memoryFile(name, bytes)));
const heightsAt = async (terrain, positions) => {
  const heights = [];
  for (const position of positions) heights.push(await groundAt(terrain, position));
  return heights;
};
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

  // On its central meridian and the equator, each of these projections is at its false origin.
  const transverse = {
    1024: 1,
    1025: 1,
    2048: 4326,
    3072: 32767,
    3075: 1,
    3080: 9,
    3081: 0,
    3082: 500_000,
    3083: 0,
    3092: 1,
  };
  test.each([
    ["by its EPSG code", epsgKeys(32632)],
    ["that it spells out", { ...transverse, 3076: 9001 }],
    ["in feet", { ...transverse, 3076: 9002 }],
  ])("in a projection %s", async (_, keys) => {
    const terrain = await open({ "a.tif": geotiff({ ...base, keys, place: [499_000, 2000, 10, 10] }) });
    expect(await groundAt(terrain, { lat: 0, lon: 9 })).toBeCloseTo(plane(99.5, 199.5), 2);
  });

  test.each([
    [{ place: undefined }, /a\.tif: has no position/],
    [{ keys: undefined }, /a\.tif: has no projection/],
    [{ keys: epsgKeys(1234) }, /a\.tif: the projection "EPSG:1234" is not known/],
    [{ place: [499_000, 2000, 10, 10] }, /is not a place in the projection/],
    [{ type: "uint8", bands: 3 }, /is a picture and not heights: it holds colours/],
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
      expect(reads.reduce((sum, length) => sum + length)).toBeLessThan(bytes.length / 10);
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

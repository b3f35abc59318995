/** Folders and zips that hold more than heights. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { zipSync } from "fflate";
import { describe, expect, onTestFinished, test } from "vitest";
import { epsgKeys } from "../../bench/elevation.ts";
import { terrainAt } from "../../lib/adapters/disk-terrain.ts";
import { openTerrain } from "../../lib/terrain/terrain.ts";
import { groundBytes, heightsAt, open, positionAt } from "./ground.ts";

const level = (height, form = {}) => groundBytes(() => height, { cell: 500, ...form });
/** At 900 m, with a void in the east. */
const DEM = groundBytes((east) => (east > 3000 ? Number.NaN : 900), { cell: 500 });
const PLACES = [positionAt(0, 0), positionAt(5000, 0)];
const TEXT = Buffer.from("ncols 1");

describe("beside a grid of heights", () => {
  const others = [
    ["a_num.tif", level(7, { type: "uint8" }), /8-bit.*quality layer/],
    ["a_colours.tif", level(7, { type: "uint8", bands: 3 }), /Terrain-RGB/],
    ["a_slope.tif", level(7, { band: { UNITTYPE: "degree" } }), /"degree"/],
    ["a_lzma.tif", level(7, { compression: [34925, (bytes) => bytes] }), /compressed in a way/],
    ["a_local.tif", level(7, { keys: epsgKeys(1234) }), /EPSG:1234/],
    ["a_plain.tif", level(7, { place: undefined }), /has no position/],
    ["a_amp.tif", level(210, { type: "uint16" }), /same grid as .*b_dem\.tif/],
    ["a.asc", TEXT, /neither a GeoTIFF.*gdal_translate/],
    ["a.tar.gz", TEXT, /archive.*Unpack it/],
  ];

  test.each(others)("%s is passed over with a word, and fills no void", async (name, bytes, cause) => {
    const files = { [name]: bytes, "b_dem.tif": DEM };
    for (const given of [
      files,
      { "tile.zip": zipSync({ ...files, "readme.txt": TEXT, "b_dem.tfw": TEXT }) },
    ]) {
      const terrain = await open(given);
      expect(await heightsAt(terrain, PLACES)).toEqual([900, Number.NaN]);
      expect(terrain.warnings).toEqual([expect.stringMatching(cause)]);
      expect(terrain.warnings[0].replace("tile.zip/", "")).toContain(`Passed over ${name}: `);
      // A task opens the terrain again from its grids.
      const again = await openTerrain(terrain.files, JSON.parse(JSON.stringify(terrain.grids)));
      expect(await heightsAt(again, PLACES)).toEqual([900, Number.NaN]);
    }
  });

  test("many of a kind share one warning", async () => {
    const masks = Array.from({ length: 9 }, (_, tile) => [`${tile}_msk.tif`, level(1, { type: "uint8" })]);
    const { warnings } = await open({ ...Object.fromEntries(masks), "dem.tif": DEM });
    expect(warnings).toEqual([
      expect.stringMatching(/^Passed over 0_msk\.tif: .* Likewise 1_msk\.tif, .* and 5 more\.$/),
    ]);
  });

  test("a damaged file is still an error, since it should be fetched again", async () => {
    await expect(open({ "a.tif": DEM.subarray(0, 99), "b.tif": DEM })).rejects.toThrow(/a\.tif: .*damaged/);
  });

  test("on disk, only the name of another form is taken, and notes are left out", async () => {
    const folder = mkdtempSync(join(tmpdir(), "beamplan-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    mkdirSync(join(folder, "lidar"));
    for (const name of ["lidar/a.laz", "lidar/a.prj", "LICENSE", "dem.tif.aux.xml", ".DS_Store"])
      writeFileSync(join(folder, name), TEXT);
    writeFileSync(join(folder, "dem.tif"), DEM);
    const files = terrainAt(folder, "t");
    expect(files.map(({ name, size }) => [name, size])).toEqual([
      ["t/dem.tif", DEM.length],
      ["t/lidar/a.laz", 0],
    ]);
    expect((await openTerrain(files)).warnings).toEqual([
      expect.stringMatching(/^Passed over t\/lidar\/a\.laz/),
    ]);
  });
});

test("with no grid of heights at all, the cause is an error", async () => {
  await expect(open({ "a.asc": TEXT, "b.tif": level(7, { keys: undefined }) })).rejects.toThrow(
    /b\.tif: has no projection/,
  );
});

describe("two files on one grid", () => {
  const ridge = groundBytes((east, north) => (east === 5500 && north === -5500 ? 925 : 900), { cell: 500 });

  test.each([
    ["everywhere", level(210), "690"],
    ["in one cell", ridge, "25"],
    ["where one covers a part of the other", level(210, { west: 0, south: 0 }), "690"],
  ])("that disagree %s are both named", async (_, other, metres) => {
    const terrain = await open({ "b.tif": other, "a.tif": level(900) });
    expect(terrain.warnings).toEqual([
      expect.stringMatching(`^a.tif and b.tif disagree on the same grid, by ${metres} m.*The first is used`),
    ]);
    expect(await heightsAt(terrain, PLACES)).toEqual([900, 900]);
  });

  test("that agree fill each other's voids, with no word", async () => {
    const terrain = await open({ "dem.tif": DEM, "filled.tif": level(900.4) });
    expect(terrain.warnings).toEqual([]);
    expect(await heightsAt(terrain, PLACES)).toEqual([900, expect.closeTo(900.4)]);
  });

  test("that only share an edge are neighbours", async () => {
    expect(
      (await open({ "a.tif": level(5, { east: 0 }), "b.tif": level(50, { west: 0 }) })).warnings,
    ).toEqual([]);
  });
});

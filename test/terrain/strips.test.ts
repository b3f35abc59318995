/** A striped file that is larger than what is kept in memory of it. */
import { deflateSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { epsgKeys, geotiff } from "../../bench/elevation.ts";
import { DiskSpool } from "../../lib/adapters/disk-spool.ts";
import { memoryFile } from "../../lib/terrain/file.ts";
import { GridReader } from "../../lib/terrain/formats/grids.ts";
import { watched } from "./ground.ts";

const sample = (column, row) => (column % 97) + (row % 89);
/** 38 MB of samples, and a last row of tiles that is not whole. */
const LARGE = {
  columns: 7900,
  rows: 600,
  type: "float64",
  sample,
  place: [10, 50, 1e-4, 1e-4],
  keys: epsgKeys(4326),
};
const WIDE = { ...LARGE, columns: 15_800, rows: 300 };

/** Checks every block twice, down each column in turn as rays may ask for them. Gives the bytes that were fetched. */
async function bytesRead(bytes, spool) {
  const reads = [];
  const reader = new GridReader([{ ...watched(memoryFile("a.tif", bytes), reads), spool }]);
  const [grid] = await reader.list();
  await reader.read(grid, { column: 0, row: 0, columns: 0, rows: 0 });
  reads.length = 0;
  for (let pass = 0; pass < 2; pass++) {
    for (let column = 0; column < grid.columns; column += 256) {
      for (let row = 0; row < grid.rows; row += 256) {
        const [columns, rows] = [Math.min(257, grid.columns - column), Math.min(257, grid.rows - row)];
        const heights = await reader.read(grid, { column, row, columns, rows });
        const isWrong = (height, at) =>
          height !== sample(column + (at % columns), row + Math.floor(at / columns));
        expect(heights.findIndex(isWrong)).toBe(-1);
      }
    }
  }
  return reads.reduce((sum, { length }) => sum + length, 0);
}

function onDisk() {
  const disk = new DiskSpool(0);
  onTestFinished(() => disk.close());
  return disk.keep;
}

describe("each strip is read once", () => {
  const deflated = geotiff({ ...LARGE, deflate: true, stripRows: 7 });

  test("where its tiles wait on a disk", async () => {
    expect(await bytesRead(deflated, onDisk())).toBeLessThanOrEqual(deflated.length);
  });

  test("where there is no disk", async () => {
    expect(await bytesRead(deflated)).toBeLessThanOrEqual(deflated.length);
  });

  test("where it is not compressed", async () => {
    const bytes = geotiff(LARGE);
    expect(await bytesRead(bytes, onDisk())).toBeLessThanOrEqual(bytes.length);
  });

  test("but for a first window, where its rows are longer than a request is worth", async () => {
    const bytes = geotiff(WIDE);
    expect(await bytesRead(bytes, onDisk())).toBeLessThanOrEqual(bytes.length + 257 * 301 * 8);
  });

  test("unless the disk is full, which costs only time", async () => {
    const full = () => {
      throw new Error("ENOSPC");
    };
    expect(await bytesRead(deflated, full)).toBeGreaterThan(deflated.length);
  });
});

test("strips that a sparse file leaves out are voids in its tiles", async () => {
  let strip = 0;
  const leaveOut = (bytes) => (strip++ === 1 ? Buffer.alloc(0) : deflateSync(bytes));
  const reader = new GridReader([memoryFile("a.tif", geotiff({ ...LARGE, compression: [8, leaveOut] }))]);
  const [grid] = await reader.list();
  expect([...(await reader.read(grid, { column: 5, row: 0, columns: 1, rows: 3 }))]).toEqual([
    5,
    Number.NaN,
    7,
  ]);
});

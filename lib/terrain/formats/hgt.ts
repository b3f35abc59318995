/** SRTM's `.hgt`: one degree square, big-endian, the north row first, and named after its south-west corner. */
import { InputError } from "../../model/errors.ts";
import { figure } from "../../model/wording.ts";
import { Unusable } from "../faults.ts";
import type { TerrainFile } from "../file.ts";
import type { Header, Shape, WindowReader } from "../grid.ts";
import { type Coding, readRows } from "./samples.ts";

const CODING: Coding = { Type: Int16Array, bigEndian: true, bands: 1, nodata: -32768, scale: 1, offset: 0 };
const SECONDS = 3600;

export function hgtHeader({ name, size }: TerrainFile): Header {
  const corner = [...name.matchAll(/([ns])(\d\d)_?([ew])(\d{3})(?!\d)/gi)].at(-1) ?? [];
  const south = Number(corner[2]) * (/n/i.test(corner[1]) ? 1 : -1);
  const west = Number(corner[4]) * (/e/i.test(corner[3]) ? 1 : -1);
  if (!(south >= -90 && south < 90 && Math.abs(west) <= 180)) {
    const problem = "has no position, since an .hgt file's name is all that places it";
    throw new Unusable({ name }, problem, "Name it after its south-west corner, as in N41E001.hgt");
  }
  const { columns, rows } = shapeOf(name, size / 2);
  // Samples lie on the corners of cells, so neighbouring tiles share their edges.
  const transform: Header["transform"] = [west, 1 / (columns - 1), 0, south + 1, 0, -1 / (rows - 1)];
  return { format: "hgt", crs: "EPSG:4326", columns, rows, transform, image: 0, overviews: [] };
}

function shapeOf(name: string, samples: number): Shape {
  // Far from the equator, some tiles have half as many columns.
  if (samples === (SECONDS + 1) * (SECONDS / 2 + 1)) return { columns: SECONDS / 2 + 1, rows: SECONDS + 1 };
  const side = Math.sqrt(samples);
  if (Number.isInteger(side) && side > 1 && (SECONDS % (side - 1) === 0 || (side - 1) % SECONDS === 0)) {
    return { columns: side, rows: side };
  }
  throw new InputError({
    file: name,
    problem: `has ${figure(2 * samples)} bytes, which is no .hgt tile: those have 1201 or 3601 heights to a side`,
    remedy: "Download it again, since it may be cut short",
  });
}

export function hgtReader(file: TerrainFile, { columns }: Shape): WindowReader {
  return (window) => readRows(file, CODING, (row) => 2 * row * columns, window);
}

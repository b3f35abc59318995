/** From a file's samples to metres. */
import { readRanges, type TerrainFile } from "../file.ts";
import type { Window } from "../grid.ts";

export interface Coding {
  Type: {
    new (bytes: ArrayBufferLike): ArrayLike<number> & { fill(sample: number): void };
    BYTES_PER_ELEMENT: number;
  };
  bigEndian: boolean;
  /** Samples for each cell. The first is the height. */
  bands: number;
  /** As the file's own type holds it. */
  nodata: number;
  /** Metres are `offset + scale × sample`. */
  scale: number;
  offset: number;
}

/** Files often use this for a void without saying so. */
const USUAL_VOID = -9999;
/** Metres. No ground is further from the sea's level, so anything that is marks a void. */
const HIGHEST = 9000;

export function cellBytesOf({ Type, bands }: Coding): number {
  return bands * Type.BYTES_PER_ELEMENT;
}

/** Puts the bytes of a big-endian file's samples into the machine's order, in place. */
export function toNativeOrder(bytes: Uint8Array, { Type, bigEndian }: Coding): void {
  const size = Type.BYTES_PER_ELEMENT;
  if (bigEndian && size > 1)
    Buffer.from(bytes.buffer)[size === 2 ? "swap16" : size === 4 ? "swap32" : "swap64"]();
}

/** Fills `heights` from the samples of as many cells, from the cell `first` on. */
export function toHeights(
  samples: ArrayLike<number>,
  first: number,
  heights: Float32Array,
  { bands, nodata, scale, offset }: Coding,
): void {
  for (let cell = 0; cell < heights.length; cell++) {
    const sample = samples[(first + cell) * bands];
    const height = offset + scale * sample;
    const isVoid = sample === nodata || sample === USUAL_VOID || Math.abs(height) > HIGHEST;
    heights[cell] = isVoid ? Number.NaN : height;
  }
}

/** A window of uncompressed rows, of which it reads no more than it needs. A row with no start is void. */
export async function readRows(
  file: TerrainFile,
  coding: Coding,
  startOf: (row: number) => number | undefined,
  { column, row, columns, rows }: Window,
): Promise<Float32Array> {
  const cellBytes = cellBytesOf(coding);
  const ranges = [];
  for (let line = 0; line < rows; line++) {
    const start = startOf(row + line);
    if (start !== undefined)
      ranges.push({ line, start: start + column * cellBytes, length: columns * cellBytes });
  }
  const heights = new Float32Array(columns * rows).fill(Number.NaN);
  for (const [index, bytes] of (await readRanges(file, ranges)).entries()) {
    const at = ranges[index].line * columns;
    toNativeOrder(bytes, coding);
    toHeights(new coding.Type(bytes.buffer), 0, heights.subarray(at, at + columns), coding);
  }
  return heights;
}

/** From a file's samples to metres. */
import { readRanges, type TerrainFile } from "../file.ts";
import type { Window } from "../grid.ts";

type Numbers = ArrayLike<number>;

export interface Coding {
  Type: { new (bytes: ArrayBuffer): Numbers; BYTES_PER_ELEMENT: number };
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

/** Swaps the bytes in place. */
export function samplesOf(bytes: ArrayBuffer, { Type, bigEndian }: Coding): Numbers {
  const size = Type.BYTES_PER_ELEMENT;
  if (bigEndian && size > 1) Buffer.from(bytes)[size === 2 ? "swap16" : size === 4 ? "swap32" : "swap64"]();
  return new Type(bytes);
}

export function toHeights(samples: Numbers, { bands, nodata, scale, offset }: Coding): Float32Array {
  const heights = new Float32Array(Math.floor(samples.length / bands));
  for (let cell = 0; cell < heights.length; cell++) {
    const sample = samples[cell * bands];
    const height = offset + scale * sample;
    const isVoid = sample === nodata || sample === USUAL_VOID || Math.abs(height) > HIGHEST;
    heights[cell] = isVoid ? Number.NaN : height;
  }
  return heights;
}

/** A window of uncompressed rows, of which it reads no more than it needs. A row with no start is void. */
export async function readRows(
  file: TerrainFile,
  coding: Coding,
  startOf: (row: number) => number | undefined,
  { column, row, columns, rows }: Window,
): Promise<Float32Array> {
  const cellBytes = coding.bands * coding.Type.BYTES_PER_ELEMENT;
  const ranges = Array.from({ length: rows }, (_, line) => {
    const start = startOf(row + line);
    return start === undefined
      ? []
      : { line, start: start + column * cellBytes, length: columns * cellBytes };
  }).flat();
  const heights = new Float32Array(columns * rows).fill(Number.NaN);
  for (const [index, { buffer }] of (await readRanges(file, ranges)).entries()) {
    heights.set(toHeights(samplesOf(buffer as ArrayBuffer, coding), coding), ranges[index].line * columns);
  }
  return heights;
}

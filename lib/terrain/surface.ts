/**
 * A layer's heights, read in square blocks. Asking for a height never waits: where a block is not in memory, the
 * answer is NaN and the block is noted, so that the caller can have all that were noted loaded, and ask again.
 */
import { Cache } from "./cache.ts";
import { voidFalseDepths } from "./depths.ts";
import type { GridReader } from "./formats/grids.ts";
import { overlap, type Window, within } from "./grid.ts";
import { type Layer, pairKey } from "./layer.ts";

const SHIFT = 8;
const SIDE = 1 << SHIFT;
/** A block repeats the first column and row of its neighbours, so that every cell's corners are in one block. */
const STRIDE = SIDE + 1;
const VOID = new Float32Array(STRIDE * STRIDE).fill(Number.NaN);
const CACHE_BYTES = 64 * 2 ** 20;

/** The blocks in memory, of all the layers of a terrain. */
export class Blocks {
  readonly #reader: GridReader;
  readonly #layers: Layer[];
  readonly #cache = new Cache<number, Float32Array>(CACHE_BYTES);
  readonly #wanted = new Map<number, { layer: Layer; window: Window }>();

  constructor(reader: GridReader, layers: Layer[]) {
    this.#reader = reader;
    this.#layers = layers;
  }

  /** Whether a height was asked for that is not in memory. Answers since then cannot be trusted. */
  get areMissing(): boolean {
    return this.#wanted.size > 0;
  }

  /** Runs `ask`, and again with what it missed loaded, until it has had all its heights. One caller at a time. */
  async answer<Value>(ask: () => Value): Promise<Value> {
    let value = ask();
    while (this.areMissing) {
      const wanted = [...this.#wanted];
      this.#wanted.clear();
      // In turn, since neighbouring blocks share the tiles or strips that they are cut from.
      for (const [key, { layer, window }] of wanted) {
        this.#cache.hold(key, await this.#load(layer, window), VOID.byteLength);
      }
      value = ask();
    }
    this.#cache.trim();
    return value;
  }

  get(layerIndex: number, x: number, y: number): Float32Array | undefined {
    const key = pairKey(x, y) * this.#layers.length + layerIndex;
    const block = this.#cache.get(key);
    if (block) return block;
    const layer = this.#layers[layerIndex];
    const window = { column: x * SIDE, row: y * SIDE, columns: STRIDE, rows: STRIDE };
    if (layer.under(window).length === 0) return VOID;
    this.#wanted.set(key, { layer, window });
    return undefined;
  }

  /** Where grids overlap, the first that has a height gives it. */
  async #load(layer: Layer, window: Window): Promise<Float32Array> {
    const block = VOID.slice();
    for (const placement of layer.under(window)) {
      const shared = overlap(placement, window) as Window;
      const { column, row, columns, rows } = within(window, shared);
      const heights = await this.#reader.read(placement.grid, within(placement, shared));
      voidFalseDepths(heights, columns);
      for (let line = 0; line < rows; line++) {
        const start = (row + line) * STRIDE + column;
        for (let cell = 0; cell < columns; cell++) {
          if (Number.isNaN(block[start + cell])) block[start + cell] = heights[line * columns + cell];
        }
      }
    }
    return block;
  }
}

export class Surface {
  readonly layer: Layer;
  readonly #index: number;
  readonly #blocks: Blocks;
  /** The block that was used last, and where it is. */
  #block: Float32Array = VOID;
  #x = 2 ** 29;
  #y = 0;

  constructor(layer: Layer, index: number, blocks: Blocks) {
    this.layer = layer;
    this.#index = index;
    this.#blocks = blocks;
  }

  /** Metres above the sea, interpolated between the four samples around. NaN where the nearest has none. */
  heightAt(x: number, y: number): number {
    const column = Math.floor(x);
    const row = Math.floor(y);
    if (
      (column >> SHIFT !== this.#x || row >> SHIFT !== this.#y) &&
      !this.#enter(column >> SHIFT, row >> SHIFT)
    ) {
      return Number.NaN;
    }
    const block = this.#block;
    const at = (row & (SIDE - 1)) * STRIDE + (column & (SIDE - 1));
    const across = x - column;
    const upper = block[at] + (block[at + 1] - block[at]) * across;
    const lower = block[at + STRIDE] + (block[at + STRIDE + 1] - block[at + STRIDE]) * across;
    const height = upper + (lower - upper) * (y - row);
    return Number.isNaN(height) ? besideVoid(block, at, across, y - row) : height;
  }

  #enter(x: number, y: number): boolean {
    const block = this.#blocks.get(this.#index, x, y);
    if (!block) return false;
    this.#block = block;
    this.#x = x;
    this.#y = y;
    return true;
  }
}

/** A sample stands for its whole cell, so the data reaches half a cell past the last one. */
function besideVoid(block: Float32Array, at: number, across: number, down: number): number {
  let [sum, weights, isInCell] = [0, 0, false];
  for (let corner = 0; corner < 4; corner++) {
    const height = block[at + (corner & 1) + (corner >> 1) * STRIDE];
    if (Number.isNaN(height)) continue;
    const [x, y] = [corner & 1 ? across : 1 - across, corner >> 1 ? down : 1 - down];
    // With a little to spare, so that rounding opens no crack between grids that meet.
    isInCell ||= Math.min(x, y) > 0.499;
    sum += x * y * height;
    weights += x * y;
  }
  return isInCell ? sum / weights : Number.NaN;
}

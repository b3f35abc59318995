/** A *chunk* is a tile or a strip: the least of a grid that can be decoded. Windows are cut from them. */
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { copyOf, inMemory, type Spool } from "../../model/bytes.ts";
import { Cache } from "../cache.ts";
import { overlap, piecesUnder, type Shape, type WindowReader, within } from "../grid.ts";
import { type Coding, cellBytesOf, toHeights } from "./samples.ts";

/** A grid in chunks of one shape, numbered row by row. */
export interface Chunking extends Shape {
  /**
   * Gives the samples of these chunks, and of any others that were decoded on the way. Each has a buffer of its own,
   * in the machine's byte order. A chunk that is all void may be left out.
   */
  decode(wanted: number[]): AsyncIterable<[chunk: number, samples: Uint8Array]>;
}

const MEGABYTE = 2 ** 20;
const CACHE_BYTES = 32 * MEGABYTE;
/** For tiles that were cut from strips. Past it, strips are decoded as often as they are needed. */
const SHELF_BYTES = { disk: 4096 * MEGABYTE, memory: 512 * MEGABYTE };
const TILE_SIDE = 256;

/** The decoded chunks of one terrain. Those in use are in memory, and those that are dear to decode again are shelved. */
export class ChunkStore {
  readonly #cache = new Cache<string, Uint8Array>(CACHE_BYTES);
  readonly #shelf = new Map<string, () => Uint8Array>();
  readonly #room = { ...SHELF_BYTES };

  get(key: string): Uint8Array | undefined {
    const samples = this.#cache.get(key) ?? this.#shelf.get(key)?.();
    if (samples) this.keep(key, samples);
    return samples;
  }

  keep(key: string, samples: Uint8Array): void {
    this.#cache.keep(key, samples.length, () => samples);
  }

  /** On the spool's disk, or where there is none, compressed in memory. */
  shelve(key: string, samples: Uint8Array, spool: Spool = inMemory): void {
    if (this.#shelf.has(key)) return;
    if (spool !== inMemory && this.#room.disk > 0) {
      try {
        const kept = spool([samples]);
        this.#room.disk -= kept.length;
        this.#shelf.set(key, () => copyOf(kept));
      } catch {
        // A disk that is full or read-only costs only time.
        this.#room.disk = 0;
      }
    } else if (spool === inMemory && this.#room.memory > 0) {
      const packed = new Uint8Array(deflateRawSync(samples, { level: 1 }));
      this.#room.memory -= packed.length;
      this.#shelf.set(key, () => new Uint8Array(inflateRawSync(packed)));
    }
    if (!this.#shelf.has(key)) this.keep(key, samples);
  }
}

export interface ChunkedGrid extends Shape {
  /** Tells its chunks from those of the terrain's other grids. */
  id: string;
  coding: Coding;
  spool?: Spool;
}

export function chunkReader(grid: ChunkedGrid, stored: Chunking, store: ChunkStore): WindowReader {
  const { id, coding, spool } = grid;
  // A window needs a little of many strips. Unless the cache holds them all, they are cut into tiles when first read.
  const isCut =
    stored.columns >= grid.columns && grid.columns * grid.rows * cellBytesOf(coding) > CACHE_BYTES;
  const chunking = isCut ? cutIntoTiles(grid, stored) : stored;
  const { columns, rows } = chunking;
  const across = Math.ceil(grid.columns / columns);

  return async (window) => {
    const heights = new Float32Array(window.columns * window.rows).fill(Number.NaN);
    const copy = (chunk: number, bytes: Uint8Array): void => {
      const [column, row] = [(chunk % across) * columns, Math.floor(chunk / across) * rows];
      const place = { column, row, columns, rows };
      const shared = overlap(place, window);
      if (!shared) return;
      const [samples, from, to] = [
        new coding.Type(bytes.buffer),
        within(place, shared),
        within(window, shared),
      ];
      for (let line = 0; line < shared.rows; line++) {
        const at = (to.row + line) * window.columns + to.column;
        const first = (from.row + line) * columns + from.column;
        toHeights(samples, first, heights.subarray(at, at + shared.columns), coding);
      }
    };
    const missing: number[] = [];
    for (const chunk of piecesUnder(window, chunking).map(([x, y]) => y * across + x)) {
      const kept = store.get(`${id}/${chunk}`);
      if (kept) copy(chunk, kept);
      else missing.push(chunk);
    }
    for await (const [chunk, samples] of missing.length > 0 ? chunking.decode(missing) : []) {
      if (isCut) store.shelve(`${id}/${chunk}`, samples, spool);
      else store.keep(`${id}/${chunk}`, samples);
      copy(chunk, samples);
    }
    return heights;
  };
}

/** Whole strips make a row of tiles, which is decoded at once. It is lower in a grid so wide that it would fill the cache. */
function cutIntoTiles(grid: ChunkedGrid, strips: Chunking): Chunking {
  const cellBytes = cellBytesOf(grid.coding);
  const [rowBytes, tileRowBytes] = [strips.columns * cellBytes, TILE_SIDE * cellBytes];
  const perBand = Math.ceil(Math.min(TILE_SIDE, CACHE_BYTES / rowBytes) / strips.rows);
  const [rows, across] = [perBand * strips.rows, Math.ceil(grid.columns / TILE_SIDE)];

  // A sparse file leaves strips out.
  const voidTile = (): Uint8Array => {
    const tile = new Uint8Array(rows * tileRowBytes);
    new grid.coding.Type(tile.buffer).fill(grid.coding.nodata);
    return tile;
  };

  async function* decode(wanted: number[]): AsyncIterable<[number, Uint8Array]> {
    for (const band of new Set(wanted.map((tile) => Math.floor(tile / across)))) {
      const tiles = Array.from({ length: across }, voidTile);
      const first = band * perBand;
      const length = Math.min(perBand, Math.ceil(grid.rows / strips.rows) - first);
      for await (const [strip, samples] of strips.decode(Array.from({ length }, (_, at) => first + at))) {
        for (let line = 0; line * rowBytes < samples.length; line++) {
          const row = samples.subarray(line * rowBytes, (line + 1) * rowBytes);
          const to = ((strip - first) * strips.rows + line) * tileRowBytes;
          for (const [x, tile] of tiles.entries())
            tile.set(row.subarray(x * tileRowBytes, (x + 1) * tileRowBytes), to);
        }
      }
      for (const [x, tile] of tiles.entries()) yield [band * across + x, tile];
    }
  }
  return { columns: TILE_SIDE, rows, decode };
}

/** Windows of a GeoTIFF. A *chunk* is one of its tiles or strips: the least that can be decompressed. */
import { inflateSync } from "node:zlib";
import { type GeoTIFFImage, getDecoder } from "geotiff";
import type { Cache } from "../cache.ts";
import { readRanges, type TerrainFile } from "../file.ts";
import type { Grid, Window, WindowReader } from "../grid.ts";
import { type Coding, readRows, samplesOf, toHeights } from "./samples.ts";
import { codingOf, LERC, mustConvert, openTiff, parsing } from "./tiff.ts";

export type Chunks = Cache<string, Float32Array>;

const UNCOMPRESSED = 1;
const DEFLATE = [8, 32946];
/** With LZW, PackBits and Zstandard. */
const COMPRESSIONS = [UNCOMPRESSED, ...DEFLATE, LERC, 5, 32773, 50000];
const [DIFFERENCES, FLOAT_DIFFERENCES] = [2, 3];
const LARGEST_CHUNK = 64_000_000;

export async function geotiffReader(file: TerrainFile, grid: Grid, chunks: Chunks): Promise<WindowReader> {
  const { image, coding } = await parsing(file, async () => {
    const tiff = await openTiff(file);
    return { image: await tiff.getImage(grid.image), coding: await codingOf(file, await tiff.getImage(0)) };
  });
  const { fileDirectory: tags, isTiled } = image;
  const starts = (await tags.loadValue(isTiled ? "TileOffsets" : "StripOffsets")) ?? [];
  const lengths = (await tags.loadValue(isTiled ? "TileByteCounts" : "StripByteCounts")) ?? [];
  const [columns, rows] = [image.getTileWidth(), image.getTileHeight()];
  const compression = tags.getValue("Compression") ?? UNCOMPRESSED;
  if (!COMPRESSIONS.includes(compression))
    throw mustConvert(file, "is compressed in a way that cannot be read");

  if (compression === UNCOMPRESSED && !isTiled) {
    const rowBytes = columns * coding.bands * coding.Type.BYTES_PER_ELEMENT;
    const startOf = (row: number): number | undefined => {
      const strip = Math.floor(row / rows);
      return lengths[strip] === 0 ? undefined : starts[strip] + (row % rows) * rowBytes;
    };
    return (window) => readRows(file, coding, startOf, window);
  }
  if (columns * rows > LARGEST_CHUNK) throw mustConvert(file, "is compressed in pieces too large to read");

  const decode = await decoderOf(image, compression, coding);
  const across = Math.ceil(grid.columns / columns);
  const keyOf = (chunk: number): string => `${grid.file}/${grid.entry?.start}/${grid.image}/${chunk}`;
  return async (window) => {
    const heights = new Float32Array(window.columns * window.rows).fill(Number.NaN);
    const placeOf = (chunk: number): Window => {
      const row = Math.floor(chunk / across) * rows;
      return { column: (chunk % across) * columns, row, columns, rows: Math.min(rows, grid.rows - row) };
    };
    // A sparse file stores nothing for a chunk that is all void.
    const stored = chunksUnder(window, columns, rows, across).filter((chunk) => lengths[chunk] !== 0);
    const unread = stored.filter((chunk) => {
      const kept = chunks.get(keyOf(chunk));
      if (kept) copyOverlap(kept, placeOf(chunk), heights, window);
      return !kept;
    });
    const ranges = unread.map((chunk) => ({ start: starts[chunk], length: lengths[chunk] }));
    for (const [index, bytes] of (await readRanges(file, ranges)).entries()) {
      const place = placeOf(unread[index]);
      const decoded = await parsing(file, () => decode(bytes, place.columns * place.rows));
      chunks.keep(keyOf(unread[index]), decoded.byteLength, () => decoded);
      copyOverlap(decoded, place, heights, window);
    }
    return heights;
  };
}

function chunksUnder(window: Window, columns: number, rows: number, across: number): number[] {
  const found: number[] = [];
  for (let y = Math.floor(window.row / rows); y * rows < window.row + window.rows; y++) {
    for (let x = Math.floor(window.column / columns); x * columns < window.column + window.columns; x++) {
      found.push(y * across + x);
    }
  }
  return found;
}

function copyOverlap(source: Float32Array, from: Window, target: Float32Array, to: Window): void {
  const left = Math.max(from.column, to.column);
  const width = Math.min(from.column + from.columns, to.column + to.columns) - left;
  for (let row = Math.max(from.row, to.row); row < Math.min(from.row + from.rows, to.row + to.rows); row++) {
    const start = (row - from.row) * from.columns + left - from.column;
    target.set(source.subarray(start, start + width), (row - to.row) * to.columns + left - to.column);
  }
}

/** `geotiff` sums differences as if every file were little-endian, so that step is done here. */
async function decoderOf(image: GeoTIFFImage, compression: number, coding: Coding) {
  const tags = image.fileDirectory;
  const predictor = (await tags.loadValue("Predictor")) ?? 1;
  const isInflatedHere = DEFLATE.includes(compression);
  const parameters = {
    tileWidth: image.getTileWidth(),
    tileHeight: image.getTileHeight(),
    planarConfiguration: image.planarConfiguration,
    bitsPerSample: tags.getValue("BitsPerSample") ?? [],
    predictor: predictor === FLOAT_DIFFERENCES ? predictor : 1,
    LercParameters: await tags.loadValue("LercParameters"),
  };
  // Node's own inflate is several times as fast as the decoder's.
  const decoder = await getDecoder(isInflatedHere ? UNCOMPRESSED : compression, parameters);
  const bigEndian = coding.bigEndian && predictor !== FLOAT_DIFFERENCES;
  const cellBytes = coding.bands * coding.Type.BYTES_PER_ELEMENT;
  const maxOutputLength = 2 * parameters.tileWidth * parameters.tileHeight * cellBytes;

  return async (packed: Uint8Array, cells: number): Promise<Float32Array> => {
    const inflated = isInflatedHere ? new Uint8Array(inflateSync(packed, { maxOutputLength })) : packed;
    const decoded = (await decoder.decode(inflated.buffer)) as ArrayBuffer;
    if (decoded.byteLength < cells * cellBytes) throw new Error("a tile or strip has too few samples");
    const bytes = decoded.slice(0, cells * cellBytes);
    const samples = samplesOf(bytes, { ...coding, bigEndian });
    if (predictor === DIFFERENCES) sumDifferences(bytes, coding, parameters.tileWidth * coding.bands);
    return toHeights(samples, coding);
  };
}

/** The differences are of whole numbers, even where the samples are floats. */
function sumDifferences(bytes: ArrayBuffer, { Type, bands }: Coding, rowLength: number): void {
  const Whole = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array }[Type.BYTES_PER_ELEMENT] ?? BigUint64Array;
  const words = new Whole(bytes) as Uint32Array;
  for (let start = 0; start < words.length; start += rowLength) {
    for (let at = start + bands; at < start + rowLength; at++) words[at] += words[at - bands];
  }
}

/** Windows of a GeoTIFF. */
import { parsing } from "../faults.ts";
import { type Range, REQUEST_BYTES, readRanges, type TerrainFile } from "../file.ts";
import type { Grid, Shape, WindowReader } from "../grid.ts";
import { type ChunkStore, chunkReader } from "./chunks.ts";
import { codingOf } from "./geotiff-heights.ts";
import { cellBytesOf, readRows } from "./samples.ts";
import { openTiff } from "./tiff.ts";
import { decoderOf, isPlainRows } from "./tiff-decoder.ts";

export async function geotiffReader(file: TerrainFile, grid: Grid, store: ChunkStore): Promise<WindowReader> {
  const { image, coding } = await parsing(file, async () => {
    const tiff = await openTiff(file);
    return { image: await tiff.getImage(grid.image), coding: await codingOf(file, await tiff.getImage(0)) };
  });
  const { fileDirectory: tags, isTiled } = image;
  const starts = (await tags.loadValue(isTiled ? "TileOffsets" : "StripOffsets")) ?? [];
  const lengths = (await tags.loadValue(isTiled ? "TileByteCounts" : "StripByteCounts")) ?? [];
  const [columns, rows] = [image.getTileWidth(), image.getTileHeight()];
  const decode = await decoderOf(image, coding);

  /** A sparse file has no bytes for a chunk that is all void. */
  const inChunks = (shape: Shape, rangeOf: (chunk: number) => Range): WindowReader => {
    const across = Math.ceil(grid.columns / shape.columns);
    async function* decodeEach(wanted: number[]): AsyncIterable<[number, Uint8Array]> {
      const stored = wanted.filter((chunk) => rangeOf(chunk).length !== 0);
      for (const [index, bytes] of (await readRanges(file, stored.map(rangeOf))).entries()) {
        const lines = Math.min(shape.rows, grid.rows - Math.floor(stored[index] / across) * shape.rows);
        yield [stored[index], await parsing(file, () => decode(bytes, shape.columns * lines))];
      }
    }
    const id = `${grid.file}/${grid.entry?.start}/${grid.image}`;
    return chunkReader({ ...grid, id, coding, spool: file.spool }, { ...shape, decode: decodeEach }, store);
  };
  if (!isPlainRows(image))
    return inChunks({ columns, rows }, (chunk) => ({ start: starts[chunk], length: lengths[chunk] }));

  const rowBytes = columns * cellBytesOf(coding);
  const startOf = (row: number): number | undefined => {
    const strip = Math.floor(row / rows);
    return lengths[strip] === 0 ? undefined : starts[strip] + (row % rows) * rowBytes;
  };
  const inParts: WindowReader = (window) => readRows(file, coding, startOf, window);
  if (file.readEach) return inParts;
  const inWholeRows = inChunks({ columns, rows: 1 }, (row) => {
    const start = startOf(row);
    return { start: start ?? 0, length: start === undefined ? 0 : rowBytes };
  });
  // Ski rental: parts of the same rows are fetched until their requests have cost as much as the whole rows would.
  const visits = new Map<number, number>();
  return (window) => {
    const count = (visits.get(window.row) ?? 0) + 1;
    visits.set(window.row, count);
    return count * REQUEST_BYTES < rowBytes ? inParts(window) : inWholeRows(window);
  };
}

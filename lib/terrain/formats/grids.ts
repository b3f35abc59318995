/** Finds the grids in files of any form, and reads their windows. `geotiff` is loaded only for a file that needs it. */
import { InputError } from "../../model/errors.ts";
import { Cache } from "../cache.ts";
import { pictureError, readRange, type TerrainFile } from "../file.ts";
import type { Entry, Grid, Header, Window, WindowReader } from "../grid.ts";
import { gzipEntry, memberOf, type Unpacked, zipEntries } from "./archive.ts";
import type { Chunks } from "./geotiff-reader.ts";
import { hgtHeader, hgtReader } from "./hgt.ts";

const MEGABYTE = 2 ** 20;
const FILES_AT_ONCE = 4;
const REMEDY =
  "Give GeoTIFF or SRTM .hgt files. `gdal_translate -of COG IN OUT.tif` converts most other kinds";

const isGridName = (name: string): boolean => /\.(tiff?|hgt)$/i.test(name) && !/(^|\/)\._/.test(name);

/** Reads the files of one terrain, and keeps what it has decoded within a fixed amount of memory. */
export class GridReader {
  readonly #files: TerrainFile[];
  /** Room for the four one-second tiles that meet at a corner. */
  readonly #unpacked: Unpacked = new Cache(100 * MEGABYTE);
  readonly #chunks: Chunks = new Cache(32 * MEGABYTE);
  readonly #readers = new Cache<Grid, Promise<WindowReader>>(64 * MEGABYTE);

  constructor(files: TerrainFile[]) {
    this.#files = files;
  }

  /** Reads headers only. Throws an `InputError` for a file that holds no heights, or does not place them. */
  async list(): Promise<Grid[]> {
    const grids: Grid[][] = [];
    for (let first = 0; first < this.#files.length; first += FILES_AT_ONCE) {
      const some = this.#files.slice(first, first + FILES_AT_ONCE);
      grids.push(...(await Promise.all(some.map((_, index) => this.#gridsIn(first + index)))));
    }
    return grids.flat();
  }

  async read(grid: Grid, window: Window): Promise<Float32Array> {
    // A directory has an entry for each tile, of some 65,000 cells, and little else.
    const bytes = MEGABYTE / 4 + (grid.columns * grid.rows) / 4000;
    return (await this.#readers.keep(grid, bytes, () => this.#open(grid)))(window);
  }

  async #open(grid: Grid): Promise<WindowReader> {
    const file = this.#contentOf(grid.file, grid.entry);
    if (grid.format === "hgt") return hgtReader(file, grid);
    return (await import("./geotiff-reader.ts")).geotiffReader(file, grid, this.#chunks);
  }

  #contentOf(file: number, entry?: Entry): TerrainFile {
    return entry ? memberOf(this.#files[file], entry, this.#unpacked) : this.#files[file];
  }

  async #gridsIn(file: number): Promise<Grid[]> {
    const grids: Grid[] = [];
    for (const entry of (await entriesOf(this.#files[file])) ?? [undefined]) {
      const content = this.#contentOf(file, entry);
      grids.push({ ...(await headerOf(content, entry?.name)), name: content.name, file, entry });
    }
    return grids;
  }
}

async function signatureOf(file: TerrainFile): Promise<string> {
  return String.fromCharCode(...(await readRange(file, { start: 0, length: Math.min(4, file.size) })));
}

/** `undefined` for a file that is no archive. */
async function entriesOf(file: TerrainFile): Promise<Entry[] | undefined> {
  const signature = await signatureOf(file);
  if (signature.startsWith("\x1f\x8b\x08") && !/\.hgt$/i.test(file.name)) return [await gzipEntry(file)];
  if (signature !== "PK\x03\x04") return undefined;
  const entries = await zipEntries(file, isGridName);
  if (entries.length > 0) return entries;
  throw new InputError({ file: file.name, problem: "holds no .tif or .hgt file", remedy: REMEDY });
}

async function headerOf(file: TerrainFile, name = file.name): Promise<Header> {
  if (/\.hgt$/i.test(name)) return hgtHeader(file);
  const signature = await signatureOf(file);
  if (["II*\0", "MM\0*", "II+\0", "MM\0+"].includes(signature)) {
    return (await import("./geotiff-header.ts")).geotiffHeader(file);
  }
  if (signature === "\x89PNG" || signature.startsWith("\xff\xd8\xff"))
    throw pictureError(file, "a PNG or JPEG");
  throw new InputError({ file: file.name, problem: "is neither a GeoTIFF nor an .hgt tile", remedy: REMEDY });
}

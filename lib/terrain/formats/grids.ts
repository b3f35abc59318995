/** Finds the grids in files of any form, and reads their windows. `geotiff` is loaded only for a file that needs it. */
import pMap from "p-map";
import { Cache } from "../cache.ts";
import { Unusable } from "../faults.ts";
import { readRange, type TerrainFile } from "../file.ts";
import type { Entry, Grid, Header, Window, WindowReader } from "../grid.ts";
import { mayHoldHeights } from "../names.ts";
import { checkMember, gzipEntry, memberOf, type Unpacked, zipEntries } from "./archive.ts";
import { ChunkStore } from "./chunks.ts";
import { hgtHeader, hgtReader } from "./hgt.ts";

const MEGABYTE = 2 ** 20;
const FILES_AT_ONCE = 4;
const CONVERT = "`gdal_translate -of COG IN OUT.tif` converts most other grids of heights";

/** Reads the files of one terrain, and keeps what it has decoded within a fixed amount of memory. */
export class GridReader {
  readonly #files: TerrainFile[];
  /** Room for the four one-second tiles that meet at a corner. */
  readonly #unpacked: Unpacked = new Cache(100 * MEGABYTE);
  readonly #chunks = new ChunkStore();
  readonly #readers = new Cache<Grid, Promise<WindowReader>>(64 * MEGABYTE);

  constructor(files: TerrainFile[]) {
    this.#files = files;
  }

  /** Each grid, or why a file or a member of one gives none. Reads headers only, and throws for a damaged file. */
  async list(): Promise<(Grid | Unusable)[]> {
    return (
      await pMap(this.#files.keys(), (file) => this.#gridsIn(file), { concurrency: FILES_AT_ONCE })
    ).flat();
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

  async #gridsIn(file: number): Promise<(Grid | Unusable)[]> {
    const entries = await entriesOf(this.#files[file]);
    if (entries?.length === 0)
      return [new Unusable(this.#files[file], "holds no .tif or .hgt file", `Unpack it. ${CONVERT}`)];
    const found: (Grid | Unusable)[] = [];
    for (const entry of entries ?? [undefined]) {
      const content = this.#contentOf(file, entry);
      try {
        found.push({ ...(await headerOf(content, entry)), name: content.name, file, entry });
      } catch (error) {
        if (!(error instanceof Unusable)) throw error;
        found.push(error);
      }
    }
    return found;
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
  return (await zipEntries(file)).filter(({ name }) => mayHoldHeights(name));
}

async function headerOf(file: TerrainFile, entry?: Entry): Promise<Header> {
  const name = entry?.name ?? file.name;
  if (entry && entry.method !== "gzip" && !/\.(tiff?|hgt)$/i.test(name)) throw otherForm(file, name);
  if (entry) checkMember(file, entry);
  if (/\.hgt$/i.test(name)) return hgtHeader(file);
  const signature = await signatureOf(file);
  if (["II*\0", "MM\0*", "II+\0", "MM\0+"].includes(signature))
    return (await import("./geotiff-header.ts")).geotiffHeader(file);
  if (signature !== "\x89PNG" && !signature.startsWith("\xff\xd8\xff")) throw otherForm(file, name);
  const remedy =
    "Give the elevation model (DEM) as a GeoTIFF of plain heights, and not a hillshade, a photo or a tile of Terrain-RGB";
  throw new Unusable(file, "is a picture and not heights: it holds a PNG or JPEG", remedy);
}

function otherForm(file: TerrainFile, name: string): Unusable {
  return /\.(zip|t?gz|tar|7z|rar|bz2|xz)$/i.test(name)
    ? new Unusable(
        file,
        "is an archive that is not read where it lies",
        "Unpack it, and give the files that it holds",
      )
    : new Unusable(file, "is neither a GeoTIFF nor an .hgt tile", CONVERT);
}

/** Elevation files on disk. They are read by range and never copied, so their size costs nothing. */
import {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Spool } from "../model/bytes.ts";
import { InputError, messageOf } from "../model/errors.ts";
import { TerrainChanged } from "../terrain/faults.ts";
import type { Range, TerrainFile } from "../terrain/file.ts";
import { terrainAmong } from "../terrain/names.ts";
import { DiskSpool } from "./disk-spool.ts";

const LIST = "terrain.json";

const versionOf = ({ size, mtimeMs }: Stats): string => `${size}-${mtimeMs}`;

/** The file at a path, whatever its name, or the elevation files in the folder there and below it. */
export function terrainAt(
  path: string,
  name = basename(resolve(path)),
  seen = new Set<string>(),
): TerrainFile[] {
  if (!existsSync(path)) return [];
  return explained(name, () => {
    const [real, stats] = [realpathSync(path), statSync(path)];
    if (seen.has(real)) return [];
    seen.add(real);
    if (!stats.isDirectory())
      return [diskFile({ name, path: real, size: stats.size, version: versionOf(stats) })];
    const files = readdirSync(path)
      .filter((entry) => !entry.startsWith(".") && entry !== "__MACOSX")
      .sort()
      .flatMap((entry) => terrainAt(join(path, entry), `${name}/${entry}`, seen));
    return terrainAmong(files);
  });
}

/** Lists the files in a batch's folder, for its threads. */
export function noteTerrain(folder: string, files: TerrainFile[]): void {
  writeFileSync(join(folder, LIST), JSON.stringify(files));
}

export function notedTerrain(folder: string): TerrainFile[] | undefined {
  const path = join(folder, LIST);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).map(diskFile) : undefined;
}

/** No descriptor is held between reads, since a terrain may have thousands of tiles. */
function diskFile(file: Pick<TerrainFile, "name" | "size" | "version"> & { path: string }): TerrainFile {
  const readEach = async (ranges: Range[]): Promise<Uint8Array[]> =>
    explained(file.name, () => {
      const descriptor = openSync(file.path, "r");
      try {
        const parts = ranges.map(({ start, length }) => {
          const bytes = new Uint8Array(length);
          if (readSync(descriptor, bytes, 0, length, start) !== length) throw new TerrainChanged(file);
          return bytes;
        });
        if (versionOf(fstatSync(descriptor)) !== file.version) throw new TerrainChanged(file);
        return parts;
      } finally {
        closeSync(descriptor);
      }
    });
  const read = async (start: number, length: number) => (await readEach([{ start, length }]))[0];
  return { ...file, read, readEach, spool: temporarySpool() };
}

const spools = new FinalizationRegistry<DiskSpool>((disk) => disk.close());

/** Nothing closes a terrain, so the spool's file lasts for as long as anything can use it. */
function temporarySpool(): Spool {
  const disk = new DiskSpool(0);
  const spool: Spool = (pieces) => disk.keep(pieces);
  spools.register(spool, disk);
  return spool;
}

function explained<Value>(file: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new InputError({
      file,
      problem: `cannot be read (${messageOf(error)})`,
      remedy: "Check its path and permissions",
    });
  }
}

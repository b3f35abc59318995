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
import { InputError, messageOf } from "../model/errors.ts";
import { isElevationName, TerrainChanged, type TerrainFile } from "../terrain/file.ts";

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
    return readdirSync(path)
      .filter((entry) => !entry.startsWith(".") && entry !== "__MACOSX")
      .sort()
      .flatMap((entry) => terrainAt(join(path, entry), `${name}/${entry}`, seen))
      .filter((file) => isElevationName(file.name));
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
function diskFile(file: Omit<TerrainFile, "read"> & { path: string }): TerrainFile {
  const read = (start: number, length: number): Uint8Array => {
    const descriptor = openSync(file.path, "r");
    try {
      const bytes = Buffer.allocUnsafeSlow(length);
      const isWhole = readSync(descriptor, bytes, 0, length, start) === length;
      if (!isWhole || versionOf(fstatSync(descriptor)) !== file.version) throw new TerrainChanged(file);
      return new Uint8Array(bytes.buffer);
    } finally {
      closeSync(descriptor);
    }
  };
  return { ...file, read: async (start, length) => explained(file.name, () => read(start, length)) };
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

/** Decides which elevation files an upload is planned on. */
import { posix } from "node:path";
import { InputError } from "../../model/errors.ts";
import type { TerrainFile } from "../../terrain/file.ts";
import { isElevationName } from "../../terrain/names.ts";
import { folderOf, isInTerrainFolder } from "../file-names.ts";
import type { Log } from "../log.ts";
import { deciding } from "../settings/network.ts";
import { faultIn, type SettingsLayer } from "../settings/precedence.ts";
import type { Upload } from "../upload.ts";
import { quote, some } from "../user-text.ts";
import { COMMAND_LINE } from "../validate.ts";

export interface FoundTerrain {
  files: TerrainFile[];
  /** It is the bucket's, and the upload did not ask for it. */
  isDefault?: boolean;
}

/** A path of the `terrain` setting leads to no elevation file. */
export class TerrainNotFound extends InputError {
  readonly path: string;

  constructor(layer: SettingsLayer, path: string) {
    const remedy = "Give a GeoTIFF or .hgt file, zipped or not, or a folder of them";
    super(faultIn(layer, ["terrain"], `there is no elevation file at ${quote(path)}`, remedy).fault);
    this.path = path;
  }
}

/** Takes each file's layers, and the elevation files that the upload holds. It says which of those are left unused. */
export async function findTerrain(
  upload: Upload,
  layers: SettingsLayer[][],
  held: TerrainFile[],
  log: Log,
): Promise<FoundTerrain | undefined> {
  const layer = deciding(layers, "terrain");
  const found = upload.terrain ? { files: upload.terrain } : await choose(upload, layer, held, log);
  const used = new Set(found?.files.map(({ name }) => name));
  const spare = held.map(({ name }) => name).filter((name) => !used.has(name));
  if (spare.length > 0 && !layer) {
    log.warn(`Passed over, as not in a folder named terrain: ${some(spare)}. To plan on it, give --terrain.`);
  }
  return found;
}

/** The setting beats the upload's `terrain/`, and that beats the bucket's setting and the bucket's `terrain/`. */
async function choose(
  upload: Upload,
  layer: SettingsLayer | undefined,
  held: TerrainFile[],
  log: Log,
): Promise<FoundTerrain | undefined> {
  const own = held.filter(({ name }) => isInTerrainFolder(name));
  if (own.length > 0 && (!layer || layer.isDefault)) return { files: own };
  if (!layer) {
    const files = (await upload.shelf?.usual?.()) ?? [];
    const names = files.map(({ name }) => name);
    if (names.some(isElevationName)) return { files, isDefault: true };
    if (names.length > 0)
      log.warn(`Planned on flat ground, since these are neither GeoTIFF nor .hgt files: ${some(names)}.`);
    return undefined;
  }
  const { terrain } = layer.settings;
  if (!terrain) return undefined;
  const isOutside = layer.isDefault || [COMMAND_LINE, upload.settings?.name].includes(layer.file);
  const files = new Map<string, TerrainFile>();
  for (const path of [terrain].flat()) {
    const inside = isOutside ? [] : under(held, posix.join(folderOf(layer.file), path.replaceAll("\\", "/")));
    const named = inside.length > 0 ? inside : ((await upload.shelf?.find(path, layer.file)) ?? []);
    if (named.length === 0) throw new TerrainNotFound(layer, path);
    for (const file of named) files.set(file.path ?? file.name, file);
  }
  return { files: [...files.values()], isDefault: layer.isDefault };
}

/** The file of that name, or those in the folder of that name. */
export function under<File extends { name: string }>(files: File[], path: string): File[] {
  const folder = path.replace(/\/?$/, "/").replace(/^\.\/$/, "");
  return files.filter(({ name }) => name === path || name.startsWith(folder));
}

import { existsSync } from "node:fs";
import { realpath } from "node:fs/promises";
import { basename, dirname, join, resolve, sep } from "node:path";
import { terrainAt } from "../adapters/disk-terrain.ts";
import { FORMATS, isElevation, isReadable } from "../input/file-names.ts";
import { Quota } from "../input/limits.ts";
import { parsePosition } from "../input/tables/degrees.ts";
import type { InputFile, Upload } from "../input/upload.ts";
import { flag } from "../input/user-text.ts";
import { InputError } from "../model/errors.ts";
import type { Settings } from "../model/settings.ts";
import { filesUnder, loadFile } from "./disk.ts";

type Law = Omit<NonNullable<Settings["antenna"]>, "catalog">;

/** What commander makes of the options that `addUploadOptions` adds. */
export interface UploadFlags
  extends Law,
    Omit<Settings, "antenna" | "columns" | `${string}Columns` | "$schema"> {
  column?: Settings["columns"];
  siteColumn?: Settings["siteColumns"];
  installedColumn?: Settings["installedColumns"];
  catalogColumn?: Settings["catalogColumns"];
  settings?: string;
  sites?: string;
  installed?: string;
  /** A command's output folder, which is never read as input. */
  out?: string;
}

const MIXED_UP =
  "warning: --out is the input's own folder, so the next run will take the reports for input. " +
  "Move them out afterwards, and give --out another folder, which may be inside this one.";

/** Reads files and folders from disk. Names are relative, so that a result is the same wherever they lie. */
export async function loadUpload(given: string[], givenFlags: UploadFlags): Promise<Upload> {
  const { paths, flags } = withStrayTiles(given, givenFlags);
  const { COMMAND_LINE, validateOverrides } = await import("../input/validate.ts");
  const { settingsSchema } = await import("../model/settings.ts");
  // A setting's path starts from the file that holds it, and a flag's from the working directory.
  const folders = new Map([[COMMAND_LINE, "."]]);
  const upload: Upload = {
    files: [],
    overrides: validateOverrides(overridesOf(flags, Object.keys(settingsSchema.shape))),
    shelf: {
      find: async (path, file) =>
        folders.has(file) ? terrainAt(resolve(folders.get(file) as string, path)) : [],
    },
  };
  if (flags.sites !== undefined && parsePosition(flags.sites) && !existsSync(flags.sites)) {
    const remedy = `Give ${flag("--site", flags.sites)} for the position of one mast`;
    throw new InputError({ file: flags.sites, problem: "there is no such file of masts", remedy });
  }
  const quota = new Quota();
  const load = async (path: string, name = basename(path)): Promise<InputFile> => {
    if (!folders.has(name)) folders.set(name, dirname(path));
    const [elevation] = isElevation(name) ? terrainAt(path, name) : [];
    return elevation ? { name, bytes: new Uint8Array(), elevation } : loadFile(path, quota, name);
  };
  for (const role of ["settings", "sites", "installed"] as const) {
    const path = flags[role];
    if (path !== undefined) upload[role] = await load(path);
  }
  // What a flag names is not read a second time from a folder.
  const named = [
    flags.out,
    flags.settings,
    flags.sites,
    flags.installed,
    ...[flags.terrain || []].flat(),
  ].filter((path) => path !== undefined);
  const seen = new Set(await Promise.all(named.map((path) => realpath(path).catch(() => path))));

  const roots = [...new Map(paths.map((path) => [resolve(path), path])).values()];
  for (const [index, name] of distinctNames(roots).entries()) {
    const root = roots[index];
    const inside = await filesUnder(root, seen);
    if (inside && !inside.some((file) => isReadable(file) || (roots.length > 1 && isElevation(file)))) {
      const remedy = `Give a folder with files of ${FORMATS}`;
      throw new InputError({ file: root, problem: "holds nothing that can be read", remedy });
    }
    if (inside && flags.out !== undefined && resolve(flags.out) === resolve(root)) console.error(MIXED_UP);
    if (!inside) upload.files.push(await load(root, name));
    for (const relative of inside?.sort() ?? []) {
      const label = roots.length > 1 ? `${name}/${relative}` : relative;
      // A file of another kind goes along empty, so that the reader says that it was passed over.
      const other = { name: label, bytes: new Uint8Array() };
      upload.files.push(
        isReadable(label) || isElevation(label) ? await load(join(root, relative), label) : other,
      );
    }
  }
  return upload;
}

/** A shell turns `--terrain *.tif` into one tile for the flag, and the rest among the inputs. */
function withStrayTiles(paths: string[], flags: UploadFlags): { paths: string[]; flags: UploadFlags } {
  if (!flags.terrain) return { paths, flags };
  const terrain = [flags.terrain, paths.filter(isElevation)].flat();
  return { paths: paths.filter((path) => !isElevation(path)), flags: { ...flags, terrain } };
}

/** The last part of each path, or as many parts as it takes to tell them apart. */
function distinctNames(paths: string[], parts = 1): string[] {
  const names = paths.map((path) => resolve(path).split(sep).slice(-parts).join("/"));
  return new Set(names).size < names.length ? distinctNames(paths, parts + 1) : names;
}

/** Most flags have their setting's name. */
function overridesOf(flags: UploadFlags, names: string[]): Settings {
  const { width, range, exponent, minWidth, maxWidth } = flags;
  const law = { width, range, exponent, minWidth, maxWidth };
  return {
    ...Object.fromEntries(Object.entries(flags).filter(([name]) => names.includes(name))),
    antenna: Object.values(law).some((value) => value !== undefined) ? law : undefined,
    columns: flags.column,
    siteColumns: flags.siteColumn,
    installedColumns: flags.installedColumn,
    catalogColumns: flags.catalogColumn,
  };
}

/** Files and folders on disk, with faults that a user can mend. */
import { readFileSync } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { baseOf, isLitter, shapefileOf, withoutExtension } from "../input/file-names.ts";
import { Quota } from "../input/limits.ts";
import type { InputFile } from "../input/upload.ts";
import { InputError, messageOf } from "../model/errors.ts";

/**
 * Reads one file from disk, unless it is past the limits. A shapefile comes zipped with its companions, so that it is
 * one file wherever an upload has room for one.
 */
export async function loadFile(path: string, quota = new Quota(), name = basename(path)): Promise<InputFile> {
  const bytes = await loadBytes(path, quota);
  const companions = /\.shp$/i.test(path) ? await companionsOf(path) : [];
  if (companions.length === 0) return { name, bytes };
  const parts = [{ name: baseOf(name), bytes }];
  for (const companion of companions) {
    parts.push({
      name: withoutExtension(baseOf(name)) + extname(companion),
      bytes: await loadBytes(companion, quota),
    });
  }
  return { name, bytes: (await import("../input/formats/zip.ts")).zip(parts) };
}

function loadBytes(path: string, quota: Quota): Promise<Uint8Array> {
  return explainingFaults(path, async () => {
    quota.spend("files", 1, path);
    quota.spend("bytes", (await stat(path)).size, path);
    return readFileSync(path);
  });
}

/** Those that are read. The others are indexes and styles. */
async function companionsOf(shapefile: string): Promise<string[]> {
  const folder = dirname(shapefile);
  const own = basename(shapefile).toLowerCase();
  const entries = await explainingFaults(folder, () => readdir(folder));
  const wanted = entries.filter((entry) => shapefileOf(entry) === own && /\.(dbf|prj|cpg)$/i.test(entry));
  return wanted.sort().map((entry) => join(folder, entry));
}

/** The files in a folder and below it, relative to it, or `undefined` if it is a file. No link is followed twice. */
export async function filesUnder(folder: string, seen: Set<string>): Promise<string[] | undefined> {
  if (!(await explainingFaults(folder, () => stat(folder))).isDirectory()) return undefined;
  seen.add(await realpath(folder));
  const files: string[][] = [];
  const entries = (await explainingFaults(folder, () => readdir(folder))).sort();
  const present = new Set<string | undefined>(entries.map((entry) => entry.toLowerCase()));
  for (const entry of entries) {
    // A shapefile's companions are loaded with it.
    if (isLitter(entry) || present.has(shapefileOf(entry))) continue;
    const path = join(folder, entry);
    const real = await explainingFaults(path, () => realpath(path));
    if (seen.has(real)) continue;
    seen.add(real);
    const inside = await filesUnder(path, seen);
    const isOutput = inside?.includes("result.json") && inside.includes("report.html");
    if (!isOutput) files.push(inside?.map((name) => `${entry}/${name}`) ?? [entry]);
  }
  return files.flat();
}

const FILE_FAULTS: Record<string, [problem: string, remedy: string]> = {
  ENOENT: ["there is no such file or folder", "Check the path"],
  EISDIR: ["is a folder", "Give a file"],
  EACCES: ["may not be read", "Check its permissions"],
};

async function explainingFaults<Value>(path: string, action: () => Promise<Value>): Promise<Value> {
  try {
    return await action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    // A bare word is more often the rest of a flag's value, as in --column site=Tower Name.
    const orQuote =
      code === "ENOENT" && !/[./\\]/.test(path)
        ? ", or put quotes round a flag's value that has a space"
        : "";
    const [problem, remedy] = FILE_FAULTS[code] ?? [`cannot be read (${messageOf(error)})`, "Check the path"];
    throw new InputError({ file: path, problem, remedy: remedy + orQuote });
  }
}

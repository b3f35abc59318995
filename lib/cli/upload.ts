import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { Budget } from "../input/limits.ts";
import { isLitter, isReadable } from "../input/names.ts";
import { parsePosition } from "../input/tables/degrees.ts";
import type { InputFile, Upload } from "../input/upload.ts";
import { InputError, messageOf } from "../model/errors.ts";
import { ALGORITHMS, type LatLon } from "../model/instance.ts";
import type { Settings } from "../model/settings.ts";

type Law = Omit<NonNullable<Settings["antenna"]>, "catalog">;

/** What commander makes of the options that `addUploadOptions` adds. */
export interface UploadFlags extends Law, Omit<Settings, "antenna" | "columns" | "$schema"> {
  column?: Settings["columns"];
  settings?: string;
  sites?: string;
  installed?: string;
  /** A command's output folder, which is never read as input. */
  out?: string;
}

export function addUploadOptions(command: Command): Command {
  return command
    .optionsGroup("Antenna:")
    .option("--width <degrees>", "a beam this wide reaches --range", parseNumber)
    .option("--range <metres>", "how far a beam of --width reaches", parseNumber)
    .option("--exponent <number>", "how fast width falls with range (default: 2)", parseNumber)
    .option("--min-width <degrees>", "the narrowest beam (default: 0)", parseNumber)
    .option("--max-width <degrees>", "the widest beam (default: 360)", parseNumber)
    .option("--capacity <demand>", "most total demand on a beam", parseNumber)
    .option("--area <number>", "for points: the largest area of a rectangle", parseNumber)
    .option("--period <number>", "for points: where x wraps round", parseNumber)
    .optionsGroup("Solving:")
    .addOption(new Option("--algorithm <name>", "default: exact").choices(ALGORITHMS))
    .option("--max-overlap <count>", "most beams over one direction", parseNumber)
    .option("--shards <count>", "subtasks for each site (default: by its size)", parseNumber)
    .option("--time-limit <seconds>", "for each site; then its best plan so far", parseNumber)
    .optionsGroup("Input:")
    .option("--settings <file>", "JSON settings, such as an antenna catalog")
    .addOption(
      new Option("--site <lat,lon>", "where the one mast is").argParser(parseSite).conflicts("sites"),
    )
    .option("--sites <file>", "a table or map of masts")
    .option("--installed <file>", "antennas that are already up, such as a beams.csv")
    .option("--column <field=header>", "an unusual column, as in demand=Mbps (repeatable)", parseColumn)
    .option("--crs <code>", "the projection of x and y, as in EPSG:32618")
    .addOption(new Option("--decimal <mark>", "where a table leaves it in doubt").choices([".", ","]))
    .option("--encoding <name>", "of tables that are not Unicode (default: windows-1252)")
    .option("--strict", "make a row that cannot be read an error")
    .optionsGroup("Options:");
}

function parseNumber(text: string): number {
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())) {
    throw new InvalidArgumentError("Give a plain number, such as 2.5, with no unit.");
  }
  return Number(text);
}

function parseSite(text: string): LatLon {
  const position = parsePosition(text);
  if (position && Math.abs(position.lat) <= 90 && Math.abs(position.lon) <= 180) return position;
  throw new InvalidArgumentError("Give the latitude and then the longitude, such as 40.686,-73.9175.");
}

function parseColumn(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, field, header] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!field) throw new InvalidArgumentError("Give a field and its column's header, such as lat=Breite.");
  return { ...earlier, [field.trim()]: header };
}

/** Reads one file from disk, unless it is past the limits. */
export function loadFile(path: string, budget = new Budget(), name = basename(path)): Promise<InputFile> {
  return explainingFaults(path, async () => {
    budget.spend("files", 1, path);
    budget.spend("bytes", (await stat(path)).size, path);
    return { name, bytes: await readFile(path) };
  });
}

/** Reads files and folders from disk. Names are relative, so that a result is the same wherever they lie. */
export async function loadUpload(paths: string[], flags: UploadFlags): Promise<Upload> {
  const { validateOverrides } = await import("../input/validate.ts");
  const overrides = validateOverrides(overridesOf(flags));
  const budget = new Budget();

  const upload: Upload = { files: [], overrides };
  // A file that a flag names is not read a second time from its folder, and no link is followed twice.
  const seen = new Set<string>();
  if (flags.out) seen.add(await realpath(flags.out).catch(() => ""));
  for (const role of ["settings", "sites", "installed"] as const) {
    const path = flags[role];
    if (path === undefined) continue;
    upload[role] = await loadFile(path, budget);
    seen.add(await realpath(path).catch(() => path));
  }

  async function addFolder(folder: string, prefix: string, entries: string[]): Promise<void> {
    for (const entry of entries.filter((name) => !isLitter(name)).sort()) {
      const path = join(folder, entry);
      const real = await explainingFaults(path, () => realpath(path));
      if (seen.has(real)) continue;
      seen.add(real);
      const name = prefix + entry;
      const inner = await listFolder(path);
      // A file of another kind goes along empty, so that the reader says that it was passed over.
      if (!inner)
        upload.files.push(
          isReadable(name) ? await loadFile(path, budget, name) : { name, bytes: new Uint8Array() },
        );
      else if (!isOutputFolder(inner)) await addFolder(path, `${name}/`, inner);
    }
  }

  const roots = [...new Map(paths.map((path) => [resolve(path), path]))];
  const bases = roots.map(([absolute]) => basename(absolute));
  const clash = new Set(bases).size < bases.length;
  for (const [index, [absolute, path]] of roots.entries()) {
    const name = clash ? `${basename(dirname(absolute))}/${bases[index]}` : bases[index];
    const entries = await listFolder(path);
    const before = upload.files.length;
    if (entries) await addFolder(path, roots.length > 1 ? `${name}/` : "", entries);
    else upload.files.push(await loadFile(path, budget, name));
    if (upload.files.length === before) {
      throw new InputError({
        file: path,
        problem: "holds no input",
        remedy: "Give a folder with clients in it",
      });
    }
  }
  return upload;
}

function overridesOf(flags: UploadFlags): Settings {
  const { width, range, exponent, minWidth, maxWidth, area, period, capacity, algorithm, maxOverlap } = flags;
  const { shards, timeLimit, site, column: columns, crs, decimal, encoding, strict } = flags;
  const law = withoutBlanks({ width, range, exponent, minWidth, maxWidth });
  const antenna = Object.keys(law).length > 0 ? law : undefined;
  const solving = { antenna, area, period, capacity, algorithm, maxOverlap, shards, timeLimit };
  return withoutBlanks({ ...solving, site, columns, crs, decimal, encoding, strict });
}

function withoutBlanks<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  ) as Partial<Fields>;
}

/** `undefined` for anything but a folder. */
function listFolder(path: string): Promise<string[] | undefined> {
  return explainingFaults(path, async () => ((await stat(path)).isDirectory() ? readdir(path) : undefined));
}

function isOutputFolder(entries: string[]): boolean {
  return entries.includes("result.json") && entries.includes("report.html");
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
    const [problem, remedy] = FILE_FAULTS[code] ?? [`cannot be read (${messageOf(error)})`, "Check the path"];
    throw new InputError({ file: path, problem, remedy });
  }
}

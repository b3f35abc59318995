/**
 * A folder of reports. They are replaced as a set or not at all. It never keeps a report from an earlier run, and never
 * loses a file of the user's. Since it may hold those, or be a mount, the folder itself is never swapped for another.
 */
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type Bytes, loaded } from "../model/bytes.ts";
import { messageOf, UsageError } from "../model/errors.ts";
import { MANIFEST } from "../pipeline/keys.ts";
import { filesNamedIn } from "../report/page/html.ts";
import { REPORT_NAMES } from "../report/reports.ts";
import { lockFolder } from "./lock.ts";
import { explainedIn, makeFolder, writeFaultOf } from "./write-faults.ts";

const NAMES = [MANIFEST, ...REPORT_NAMES];
/** An earlier release left this file when it was killed while it wrote. The reports beside it are ours. */
const MARKER = ".beamplan-writing";

/** The new reports are written to `draft`, and the old ones moved to `old`. Renaming `draft` to `ready` commits. */
function swapIn(folder: string): Record<"root" | "draft" | "old" | "ready", string> {
  const root = join(folder, ".beamplan-swap");
  return { root, draft: join(root, "draft"), old: join(root, "old"), ready: join(root, "ready") };
}

/**
 * Makes the folder, and keeps it for this process. Refuses one that cannot be written, that is in use, or in which a
 * report would take the place of some other file.
 */
export async function claimFolder(folder: string): Promise<void> {
  try {
    makeFolder(folder);
  } catch (error) {
    const problem = writeFaultOf(error)?.problem ?? messageOf(error);
    throw new UsageError(`--out ${folder} cannot be made a folder (${problem}). Choose another.`);
  }
  if (!(await lockFolder(folder)))
    throw new UsageError(
      `${folder} is in use by another beamplan. Wait for that to end, or choose another --out.`,
    );
  try {
    // Only a write tells whether a write is allowed.
    makeFolder(swapIn(folder).root);
    settle(folder);
  } catch (error) {
    throw explainedIn(folder, error);
  }
  const ours = ownNames(folder);
  const foreign = NAMES.map((name) => join(folder, name)).find(
    (path, index) => existsSync(path) && !(ours.includes(NAMES[index]) && statSync(path).isFile()),
  );
  if (foreign) {
    throw new UsageError(
      `${foreign} is not one of beamplan's reports, and would be lost. Choose another --out.`,
    );
  }
}

function ownNames(folder: string): string[] {
  const has = (name: string): boolean => existsSync(join(folder, name));
  if (has(MARKER)) return NAMES;
  try {
    if (!has(MANIFEST)) {
      if (!has("result.json")) return [];
      // The folder may be from a release that wrote fewer files, and hold one of the user's under a later one's name.
      const named = filesNamedIn(readFileSync(join(folder, "report.html"), "utf8"));
      return ["report.html", ...(named ?? REPORT_NAMES)];
    }
    const { run, files } = JSON.parse(readFileSync(join(folder, MANIFEST), "utf8"));
    return run ? [MANIFEST, ...files] : [];
  } catch {
    return []; // Some other program's result or manifest.
  }
}

/** Replaces the folder's reports with those named, which `write` puts at the paths that it is given. The last appears last. */
export async function fillFolder(
  folder: string,
  names: string[],
  write: (name: string, path: string) => Promise<void>,
): Promise<void> {
  const unknown = names.find((name) => !NAMES.includes(name));
  if (unknown)
    throw new UsageError(`The run has a report "${unknown}" that is new to this beamplan. Upgrade it.`);
  await claimFolder(folder);
  const { draft, old, ready } = swapIn(folder);
  try {
    for (const path of [draft, old]) makeFolder(path);
    for (const name of names) await write(name, join(draft, name));
    const stale = [MARKER, ...NAMES].filter((name) => existsSync(join(folder, name)));
    renameAll([
      ...stale.map((name): Move => [join(folder, name), join(old, name)]),
      [draft, ready],
      ...names.map((name): Move => [join(ready, name), join(folder, name)]),
    ]);
  } catch (error) {
    throw explainedIn(folder, error);
  } finally {
    settle(folder);
  }
}

/** The same, for files whose bytes are at hand. */
export function writeFolder(folder: string, files: { name: string; chunks: Bytes[] }[]): Promise<void> {
  const byName = new Map(files.map(({ name, chunks }) => [name, chunks]));
  return fillFolder(folder, [...byName.keys()], (name, path) =>
    writeFile(path, (byName.get(name) ?? []).map(loaded)),
  );
}

type Move = [from: string, to: string];

/** If one fails, as where a spreadsheet holds a file open, those before it are undone. */
function renameAll([first, ...rest]: Move[]): void {
  if (!first) return;
  const [from, to] = first;
  renameSync(from, to);
  try {
    renameAll(rest);
  } catch (error) {
    renameSync(to, from);
    throw error;
  }
}

/** Ends a swap, also one whose process was killed: with the new reports if it had committed, and else with the old. */
function settle(folder: string): void {
  const { root, old, ready } = swapIn(folder);
  const kept = [ready, old].find((path) => existsSync(path));
  if (kept) for (const name of readdirSync(kept)) renameSync(join(kept, name), join(folder, name));
  // The old ones go first, as they would be brought back if they outlived `ready`.
  for (const path of [old, root]) rmSync(path, { recursive: true, force: true });
}

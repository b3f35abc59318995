/** A folder of reports. It never keeps a report from an earlier run, and never loses a file of the user's. */
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf, UsageError } from "../model/errors.ts";
import { MANIFEST } from "../pipeline/keys.ts";
import { filesNamedIn } from "../report/page/html.ts";
import { REPORT_NAMES } from "../report/reports.ts";

const NAMES = [MANIFEST, ...REPORT_NAMES];
/** Present while the reports are being replaced, so that those left by a kill are still known as ours. */
const MARKER = ".beamplan-writing";

/** Makes the folder, and refuses one in which a report would take the place of some other file. */
export function claimFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new UsageError(`--out ${folder} cannot be made a folder (${messageOf(error)}). Choose another.`);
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

/** Replaces the folder's reports with those named, which `write` puts at their paths in that order. */
export async function fillFolder(
  folder: string,
  names: string[],
  write: (name: string, path: string) => Promise<void>,
): Promise<void> {
  const unknown = names.find((name) => !NAMES.includes(name));
  if (unknown)
    throw new UsageError(`The run has a report "${unknown}" that is new to this beamplan. Upgrade it.`);
  claimFolder(folder);
  writeFileSync(join(folder, MARKER), "");
  for (const name of NAMES) rmSync(join(folder, name), { force: true });
  for (const name of names) await write(name, join(folder, name));
  rmSync(join(folder, MARKER));
}

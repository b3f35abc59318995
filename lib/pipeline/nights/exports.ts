/** The nightly set. An export is known by its name, so it stays the same export when its file's format changes. */

import { ENDINGS, isLitter, isReadable } from "../../input/file-names.ts";
import { UsageError } from "../../model/errors.ts";
import { groupBy } from "../../model/group-by.ts";
import { keys, PREFIX, submittedRun } from "../keys.ts";
import type { ListedObject, Store } from "../ports.ts";

export interface Export {
  name: string;
  /** The newest first. More than one are *twins*, and each of them is run. */
  files: ListedObject[];
}

/** A folder that the S3 console made, or what a sync brings along unasked. `submit` means whatever it uploads. */
export function isNoUpload(key: string): boolean {
  return key.endsWith("/") || (isLitter(key) && !submittedRun(key));
}

/** The path under `nightly/`, less the endings that tell a format: `north` for `nightly/north.csv.zip`. */
export function exportName(key: string): string {
  let name = key.slice(PREFIX.nightly.length);
  while (isReadable(name)) name = name.slice(0, name.lastIndexOf("."));
  return name;
}

/** By name. `start` narrows the listing to the names that begin so. */
export async function listExports(store: Store, start = ""): Promise<Export[]> {
  const files = (await store.list(PREFIX.nightly + start))
    .filter(({ key }) => !isNoUpload(key))
    .sort((a, b) => b.modified.getTime() - a.modified.getTime() || (a.key < b.key ? -1 : 1));
  return [...groupBy(files, ({ key }) => exportName(key))]
    .map(([name, own]) => ({ name, files: own }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The export that has, or would have, this key. */
export async function exportOf(store: Store, key: string): Promise<Export> {
  const name = exportName(key);
  return (await listExports(store, name)).find((each) => each.name === name) ?? { name, files: [] };
}

/** The export that a user means. A name with its ending picks that one of twins. */
export function pickExport(exports: Export[], given: string): Export {
  const key = PREFIX.nightly + given;
  const found = exports.find(({ name }) => name === exportName(key));
  const files = found?.files.filter((file) => found.name === given || file.key === key) ?? [];
  if (found && files.length > 0) return { name: found.name, files };
  throw new UsageError(`There is no export "${given}": \`beamplan exports\` lists them.`);
}

export function twinWarnings(exports: Export[]): string[] {
  return exports
    .filter(({ files }) => files.length > 1)
    .map(({ name, files }) => {
      const names = files.map(({ key }) => key.slice(PREFIX.nightly.length));
      return (
        `The export ${name} has ${names.length} files, and each is planned every night: ${names.join(", ")}. ` +
        `Rename those that you mean to keep apart, or remove the older with: beamplan exports remove ${names.at(-1)}`
      );
    });
}

/** A baseline is named after its export's key. These are the ones that files of this name have left, now gone. */
export async function formerBaselines(store: Store, { name, files }: Export): Promise<string[]> {
  const formats = ["", ...ENDINGS.flatMap((ending) => [`.${ending}`, `.${ending.toUpperCase()}`])];
  const possible = formats
    .flatMap((format) =>
      ["", ".zip", ".gz", ".gz.zip"].map((packing) => PREFIX.nightly + name + format + packing),
    )
    .filter((key) => !files.some((file) => file.key === key));
  const wanted = new Set(possible.map(keys.baseline));
  return (await store.list(PREFIX.baselines)).map(({ key }) => key).filter((key) => wanted.has(key));
}

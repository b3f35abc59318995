/** The commands on the nightly set: `exports`, `exports remove`, and what `submit --nightly` does to it. */
import type { Bucket } from "../../adapters/bucket.ts";
import { isDenied } from "../../adapters/s3-faults.ts";
import { figure } from "../../model/wording.ts";
import { keys, PREFIX } from "../../pipeline/keys.ts";
import {
  type Export,
  exportOf,
  formerBaselines,
  listExports,
  pickExport,
  twinWarnings,
} from "../../pipeline/nights/exports.ts";
import type { ListedObject } from "../../pipeline/ports.ts";
import { type Column, printable, table } from "../terminal.ts";
import { type CloudFlags, inBucket, printJson } from "./session.ts";

const fileOf = ({ key }: { key: string }): string => key.slice(PREFIX.nightly.length);

const FILE_COLUMNS: Column<ListedObject & { name: string }>[] = [
  { title: "Export", cell: ({ name }) => name, align: "left" },
  { title: "File", cell: fileOf, align: "left" },
  { title: "Bytes", cell: ({ size }) => figure(size) },
  { title: "Written (UTC)", cell: ({ modified }) => modified.toISOString().slice(0, 16).replace("T", " ") },
];

export function warnOfTwins(exports: Export[]): void {
  for (const warning of twinWarnings(exports)) console.error(`warning: ${printable(warning)}`);
}

export function showExports(flags: CloudFlags): Promise<void> {
  return inBucket(flags, async (bucket) => {
    const found = await listExports(bucket);
    warnOfTwins(found);
    if (flags.json) {
      const exports = found.map(({ name, files: [{ key, size, modified }, ...twins] }) => {
        return { name, key, size, modifiedAt: modified.toISOString(), twins: twins.map(({ key }) => key) };
      });
      return printJson({ exports });
    }
    if (found.length === 0)
      return console.log("The nightly set is empty: add to it with `beamplan submit --nightly`.");
    const files = found.flatMap(({ name, files }) => files.map((file) => ({ name, ...file })));
    console.log((await table(FILE_COLUMNS, files)).join("\n"));
  });
}

export function removeExport(given: string, flags: CloudFlags): Promise<void> {
  return inBucket(flags, async (bucket) => {
    const { name, files } = pickExport(await listExports(bucket), given);
    const removed = files.map(({ key }) => key);
    for (const key of removed) await bucket.delete(key);
    // Its plans go with its last file, or another export that took the name would be held to them.
    if ((await exportOf(bucket, removed[0])).files.length === 0) {
      const former = await formerBaselines(bucket, { name, files });
      for (const key of [...removed.map(keys.baseline), ...former]) await bucket.delete(key);
    }
    if (flags.json) printJson({ name, removed });
    else console.log(printable(`Removed ${files.map(fileOf).join(" and ")} from the nightly set.`));
  });
}

/** A name is one export, so the file at `key` takes the place of any of that name in another format. */
export async function replaceTwins(bucket: Bucket, key: string): Promise<void> {
  try {
    for (const twin of (await exportOf(bucket, key)).files.filter((file) => file.key !== key)) {
      await bucket.delete(twin.key);
      console.error(printable(`${fileOf({ key })} replaces ${fileOf(twin)}.`));
    }
  } catch (error) {
    if (!isDenied(error)) throw error;
    console.error(
      `warning: Your credentials may not list and delete under ${PREFIX.nightly}, so a file of this name in another format would stay, and be planned too.`,
    );
  }
}

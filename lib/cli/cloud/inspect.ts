/** The commands that only read: status and download. */
import { join } from "node:path";
import type { Bucket } from "../../adapters/bucket.ts";
import { claimFolder, writeFolder } from "../../adapters/output-folder.ts";
import { UsageError } from "../../model/errors.ts";
import { fileName, keys, MANIFEST, submittedRun } from "../../pipeline/keys.ts";
import { recentRuns, resolveRun, type Status, statusOf } from "../../pipeline/runs/status.ts";
import { describeReports, exitCodeOf } from "../run-summary.ts";
import { type Column, table } from "../terminal.ts";
import { type CloudFlags, describe, inBucket, printJson, statusJson, waitFor, warn } from "./session.ts";

interface StatusFlags extends CloudFlags {
  state?: Status["state"];
  limit?: number;
}

interface DownloadFlags extends CloudFlags {
  out?: string;
  link?: boolean;
}

const RECENT_RUNS = 20;
const LINK_SECONDS = 24 * 60 * 60;

const RUN_COLUMNS: Column<Status>[] = [
  { title: "Run", cell: ({ run }) => run, align: "left" },
  // A failed run's cause says who must act.
  {
    title: "State",
    cell: (run) => (run.state === "failed" ? `failed (${run.cause})` : run.state),
    align: "left",
  },
  { title: "Tasks", cell: ({ tasks }) => `${tasks.done}/${tasks.total}` },
  { title: "File", cell: ({ source }) => (submittedRun(source) ? fileName(source) : source), align: "left" },
];

export function status(name: string | undefined, flags: StatusFlags): Promise<void> {
  const { state, limit = RECENT_RUNS } = flags;
  if (name !== undefined && (state || flags.limit)) {
    throw new UsageError(
      "--state and --limit choose among the recent runs: give them, or a run, but not both.",
    );
  }
  if (name === undefined && flags.wait) throw new UsageError("--wait needs a run: give its id, or latest.");
  return inBucket(flags, async (bucket) => {
    if (name === undefined) {
      const runs = await recentRuns(bucket, limit, state);
      if (flags.json) return printJson({ runs: runs.map(statusJson) });
      if (runs.length === limit) console.error(`These are the newest ${limit}: --limit gives more.`);
      if (runs.length > 0) return console.log((await table(RUN_COLUMNS, runs)).join("\n"));
      return console.log(
        state ? `No run is in the state ${state}.` : "No runs yet. Start one with `beamplan submit`.",
      );
    }
    const found = await find(bucket, name, flags);
    if (flags.json) return printJson(statusJson(found));
    warn(found);
    console.log(describe(bucket, found));
  });
}

export function download(name: string, flags: DownloadFlags): Promise<void> {
  const { out, link } = flags;
  if (out === undefined && !link)
    throw new UsageError("Give --out DIR for the reports, or --link for a link.");
  return inBucket(flags, async (bucket) => {
    const found = await find(bucket, name, flags);
    const { run } = found;
    process.exitCode = found.state === "running" ? 1 : exitCodeOf(found);
    if (found.state === "running")
      return console.error(`Run ${run} has no reports yet: add --wait to wait for them.`);
    if (found.state === "failed") return console.error(describe(bucket, found));
    warn(found);
    if (link) console.log(await bucket.link(`${keys.results(run)}report.html`, LINK_SECONDS));
    if (out === undefined) return;

    await claimFolder(out);
    const files: { name: string; chunks: Uint8Array[] }[] = [];
    for (const file of [...found.files, MANIFEST]) {
      const object = await bucket.get(keys.results(run) + file);
      if (!object) throw new UsageError(`Run ${run}'s ${file} was deleted from the bucket: submit it again.`);
      files.push({ name: file, chunks: [object.bytes] });
    }
    if ((await statusOf(bucket, run)).attempt !== found.attempt) {
      throw new UsageError(`Run ${run} was retried during the download: download it again, with --wait.`);
    }
    await writeFolder(out, files);
    // With --link, standard output is the link alone.
    (link ? console.error : console.log)(`${describeReports(found)}\nOpen ${join(out, "report.html")}`);
  });
}

async function find(bucket: Bucket, name: string, { wait }: CloudFlags): Promise<Status> {
  const run = await resolveRun(bucket, name);
  // An unknown run or bucket is a slip of the user's, and is told as one.
  const found = await statusOf(bucket, run);
  return wait ? (await waitFor(bucket, [run]))[0] : found;
}

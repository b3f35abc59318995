/** The commands that start or stop work: submit, retry, cancel and nightly. Standard output gets the ids, and nothing else. */
import { randomUUID } from "node:crypto";
import { extname } from "node:path";
import type { Bucket } from "../../adapters/bucket.ts";
import type { InputFile } from "../../input/upload.ts";
import { UsageError } from "../../model/errors.ts";
import { keys, PREFIX, runId } from "../../pipeline/keys.ts";
import { writePrevious } from "../../pipeline/nights/baseline.ts";
import { isNoUpload, listExports, pickExport } from "../../pipeline/nights/exports.ts";
import { cancel, retry, startNightly } from "../../pipeline/runs/control.ts";
import { resolveRun, statusOf } from "../../pipeline/runs/status.ts";
import { open } from "../../pipeline/runs/tickets.ts";
import type { Manifest } from "../../pipeline/stored/manifest.ts";
import { Progress } from "../progress.ts";
import { exitCodeOf } from "../run-summary.ts";
import { loadSubmission, type SubmissionFlags } from "../submission.ts";
import { replaceTwins, warnOfTwins } from "./exports.ts";
import {
  type CloudFlags,
  describe,
  following,
  inBucket,
  printJson,
  statusJson,
  waitFor,
  warn,
} from "./session.ts";

interface SubmitFlags extends CloudFlags, SubmissionFlags {
  nightly?: boolean;
  name?: string;
}

const MEGABYTE = 1e6;

export function submit(paths: string[], flags: SubmitFlags): Promise<void> {
  return inBucket(flags, async (bucket) => {
    const { file, previous } = await loadSubmission(paths, flags, "elsewhere");
    const name = nameOf(file, flags.name);
    await bucket.checkWatched();
    if (flags.nightly) {
      const key = PREFIX.nightly + name;
      if (isNoUpload(key))
        throw new UsageError(`A night would pass over a file named ${name}: give another --name.`);
      await upload(bucket, key, file);
      await replaceTwins(bucket, key);
      return flags.json ? printJson({ key }) : console.log(`s3://${bucket.bucket}/${key}`);
    }
    const createdAt = new Date().toISOString();
    const run = runId(name, createdAt, [randomUUID()]);
    const key = keys.submission(run, name);
    if (previous) await writePrevious(bucket, run, previous);
    const etag = await upload(bucket, key, file);
    // The upload's event starts the run. Opening it here too lets `status` know of it at once.
    const source = { key, size: file.bytes.length, etag };
    await following(bucket, [run], () => open(bucket, { run, attempt: 1, createdAt, source }));
    await announce(bucket, run, flags);
  });
}

/** The ending stays, since it tells the reader the format. */
function nameOf(file: InputFile, wanted = file.name): string {
  if (wanted === "" || wanted.includes("/"))
    throw new UsageError("--name must be a plain name, with no slash.");
  const ending = extname(file.name);
  return wanted.endsWith(ending) ? wanted : wanted + ending;
}

function upload(bucket: Bucket, key: string, { bytes }: InputFile): Promise<string> {
  const progress = new Progress();
  const total = Math.round(bytes.length / MEGABYTE);
  const show = (sent: number): void => {
    if (total > 1) progress.show("Uploading", Math.round(sent / MEGABYTE), total, "MB");
  };
  return bucket.upload(key, bytes, show).finally(() => progress.stop());
}

export function retryRun(name: string, flags: CloudFlags): Promise<void> {
  return inBucket(flags, async (bucket) => {
    const run = await resolveRun(bucket, name);
    if (await retry(bucket, run)) return announce(bucket, run, flags);
    const status = (await statusOf(bucket, run)) as Manifest;
    warn(status);
    const reason =
      status.state === "succeeded" ? "it succeeded" : "only a change to its input can mend its failed sites";
    console.error(`Run ${run} has nothing to retry: ${reason}.`);
    if (flags.json) printJson(statusJson(status));
    process.exitCode = exitCodeOf(status);
  });
}

export function cancelRun(name: string, flags: CloudFlags): Promise<void> {
  return inBucket(flags, async (bucket) => {
    const status = await cancel(bucket, await resolveRun(bucket, name));
    const isCancelled = status.state === "failed" && status.cause === "cancelled";
    if (flags.json) printJson(statusJson(status));
    else if (isCancelled) console.log(status.run);
    if (!isCancelled) console.error("The run had ended before it could be cancelled.");
    console.error(describe(bucket, status));
    process.exitCode = isCancelled ? 0 : 1;
  });
}

export function nightly(names: string[], flags: CloudFlags): Promise<void> {
  return inBucket(flags, async (bucket) => {
    const all = await listExports(bucket);
    const exports = names.length > 0 ? names.map((name) => pickExport(all, name)) : all;
    warnOfTwins(exports);
    const runs = await startNightly(bucket, exports);
    if (runs.length === 0)
      console.error("The nightly set is empty: add to it with `beamplan submit --nightly`.");
    if (flags.json) printJson({ runs });
    else for (const run of runs) console.log(run);
    if (flags.wait) await waitAndTell(bucket, runs);
  });
}

async function announce(bucket: Bucket, run: string, { json, wait }: CloudFlags): Promise<void> {
  if (!json) console.log(run);
  const [manifest] = wait ? await waitAndTell(bucket, [run]) : [];
  if (json) printJson(manifest ? statusJson(manifest) : { run });
}

async function waitAndTell(bucket: Bucket, runs: string[]): Promise<Manifest[]> {
  const manifests = await waitFor(bucket, runs);
  for (const manifest of manifests) {
    warn(manifest);
    console.error(describe(bucket, manifest));
  }
  return manifests;
}

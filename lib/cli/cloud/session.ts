/** What the cloud commands share: finding the bucket, waiting for runs, and telling how they stand. */

import { setTimeout as sleep } from "node:timers/promises";
import pMap from "p-map";
import { type Bucket, withBucket } from "../../adapters/bucket.ts";
import { explained, Outage } from "../../adapters/s3-faults.ts";
import { flag } from "../../input/user-text.ts";
import { messageOf, UsageError } from "../../model/errors.ts";
import { sum } from "../../model/sum.ts";
import { counted } from "../../model/wording.ts";
import { keys } from "../../pipeline/keys.ts";
import { type Status, statusOf } from "../../pipeline/runs/status.ts";
import type { Manifest } from "../../pipeline/stored/manifest.ts";
import { Progress } from "../progress.ts";
import { describeReports, describeSpread, exitCodeOf, warnOf } from "../run-summary.ts";
import { printable } from "../terminal.ts";

export interface CloudFlags {
  bucket?: string;
  wait?: boolean;
  json?: boolean;
}

/** With `--wait`, an outage of S3 may last this long. */
const PATIENCE_MINUTES = 10;

export async function inBucket(
  { bucket, wait }: CloudFlags,
  work: (bucket: Bucket) => Promise<void>,
): Promise<void> {
  if (!bucket) throw new UsageError("No bucket is named: give --bucket, or set BEAMPLAN_BUCKET.");
  const onOutage = (symptom: string): void =>
    console.error(`warning: ${printable(symptom)}. Trying again for up to ${PATIENCE_MINUTES} minutes.`);
  try {
    await withBucket(bucket, work, wait ? { seconds: 60 * PATIENCE_MINUTES, onOutage } : undefined);
  } catch (error) {
    if (!(error instanceof Outage)) throw error;
    console.error(`error: ${printable(error.message)}`);
    process.exitCode = 1;
  }
}

/** For work on runs that are under way. Whatever stops it does not stop them, and is not their upload's fault. */
export async function following<T>(bucket: Bucket, runs: string[], work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const lost = `Lost sight of ${runs.length > 1 ? "the runs" : "run"} ${runs.join(", ")}, which may well go on`;
    const again = `To look again: ${command(bucket, `status ${runs.length > 1 ? "RUN" : runs[0]} --wait`)}`;
    throw new Outage(`${messageOf(explained(error, bucket.bucket))} ${lost}. ${again}`, { cause: error });
  }
}

/** A command that can be pasted into the shell that this one came from. */
function command({ bucket }: Bucket, words: string): string {
  return `beamplan ${words}${process.env.BEAMPLAN_BUCKET === bucket ? "" : ` ${flag("--bucket", bucket)}`}`;
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

const hasEnded = (status: Status): status is Manifest => status.state !== "running";

/** Shows progress until every run has ended, and sets the exit code by the worst of them. */
export async function waitFor(bucket: Bucket, runs: string[]): Promise<Manifest[]> {
  const progress = new Progress();
  const ended = new Map<string, Status>();
  try {
    for (let pause = 200; ; pause = Math.min(1.25 * pause, 3000)) {
      const statuses = await following(bucket, runs, () =>
        pMap(runs, (run) => ended.get(run) ?? statusOf(bucket, run), { concurrency: 16 }),
      );
      if (statuses.every(hasEnded)) {
        process.exitCode = Math.max(0, ...statuses.map(exitCodeOf));
        return statuses;
      }
      for (const status of statuses.filter(hasEnded)) ended.set(status.run, status);
      const total = sum(statuses, ({ tasks }) => tasks.total);
      const settled = sum(statuses, ({ tasks }) => tasks.done + tasks.failed);
      const unread = statuses.some((status) => !hasEnded(status) && status.tasks.total === 0);
      progress.show(settled < total ? "Solving" : unread ? "Reading" : "Writing", settled, total);
      await sleep(pause);
    }
  } finally {
    progress.stop();
  }
}

/** What scripts get: the manifest without its list of tasks. */
export function statusJson(status: Status): object {
  return { ...status, taskList: undefined };
}

export function describe(bucket: Bucket, status: Status): string {
  const { run, state, tasks } = status;
  const failed = tasks.failed > 0 ? `, ${tasks.failed} failed` : "";
  const lines = [`${run}: ${state}`];
  if (tasks.total > 0) lines[0] += ` (${tasks.done} of ${counted(tasks.total, "task")} done${failed})`;
  if (status.state === "failed") lines.push(printable(status.error));
  else if (status.state === "running") lines.push(...describeSpread(status.spread));
  else {
    const { computeSeconds, cost } = status;
    lines.push(
      describeReports(status),
      `${computeSeconds.total.toFixed(1)} s of compute, about $${cost.estimatedUsd}.`,
      `Reports: s3://${bucket.bucket}/${keys.results(run)}`,
    );
  }
  const mendable =
    status.state === "failed" ? status.cause !== "input" : state === "partial" && tasks.failed > 0;
  if (mendable) lines.push(`To try again: ${command(bucket, `retry ${run}`)}`);
  return lines.join("\n");
}

/** The warnings and failed sites of a run that has reports. */
export function warn(status: Status): void {
  if (status.state === "succeeded" || status.state === "partial") warnOf(status);
}

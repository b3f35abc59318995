/** What the cloud commands share: finding the bucket, waiting for runs, and telling how they stand. */
import { setTimeout as sleep } from "node:timers/promises";
import pMap from "p-map";
import { type Bucket, withBucket } from "../../adapters/bucket.ts";
import { UsageError } from "../../model/errors.ts";
import { counted } from "../../model/wording.ts";
import { keys } from "../../pipeline/keys.ts";
import type { Manifest } from "../../pipeline/manifest.ts";
import { type Status, statusOf } from "../../pipeline/runs.ts";
import { Progress } from "../progress.ts";
import { describeReports, describeSpread, exitCodeOf, warnOf } from "../run-summary.ts";
import { printable } from "../terminal.ts";

export interface CloudFlags {
  bucket?: string;
  wait?: boolean;
  json?: boolean;
}

export function inBucket({ bucket }: CloudFlags, work: (bucket: Bucket) => Promise<void>): Promise<void> {
  if (!bucket) throw new UsageError("No bucket is named: give --bucket, or set BEAMPLAN_BUCKET.");
  return withBucket(bucket, work);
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
      const statuses = await pMap(runs, (run) => ended.get(run) ?? statusOf(bucket, run), {
        concurrency: 16,
      });
      if (statuses.every(hasEnded)) {
        process.exitCode = Math.max(0, ...statuses.map(exitCodeOf));
        return statuses;
      }
      for (const status of statuses.filter(hasEnded)) ended.set(status.run, status);
      const total = statuses.reduce((sum, { tasks }) => sum + tasks.total, 0);
      const settled = statuses.reduce((sum, { tasks }) => sum + tasks.done + tasks.failed, 0);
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
    status.state === "failed" ? status.cause === "service" : state === "partial" && tasks.failed > 0;
  if (mendable) lines.push(`To try again: beamplan retry ${run}`);
  return lines.join("\n");
}

/** The warnings and failed sites of a run that has reports. */
export function warn(status: Status): void {
  if (status.state === "succeeded" || status.state === "partial") warnOf(status);
}

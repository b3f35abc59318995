/** The local stack, as the benchmark drives it: the built command and the built bundles. */
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import type { Invocation } from "../../infra/local/poller.ts";
import { startLocalStack } from "../../infra/local/stack.ts";
import { BUCKET } from "../../infra/local/wiring.ts";
import { S3Store } from "../../lib/adapters/s3-store.ts";
import { sum } from "../../lib/model/sum.ts";
import type { Stage } from "../../lib/pipeline/messages.ts";
import { statusOf } from "../../lib/pipeline/runs/status.ts";
import type { Manifest, Reported } from "../../lib/pipeline/stored/manifest.ts";
import { check, figure, here } from "../measure.ts";

const STAGES: Stage[] = ["ingest", "solve", "aggregate"];

export type MeasuredRun = Manifest &
  Reported & {
    /** From the run's start to its manifest. */
    ms: number;
    invocations: Invocation[];
  };

export interface Service {
  /** Empty, and removed with the stack. */
  folder: string;
  store: S3Store;
  /** Gives standard output. */
  beamplan(...args: string[]): Promise<string>;
  /** For a command that starts one run. The run must succeed, and no invocation may fail. */
  run(...args: string[]): Promise<MeasuredRun>;
}

/** A process keeps its peak memory from one invocation to the next, so each figure for memory needs a stack of its own. */
export async function withService<Value>(work: (service: Service) => Promise<Value>): Promise<Value> {
  const folder = mkdtempSync(join(tmpdir(), "beamplan-bench-"));
  let invocations: Invocation[] = [];
  const stack = await startLocalStack({ onInvocation: (invocation) => invocations.push(invocation) });
  const store = new S3Store(stack.s3, BUCKET);

  async function beamplan(...args: string[]): Promise<string> {
    const command = [here("../dist/beamplan.js"), ...args];
    return (await promisify(execFile)(process.execPath, command, { env: stack.environment })).stdout.trim();
  }

  async function run(...args: string[]): Promise<MeasuredRun> {
    invocations = [];
    const id = await beamplan(...args);
    for (let isOver = false; ; await sleep(100)) {
      const failed = invocations.find((invocation) => invocation.failed);
      check(!failed, `${failed?.name} failed after ${failed?.seconds} s, at ${failed?.peakMemoryMb} MB`);
      const status = await statusOf(store, id);
      if (status.state === "running") continue;
      if (status.state !== "succeeded")
        throw new Error(`The run ended ${JSON.stringify(status).slice(0, 999)}`);
      const ms = Date.parse(status.endedAt) - Date.parse(status.createdAt);
      if (isOver) return { ...status, ms, invocations };
      // The last invocation goes on for a moment after the manifest.
      const isAnnounced = (await store.list(`work/${id}/announced/`)).length > 0;
      isOver = isAnnounced && invocations.some(({ name }) => name === "aggregate");
    }
  }

  try {
    return await work({ folder, store, beamplan, run });
  } finally {
    await stack.stop();
    rmSync(folder, { recursive: true });
  }
}

export const cpuMsOf = ({ invocations }: MeasuredRun): number =>
  1000 * sum(invocations, ({ cpuSeconds = 0 }) => cpuSeconds);

/** The most of each stage's invocations, as "ingest / solve / aggregate". */
export function byStage({ invocations }: MeasuredRun, measure: "seconds" | "peakMemoryMb"): string {
  const most = (stage: Stage): number =>
    Math.max(0, ...invocations.filter(({ name }) => name === stage).map((each) => each[measure] ?? 0));
  return STAGES.map((stage) => figure(most(stage))).join(" / ");
}

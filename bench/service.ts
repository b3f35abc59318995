/**
 * `npm run build && npx node bench/service.ts [SITES] [CLIENTS_PER_SITE]`: a large synthetic upload through the
 * local stack, first as one run and then on two nights. Prints its tasks and each function's peak memory.
 */
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { startLocalStack } from "../infra/local/stack.ts";
import { BUCKET } from "../infra/local/wiring.ts";
import { S3Store } from "../lib/adapters/s3-store.ts";
import { statusOf } from "../lib/pipeline/runs.ts";
import { writeNetwork } from "./families.ts";

const CLI = fileURLToPath(new URL("../dist/beamplan.js", import.meta.url));
const [sites = 10_000, clientsPerSite = 200] = process.argv.slice(2).map(Number);

const folder = mkdtempSync(join(tmpdir(), "beamplan-bench-"));
writeNetwork(folder, { sites, clientsPerSite, seed: 1 });

let peaks: Record<string, number> = {};
const stack = await startLocalStack({
  onInvocation({ name, failed, peakMemoryMb = 0 }) {
    if (failed) throw new Error(`An invocation of ${name} failed`);
    peaks[name] = Math.max(peaks[name] ?? 0, peakMemoryMb);
  },
});

async function beamplan(...args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)(process.execPath, [CLI, ...args], { env: stack.environment });
  return stdout.trim();
}

function spread(values: number[]): string {
  const sorted = values.toSorted((a, b) => a - b);
  return `least ${sorted[0]}, median ${sorted[sorted.length >> 1]}, most ${sorted.at(-1)}`;
}

async function measure(title: string, ...args: string[]): Promise<void> {
  peaks = {};
  const start = performance.now();
  const status = await statusOf(new S3Store(stack.s3, BUCKET), await beamplan(...args, "--wait"));
  if (status.state !== "succeeded") throw new Error(`The run ended ${status.state}`);
  const { summary, taskList, computeSeconds, cost } = status;
  console.log(`${title}: ${((performance.now() - start) / 1000).toFixed(0)} s`, {
    sites: `${summary.sites}, ${summary.optimal} proven, ${summary.reused} reused`,
    clients: summary.clients,
    tasks: taskList.length,
    clientsPerTask: spread(taskList.map((task) => task.clients)),
    secondsPerTask: spread(taskList.map((task) => task.seconds ?? 0)),
    computeSeconds,
    estimatedUsd: cost.estimatedUsd,
    // Of a process since its start, and processes stay warm from one run to the next.
    peakMemoryMb: peaks,
  });
}

try {
  await measure("One upload", "submit", folder);
  await beamplan("submit", folder, "--nightly");
  await measure("First night", "nightly");
  await measure("Second night", "nightly");
} finally {
  await stack.stop();
  rmSync(folder, { recursive: true });
}

import { readdir, rename, rm } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import metadata from "../../package.json" with { type: "json" };
import { noteTerrain } from "../adapters/disk-terrain.ts";
import { FolderStore } from "../adapters/folder-store.ts";
import { INTERRUPTED_EXIT, isRaised, raiseOnInterrupt } from "../adapters/interrupt.ts";
import { claimFolder, fillFolder } from "../adapters/output-folder.ts";
import { ThreadPool } from "../adapters/thread-pool.ts";
import { explainedIn, makeFolder } from "../adapters/write-faults.ts";
import { UsageError } from "../model/errors.ts";
import { counted } from "../model/wording.ts";
import { digest, keys, MANIFEST } from "../pipeline/keys.ts";
import type { Ticket } from "../pipeline/messages.ts";
import { writePrevious } from "../pipeline/nights/baseline.ts";
import { lastTicket } from "../pipeline/runs/status.ts";
import type { Manifest } from "../pipeline/stored/manifest.ts";
import { decodeRecord, mustRead } from "../pipeline/stored/records.ts";
import { SOLVER_VERSION } from "../planning/road.ts";
import { INTERRUPTED } from "./faults.ts";
import { Progress } from "./progress.ts";
import { describeReports, exitCodeOf, warnOf } from "./run-summary.ts";
import { loadSubmission, type Submission, type SubmissionFlags } from "./submission.ts";

interface BatchFlags extends SubmissionFlags {
  out: string;
  workers?: number;
}

/** Inside the output folder. It holds what was solved, so that a second run only writes the reports again. */
const STATE = ".beamplan";

export async function runBatch(paths: string[], flags: BatchFlags): Promise<void> {
  const start = performance.now();
  const state = join(flags.out, STATE);
  const pool = new ThreadPool(flags.workers ?? availableParallelism());
  try {
    const submission = await loadSubmission(paths, flags, "here");
    await claimFolder(flags.out);
    const { folder, ticket } = await prepare(state, submission);
    await drain(pool, folder, ticket);
    const wasInterrupted = isRaised(pool.interrupt);

    const store = new FolderStore(folder);
    const manifest = decodeRecord<Manifest>(await mustRead(store, keys.manifest(ticket.run)));
    if (manifest.state !== "failed") {
      await fillFolder(flags.out, [...manifest.files, MANIFEST], (name, path) =>
        rename(store.pathOf(keys.results(ticket.run) + name), path),
      );
      if (wasInterrupted) console.error(`warning: ${INTERRUPTED} Run this again to go on.`);
      warnOf(manifest);
      const seconds = ((performance.now() - start) / 1000).toFixed(1);
      console.log(
        `${describeReports(manifest)}\nDone in ${seconds} s. Open ${join(flags.out, "report.html")}`,
      );
    } else if (manifest.cause === "input") {
      await rm(state, { recursive: true });
      throw new UsageError(manifest.error);
    } else console.error(`error: ${manifest.error}\nRun this again, or delete ${state} to start afresh.`);
    process.exitCode = wasInterrupted ? INTERRUPTED_EXIT : exitCodeOf(manifest);
  } catch (error) {
    throw explainedIn(flags.out, error);
  } finally {
    await pool.close();
  }
}

/** The run is named by all that its results depend on, so the state of any other input is never looked at. */
async function prepare(
  state: string,
  { file, previous, terrain }: Submission,
): Promise<{ folder: string; ticket: Ticket }> {
  const rest = JSON.stringify([metadata.version, SOLVER_VERSION, file.name, previous, terrain]);
  const run = `batch-${digest([file.bytes, rest], 16)}`;
  makeFolder(state);
  for (const name of await readdir(state)) {
    if (name !== run && /^batch-[0-9a-f]{16}$/.test(name)) await rm(join(state, name), { recursive: true });
  }
  const folder = join(state, run);
  const store = new FolderStore(folder);
  // What was planned after an interruption is planned again, in full.
  store.tidy();
  const last = await lastTicket(store, run);
  if (!last) {
    await store.put(keys.snapshot(run), { chunks: [file.bytes] });
    if (previous) await writePrevious(store, run, previous);
  }
  if (terrain) noteTerrain(folder, terrain);
  // Each start is a new attempt, so tasks that failed get another try.
  const attempt = (last?.ticket.attempt ?? 0) + 1;
  const source = { key: file.name, size: file.bytes.length };
  return { folder, ticket: { run, attempt, createdAt: new Date().toISOString(), source } };
}

async function drain(pool: ThreadPool, folder: string, ticket: Ticket): Promise<void> {
  const progress = new Progress();
  let total = 0;
  let done = 0;
  progress.show("Reading", 0, 0);
  try {
    await pool.drain(folder, { step: "ingest", ...ticket }, (message, sent) => {
      // Until now there was no plan to save.
      if (message.step === "ingest") raiseOnInterrupt(pool.interrupt);
      if (message.step === "solve") done++;
      else if (sent[0]?.step === "solve") {
        total = sent[0].taskCount;
        done = total - sent.length;
        if (done > 0 && message.step === "ingest")
          progress.say(`Resuming: ${done} of ${counted(total, "task")} done before.`);
      } else if (sent[0]?.step === "aggregate" && message.step === "ingest") {
        progress.say("Resuming: every task was done before.");
      }
      if (sent[0]?.step === "aggregate") progress.show("Writing", total, total);
      else if (done < total) progress.show("Solving", done, total);
    });
  } finally {
    progress.stop();
  }
}

/** How an attempt ends: its files are published, and then its manifest. */
import type { ChannelsResult, NetworkResult } from "../../model/result.ts";
import type { Tally } from "../../report/change-totals.ts";
import type { SpareMasts } from "../../report/mast-use.ts";
import type { OutputFile } from "../../report/reports.ts";
import type { Totals } from "../../report/totals.ts";
import type { Cost } from "../aggregate/cost.ts";
import { keys } from "../keys.ts";
import type { Attempt, Stage, Task, Ticket } from "../messages.ts";
import type { Store } from "../store.ts";
import { encodeRecord, mustOpen, readRecord } from "./records.ts";
import type { SpreadSite } from "./tasks.ts";

export interface TaskCounts {
  total: number;
  done: number;
  failed: number;
}

export interface TaskAccount {
  kind?: Task["kind"];
  /** Of a task that works on one spread site. */
  site?: string;
  sites: number;
  clients: number;
  shards?: number[];
  estimatedSeconds: number;
  seconds?: number;
  error?: string;
}

export interface Summary extends Totals {
  /** Sites whose plan was last night's, and that were not solved again. */
  reused: number;
  rejected: number;
  warnings: number;
}

/** The run has reports. It is `partial` when a site failed. */
export interface Reported {
  state: "succeeded" | "partial";
  tasks: TaskCounts;
  summary: Summary;
  network?: Omit<NetworkResult, "proof"> & SpareMasts;
  channels?: ChannelsResult;
  /** Present when clients stayed on their nearest masts, though they could have gone to others. */
  onNearestMasts?: true;
  /** The first few of each. result.json has them all. */
  failures: { site: string; error: string }[];
  warnings: string[];
  /** Present when the run has a previous plan. */
  changes?: Tally;
  /** Present on a night whose inputs had not changed: the run that made its plans. It has no tasks of its own. */
  repeats?: string;
  files: string[];
  /** Absent from a manifest of release 0.1.0. */
  spread?: SpreadSite[];
  computeSeconds: Record<Stage | "total", number>;
  cost: Cost;
  taskList: TaskAccount[];
}

/** The run has no reports. */
export interface Failed {
  state: "failed";
  /** `input` when the upload is at fault, and `service` when the pipeline is. */
  cause: "input" | "service" | "cancelled";
  error: string;
  tasks: TaskCounts;
}

export type Manifest = Attempt & { source: string; createdAt: string; endedAt: string } & (Reported | Failed);

/** A report, with its bytes or with the key that holds them. */
export type Published = OutputFile | (Omit<OutputFile, "chunks"> & { copyOf: string });

/** The manifest that ended this attempt, or a later one. */
export async function endOf(store: Store, { run, attempt }: Attempt): Promise<Manifest | undefined> {
  const manifest = await readRecord<Manifest>(store, keys.manifest(run));
  return manifest && manifest.attempt >= attempt ? manifest : undefined;
}

/**
 * Ends an attempt, unless it has ended. Each write is conditional on a listing made before that check, and a
 * retry starts only after the end, so however late a twin runs, it cannot overwrite a later attempt's files.
 */
export async function publish(
  store: Store,
  ticket: Ticket,
  files: Published[],
  ending: Reported | Failed,
): Promise<void> {
  const { run, attempt, source, createdAt } = ticket;

  async function writeOver(etags: Map<string, string>): Promise<boolean> {
    const written = await Promise.all(
      files.map((file) => {
        const key = keys.results(run) + file.name;
        return write(store, key, file, etags.get(key));
      }),
    );
    if (written.includes(false)) return false;
    const endedAt = new Date().toISOString();
    const manifest: Manifest = { run, attempt, source: source.key, createdAt, endedAt, ...ending };
    return store.putIf(keys.manifest(run), encodeRecord(manifest), etags.get(keys.manifest(run)));
  }

  for (;;) {
    const etags = new Map((await store.list(keys.results(run))).map(({ key, etag }) => [key, etag]));
    if ((await endOf(store, ticket)) || (await writeOver(etags))) return;
  }
}

async function write(store: Store, key: string, file: Published, etag?: string): Promise<boolean> {
  if ("chunks" in file) return store.putIf(key, file, etag);
  if (await store.copyIf?.(key, file.copyOf, etag)) return true;
  return store.putIf(key, { ...file, chunks: [await mustOpen(store, file.copyOf)] }, etag);
}

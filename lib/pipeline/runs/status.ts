/** How a run stands, and which runs there are. All through the store alone. */
import pMap from "p-map";
import { UsageError } from "../../model/errors.ts";
import { keys, PREFIX, RETRY_DAYS } from "../keys.ts";
import type { Ticket } from "../messages.ts";
import type { ListedObject, Store } from "../ports.ts";
import { endOf, type Manifest, type TaskCounts } from "../stored/manifest.ts";
import { countTasks } from "../stored/progress.ts";
import { mustReadRecord } from "../stored/records.ts";
import { readTaskList, type SpreadSite, spreadOf } from "../stored/tasks.ts";
import { type IndexedRun, indexedRuns } from "./run-index.ts";

export interface Running extends Pick<Manifest, "run" | "attempt" | "source" | "createdAt"> {
  state: "running";
  tasks: TaskCounts;
  spread: SpreadSite[];
}

export type Status = Manifest | Running;

export const RETRY_MS = RETRY_DAYS * 24 * 60 * 60 * 1000;
const RUNS_PER_PAGE = 500;
/** Without the index only S3's times are known, which are to the second, so this many more runs are compared. */
const MISORDERED_RUNS = 10;

/** The ticket of a run's latest attempt, and when that attempt began. */
export async function lastTicket(
  store: Store,
  run: string,
): Promise<{ ticket: Ticket; since: Date } | undefined> {
  const [last] = (await store.list(keys.tickets(run))).sort((a, b) => (a.key < b.key ? 1 : -1));
  return last && { ticket: await mustReadRecord(store, last.key), since: last.modified };
}

interface Found {
  ticket: Ticket;
  status: Status;
}

export async function lookUp(store: Store, run: string): Promise<Found> {
  const found = await find(store, run);
  if (found) return found;
  throw new UsageError(`There is no run "${run}": \`beamplan status\` lists the recent ones.`);
}

async function find(store: Store, run: string): Promise<Found | undefined> {
  const found = await lastTicket(store, run);
  if (!found) return undefined;
  const { ticket, since } = found;
  const manifest = await endOf(store, ticket);
  if (manifest) return { ticket, status: manifest };

  const { attempt, source, createdAt } = ticket;
  const taskList = await readTaskList(store, run);
  const tasks = taskList ? await countTasks(store, ticket, taskList) : { total: 0, done: 0, failed: 0 };
  const spread = spreadOf(taskList?.tasks ?? []);
  const known = { run, attempt, source: source.key, createdAt, tasks, spread };
  const expiry = new Date(since.getTime() + RETRY_MS);
  if (expiry.getTime() > Date.now()) return { ticket, status: { ...known, state: "running" } };
  const error = `The run has no manifest after ${RETRY_DAYS} days: its messages were lost or its results deleted.`;
  return {
    ticket,
    status: { ...known, endedAt: expiry.toISOString(), state: "failed", cause: "service", error },
  };
}

export async function statusOf(store: Store, run: string): Promise<Status> {
  return (await lookUp(store, run)).status;
}

/** The newest first. It reads the index only as far as it must. */
export async function recentRuns(store: Store, most: number, state?: Status["state"]): Promise<Status[]> {
  const found: Status[] = [];
  const seen = new Set<string>();
  // A retry may start at the end of the days for it, and then has as many again.
  const oldest = state === "running" ? Date.now() - 2 * RETRY_MS : -Infinity;
  for await (const page of everyRun(store, state ? RUNS_PER_PAGE : Math.min(most, RUNS_PER_PAGE))) {
    const open = page.filter(({ run, time, hasSucceeded }) => {
      return !seen.has(run) && time >= oldest && !(hasSucceeded && state && state !== "succeeded");
    });
    for (const { run } of page) seen.add(run);
    while (open.length > 0 && found.length < most) {
      const batch = open.splice(0, most - found.length + MISORDERED_RUNS);
      const statuses = await pMap(batch, async ({ run }) => (await find(store, run))?.status, {
        concurrency: 16,
      });
      for (const status of statuses) if (status && (!state || status.state === state)) found.push(status);
    }
    if (found.length >= most || page.some(({ time }) => time < oldest)) break;
  }
  return found.sort((a, b) => Date.parse(b.createdAt) - Date.parse(a.createdAt)).slice(0, most);
}

/** After the index come the runs of release 0.1.0, which kept none. They can only be listed all at once. */
async function* everyRun(store: Store, perPage: number): AsyncIterable<IndexedRun[]> {
  yield* indexedRuns(store, perPage);
  const runOf = ({ key }: ListedObject): string => key.split("/")[1];
  yield (await store.list(PREFIX.runs))
    .filter((object) => object.key === keys.ticket({ run: runOf(object), attempt: 1 }))
    .map((object) => ({ run: runOf(object), time: object.modified.getTime(), hasSucceeded: false }))
    .sort((a, b) => b.time - a.time);
}

/** Turns `latest` into an id. */
export async function resolveRun(store: Store, name: string): Promise<string> {
  if (name !== "latest") return name;
  const [latest] = await recentRuns(store, 1);
  if (!latest) throw new UsageError("This bucket has no runs yet: start one with `beamplan submit`.");
  return latest.run;
}

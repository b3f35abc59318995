/** What commands do with runs: look them up, start them and retry them. All through the store alone. */
import pMap from "p-map";
import { UsageError } from "../model/errors.ts";
import { keys, PREFIX, RETRY_DAYS } from "./keys.ts";
import { endOf, type Manifest, NO_TASKS, type TaskCounts } from "./manifest.ts";
import type { Ticket } from "./messages.ts";
import type { ListedObject, Store } from "./ports.ts";
import { decodeRecord, encodeRecord, mustRead } from "./records.ts";
import { countTasks, readTaskList, type SpreadSite, spreadOf } from "./tasks.ts";
import { nightlyTickets, open } from "./tickets.ts";

export interface Running extends Pick<Manifest, "run" | "attempt" | "source" | "createdAt"> {
  state: "running";
  tasks: TaskCounts;
  spread: SpreadSite[];
}

export type Status = Manifest | Running;

const RETRY_MS = RETRY_DAYS * 24 * 60 * 60 * 1000;

/** The ticket of a run's latest attempt, and when that attempt began. */
export async function lastTicket(
  store: Store,
  run: string,
): Promise<{ ticket: Ticket; since: Date } | undefined> {
  const [last] = (await store.list(keys.tickets(run))).sort((a, b) => (a.key < b.key ? 1 : -1));
  return last && { ticket: decodeRecord(await mustRead(store, last.key)), since: last.modified };
}

async function lookUp(store: Store, run: string): Promise<{ ticket: Ticket; status: Status }> {
  const found = await lastTicket(store, run);
  if (!found) throw new UsageError(`There is no run "${run}": \`beamplan status\` lists the recent ones.`);
  const { ticket, since } = found;
  const manifest = await endOf(store, ticket);
  if (manifest) return { ticket, status: manifest };

  const { attempt, source, createdAt } = ticket;
  const taskList = await readTaskList(store, run);
  const tasks = taskList ? await countTasks(store, ticket, taskList) : NO_TASKS;
  const known = {
    run,
    attempt,
    source: source.key,
    createdAt,
    tasks,
    spread: spreadOf(taskList?.tasks ?? []),
  };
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

/** The newest first. */
export async function recentRuns(store: Store, most: number): Promise<Status[]> {
  const runOf = ({ key }: ListedObject): string => key.split("/")[1];
  const runs = (await store.list(PREFIX.runs))
    .filter((object) => object.key === keys.ticket({ run: runOf(object), attempt: 1 }))
    .sort((a, b) => b.modified.getTime() - a.modified.getTime())
    // S3 keeps times to the second and events arrive in any order, so the tickets' own times decide.
    .slice(0, most + 10);
  const statuses = await pMap(runs, (object) => statusOf(store, runOf(object)), { concurrency: 16 });
  return statuses.sort((a, b) => Date.parse(b.createdAt) - Date.parse(a.createdAt)).slice(0, most);
}

/** Turns `latest` into an id. */
export async function resolveRun(store: Store, name: string): Promise<string> {
  if (name !== "latest") return name;
  const [latest] = await recentRuns(store, 1);
  if (!latest) throw new UsageError("This bucket has no runs yet: start one with `beamplan submit`.");
  return latest.run;
}

/** The request comes first: a crash between the two must not leave an open attempt that nothing works on. */
async function request(store: Store, ticket: Ticket): Promise<void> {
  await store.put(keys.request(ticket), encodeRecord(ticket));
  await open(store, ticket);
}

export async function startNightly(store: Store): Promise<string[]> {
  const tickets = await nightlyTickets(store, new Date().toISOString());
  await pMap(tickets, (ticket) => request(store, ticket), { concurrency: 16 });
  return tickets.map((ticket) => ticket.run);
}

/** Queues what failed or is missing. `false` when the run has ended with nothing that another try could mend. */
export async function retry(store: Store, run: string): Promise<boolean> {
  const { ticket, status } = await lookUp(store, run);
  if ((status.state === "succeeded" || status.state === "partial") && status.tasks.failed === 0) return false;
  if (Date.now() - Date.parse(ticket.createdAt) > RETRY_MS) {
    throw new UsageError(
      `Run ${run} is over ${RETRY_DAYS} days old, too old to retry: upload its file again.`,
    );
  }
  // A new attempt begins only once the last has ended, which `publish` relies on.
  await request(store, status.state === "running" ? ticket : { ...ticket, attempt: ticket.attempt + 1 });
  return true;
}

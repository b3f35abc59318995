/** What commands ask of runs: to start a night, to retry and to cancel. All through the store alone. */
import pMap from "p-map";
import { UsageError } from "../../model/errors.ts";
import { keys, RETRY_DAYS } from "../keys.ts";
import type { Request, Ticket } from "../messages.ts";
import { type Export, listExports } from "../nights/exports.ts";
import type { Store } from "../ports.ts";
import { endAsCancelled } from "../stored/progress.ts";
import { encodeRecord } from "../stored/records.ts";
import { lookUp, RETRY_MS, type Status, statusOf } from "./status.ts";
import { nightlyTickets, open } from "./tickets.ts";

/** The request comes first: a crash between the two must not leave an open attempt that nothing works on. */
async function request(store: Store, ticket: Ticket): Promise<void> {
  await store.put(keys.request(ticket), encodeRecord(ticket));
  await open(store, ticket);
}

export async function startNightly(store: Store, exports?: Export[]): Promise<string[]> {
  const tickets = nightlyTickets(exports ?? (await listExports(store)), new Date().toISOString());
  await pMap(tickets, (ticket) => request(store, ticket), { concurrency: 16 });
  return [...new Set(tickets.map((ticket) => ticket.run))];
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

/** Ends a run at once, if it is running. The request has a function announce the end, which a command cannot. */
export async function cancel(store: Store, run: string): Promise<Status> {
  const { ticket, status } = await lookUp(store, run);
  if (status.state !== "running") return status;
  await store.put(keys.cancellation(ticket), encodeRecord({ ...ticket, cancel: true } satisfies Request));
  await endAsCancelled(store, ticket);
  return statusOf(store, run);
}

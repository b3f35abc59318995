/** How an upload, a night and a command each become tickets. The same event always gives the same run. */

import { keys, runId, submittedRun } from "../keys.ts";
import type { IngestMessage, NightlyMessage, Request, RequestMessage, Ticket } from "../messages.ts";
import { type Export, listExports } from "../nights/exports.ts";
import type { Store } from "../ports.ts";
import { agreeOnRecord, mustReadRecord } from "../stored/records.ts";
import { markRun } from "./run-index.ts";

/** `write` tells this upload from another of the same bytes, which is a run of its own: settings may have changed. */
export function uploadTicket(source: Required<Ticket["source"]>, time: string, write: string): Ticket {
  const run = submittedRun(source.key) ?? runId(source.key, time, [source.etag, write]);
  return { run, attempt: 1, createdAt: time, source };
}

/** One for each file. The id leaves out the content, which may change between two deliveries of one night. */
export function nightlyTickets(exports: Export[], time: string): Ticket[] {
  const createdAt = new Date(time).toISOString();
  return exports
    .flatMap(({ files }) => files)
    .map(({ key, size }) => ({
      run: runId(key, time, [createdAt]),
      attempt: 1,
      createdAt,
      source: { key, size },
    }));
}

export async function ticketsOf(
  store: Store,
  message: IngestMessage | RequestMessage | NightlyMessage,
): Promise<Request[]> {
  if (message.step === "nightly") return nightlyTickets(await listExports(store), message.time);
  if (message.step === "request") return [await mustReadRecord(store, message.key)];
  const { run, attempt, createdAt, source } = message;
  return [{ run, attempt, createdAt, source }];
}

/** Records that an attempt has begun, which makes it show in `status`. */
export async function open(store: Store, given: Ticket): Promise<Ticket> {
  const ticket = await agreeOnRecord(store, keys.ticket(given), given);
  if (ticket.attempt === 1) await markRun(store, ticket, "started");
  return ticket;
}

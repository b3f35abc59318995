/** How an upload, a night and a command each become tickets. The same event always gives the same run. */
import { keys, PREFIX, runId, submittedRun } from "./keys.ts";
import type { IngestMessage, NightlyMessage, RequestMessage, Ticket } from "./messages.ts";
import type { Store } from "./ports.ts";
import { agreeOnRecord, decodeRecord, mustRead } from "./records.ts";

/** The S3 console makes a folder by writing an empty object with such a key. */
export const isFolderMarker = (key: string): boolean => key.endsWith("/");

/** `write` tells this upload from another of the same bytes, which is a run of its own: settings may have changed. */
export function uploadTicket(source: Required<Ticket["source"]>, time: string, write: string): Ticket {
  const run = submittedRun(source.key) ?? runId(source.key, time, [source.etag, write]);
  return { run, attempt: 1, createdAt: time, source };
}

/** One for each export. The id leaves out the content, which may change between two deliveries of one night. */
export async function nightlyTickets(store: Store, time: string): Promise<Ticket[]> {
  const createdAt = new Date(time).toISOString();
  return (await store.list(PREFIX.nightly))
    .filter(({ key }) => !isFolderMarker(key))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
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
): Promise<Ticket[]> {
  if (message.step === "nightly") return nightlyTickets(store, message.time);
  if (message.step === "request") return [decodeRecord(await mustRead(store, message.key))];
  const { run, attempt, createdAt, source } = message;
  return [{ run, attempt, createdAt, source }];
}

/** Records that an attempt has begun, which makes it show in `status`. */
export function open(store: Store, ticket: Ticket): Promise<Ticket> {
  return agreeOnRecord(store, keys.ticket(ticket), ticket);
}

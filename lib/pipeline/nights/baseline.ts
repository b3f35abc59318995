/** The plans that a run stays close to: those of `--previous`, or the last ones made for a nightly export. */
import type { Bytes } from "../../model/bytes.ts";
import type { Result } from "../../model/result.ts";
import { keys, PREFIX } from "../keys.ts";
import type { Ticket } from "../messages.ts";
import type { Store } from "../ports.ts";
import { fromJson } from "../stored/long-json.ts";
import { decodeFrame, frameChunks, peekFrame, toJson } from "../stored/records.ts";
import type { Remembered } from "../stored/share.ts";
import type { Origin } from "../stored/tasks.ts";
import { exportOf, formerBaselines } from "./exports.ts";

type Age = Pick<Ticket, "createdAt" | "attempt">;

interface Header extends Age {
  /** The run that made these plans, if a later night may repeat it. */
  origin?: Origin;
}

export function isNightly({ source }: Pick<Ticket, "source">): boolean {
  return source.key.startsWith(PREFIX.nightly);
}

/** Must be called before the run starts. */
export async function writePrevious(store: Store, run: string, previous: Result): Promise<void> {
  const blobs = previous.sites.map((result) => toJson({ result } satisfies Remembered));
  await store.put(keys.previous(run), { chunks: frameChunks({ header: {}, blobs }) });
}

/** By site id. `undefined` when the run has nothing to be compared with. */
export async function readBaseline(
  store: Store,
  ticket: Ticket,
): Promise<Map<string, Remembered> | undefined> {
  const key = isNightly(ticket) ? await latestBaseline(store, ticket.source.key) : keys.previous(ticket.run);
  const object = await store.open(key);
  const sites = object && decodeFrame(object).blobs.map((blob) => fromJson<Remembered>(blob));
  return sites && new Map(sites.map((site) => [site.result.id, site]));
}

export async function readBaselineOrigin(store: Store, { source }: Ticket): Promise<Origin | undefined> {
  return (await peekFrame<Header>(store, await latestBaseline(store, source.key)))?.header.origin;
}

/** The key of the file's own, unless its export has had a later night in another format. A twin's is never taken. */
async function latestBaseline(store: Store, exportKey: string): Promise<string> {
  const own = keys.baseline(exportKey);
  const former = await formerBaselines(store, await exportOf(store, exportKey));
  let latest: { key: string; age?: Age } = { key: own };
  for (const key of former.length > 0 ? [own, ...former] : []) {
    const age = (await peekFrame<Header>(store, key))?.header;
    if (age && (!latest.age || isLater(age, latest.age))) latest = { key, age };
  }
  return latest.key;
}

/** Takes each site's `Remembered` as JSON. A late or retried run never replaces what a later night left. */
export async function advanceBaseline(
  store: Store,
  ticket: Ticket,
  sites: Bytes[][],
  origin?: Origin,
): Promise<void> {
  const key = keys.baseline(ticket.source.key);
  const header: Header = { createdAt: ticket.createdAt, attempt: ticket.attempt, origin };
  const body = { chunks: frameChunks({ header, blobs: sites }) };
  for (;;) {
    const current = await peekFrame<Header>(store, key);
    if (current && !isLater(header, current.header)) return;
    if (await store.putIf(key, body, current?.etag)) return;
  }
}

function isLater(a: Age, b: Age): boolean {
  return (Date.parse(a.createdAt) - Date.parse(b.createdAt) || a.attempt - b.attempt) > 0;
}

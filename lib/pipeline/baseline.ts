/** The plans that a run stays close to: those of `--previous`, or the last ones made for a nightly export. */
import type { Result, SiteResult } from "../model/result.ts";
import { keys, PREFIX } from "./keys.ts";
import type { Ticket } from "./messages.ts";
import type { Store } from "./ports.ts";
import { decodeFrame, encodeFrame, fromJson, toJson } from "./records.ts";

export interface Remembered {
  result: SiteResult;
  /** Of the clients, settings and solver that gave the result. Absent when those are unknown. */
  fingerprint?: string;
}

type Age = Pick<Ticket, "createdAt" | "attempt">;

export function isNightly({ source }: Pick<Ticket, "source">): boolean {
  return source.key.startsWith(PREFIX.nightly);
}

/** Must be called before the run starts. */
export async function writePrevious(store: Store, run: string, previous: Result): Promise<void> {
  const blobs = previous.sites.map((result) => toJson({ result } satisfies Remembered));
  await store.put(keys.previous(run), { chunks: [encodeFrame({ header: {}, blobs })] });
}

/** By site id. `undefined` when the run has nothing to be compared with. */
export async function readBaseline(
  store: Store,
  ticket: Ticket,
): Promise<Map<string, Remembered> | undefined> {
  const key = isNightly(ticket) ? keys.baseline(ticket.source.key) : keys.previous(ticket.run);
  const object = await store.get(key);
  const sites = object && decodeFrame(object.bytes).blobs.map((blob) => fromJson<Remembered>(blob));
  return sites && new Map(sites.map((site) => [site.result.id, site]));
}

/** Takes each site's `Remembered` as JSON. A late or retried run never replaces what a later night left. */
export async function advanceBaseline(store: Store, ticket: Ticket, sites: Uint8Array[]): Promise<void> {
  const key = keys.baseline(ticket.source.key);
  const header: Age = { createdAt: ticket.createdAt, attempt: ticket.attempt };
  const body = { chunks: [encodeFrame({ header, blobs: sites })] };
  for (;;) {
    const current = await store.get(key);
    if (current && !isLater(header, decodeFrame<Age>(current.bytes).header)) return;
    if (await store.putIf(key, body, current?.etag)) return;
  }
}

function isLater(a: Age, b: Age): boolean {
  return (Date.parse(a.createdAt) - Date.parse(b.createdAt) || a.attempt - b.attempt) > 0;
}

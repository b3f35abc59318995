/** The runs in the order of their age, so that the newest are found in one request however many there are. */
import { PREFIX } from "../keys.ts";
import type { Ticket } from "../messages.ts";
import type { Store } from "../ports.ts";

/** A store lists its keys rising, so they count down to this time, in milliseconds. */
const LAST_TIME = 9_999_999_999_999;
const ENTRY = /^[^/]+\/(\d{13})-(.+)\.(started|succeeded)$/s;

export interface IndexedRun {
  run: string;
  time: number;
  /** `false` says nothing: a step may die before it writes the mark. */
  hasSucceeded: boolean;
}

export async function markRun(
  store: Store,
  { run, createdAt }: Pick<Ticket, "run" | "createdAt">,
  mark: "started" | "succeeded",
): Promise<void> {
  const countdown = String(LAST_TIME - Date.parse(createdAt)).padStart(13, "0");
  await store.putIf(`${PREFIX.index}${countdown}-${run}.${mark}`, { chunks: [] });
}

/** The newest first, about `perPage` at a time. A run may come on two pages. */
export async function* indexedRuns(store: Store, perPage: number): AsyncIterable<IndexedRun[]> {
  const pages = store.pages?.(PREFIX.index, 2 * perPage) ?? [await store.list(PREFIX.index)];
  for await (const page of pages) {
    const runs = new Map<string, IndexedRun>();
    for (const key of page.map(({ key }) => key).sort()) {
      const [, countdown, run, mark] = ENTRY.exec(key) ?? [];
      if (run)
        runs.set(run, { run, time: LAST_TIME - Number(countdown), hasSucceeded: mark === "succeeded" });
    }
    yield [...runs.values()];
  }
}

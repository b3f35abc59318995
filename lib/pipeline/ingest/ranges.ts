/**
 * Ingest's helpers. It queues a message for each range of a large table and goes on reading, and takes from the store
 * whichever ranges are there by the time that it comes to them. A helper sends nothing, and nothing waits for one.
 */
import type { Brief, Help, Helpers, RangeRead } from "../../input/ranges/brief.ts";
import { type RangeReader, rangeReader } from "../../input/ranges/read-range.ts";
import { NearestIndex } from "../../input/sites/nearest.ts";
import { digest, keys } from "../keys.ts";
import type { ReadMessage } from "../messages.ts";
import type { Context, Store } from "../ports.ts";
import { encodeRecord, missing, readRecord } from "../stored/records.ts";
import { decodeRange, encodeRange } from "./range-codec.ts";

/** Where a table's text is stored. */
interface Source {
  key: string;
  etag: string;
  offset: number;
}

/** Once ingest has all the ranges it has no brief, so that late helpers do nothing. */
type Request = { brief: Brief; source: Source } | { brief?: undefined };

const FETCHED_AT_ONCE = 8;

/** `snapshot` is the run's upload, as it is stored. */
export function helpersOf(context: Context, run: string, snapshot: Uint8Array): Helpers | undefined {
  const { store, queue, rangeBytes, build = "" } = context;

  async function ask(brief: Brief, text: Uint8Array): Promise<Help> {
    const offset = offsetWithin(snapshot, text);
    // Named by all that its reading depends on, since twins may have read different settings.
    const table = digest([build, JSON.stringify(brief), offset === undefined ? text : String(offset)]);
    const key = offset === undefined ? keys.rangesText(run, table) : keys.snapshot(run);
    if (offset === undefined) await store.put(key, { chunks: [text] });
    const { etag } = (await store.list(key))[0] ?? missing(key);
    const request = (content: Request) => store.put(keys.rangesRequest(run, table), encodeRecord(content));
    await request({ brief, source: { key, etag, offset: offset ?? 0 } });
    const fromLast = [...brief.ranges.keys()].slice(1).reverse();
    await queue.send(fromLast.map((range) => ({ step: "read", run, table, range })));
    return { take: takerOf(store, run, table), end: () => request({}) };
  }

  return rangeBytes ? { rangeBytes, ask } : undefined;
}

/** A table that was not compressed or recoded stands in the upload as it is. */
function offsetWithin(whole: Uint8Array, part: Uint8Array): number | undefined {
  const offset = part.byteOffset - whole.byteOffset;
  return part.buffer === whole.buffer && offset >= 0 && offset + part.length <= whole.length
    ? offset
    : undefined;
}

/** Fetches the next few ranges along with the one that is asked for, where they are there too. */
function takerOf(store: Store, run: string, table: string): Help["take"] {
  const fetched = new Map<number, RangeRead | undefined>();
  return async (range) => {
    if (!fetched.has(range)) {
      const stored = new Set((await store.list(keys.ranges(run, table))).map(({ key }) => key));
      const next = Array.from({ length: FETCHED_AT_ONCE }, (_, step) => range + step);
      const wanted = next.filter((each) => !fetched.has(each) && stored.has(keys.range(run, table, each)));
      await Promise.all(
        wanted.map(async (each) => {
          const object = await store.get(keys.range(run, table, each));
          fetched.set(each, object && decodeRange(object.bytes));
        }),
      );
    }
    return fetched.get(range);
  };
}

/** A thread or a warm function is given several ranges of one table, and indexes its masts once. */
let latest: { name: string; read: RangeReader } | undefined;

/** The helper's step. */
export async function readRange({ store }: Context, { run, table, range }: ReadMessage): Promise<void> {
  const name = keys.rangesRequest(run, table);
  const request = await readRecord<Request>(store, name);
  if (!request?.brief) return;
  const { brief, source } = request;
  const fetch = (start: number, end: number) =>
    store.getRange(source.key, source.etag, source.offset + start, end - start);
  const { start, end } = brief.ranges[range];
  const [head, bytes] = await Promise.all([fetch(0, brief.headEnd), fetch(start, end)]);
  if (!head || !bytes) return;
  const read = latest?.name === name ? latest.read : await readerOf(brief, head);
  latest = { name, read };
  const clients = read(range, bytes);
  if (clients) await store.put(keys.range(run, table, range), { chunks: encodeRange(clients) });
}

function readerOf(brief: Brief, head: Uint8Array): Promise<RangeReader> {
  let index: NearestIndex | undefined;
  return rangeReader(brief, head, (lat, lon) => {
    index ??= new NearestIndex(brief.masts);
    return index.find(lat, lon);
  });
}

/**
 * Stored JSON that may be longer than a string can be, since it lists clients or rows. Those lists stay as bytes, and
 * are parsed a batch at a time as they are read.
 */
import { BLOCK_BYTES, type Bytes, blocksOf, loaded } from "../../model/bytes.ts";
import { LazyList } from "../../model/list.ts";

/** Wherever one of these names a list in what is stored, its type is `List`. */
const LONG_LISTS = new Set(["clients", "clientIds", "conflicts", "unreachable", "rejected"]);
const MOST_PARSED_AT_ONCE = 8 * BLOCK_BYTES;
const BATCH_BYTES = 1 << 16;

const UTF8 = new TextDecoder();
const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT, SPACE] =
  new TextEncoder().encode('"\\,:[]{} ');

/** Batch n lies between the marks at `cuts[n]` and `cuts[n + 1]`, and its first item is number `firsts[n]`. */
interface Batches {
  cuts: number[];
  firsts: number[];
  length: number;
}

export function fromJson<Value>(bytes: Bytes): Value {
  const isShort = bytes.length <= MOST_PARSED_AT_ONCE;
  // What is spooled may be one of many, which are long together.
  if (isShort && bytes instanceof Uint8Array) return JSON.parse(UTF8.decode(bytes));
  const source = isShort ? loaded(bytes) : bytes;
  const lists = longListsIn(source);
  let [outline, start] = ["", 0];
  for (const [number, { cuts }] of lists.entries()) {
    outline += textOf(source, start, cuts[0] + 1) + number;
    start = cuts[cuts.length - 1];
  }
  return JSON.parse(outline + textOf(source, start, source.length), (key, value) =>
    LONG_LISTS.has(key) && Array.isArray(value) ? storedList(bytes, lists[value[0]]) : value,
  );
}

const textOf = (bytes: Bytes, start: number, end: number): string =>
  UTF8.decode(loaded(bytes.subarray(start, end)));

/** One batch for all lists, so that a list that has been read holds nothing. */
let latest: { of: Batches; first: number; items: unknown[] } | undefined;

function storedList(bytes: Bytes, batches: Batches): LazyList<unknown> {
  const { cuts, firsts, length } = batches;
  return new LazyList(length, (index) => {
    if (latest?.of !== batches || index < latest.first || index >= latest.first + latest.items.length) {
      const batch = firsts.findLastIndex((first) => first <= index);
      const items = JSON.parse(`[${textOf(bytes, cuts[batch] + 1, cuts[batch + 1])}]`);
      latest = { of: batches, first: firsts[batch], items };
    }
    return latest.items[index - latest.first];
  });
}

/** The outermost ones, in order. */
function longListsIn(bytes: Bytes): Batches[] {
  const lists: Batches[] = [];
  /** The list that is open, and how deep in one of its items the scan is. */
  let list: Batches | undefined;
  let depth = 0;
  /** The last mark, and the last string. */
  let [mark, opened, closed] = [0, 0, 0];
  let [isInString, isEscaped] = [false, false];
  let offset = 0;
  for (const block of blocksOf([bytes])) {
    for (let place = 0; place < block.length; place++) {
      const byte = block[place];
      if (isInString) {
        if (byte === QUOTE && !isEscaped) [isInString, closed] = [false, offset + place];
        isEscaped = byte === BACKSLASH && !isEscaped;
        continue;
      }
      if (byte <= SPACE) continue;
      const at = offset + place;
      if (byte === QUOTE) [isInString, opened] = [true, at];
      else if (!list) {
        if (byte === OPEN_LIST && mark === COLON && LONG_LISTS.has(textOf(bytes, opened + 1, closed)))
          list = { cuts: [at], firsts: [0], length: 0 };
      } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) depth++;
      else if (depth > 0) depth -= Number(byte === CLOSE_LIST || byte === CLOSE_OBJECT);
      else if (byte === COMMA) endItem(list, at);
      else if (byte === CLOSE_LIST) {
        if (mark !== OPEN_LIST) list.length++;
        list.cuts.push(at);
        lists.push(list);
        list = undefined;
      }
      mark = byte;
    }
    offset += block.length;
  }
  return lists;
}

function endItem(list: Batches, comma: number): void {
  list.length++;
  if (comma - list.cuts[list.cuts.length - 1] < BATCH_BYTES) return;
  list.cuts.push(comma);
  list.firsts.push(list.length);
}

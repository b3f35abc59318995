/** What `JSON.stringify` gives, in parts, so that a lazy list is never whole in memory. */
import type { Parts } from "./bytes.ts";
import { type Ids, PickedIds } from "./ids.ts";
import { LazyList } from "./list.ts";

const SPACE = 32;
const QUOTE = 34;
const COMMA = 44;
const BACKSLASH = 92;
/** Few enough to stay in cache between the passes over them. */
const IDS_AT_ONCE = 4096;

const isEscaped = (byte: number): boolean => byte < SPACE || byte === QUOTE || byte === BACKSLASH;

export function* jsonParts(value: unknown): Parts {
  if (!holdsLazyList(value)) yield JSON.stringify(value);
  else if (value instanceof PickedIds) yield* idParts(value);
  else if (value instanceof LazyList || Array.isArray(value)) {
    let mark = "[";
    for (const item of value) {
      yield mark;
      yield* jsonParts(item ?? null);
      mark = ",";
    }
    yield value.length > 0 ? "]" : "[]";
  } else {
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    for (const [place, [key, member]] of members.entries()) {
      yield `${place > 0 ? "," : "{"}${JSON.stringify(key)}:`;
      yield* jsonParts(member);
    }
    yield "}";
  }
}

function holdsLazyList(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  return (
    value instanceof LazyList || (Array.isArray(value) ? value : Object.values(value)).some(holdsLazyList)
  );
}

/** From bytes to bytes, which takes a fraction of the time that making their strings does. */
function* idParts({ from, members }: PickedIds): Parts {
  yield "[";
  for (let first = 0; first < members.length; first += IDS_AT_ONCE) {
    const end = Math.min(first + IDS_AT_ONCE, members.length);
    const block = quoted(from, members, first, end);
    if (block) yield block.subarray(first > 0 ? 0 : 1);
    else {
      for (let place = first; place < end; place++)
        yield (place > 0 ? "," : "") + JSON.stringify(from.at(members[place]));
    }
  }
  yield "]";
}

/** Each after a comma. Nothing if one needs escaping. */
function quoted(
  { bytes, bounds }: Ids,
  members: ArrayLike<number>,
  first: number,
  end: number,
): Buffer | undefined {
  let size = 0;
  for (let place = first; place < end; place++)
    size += bounds[members[place] + 1] - bounds[members[place]] + 3;
  // The first bytes in a loop of their own, so that the processor can wait for many of these scattered reads at once.
  for (let place = first; place < end; place++)
    if (isEscaped(bytes[bounds[members[place]]])) return undefined;
  const block = Buffer.allocUnsafe(size);
  for (let place = first, to = 0; place < end; place++) {
    block[to++] = COMMA;
    block[to++] = QUOTE;
    for (let at = bounds[members[place]], stop = bounds[members[place] + 1]; at < stop; at++) {
      if (isEscaped(bytes[at])) return undefined;
      block[to++] = bytes[at];
    }
    block[to++] = QUOTE;
  }
  return block;
}

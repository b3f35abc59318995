/** What `JSON.stringify` gives, in parts, so that a lazy list is never whole in memory. */
import { BLOCK_BYTES, type Parts } from "./bytes.ts";
import { PickedIds } from "./ids.ts";
import { LazyList } from "./list.ts";

const [SPACE, QUOTE, COMMA, BACKSLASH] = Buffer.from(' ",\\');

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
  const { bytes, bounds } = from;
  yield "[";
  for (let next = 0; next < members.length; ) {
    const first = next;
    let size = 0;
    for (; next < members.length && size < BLOCK_BYTES; next++)
      size += bounds[members[next] + 1] - bounds[members[next]] + 3;
    const block = Buffer.allocUnsafe(size);
    let isPlain = true;
    for (let place = first, end = 0; place < next; place++) {
      block[end++] = COMMA;
      block[end++] = QUOTE;
      for (let at = bounds[members[place]], stop = bounds[members[place] + 1]; at < stop; at++) {
        const byte = bytes[at];
        if (byte < SPACE || byte === QUOTE || byte === BACKSLASH) isPlain = false;
        block[end++] = byte;
      }
      block[end++] = QUOTE;
    }
    if (isPlain) yield block.subarray(first > 0 ? 0 : 1);
    else {
      for (let place = first; place < next; place++)
        yield (place > 0 ? "," : "") + JSON.stringify(from.at(members[place]));
    }
  }
  yield "]";
}

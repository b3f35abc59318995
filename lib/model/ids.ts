/**
 * Clients' ids, end to end as UTF-8. Making a million strings, and carrying them through every garbage collection,
 * takes longer than planning for a million clients. So an id becomes a string only where something reads it.
 */
import { isAscii } from "node:buffer";

const SPACE = 32;
const QUOTE = 34;
const COMMA = 44;
const OPEN = 91;
const BACKSLASH = 92;
const CLOSE = 93;
const LAST_ASCII = 126;

/** Some of one list's ids, by index. */
export interface IdSelection {
  from: Ids;
  members: ArrayLike<number>;
}

export class Ids implements Iterable<string> {
  readonly length: number;
  readonly bytes: Buffer;
  /** Id n stands from `bounds[n]` up to `bounds[n + 1]`. The first is 0. */
  readonly bounds: Uint32Array;
  #texts: string[] | undefined;

  constructor(bytes: Uint8Array, bounds: Uint32Array) {
    this.length = bounds.length - 1;
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bounds[this.length]);
    this.bounds = bounds;
  }

  static of(texts: readonly string[]): Ids {
    const writer = new IdWriter(texts.length);
    for (const text of texts) writer.add(text);
    return writer.finish();
  }

  /** The selections end to end. */
  static select(selections: IdSelection[]): Ids {
    const bounds = new Uint32Array(selections.reduce((size, { members }) => size + members.length, 1));
    let id = 0;
    for (const { from, members } of selections) {
      for (let index = 0; index < members.length; index++, id++)
        bounds[id + 1] = bounds[id] + from.bounds[members[index] + 1] - from.bounds[members[index]];
    }
    const bytes = Buffer.allocUnsafe(bounds[id]);
    id = 0;
    for (const { from, members } of selections) {
      const source = from.bytes;
      for (let index = 0; index < members.length; index++, id++) {
        const shift = from.bounds[members[index]] - bounds[id];
        for (let at = bounds[id]; at < bounds[id + 1]; at++) bytes[at] = source[at + shift];
      }
    }
    return new Ids(bytes, bounds);
  }

  at(index: number): string {
    return this.#texts?.[index] ?? this.bytes.toString("utf8", this.bounds[index], this.bounds[index + 1]);
  }

  isFilled(index: number): boolean {
    return this.bounds[index + 1] > this.bounds[index];
  }

  /** All of them as strings. They are made once, and shared by all who ask. */
  texts(): string[] {
    // Cutting one string is several times as quick as decoding each id.
    const whole = !this.#texts && isAscii(this.bytes) && this.bytes.toString("latin1");
    this.#texts ??= Array.from({ length: this.length }, (_, index) =>
      whole ? whole.slice(this.bounds[index], this.bounds[index + 1]) : this.at(index),
    );
    return this.#texts;
  }

  /** The first `count`, with no copy. */
  first(count: number): Ids {
    return count < this.length ? new Ids(this.bytes, this.bounds.subarray(0, count + 1)) : this;
  }

  *keys(): Iterable<number> {
    for (let index = 0; index < this.length; index++) yield index;
  }

  [Symbol.iterator](): Iterator<string> {
    return this.texts().values();
  }

  /** For each of `count` owners, the bytes of what `JSON.stringify` gives for its ids. An owner of -1 is nobody. */
  jsonLists(owners: Int32Array, count: number): Uint8Array[] {
    const { bytes, bounds, length } = this;
    const sizes = new Uint32Array(count);
    for (let id = 0; id < length; id++)
      if (owners[id] >= 0) sizes[owners[id]] += bounds[id + 1] - bounds[id] + 3;
    const starts = new Uint32Array(count + 1);
    for (let owner = 0; owner < count; owner++)
      starts[owner + 1] = starts[owner] + Math.max(2, sizes[owner] + 1);
    const all = Buffer.allocUnsafe(starts[count]);
    const ends = starts.slice();
    // The ids are read in their own order, as they lie in memory.
    for (let id = 0; id < length; id++) {
      if (owners[id] < 0) continue;
      let end = ends[owners[id]];
      all[end++] = COMMA;
      all[end++] = QUOTE;
      for (let at = bounds[id], stop = bounds[id + 1]; at < stop; at++) {
        const byte = bytes[at];
        if (byte < SPACE || byte === QUOTE || byte === BACKSLASH)
          return this.dealt(owners, count).map((texts) => Buffer.from(JSON.stringify(texts)));
        all[end++] = byte;
      }
      all[end++] = QUOTE;
      ends[owners[id]] = end;
    }
    return Array.from(sizes, (_, owner) => {
      all[starts[owner]] = OPEN;
      all[starts[owner + 1] - 1] = CLOSE;
      return all.subarray(starts[owner], starts[owner + 1]);
    });
  }

  /** The same lists, of strings. */
  dealt(owners: Int32Array, count: number): string[][] {
    const lists = Array.from({ length: count }, (): string[] => []);
    const texts = this.texts();
    for (let id = 0; id < texts.length; id++) if (owners[id] >= 0) lists[owners[id]].push(texts[id]);
    return lists;
  }
}

/** Gathers up to `most` ids. */
export class IdWriter {
  length = 0;
  #bytes: Buffer;
  readonly #bounds: Uint32Array;

  constructor(most: number) {
    // Pages that are never written take no memory.
    this.#bytes = Buffer.allocUnsafe(12 * most);
    this.#bounds = new Uint32Array(most + 1);
  }

  add(text: string): void {
    const start = this.#reserve(3 * text.length);
    this.#bounds[++this.length] = start + this.#bytes.write(text, start);
  }

  /** Adds these bytes if they mean the same in any encoding and need no trimming or unquoting, and says whether it did. */
  addPlain(source: Uint8Array, from: number, to: number): boolean {
    if (from >= to || source[from] === SPACE || source[to - 1] === SPACE) return false;
    let end = this.#reserve(to - from);
    const bytes = this.#bytes;
    for (let at = from; at < to; at++) {
      const byte = source[at];
      if (byte < SPACE || byte > LAST_ASCII || byte === QUOTE) return false;
      bytes[end++] = byte;
    }
    this.#bounds[++this.length] = end;
    return true;
  }

  addAll({ bytes, bounds, length }: Ids): void {
    const start = this.#reserve(bytes.length);
    this.#bytes.set(bytes, start);
    for (let id = 1; id <= length; id++) this.#bounds[this.length + id] = start + bounds[id];
    this.length += length;
  }

  finish(): Ids {
    return new Ids(this.#bytes, this.#bounds.subarray(0, this.length + 1));
  }

  /** Gives where the next id starts, with this much room after it. */
  #reserve(room: number): number {
    const start = this.#bounds[this.length];
    if (start + room > this.#bytes.length) {
      const larger = Buffer.allocUnsafe(2 * (start + room));
      this.#bytes.copy(larger, 0, 0, start);
      this.#bytes = larger;
    }
    return start;
  }
}

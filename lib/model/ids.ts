/**
 * Clients' ids, end to end as UTF-8. Making a million strings, and carrying them through every garbage collection,
 * takes longer than planning for a million clients. So an id becomes a string only where something reads it.
 */
import { IdIndex } from "./id-index.ts";
import { LazyList, type List, MANY } from "./list.ts";

const SPACE = 32;
const QUOTE = 34;
const LAST_ASCII = 126;

/** Some of one list's ids, by index. */
export interface IdSelection {
  from: Ids;
  members: ArrayLike<number>;
}

export class Ids implements List<string> {
  readonly length: number;
  readonly bytes: Buffer;
  /** Id n stands from `bounds[n]` up to `bounds[n + 1]`. The first is 0. */
  readonly bounds: Uint32Array;
  #texts: string[] | undefined;
  #index: IdIndex | undefined;

  constructor(bytes: Uint8Array, bounds: Uint32Array) {
    this.length = bounds.length - 1;
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bounds[this.length]);
    this.bounds = bounds;
  }

  static of(texts: List<string>): Ids {
    const writer = new IdWriter(texts.length);
    for (const text of texts) writer.add(text);
    return writer.finish();
  }

  /** End to end. */
  static joined(lists: Ids[]): Ids {
    if (lists.length === 1) return lists[0];
    const everyone = ({ length }: Ids) => new Uint32Array(length).map((_, id) => id);
    return Ids.select(lists.map((from) => ({ from, members: everyone(from) })));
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
    if (this.length >= MANY) return this.#decode(index);
    this.#texts ??= Array.from({ length: this.length }, (_, id) => this.#decode(id));
    return this.#texts[index];
  }

  isFilled(index: number): boolean {
    return this.bounds[index + 1] > this.bounds[index];
  }

  /** Made when it is first asked for. */
  get index(): IdIndex {
    this.#index ??= new IdIndex(this);
    return this.#index;
  }

  /** Those at these indices, or else all. */
  pick(members: ArrayLike<number> = Uint32Array.from(this.keys())): List<string> {
    return this.length < MANY
      ? Array.from(members, (member) => this.at(member))
      : new PickedIds(this, members);
  }

  /** For each of the texts, its index here, or -1. */
  indicesOf(texts: List<string>): number[] {
    if (texts instanceof PickedIds && texts.from === this) return Array.from(texts.members);
    return Array.from(texts, (text) => this.index.find(text));
  }

  /** The first `count`, with no copy. */
  first(count: number): Ids {
    return count < this.length ? new Ids(this.bytes, this.bounds.subarray(0, count + 1)) : this;
  }

  *keys(): Iterable<number> {
    for (let index = 0; index < this.length; index++) yield index;
  }

  *[Symbol.iterator](): Iterator<string> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }

  #decode(index: number): string {
    return this.bytes.toString("utf8", this.bounds[index], this.bounds[index + 1]);
  }
}

export class PickedIds extends LazyList<string> implements IdSelection {
  readonly from: Ids;
  readonly members: ArrayLike<number>;

  constructor(from: Ids, members: ArrayLike<number>) {
    super(members.length, (index) => from.at(members[index]));
    this.from = from;
    this.members = members;
  }
}

/** Gathers ids, or other short texts. Only `add` may go past the number that was expected. */
export class IdWriter {
  length = 0;
  #bytes: Buffer;
  #bounds: Uint32Array;

  constructor(expected: number, bytes = 12 * expected) {
    // Pages that are never written take no memory.
    this.#bytes = Buffer.allocUnsafe(bytes);
    this.#bounds = new Uint32Array(expected + 1);
  }

  get byteLength(): number {
    return this.#bounds[this.length];
  }

  /** Returns its index. */
  add(text: string): number {
    if (this.length + 1 === this.#bounds.length) {
      const longer = new Uint32Array(2 * this.#bounds.length);
      longer.set(this.#bounds);
      this.#bounds = longer;
    }
    const start = this.#reserve(3 * text.length);
    this.#bounds[++this.length] = start + this.#bytes.write(text, start);
    return this.length - 1;
  }

  /** False for an empty text, and for an index that none has. */
  isFilled(index: number): boolean {
    return index < this.length && this.#bounds[index + 1] > this.#bounds[index];
  }

  protected textAt(index: number): string {
    return this.#bytes.toString("utf8", this.#bounds[index], this.#bounds[index + 1]);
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

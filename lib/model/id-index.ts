/** Finds an id among many, with no string made for any of them. */

/** Id n stands in `bytes` from `bounds[n]` up to `bounds[n + 1]`. */
interface PackedIds {
  length: number;
  bytes: Buffer;
  bounds: Uint32Array;
}

/** It differs from run to run, so that no list of ids is always slow. No result depends on it. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** An open table of indices. The spare bits of a slot hold the rest of the hash, which spares most comparisons of bytes. */
export class IdIndex {
  /** How many ids are the same as an earlier one. */
  readonly repeats: number = 0;
  readonly #ids: PackedIds;
  readonly #bits: number;
  readonly #slots: Int32Array;
  #sought = Buffer.allocUnsafe(256);

  constructor(ids: PackedIds) {
    const { bytes, bounds, length } = ids;
    this.#ids = ids;
    this.#bits = 33 - Math.clz32(length);
    this.#slots = new Int32Array(2 ** this.#bits);
    // In a pass of their own, the table's reads from memory do not wait for each other.
    const hashes = new Int32Array(length);
    for (let id = 0; id < length; id++) hashes[id] = hashOf(bytes, bounds[id], bounds[id + 1]);
    for (let id = 0; id < length; id++) {
      const slot = this.#slotOf(hashes[id], bytes, bounds[id], bounds[id + 1]);
      if (this.#slots[slot] === 0) this.#slots[slot] = (hashes[id] << this.#bits) | (id + 1);
      else this.repeats++;
    }
  }

  /** The index of the first id that is this text, or -1. */
  find(text: string): number {
    if (this.#sought.length < 3 * text.length) this.#sought = Buffer.allocUnsafe(3 * text.length);
    return this.#first(this.#sought, 0, this.#sought.write(text));
  }

  /** The index of the first id that is the same as this one. */
  firstLike(id: number): number {
    const { bytes, bounds } = this.#ids;
    return this.repeats === 0 ? id : this.#first(bytes, bounds[id], bounds[id + 1]);
  }

  #first(bytes: Buffer, start: number, end: number): number {
    const slot = this.#slotOf(hashOf(bytes, start, end), bytes, start, end);
    return (this.#slots[slot] & (this.#slots.length - 1)) - 1;
  }

  /** The slot that has these bytes, or else the empty one where they belong. */
  #slotOf(hash: number, bytes: Buffer, start: number, end: number): number {
    const slots = this.#slots;
    const bits = this.#bits;
    let slot = hash >>> (32 - bits);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const other = slots[slot] ^ (hash << bits);
      if (other >>> bits === 0 && this.#is(other - 1, bytes, start, end)) break;
    }
    return slot;
  }

  #is(id: number, bytes: Buffer, start: number, end: number): boolean {
    const { bytes: own, bounds } = this.#ids;
    const shift = bounds[id] - start;
    if (bounds[id + 1] !== end + shift) return false;
    for (let at = start; at < end; at++) if (bytes[at] !== own[at + shift]) return false;
    return true;
  }
}

/** FNV-1a, with its high bits stirred. */
function hashOf(bytes: Buffer, start: number, end: number): number {
  let hash = SEED;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
}

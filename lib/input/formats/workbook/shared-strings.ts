import type { SharedTexts } from "../row-store.ts";

/** Longer texts are decoded only once, so that a million cells that hold one do not each get a copy. */
const LONG = 100;

/** A workbook's texts, which its cells refer to by number. They are kept as bytes, as there may be tens of millions. */
export class SharedStrings implements SharedTexts {
  #bytes = Buffer.allocUnsafe(4096);
  #ends = new Uint32Array(256);
  #count = 0;
  readonly #long = new Map<number, string>();

  /** Returns its number. */
  add(text: string): number {
    const start = this.#ends[this.#count];
    const room = start + 3 * text.length;
    const bytes = this.#bytes;
    if (room > bytes.length) {
      this.#bytes = Buffer.allocUnsafe(2 * room);
      bytes.copy(this.#bytes, 0, 0, start);
    }
    if (this.#count + 1 === this.#ends.length) {
      const ends = new Uint32Array(2 * this.#ends.length);
      ends.set(this.#ends);
      this.#ends = ends;
    }
    this.#ends[++this.#count] = start + this.#bytes.write(text, start);
    return this.#count - 1;
  }

  /** False for a blank, and for a number that no text has. */
  isFilled(index: number): boolean {
    return index < this.#count && this.#ends[index + 1] > this.#ends[index];
  }

  at(index: number): string {
    const [start, end] = [this.#ends[index], this.#ends[index + 1]];
    const text = (end - start > LONG && this.#long.get(index)) || this.#bytes.toString("utf8", start, end);
    if (end - start > LONG) this.#long.set(index, text);
    return text;
  }
}

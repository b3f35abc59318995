/** Text and numbers written straight to bytes. For millions of rows, that is several times as fast as joining strings. */
import { BLOCK_BYTES } from "../model/bytes.ts";

const FIRST_CHUNK = 1024;
const BILLION = 1e9;
const ENCODER = new TextEncoder();
const [MINUS, POINT, ZERO] = ENCODER.encode("-.0");

export class Writer {
  /** The chunks that are filled, for the caller to take. */
  readonly full: Uint8Array[] = [];
  #chunk = new Uint8Array(FIRST_CHUNK);
  #end = 0;

  text(text: string): void {
    this.#reserve(3 * text.length);
    const start = this.#end;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > 127) {
        this.#end = start + ENCODER.encodeInto(text, this.#chunk.subarray(start)).written;
        return;
      }
      this.#chunk[this.#end++] = code;
    }
  }

  /** Writes what `String` would. A decimal of up to 15 digits is the shortest that gives its double. */
  number(value: number): void {
    const size = Math.abs(value);
    const billionths = Math.round(size * BILLION);
    if (!(size >= 1e-6 && size < 1e6 && billionths / BILLION === size)) {
      this.text(String(value));
      return;
    }
    this.#reserve(17);
    if (value < 0) this.#chunk[this.#end++] = MINUS;
    const whole = Math.floor(size);
    let digits = 1;
    for (let limit = 10; limit <= whole; limit *= 10) digits++;
    this.#digits(whole, digits);
    const fraction = billionths - whole * BILLION;
    if (fraction === 0) return;
    this.#chunk[this.#end++] = POINT;
    this.#digits(fraction, 9);
    while (this.#chunk[this.#end - 1] === ZERO) this.#end--;
  }

  /** Ends the writing, and gives the chunks that have not been taken. */
  finish(): Uint8Array[] {
    return [...this.full, this.#chunk.subarray(0, this.#end)];
  }

  #digits(integer: number, count: number): void {
    let rest = integer | 0;
    for (let place = this.#end + count - 1; place >= this.#end; place--) {
      this.#chunk[place] = ZERO + (rest % 10);
      rest = (rest / 10) | 0;
    }
    this.#end += count;
  }

  #reserve(bytes: number): void {
    if (this.#end + bytes <= this.#chunk.length) return;
    this.full.push(this.#chunk.subarray(0, this.#end));
    this.#chunk = new Uint8Array(Math.max(bytes, Math.min(4 * this.#chunk.length, BLOCK_BYTES)));
    this.#end = 0;
  }
}

import { IdWriter } from "../../../model/ids.ts";
import type { SharedTexts } from "../row-store.ts";

/** Longer texts are decoded only once, so that a million cells that hold one do not each get a copy. */
const LONG = 100;

/** A workbook's texts, which its cells refer to by number. They are kept as bytes, as there may be tens of millions. */
export class SharedStrings extends IdWriter implements SharedTexts {
  readonly #long = new Map<number, string>();

  at(index: number): string {
    const text = this.#long.get(index) ?? this.textAt(index);
    if (text.length > LONG) this.#long.set(index, text);
    return text;
  }
}

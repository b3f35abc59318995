/** Numbers in words and figures, for messages, reports and the browser alike. The reader's locale plays no part. */
import { tidied } from "./sum.ts";

/** Up to 12 digits, in groups of three. `Intl` would add a fifth to the time of a small solve, just to load. */
export function figure(value: number): string {
  // Millions of clients may each have a distance in their reason.
  if (Number.isInteger(value) && value >= 0 && value < 1e12)
    return value < 1000
      ? String(value)
      : `${figure(Math.floor(value / 1000))},${String(1000 + (value % 1000)).slice(1)}`;
  const digits = String(tidied(value));
  return digits.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** Two figures that a sentence compares, to `decimals` places, or to as many more as it takes to tell them apart. */
export function figuresApart(a: number, b: number, decimals: number): [string, string] {
  let places = decimals;
  while (places < 9 && a.toFixed(places) === b.toFixed(places)) places++;
  return [figure(Number(a.toFixed(places))), figure(Number(b.toFixed(places)))];
}

/** A bound from above, rounded up to hundredths, or to three digits where it is small. */
export function upperBound(value: number): string {
  const scale = 10 ** Math.max(2, 2 - Math.floor(Math.log10(value || 1)));
  return figure(Math.ceil(tidied(value * scale)) / scale);
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** What a site covers, and with what. */
export function nouns(rectangles?: boolean): { beam: string; client: string } {
  return rectangles ? { beam: "rectangle", client: "point" } : { beam: "beam", client: "client" };
}

export function capitalized(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** An amount of money. One with a fraction has at least two decimals. */
export function price(amount: number): string {
  return figure(amount).replace(/\.\d$/, "$&0");
}

/** Rounded down, so that 100% means all. */
export function percent(part: number, whole: number): string {
  return `${whole > 0 ? Math.floor((1000 * part) / whole + 1e-9) / 10 : 100}%`;
}

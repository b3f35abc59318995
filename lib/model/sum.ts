export function sum(values: Iterable<number>): number;
export function sum<Item>(items: Iterable<Item>, valueIn: (item: Item) => number): number;
export function sum<Item>(items: Iterable<Item>, valueIn: (item: Item) => number = Number): number {
  let total = 0;
  for (const item of items) total += valueIn(item);
  return total;
}

/** To 12 digits, which takes the dust of floating point off a sum of decimals. */
export function tidied(total: number): number {
  return Number(total.toPrecision(12));
}

/** The greatest, of whole numbers. Any sum of their multiples is a multiple of it. */
export function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

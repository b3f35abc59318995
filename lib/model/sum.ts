export function sum(values: readonly number[]): number;
export function sum<Item>(items: readonly Item[], valueIn: (item: Item) => number): number;
export function sum<Item>(items: readonly Item[], valueIn: (item: Item) => number = Number): number {
  return items.reduce((total, item) => total + valueIn(item), 0);
}

/** To 12 digits, which takes the dust of floating point off a sum of decimals. */
export function tidied(total: number): number {
  return Number(total.toPrecision(12));
}

/** The greatest, of whole numbers. Any sum of their multiples is a multiple of it. */
export function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

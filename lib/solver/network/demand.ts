/** Sums of demands, and their comparison. */

export function sumOf<Item>(items: readonly Item[], value: (item: Item, index: number) => number): number {
  return items.reduce((sum, item, index) => sum + value(item, index), 0);
}

/** Sums of demands differ in their last digits with their order. */
export function isMore(demand: number, other: number): boolean {
  return demand > other + 1e-10 * Math.abs(other);
}

export function sum(values: readonly number[]): number;
export function sum<Item>(items: readonly Item[], valueIn: (item: Item) => number): number;
export function sum<Item>(items: readonly Item[], valueIn: (item: Item) => number = Number): number {
  return items.reduce((total, item) => total + valueIn(item), 0);
}

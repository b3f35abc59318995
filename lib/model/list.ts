/**
 * A list with an item for each client may have millions, which as objects would take most of a function's memory. So a
 * long list makes each item as it is read, and keeps none. A short one is an array.
 */

/** All that may be asked of either kind. */
export interface List<Item> extends Iterable<Item> {
  readonly length: number;
  at(index: number): Item | undefined;
}

/** The same type with an array for every list. */
export type Plain<Value> = Value extends string | number | boolean | undefined
  ? Value
  : Value extends unknown[]
    ? { [Key in keyof Value]: Plain<Value[Key]> }
    : Value extends List<infer Item>
      ? Plain<Item>[]
      : { [Key in keyof Value]: Plain<Value[Key]> };

/** Fewer cost little, and an array is easier to look at. */
export const MANY = 50_000;

export class LazyList<Item> implements List<Item> {
  readonly length: number;
  readonly at: (index: number) => Item;

  constructor(length: number, at: (index: number) => Item) {
    this.length = length;
    this.at = at;
  }

  *[Symbol.iterator](): Iterator<Item> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }

  toJSON(): Item[] {
    return [...this];
  }
}

export function listOf<Item>(length: number, at: (index: number) => Item): List<Item> {
  if (length >= MANY) return new LazyList(length, at);
  const items: Item[] = [];
  for (let index = 0; index < length; index++) items.push(at(index));
  return items;
}

/** What comes of a lazy list is lazy too, however short, since there may be thousands of them. */
export function mapped<Item, Other>(list: List<Item>, change: (item: Item) => Other): List<Other> {
  const at = (index: number): Other => change(list.at(index) as Item);
  return list instanceof LazyList ? new LazyList(list.length, at) : listOf(list.length, at);
}

/** The items at these indices. */
export function picked<Item>(list: List<Item>, indices: number[]): List<Item> {
  const at = (index: number): Item => list.at(indices[index]) as Item;
  return list instanceof LazyList ? new LazyList(indices.length, at) : listOf(indices.length, at);
}

/** The lists end to end. */
export function joined<Item>(lists: List<Item>[]): List<Item> {
  const starts = [0];
  for (const [place, { length }] of lists.entries()) starts.push(starts[place] + length);
  let place = 0;
  return listOf(starts[lists.length], (index) => {
    // Lists are mostly read in order, so the search starts where the last one ended.
    while (index < starts[place]) place--;
    while (index >= starts[place + 1]) place++;
    return lists[place].at(index - starts[place]) as Item;
  });
}

/** At most `most` of the items that pass the test. */
export function firstOf<Item>(
  items: Iterable<Item>,
  most: number,
  test = (_: Item): unknown => true,
): Item[] {
  const found: Item[] = [];
  for (const item of items) {
    if (found.length === most) break;
    if (test(item)) found.push(item);
  }
  return found;
}

/** The first few of a list as a message names them, and how many more there are. */
export function some(items: List<string>, shown = 3): string {
  const rest = items.length - shown;
  return firstOf(items, shown).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** The indices under `length` that pass the test, rising. */
export function indicesWhere(length: number, test: (index: number) => unknown): number[] {
  const found: number[] = [];
  for (let index = 0; index < length; index++) if (test(index)) found.push(index);
  return found;
}

export function plain<Value>(value: Value): Plain<Value> {
  if (typeof value !== "object" || value === null) return value as Plain<Value>;
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, plain) as Plain<Value>;
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, plain(member)]),
  ) as Plain<Value>;
}

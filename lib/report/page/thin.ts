/** At most `most` items, taken at even steps. */
export function thin<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, step) => items[Math.floor((step * items.length) / most)]);
}

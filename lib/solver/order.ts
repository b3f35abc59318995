const INSERTION_LIMIT = 24;

export interface Ordering {
  sorted: Float64Array;
  /** Where each sorted value stood in the input. Equal values keep their input order. */
  order: Int32Array;
}

/**
 * A stable bucket sort of finite numbers. The built-in sort can carry indices only through a comparator,
 * which is about five times as slow and would then be most of a large solve. A caller that has room for
 * the sorted values passes it as `sorted`, which must be as long as `values` and apart from it.
 */
export function sortWithOrder(values: Float64Array, sorted = new Float64Array(values.length)): Ordering {
  const ordering = { sorted, order: new Int32Array(values.length) };
  sorted.set(values);
  for (let i = 0; i < values.length; i++) ordering.order[i] = i;

  const crowded: number[] = [];
  // The input itself serves as the first pass's copy, which is the only large one.
  if (values.length > INSERTION_LIMIT) distribute(ordering, 0, values, undefined, crowded);
  while (crowded.length > 0) {
    const end = crowded.pop() as number;
    const start = crowded.pop() as number;
    distribute(ordering, start, ordering.sorted.slice(start, end), ordering.order.slice(start, end), crowded);
  }
  insertionSort(ordering);
  return ordering;
}

/** The indices by rising key, and in their given order where keys tie. */
export function sortedBy(indices: readonly number[], keyOf: (index: number) => number): number[] {
  const keys = new Float64Array(indices.length);
  for (let place = 0; place < keys.length; place++) keys[place] = keyOf(indices[place]);
  const { order } = sortWithOrder(keys);
  return indices.map((_, rank) => indices[order[rank]]);
}

/** Spreads the copy of a range over evenly spaced buckets, and notes the bounds of those that need spreading again. */
function distribute(
  { sorted, order }: Ordering,
  start: number,
  values: Float64Array,
  indices: Int32Array | undefined,
  crowded: number[],
): void {
  let least = values[0];
  let most = values[0];
  for (let i = 1; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  const spread = most - least;
  if (spread === 0 || spread === Infinity) return;

  // Few enough buckets for their write positions to stay in cache.
  const top = Math.min(values.length >> 1, 2048);
  const cursors = new Int32Array(top + 1);
  for (let i = 0; i < values.length; i++) cursors[(((values[i] - least) / spread) * top) | 0]++;
  for (let bucket = 0, position = start; bucket <= top; bucket++) {
    const size = cursors[bucket];
    if (size > INSERTION_LIMIT) crowded.push(position, position + size);
    cursors[bucket] = position;
    position += size;
  }
  for (let i = 0; i < values.length; i++) {
    const position = cursors[(((values[i] - least) / spread) * top) | 0]++;
    sorted[position] = values[i];
    order[position] = indices ? indices[i] : i;
  }
}

function insertionSort({ sorted, order }: Ordering): void {
  for (let i = 1; i < sorted.length; i++) {
    const value = sorted[i];
    const index = order[i];
    let hole = i;
    for (; hole > 0 && sorted[hole - 1] > value; hole--) {
      sorted[hole] = sorted[hole - 1];
      order[hole] = order[hole - 1];
    }
    sorted[hole] = value;
    order[hole] = index;
  }
}

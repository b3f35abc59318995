const INSERTION_LIMIT = 24;
/** Few enough for their write positions to stay in cache. */
const MOST_BUCKETS = 2048;

export interface Ordering {
  sorted: Float64Array;
  /** Where each sorted value stood in the input. Equal values keep their input order. */
  order: Int32Array;
}

/**
 * A stable bucket sort of finite numbers. The built-in sort can carry indices only through a comparator,
 * which is about five times as slow and would then be most of a large solve.
 */
export function sortWithOrder(values: Float64Array): Ordering {
  const sorted = new Float64Array(values.length);
  const ordering = { sorted, order: new Int32Array(values.length) };
  const crowded: number[] = [];
  const cursors = new Int32Array(Math.min(values.length >> 1, MOST_BUCKETS) + 1);
  // The input itself serves as the first pass's copy, which is the only large one.
  if (!distribute(ordering, 0, values.length, { sorted: values }, cursors, crowded)) {
    sorted.set(values);
    for (let i = 0; i < values.length; i++) ordering.order[i] = i;
  }
  // The later passes share one copy, since memory that is touched for the first time costs more than they do.
  let copy: Ordering | undefined;
  while (crowded.length > 0) {
    const size = crowded.pop() as number;
    const start = crowded.pop() as number;
    if (!copy || copy.order.length < size)
      copy = { sorted: new Float64Array(2 * size), order: new Int32Array(2 * size) };
    for (let i = 0; i < size; i++) {
      copy.sorted[i] = sorted[start + i];
      copy.order[i] = ordering.order[start + i];
    }
    distribute(ordering, start, size, copy, cursors, crowded);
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

/**
 * Spreads the copy of a range over evenly spaced buckets, and notes the start and size of those that need spreading
 * again. Says whether it did, which it does not for a few values or for equal ones.
 */
function distribute(
  { sorted, order }: Ordering,
  start: number,
  size: number,
  { sorted: values, order: indices }: { sorted: Float64Array; order?: Int32Array },
  cursors: Int32Array,
  crowded: number[],
): boolean {
  if (size <= INSERTION_LIMIT) return false;
  let least = values[0];
  let most = values[0];
  for (let i = 1; i < size; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  const spread = most - least;
  if (spread === 0 || spread === Infinity) return false;

  const top = Math.min(size >> 1, MOST_BUCKETS);
  cursors.fill(0, 0, top + 1);
  for (let i = 0; i < size; i++) cursors[(((values[i] - least) / spread) * top) | 0]++;
  for (let bucket = 0, position = start; bucket <= top; bucket++) {
    const count = cursors[bucket];
    if (count > INSERTION_LIMIT) crowded.push(position, count);
    cursors[bucket] = position;
    position += count;
  }
  for (let i = 0; i < size; i++) {
    const position = cursors[(((values[i] - least) / spread) * top) | 0]++;
    sorted[position] = values[i];
    order[position] = indices ? indices[i] : i;
  }
  return true;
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

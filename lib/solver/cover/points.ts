import { sortWithOrder } from "../order.ts";

/**
 * The one problem under rectangles and antennas alike. Each point has a position `x` and a tolerance `w`,
 * the widest beam that still reaches it. A group fits one beam when its span is at most its least `w`.
 * A point is *tall* for a beam of width t when `w < t`: that beam passes it without covering it.
 */
export interface Points {
  /** How many distinct positions there are. */
  size: number;
  /** Absent on a line. */
  period?: number;
  /** Rising. */
  x: Float64Array;
  w: Float64Array;
  /** The inputs by rising position. Each is its index, or the complement `~index` if it rides with the one before. */
  inputs: Int32Array;
}

/** As a search takes them. On a circle both columns hold two turns, so that any stretch is a plain range of indices. */
export interface Unrolled extends Points {
  isUnrolled: true;
}

/** Sorts the input. Of those that share a position only the least `w` matters, and the others ride with it. */
export function preparePoints(positions: Float64Array, tolerances: Float64Array, period?: number): Points {
  const { sorted: x, order } = sortWithOrder(positions);
  const w = new Float64Array(x.length);
  // A loop of its own, so that the processor can wait for many of these scattered reads at once.
  for (let rank = 0; rank < order.length; rank++) w[rank] = tolerances[order[rank]];
  let size = 0;
  for (let rank = 0; rank < order.length; rank++) {
    // Finite, so that every point is tall for a beam of infinite width.
    const tolerance = Math.min(w[rank], Number.MAX_VALUE);
    if (size === 0 || x[rank] !== x[size - 1]) {
      x[size] = x[rank];
      w[size++] = tolerance;
    } else {
      w[size - 1] = Math.min(w[size - 1], tolerance);
      order[rank] = ~order[rank];
    }
  }
  return { size, period, x: x.subarray(0, size), w: w.subarray(0, size), inputs: order };
}

export function unrolled(points: Points): Unrolled {
  const { size, period } = points;
  if (period === undefined || points.x.length > size) return { ...points, isUnrolled: true };
  const [x, w] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  for (let point = 0; point < 2 * size; point++) x[point] = positionOf(points, point);
  w.set(points.w);
  w.set(points.w, size);
  return { ...points, x, w, isUnrolled: true };
}

/** Of a point in the first turn or the second. */
export function positionOf({ size, x, period = 0 }: Points, point: number): number {
  return point < size ? x[point] : x[point - size] + period;
}

/** The last point that a beam starting at `first` could ever include: the line's end, or a turn less one. */
export function horizon(points: Points, first: number): number {
  return (points.period === undefined ? 0 : first) + points.size - 1;
}

/** The last point of `first..last` that is within `width` of `first`. */
export function lastWithin(x: Float64Array, first: number, last: number, width: number): number {
  let low = first;
  let high = last;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (x[middle] - x[first] <= width) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** For each point, how many further points one beam that starts there can cover with nothing nested in it. */
export function loneReaches(points: Unrolled): Int32Array {
  const { size, x, w } = points;
  const reaches = new Int32Array(size);
  // A queue of the current beam's points by rising tolerance, so that its head holds the least.
  const rising = new Int32Array(x.length);
  let head = 0;
  let tail = 0;
  for (let first = 0, next = 0; first < size; first++) {
    if (head < tail && rising[head] < first) head++;
    for (const end = horizon(points, first); next <= end; next++) {
      const span = x[next] - x[first];
      if (span > w[next] || (head < tail && span > w[rising[head]])) break;
      while (head < tail && w[rising[tail - 1]] >= w[next]) tail--;
      rising[tail++] = next;
    }
    reaches[first] = next - 1 - first;
  }
  return reaches;
}

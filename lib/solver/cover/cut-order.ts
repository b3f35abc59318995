import { lastWithin, type Unrolled } from "./points.ts";

/** What a try's chain costs, and what any list does, where the list of a cut that reaches a whole turn costs 1 more. */
const CHAIN_COST = 0.02;
const LIST_COST = 0.08;

/**
 * A circle's cuts, in the order in which they are tried. The outermost beam over the tallest point, the *pin*,
 * starts at a point that is within its own tolerance of it, so only those are cuts. Each is known by its *place*:
 * how many points before the pin it is.
 */
export class CutOrder {
  /** One more than the last cut's place. */
  readonly end: number;
  private readonly points: Unrolled;
  private readonly pin: number;

  constructor(points: Unrolled) {
    const { size, w } = points;
    this.points = points;
    this.pin = size;
    for (let point = size; point < 2 * size; point++) if (w[point] < w[this.pin]) this.pin = point;
    this.end = size;
    while (!this.isCut(this.end - 1)) this.end--;
  }

  /** Visits the cuts at places `[start, end)`. Each visit says how many places to move on. */
  walk([start, end]: [number, number], visit: (cut: number, place: number) => number): void {
    for (let place = start; place < end; ) {
      place += this.isCut(place) ? visit((this.pin - place) % this.points.size, place) : 1;
    }
  }

  /**
   * The work expected before each place, in no particular unit. A try rules out the cuts within about one beam
   * before it, and most of its cost is the cut's own list, which grows with the square of the cut's reach.
   */
  expectedWork(beams: number, hasList: (cut: number) => boolean): Float64Array {
    const { size, x, w } = this.points;
    const before = new Float64Array(this.end + 1);
    this.walk([0, this.end], (cut, place) => {
      const reach = (lastWithin(x, cut, cut + size - 1, w[cut]) - cut) / size;
      before[place + 1] = CHAIN_COST + (hasList(cut) ? 0 : LIST_COST + reach * reach);
      return Math.ceil(size / beams);
    });
    for (let place = 1; place <= this.end; place++) before[place] += before[place - 1];
    return before;
  }

  private isCut(place: number): boolean {
    const { x, w } = this.points;
    return x[this.pin] - x[this.pin - place] <= w[this.pin - place];
  }
}

/** The places of one of several ranges that follow each other, and that each expect the same work. */
export function placesOf(
  before: Float64Array,
  { index, of }: { index: number; of: number },
): [number, number] {
  const end = before.length - 1;
  const startOf = (shard: number): number =>
    shard === of ? end : before.findIndex((work) => work >= (before[end] * shard) / of);
  return [startOf(index), startOf(index + 1)];
}

import type { Mast, Model } from "../core/problem.ts";
import type { WorkLimit } from "../core/work-limit.ts";
import { MinTree } from "../cover/min-tree.ts";
import { lastWithin, loneReaches, type Unrolled } from "../cover/points.ts";
import { roomAround, type Sector, sectorsNear, TOUCH } from "../limits/widths.ts";

/** A search that follows only this many rows at each count is too quick to need stopping. */
export const QUICK_BREADTH = 8;
const WORK_PER_ROOM = 40;

export interface TilingProblem {
  mast: Mast;
  /** Rising, and each with a bearing. They are the inputs of the points. */
  links: number[];
  points: Unrolled;
  /** Degrees between a beam's points and its edges. */
  margin: number;
  /** Beams that are there in any case. */
  standing: Sector[];
  limit: number;
}

/** A beam over the points `first..last`. */
interface Tile extends Sector {
  first: number;
  last: number;
}

interface Shape extends Model {
  /** It may also be wider, as far as its points' tolerances allow. */
  grows: boolean;
  /** Negative at the points that it cannot serve. */
  reach: MinTree;
}

interface Laid extends Tile {
  before?: Laid;
  /** The beam that its row began with, which the last ones come round to meet. */
  opening?: Laid;
}

/** Lays beams one after another from a cut, each as far anticlockwise as it goes. */
export class Rows {
  private readonly problem: TilingProblem;
  private readonly work: WorkLimit;
  private readonly loneReach: Int32Array;
  private readonly shapes: Shape[];
  /** The load of all points before each, over two turns. */
  private readonly loadBefore: Float64Array;

  constructor(problem: TilingProblem, work: WorkLimit) {
    const { mast, links, points } = problem;
    this.problem = problem;
    this.work = work;
    this.loneReach = loneReaches(points);
    const byPoint = (column: Float64Array, add: (total: number, value: number) => number): Float64Array => {
      const totals = new Float64Array(points.size);
      for (let input = 0, point = -1; input < links.length; input++) {
        if (mast.bearings[links[input]] !== mast.bearings[links[input - 1]]) point++;
        totals[point] = add(totals[point], column[links[input]]);
      }
      return points.x.map((_, point) => totals[point % points.size]);
    };
    const models = mast.offered.map((model) => mast.models[model]);
    this.shapes = models.map((model) => ({
      ...model,
      grows: model.margin !== undefined,
      reach: new MinTree(byPoint(model.after, Math.min)),
    }));
    const loads = byPoint(models[0].loads, (total, load) => total + load);
    this.loadBefore = new Float64Array(points.x.length + 1);
    for (let point = 0; point < points.x.length; point++)
      this.loadBefore[point + 1] = this.loadBefore[point] + loads[point];
  }

  /** The shortest row found, if it has at most `most` beams. Getting further is not always better here. */
  from(cut: number, most: number, breadth: number): Tile[] | undefined {
    const { points, limit } = this.problem;
    const last = cut + points.size - 1;
    /** For each last point, how early the latest beams of any row so far end. */
    const leastEnds = new Map<number, number>();
    let rows: (Laid | undefined)[] = [undefined];
    for (let count = 1; count <= most && rows.length > 0; count++) {
      const longer = new Map<number, Laid>();
      for (const row of rows) {
        if (breadth > QUICK_BREADTH && this.work.exhausted) return undefined;
        for (const beam of this.beamsAfter(row, cut, breadth)) {
          const ends = latestOf(beam, limit).reduce((total, { end }) => total + end, 0);
          if (ends >= (leastEnds.get(beam.last) ?? Infinity)) continue;
          // The first beams are fewer than the limit, and their sums do not compare with later ones.
          if (count >= limit) leastEnds.set(beam.last, ends);
          if (count >= limit || !longer.has(beam.last)) longer.set(beam.last, beam);
        }
      }
      const whole = longer.get(last);
      if (whole) return latestOf(whole, count).reverse();
      rows = [...longer.values()].sort((a, b) => b.last - a.last).slice(0, breadth);
    }
    return undefined;
  }

  /** The beams that could follow a row, at most `breadth` of each shape. */
  private beamsAfter(before: Laid | undefined, cut: number, breadth: number): Laid[] {
    const { points, margin, limit } = this.problem;
    const { size, x } = points;
    const first = before ? before.last + 1 : cut;
    const room = this.roomFor(before, cut, first);
    const latest = x[first] - margin;
    const beams: Laid[] = [];
    if (room.start > latest + TOUCH) return beams;
    for (const shape of this.shapes) {
      const most = beams.length + breadth;
      let last = this.lastFor(shape, first, cut + size - 1, room.end);
      for (; last >= first && beams.length < most; last--) {
        this.work.spend(2);
        const width = shape.grows ? Math.max(shape.width, x[last] + margin - latest) : shape.width;
        const start = Math.min(latest, Math.max(room.start, x[last] + margin - width));
        const end = start + width;
        const leavesRoom = limit > 1 || end <= x[last + 1] - margin + TOUCH;
        if (leavesRoom && end <= room.end + TOUCH && width < 360)
          beams.push({ first, last, start, end, before, opening: before?.opening ?? before });
        // With fewer points it would stand just where it does.
        if (start <= room.start && width === shape.width) break;
      }
    }
    return beams;
  }

  private roomFor(before: Laid | undefined, cut: number, first: number): Sector {
    const { points, margin, standing, limit } = this.problem;
    const { size, x } = points;
    const laid = before ? latestOf(before, 2 * limit) : [];
    if (before?.opening && !laid.includes(before.opening)) laid.push(before.opening);
    const others = sectorsNear([...standing, ...laid], { start: x[first] - 360, end: x[first] + 360 });
    this.work.spend(WORK_PER_ROOM + 4 * others.length);
    const room = roomAround({ start: x[first], end: x[first] }, others, limit);
    const opensAtWall = !before && limit === 1 && standing.length === 0;
    return opensAtWall ? { ...room, start: x[cut + size - 1] - 360 + margin } : room;
  }

  /** The last point that a beam of this shape could serve with `first`; `first - 1` if it cannot serve that one. */
  private lastFor(
    { width, grows, reach, capacity }: Shape,
    first: number,
    end: number,
    edge: number,
  ): number {
    const { points, margin } = this.problem;
    const { size, x } = points;
    const span = Math.min(edge - margin - x[first] + TOUCH, grows ? 360 : width * (1 + 1e-9) - 2 * margin);
    const inRange = Math.min(end, first + this.loneReach[first % size], reach.firstBelow(first, 0) - 1);
    if (span < 0 || inRange < first) return first - 1;
    return lastWithin(this.loadBefore, first, lastWithin(x, first, inRange, span) + 1, capacity) - 1;
  }
}

/** Up to `count` of a row's beams, from its last backwards. */
function latestOf(row: Laid, count: number): Laid[] {
  const beams: Laid[] = [];
  for (let beam: Laid | undefined = row; beam && beams.length < count; beam = beam.before) beams.push(beam);
  return beams;
}

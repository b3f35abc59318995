/** The oracle for the solvers. It tries every set of intervals, and assumes nothing about how they nest. */
import fc from "fast-check";

export interface Case {
  x: number[];
  w: number[];
  period?: number;
}

export const LIMITS = [1, 2, 3, Infinity];

export function leastByExhaustion({ x, w, period }: Case, maxOverlap) {
  const along = (from, to) => (to >= from ? to - from : period === undefined ? Infinity : to - from + period);
  const positions = [...new Set(x)];
  const intervals = positions.flatMap((left) =>
    positions
      .filter((right) => along(left, right) < Infinity)
      .map((right) => {
        const width = along(left, right);
        const over = [...x.keys()].filter((point) => along(left, x[point]) <= width);
        return {
          over,
          serves: over.filter((point) => width <= w[point]).reduce((set, point) => set | (1 << point), 0),
        };
      }),
  );
  const depths = x.map(() => 0);
  const completes = (served, beams) => {
    const point = x.findIndex((_, index) => !(served & (1 << index)));
    if (point < 0) return true;
    if (beams === 0) return false;
    return intervals.some(({ over, serves }) => {
      if (!(serves & (1 << point)) || over.some((index) => depths[index] === maxOverlap)) return false;
      for (const index of over) depths[index]++;
      const done = completes(served | serves, beams - 1);
      for (const index of over) depths[index]--;
      return done;
    });
  };
  let beams = 0;
  while (!completes(0, beams)) beams++;
  return beams;
}

/** Why these groups are no cover of the case, if they are not. */
export function faultOf({ x, w, period = 0 }: Case, groups, maxOverlap) {
  const along = (from, to) => (to >= from ? to - from : period ? to - from + period : Infinity);
  const members = groups.flatMap((group) => group.members).sort((a, b) => a - b);
  if (members.join() !== [...x.keys()].join()) return "not every point is served once";
  for (const { members, arc } of groups) {
    const width = along(arc[0], arc[1]);
    if (!arc.every((end) => members.some((point) => x[point] === end)))
      return "an arc does not end on its points";
    if (members.some((point) => along(arc[0], x[point]) > width || width > w[point]))
      return "a point is not covered";
  }
  const over = (position) =>
    groups.filter(({ arc }) => along(arc[0], position) <= along(arc[0], arc[1])).length;
  return x.some((position) => over(position) > maxOverlap) ? "the overlap limit is broken" : undefined;
}

const between = (min, max) => fc.integer({ min, max });

function caseOf(pairs, period): Case {
  return {
    x: pairs.map(([x]) => (period ? ((x % period) + period) % period : x)),
    w: pairs.map(([, w]) => w),
    period,
  };
}

/** Small whole numbers, so that ties, exact fits and beams of a full turn are common. */
export const scattered = (onCircle, most = 8) =>
  fc
    .tuple(
      between(4, 3 * most),
      fc.array(fc.tuple(between(0, 3 * most), fc.oneof(between(0, 4), between(0, 4 * most))), {
        maxLength: most,
        size: "max",
      }),
    )
    .map(([period, pairs]) => caseOf(pairs, onCircle ? period : undefined));

/** Pairs of points round one another, each about fitting a beam that is too wide for those inside. */
export const nested = (onCircle) =>
  fc
    .tuple(
      fc.array(fc.tuple(between(1, 4), between(1, 4), fc.constantFrom(0, 0, 0, 1, 2, -1)), {
        minLength: 2,
        maxLength: 3,
      }),
      fc.array(fc.tuple(between(-40, 40), between(0, 60)), { maxLength: 1 }),
      between(-30, 30),
      between(1, 200),
    )
    .map(([rings, strays, centre, spare]) => {
      const pairs = [[centre, 0], ...strays];
      let [left, right] = [centre, centre];
      for (const [before, after, slack] of rings) {
        const inner = right - left;
        [left, right] = [left - inner - before, right + inner + after];
        pairs.push([left, right - left + slack], [right, right - left + slack]);
      }
      return caseOf(pairs, onCircle ? right - left + spare : undefined);
    });

/** The covering problem as HiGHS would fairly be given it: one column for each maximal beam, and no others. */

import { horizon, type Unrolled } from "../lib/solver/cover/points.ts";
import type { BinaryProgram, Constraint } from "../lib/solver/exact/integer-programme.ts";

export function setCoverOf(points: Unrolled): BinaryProgram {
  const { size, x, w, period = Infinity } = points;
  const constraints = Array.from(
    { length: size },
    (): Constraint => ({ terms: [], least: 1, most: Infinity }),
  );
  const columns = new Set<string>();

  /** Whether some point outside the beam could join it. */
  const canGrow = (first: number, span: number, members: number[]): boolean => {
    const least = Math.min(...members.map((point) => w[point]));
    const inside = new Set(members);
    for (let point = 0; point < size; point++) {
      if (inside.has(point)) continue;
      const after = point >= first ? x[point] - x[first] : x[point] + period - x[first];
      const before = point < first ? x[first] - x[point] : x[first] + period - x[point];
      if (Math.min(Math.max(span, after), span + before) <= Math.min(least, w[point])) return true;
    }
    return false;
  };

  for (let first = 0; first < size; first++) {
    for (let last = first; last <= horizon(points, first) && x[last] - x[first] <= w[first]; last++) {
      const span = x[last] - x[first];
      if (span > w[last]) continue;
      const members: number[] = [];
      for (let point = first; point <= last; point++) if (span <= w[point]) members.push(point % size);
      if (canGrow(first, span, members)) continue;
      const key = members.toSorted((a, b) => a - b).join();
      if (columns.has(key)) continue;
      for (const point of members) constraints[point].terms.push([columns.size, 1]);
      columns.add(key);
    }
  }
  return { costs: Array.from(columns, () => 1), constraints };
}

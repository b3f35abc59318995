/** The one order of solutions. Each term counts only where all those before it tie, and less is better. */
import type { Solution } from "./solution.ts";

const TERMS = [
  /** The worth of the clients who are left out. */
  "lost",
  /** 1 unless everyone is served, so that clients of no worth are too, where that can be done. */
  "isPartial",
  /** Money, or where beams are counted, their number. */
  "cost",
  /** The changes from today: beams that are new or turned, and clients who have another mast or beam. */
  "newBeams",
  "moved",
  "out",
  /** Of all links together. */
  "length",
] as const;

export type Term = (typeof TERMS)[number];
export type Score = Record<Term, number>;

export function scoreOf({ problem, beamOf, beams, cost, newBeams, out }: Solution): Score {
  const { worths, formerMasts, formerBeams } = problem;
  let [lost, moved, length] = [0, 0, 0];
  for (let client = 0; client < beamOf.length; client++) {
    const aim = beamOf[client]?.aim;
    if (!aim) lost += worths[client];
    if (formerMasts[client] < 0) continue;
    // A dish that must be turned to another mast counts double.
    moved += aim?.mast !== formerMasts[client] ? 2 : Number(aim.today !== formerBeams[client]);
  }
  for (const { links, mast } of beams) for (const link of links) length += mast.distances[link];
  return { lost, isPartial: Number(out > 0), cost, newBeams, moved, out, length };
}

/** Sums differ in their last digits with their order. */
export function isMore(sum: number, other: number): boolean {
  return sum > other + 1e-10 * Math.abs(other);
}

/** Negative when the first is better, by the terms up to `last`. */
export function compare(score: Score, other: Score, last: Term = "length"): number {
  for (const term of TERMS) {
    const [mine, theirs] = [score[term], other[term]];
    const isTie = term === "cost" ? mine === theirs : !isMore(mine, theirs) && !isMore(theirs, mine);
    if (!isTie) return mine - theirs;
    if (term === last) break;
  }
  return 0;
}

/** The first wins a tie. */
export function bestOf(solutions: Solution[], last?: Term): Solution {
  if (solutions.length === 1) return solutions[0];
  const scores = solutions.map(scoreOf);
  const best = scores.reduce((most, score) => (compare(score, most, last) < 0 ? score : most));
  return solutions[scores.indexOf(best)];
}

/** Of points by rising cost, those that lose less than any cheaper one, and at the end one for everyone, which may add only clients of no worth. */
export function stairsOf<Point extends Pick<Score, "cost" | "lost" | "out">>(points: Point[]): Point[] {
  const stairs: Point[] = [];
  for (const point of points) {
    const last = stairs.at(-1);
    const isBetter = !last || (last.out > 0 && (point.out === 0 || isMore(last.lost, point.lost)));
    if (isBetter) stairs[last?.cost === point.cost ? stairs.length - 1 : stairs.length] = point;
  }
  return stairs;
}

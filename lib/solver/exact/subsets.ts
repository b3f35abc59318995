/**
 * The exact method for a part with a handful of clients, under every limit: dynamic programming over subsets. A set of
 * clients is a bit mask. Each mast has a table of the least cost for every set, and the masts then share the clients out
 * in every way.
 */

import { solutionOf } from "../core/adopt.ts";
import { stairsOf } from "../core/objective.ts";
import { type AimedGroup, type Problem, unitOf } from "../core/problem.ts";
import type { Solution } from "../core/solution.ts";
import { WorkLimit } from "../core/work-limit.ts";
import type { StopRule } from "../cover/cover.ts";
import { joined, MastTable, onlyEmpty, PER_COST, sizeOf } from "./mast-table.ts";

const MOST_CLIENTS = 12;
/** Only a contrived part of up to `SURE` clients comes near the first. Widths or channels may take a larger one past the second. */
const WORK = { sure: 20_000_000_000, larger: 500_000_000 };
const SURE = 9;
/** A client who leaves its mast counts 2, as in the objective. */
const PER_ENTRY = 32;
const MOST_LENGTHS = 2 ** 20;

/** A set that can be served. */
export interface Servable {
  set: number;
  cost: number;
  lost: number;
  out: number;
}

export class Subsets {
  private readonly problem: Problem;
  private readonly unit: number;
  private readonly tables: MastTable[];
  /** Each mast's entries with the objective's later terms below them: clients moved, and then length in so many steps. */
  private readonly keys: Float64Array[];
  private readonly lengths: number;
  /** `totals[m]` has the keys for the masts before m together. */
  private readonly totals: Float64Array[];

  /** Nothing if the part is too large, or the work runs out. */
  static of(problem: Problem, shouldStop: StopRule): Subsets | undefined {
    const { length } = problem.worths;
    if (length > MOST_CLIENTS || shouldStop()) return undefined;
    const work = new WorkLimit(length <= SURE ? WORK.sure : WORK.larger, shouldStop);
    const subsets = new Subsets(problem, work);
    return work.exhausted ? undefined : subsets;
  }

  private constructor(problem: Problem, work: WorkLimit) {
    const { masts, worths, formerMasts } = problem;
    this.problem = problem;
    this.unit = unitOf(problem) || 1;
    this.tables = masts.map((_, mast) => new MastTable(problem, mast, this.unit, work));
    const highest = masts.reduce(
      (most, mast) => Math.max(most, ...mast.models.map(({ cost }) => cost + mast.cost)),
      1,
    );
    const longest = masts.reduce((most, { distances }) => Math.max(most, ...distances), 1);
    // Keys stay whole numbers that a double holds exactly.
    const room = 2 ** 52 / (PER_ENTRY * PER_COST * (highest / this.unit + 1) * (worths.length + 1));
    this.lengths = Math.max(1, Math.min(MOST_LENGTHS, Math.floor(room)));
    this.keys = this.tables.map((table, mast) => {
      const { clients, distances } = masts[mast];
      const tolls = new Float64Array(worths.length);
      for (const [link, client] of clients.entries()) {
        const moved = formerMasts[client] >= 0 && formerMasts[client] !== mast ? 2 : 0;
        tolls[client] =
          moved * this.lengths +
          Math.floor(((this.lengths - 1) * distances[link]) / (longest * worths.length));
      }
      return table.least.map((entry, set) =>
        entry === Infinity
          ? entry
          : tolls.reduce(
              (key, toll, client) => key + ((set >> client) & 1) * toll,
              entry * PER_ENTRY * this.lengths,
            ),
      );
    });
    this.totals = [onlyEmpty(1 << worths.length)];
    for (const [mast, { linked }] of this.tables.entries())
      this.totals.push(joined(this.totals[mast], this.keys[mast], linked));
  }

  /** The least cost of serving the clients that pass the test. */
  costOf(isIn: (client: number) => boolean): number {
    return this.costIn(
      this.problem.worths.reduce((set, _, client) => (isIn(client) ? set | (1 << client) : set), 0),
    );
  }

  /** The best set for each rising budget: each costs more, and is better by the objective, than the one before. */
  staircase(): Servable[] {
    const { worths, formerMasts } = this.problem;
    const all = this.totals[this.tables.length];
    const sumOut = (set: number, value: (client: number) => number): number =>
      worths.reduce((sum, _, client) => ((set >> client) & 1 ? sum : sum + value(client)), 0);
    const sets = [...all.keys()]
      .filter((set) => all[set] < Infinity)
      .map((set) => ({
        set,
        cost: this.costIn(set),
        lost: sumOut(set, (client) => worths[client]),
        out: worths.length - sizeOf(set),
        changes:
          Math.floor(all[set] / this.lengths) + sumOut(set, (client) => (formerMasts[client] < 0 ? 0 : 2)),
      }))
      .sort((a, b) => a.changes - b.changes || a.out - b.out || all[a.set] - all[b.set]);
    return stairsOf(sets);
  }

  /** There is none if the work runs out. */
  solutionFor(set: number): Solution | undefined {
    const { tables, totals, keys } = this;
    const groups: AimedGroup[] = [];
    for (let mast = tables.length - 1, rest = set; mast >= 0; mast--) {
      const { linked } = tables[mast];
      let own = rest & linked;
      while (keys[mast][own] + totals[mast][rest ^ own] !== totals[mast + 1][rest])
        own = (own - 1) & rest & linked;
      const found = tables[mast].cheapest(own);
      if (!found) return undefined;
      groups.push(...found);
      rest ^= own;
    }
    return solutionOf(this.problem, groups);
  }

  private costIn(set: number): number {
    return (
      this.unit * Math.floor(this.totals[this.tables.length][set] / (PER_COST * PER_ENTRY * this.lengths))
    );
  }
}

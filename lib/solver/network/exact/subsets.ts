/**
 * The exact method for a part with a handful of clients, under every limit. A set of clients is a bit mask. Each
 * mast has a table of the least cost for every set, and the masts then share the clients out in every way.
 */
import type { WorkLimit } from "../../work-limit.ts";
import { emptyBin, Layout } from "../layout/layout.ts";
import type { Part } from "../part.ts";
import { costIn, joined, MastTable, onlyEmpty, sizeOf } from "./mast-table.ts";

export const MOST_CLIENTS_FOR_SUBSETS = 12;
/** The method's own limit, which only a contrived part comes near. */
export const SUBSETS_WORK = 2_000_000_000;

export class Subsets {
  private readonly part: Part;
  private readonly masts: MastTable[];
  /** `totals[m]` is the table for the masts before m together. */
  private readonly totals: Float64Array[];
  private readonly all: Float64Array;

  /** It is of no use if the work has run out by the end. */
  constructor(part: Part, work: WorkLimit) {
    this.part = part;
    this.masts = part.masts.map((_, mast) => new MastTable(part, mast, work));
    this.totals = [onlyEmpty(1 << part.clients.length)];
    for (const [mast, { least, linked }] of this.masts.entries()) {
      this.totals.push(joined(this.totals[mast], least, linked));
    }
    this.all = this.totals[this.masts.length];
  }

  setOf(holds: (client: number) => boolean): number {
    return this.part.clients.reduce((set, _, client) => (holds(client) ? set | (1 << client) : set), 0);
  }

  costOf(set: number): number {
    return costIn(this.all[set]);
  }

  /** The sets that can be served, the largest first and then the cheapest. */
  servable(): number[] {
    const { all } = this;
    return [...all.keys()]
      .filter((set) => all[set] < Infinity)
      .sort((a, b) => sizeOf(b) - sizeOf(a) || all[a] - all[b]);
  }

  /** The cheapest for the set, and the one with the fewest beams among those. There is none if the work runs out. */
  layoutOf(set: number): Layout | undefined {
    const { masts, totals } = this;
    const layout = new Layout(this.part);
    for (let mast = masts.length - 1, rest = set; mast >= 0; mast--) {
      const table = masts[mast];
      let own = rest & table.linked;
      while (table.least[own] + totals[mast][rest ^ own] !== totals[mast + 1][rest])
        own = (own - 1) & rest & table.linked;
      const choices = table.cheapest(own);
      if (!choices) return undefined;
      for (const { set, arc, fixed } of choices) {
        layout.fill(fixed ? layout.binFor(fixed) : emptyBin(mast), table.linksIn(set), arc?.[0] ?? 0);
      }
      rest ^= own;
    }
    return layout;
  }
}

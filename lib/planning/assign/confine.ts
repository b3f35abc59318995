/**
 * The network search knows nothing of full widths or of channels, so it may give a mast clients for whom those leave no
 * plan. It then runs again with fewer links. What a mast could build for its own clients, it can build for some of them.
 */
import type { Beam, Mast } from "../../solver/network/problem.ts";

/** Whom a mast may take from other masts. It goes down one whenever it is in trouble. The first may also rehouse. */
const Takes = { whomItWasGiven: 0, whomItServedBefore: 1, nobody: 2 } as const;

export class Confinement<Linked extends Mast> {
  private readonly masts: Linked[];
  /** For each client, the mast that serves it in the plan at home, or -1. Only one that has such a mast loses links. */
  private readonly servedAtHome: Int32Array;
  private readonly levels: Uint8Array;

  constructor(masts: Linked[], clients: number, atHome: Beam[]) {
    this.masts = masts;
    this.servedAtHome = new Int32Array(clients).fill(-1);
    for (const { mast, links } of atHome)
      for (const link of links) this.servedAtHome[masts[mast].clients[link]] = mast;
    this.levels = new Uint8Array(masts.length);
  }

  /** The masts for the search after `plan`. Nothing when the troubled ones can give up no more. */
  after(plan: Beam[], troubled: number[]): Linked[] | undefined {
    const yielding = troubled.filter((mast) => this.levels[mast] < Takes.nobody);
    if (yielding.length === 0) return undefined;
    for (const mast of yielding) {
      const hasPast = this.masts[mast].fixed.some(({ served }) => served.length > 0);
      this.levels[mast] = hasPast ? this.levels[mast] + 1 : Takes.nobody;
    }
    const given = this.masts.map((): number[] => []);
    for (const { mast, links } of plan) for (const link of links) given[mast].push(link);
    const displaced = new Set(
      yielding.flatMap((mast) => given[mast].map((link) => this.masts[mast].clients[link])),
    );
    return this.masts.map((_, mast) => this.confined(mast, given[mast], displaced));
  }

  private confined(index: number, given: number[], displaced: Set<number>): Linked {
    const [mast, level] = [this.masts[index], this.levels[index]];
    const taken = new Set([
      ...(level <= Takes.whomItWasGiven ? given : []),
      ...(level <= Takes.whomItServedBefore ? mast.fixed.flatMap(({ served }) => served) : []),
    ]);
    const isKept = (link: number): boolean => {
      const home = this.servedAtHome[mast.clients[link]];
      const isRehoused = level === Takes.whomItWasGiven && displaced.has(mast.clients[link]);
      return home < 0 || home === index || taken.has(link) || isRehoused;
    };
    return {
      ...mast,
      tolerances: mast.tolerances.map((tolerance, link) => (isKept(link) ? tolerance : 0)),
      fixed: mast.fixed.map((beam) => ({
        ...beam,
        covers: beam.covers.filter(isKept),
        served: beam.served.filter(isKept),
      })),
    };
  }
}

export function serveTheSame(masts: Mast[], one: Beam[], other: Beam[]): boolean {
  const [served, others] = [one, other].map((plan) =>
    plan.flatMap(({ mast, links }) => links.map((link) => masts[mast].clients[link])),
  );
  return served.length === others.length && new Set(served.concat(others)).size === served.length;
}

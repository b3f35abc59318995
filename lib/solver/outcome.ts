/** What the solver gives back, put together from its parts. */
import type { Prices } from "./bounds/prices.ts";
import type { AimedGroup, Problem } from "./core/problem.ts";
import type { Solution } from "./core/solution.ts";
import { isLinked } from "./core/subproblem.ts";
import type { Part } from "./parts.ts";

/** Prices above 0 for some clients, who are listed in rising order. */
export interface Priced {
  clients: number[];
  prices: number[];
}

export interface Proof extends Priced {
  /** The part of each client's price that goes toward one mast's own cost, and not toward its beams. */
  rents: (Priced & { mast: number })[];
}

export interface Outcome {
  /** With every installed antenna, idle or not. */
  groups: AimedGroup[];
  /** No plan for the same clients has fewer beams that are not installed. `beamsProof` carries some of that. */
  fewest: number;
  beamsProof: Proof;
  /** No plan for the same clients costs less. Under a budget: no plan within it serves more worth. */
  bound: number;
  /** Under a budget its clients need not be served ones, and its prices are in units of worth. */
  proof: Proof;
  /** Under a budget with a rate: no plan serves more worth than this plus the rate times its cost. */
  surplus?: number;
  /** The clients who are out in parts where it is proven that no plan serves all whom a new beam reaches. */
  hopeless: number[];
  /** With no budget: no plan leaves out less worth. */
  leastLost: number;
}

export function plannedIn(
  parts: Part[],
  ends: { solution: Solution; count: { bound: number; proof: Prices } }[],
): Pick<Outcome, "groups" | "fewest" | "beamsProof"> {
  return {
    groups: ends.flatMap(({ solution }, part) => parts[part].outward(solution.groups())),
    fewest: ends.reduce((sum, { count }) => sum + count.bound, 0),
    beamsProof: proofOf(
      parts,
      ends.map(({ count }) => count.proof),
    ),
  };
}

export function unlinkedIn(problem: Problem, isElsewhere: boolean): number[] {
  const clients: number[] = [];
  for (const [client, worth] of problem.worths.entries())
    if (worth > 0 && !isLinked(problem, client) && problem.elsewhere[client] === Number(isElsewhere))
      clients.push(client);
  return clients;
}

export function proofOf(
  parts: Part[],
  all: (Prices | undefined)[],
  more: [client: number, price: number][] = [],
): Proof {
  const listed = (
    column: Float64Array,
    clientAt: (place: number) => number,
    pairs: [number, number][] = [],
  ) => {
    for (let place = 0; place < column.length; place++)
      if (column[place] > 0) pairs.push([clientAt(place), column[place]]);
    return pairs;
  };
  const columnsOf = (pairs: [number, number][]): Priced => {
    pairs.sort((a, b) => a[0] - b[0]);
    return { clients: pairs.map(([client]) => client), prices: pairs.map(([, price]) => price) };
  };
  const rents = all.flatMap((found, index) => {
    const { problem, masts, clients } = parts[index];
    if (found) listed(found.prices, (client) => clients[client], more);
    return Array.from(found?.rents ?? [], ([mast, own]) => ({
      mast: masts[mast],
      ...columnsOf(listed(own, (link) => clients[problem.masts[mast].clients[link]])),
    }));
  });
  return {
    ...columnsOf(more),
    rents: rents.filter(({ clients }) => clients.length > 0).sort((a, b) => a.mast - b.mast),
  };
}

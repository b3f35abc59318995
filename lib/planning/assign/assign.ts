/** The search of a region: chooses its beams, and so the mast of each loose client. */

import { allClients } from "../../model/client-columns.ts";
import { messageOf } from "../../model/errors.ts";
import { groupBy } from "../../model/group-by.ts";
import type { AntennaSite } from "../../model/instance.ts";
import { budgetOf, hasGoal, mayLeaveOut } from "../../model/money.ts";
import { Pool } from "../../model/pool.ts";
import type { Beam, MoneyProof, PricedClients } from "../../model/result.ts";
import { sum } from "../../model/sum.ts";
import { type Problem, toleranceOf } from "../../solver/core/problem.ts";
import type { Outcome } from "../../solver/outcome.ts";
import type { Budget, Offers } from "../../solver/search/allot.ts";
import type { SolveOptions } from "../../solver/solve.ts";
import type { Terrain } from "../../terrain/terrain.ts";
import { stopAt } from "../deadlines.ts";
import type { Given } from "../group/given.ts";
import type { Group } from "../group/grouping.ts";
import { asGroups, asStart } from "../group/solved.ts";
import { binarySolver } from "../highs.ts";
import type { Linked } from "../links.ts";
import { Hindrance, hindrancesIn } from "./left-out.ts";
import { networkOf } from "./network.ts";
import { moneyProofOf, pricesBySite } from "./proofs.ts";
import { isAlone, type Region } from "./split.ts";

export interface Assignment {
  /** Each with the clients that it serves, and those at home there whom nobody does. */
  sites: AntennaSite[];
  given: Given[];
  /** No plan for the whole upload has fewer beams on these masts. */
  lowerBound: number;
  prices: PricedClients[];
  /** The demand that it serves. */
  served: number;
  /** With a goal. */
  money?: Pick<Outcome, "bound" | "surplus" | "leastLost"> & { proof: MoneyProof };
}

export interface AssignOptions {
  /** For each site, its groups with every client at home. The assignment is never worse. */
  nearest: Group[][];
  /** For each site, the beams to stay close to. */
  previous: Beam[][];
  /** The region's part of the budget. Default: all of it. */
  allowance?: Budget;
  terrain?: Terrain;
  /** A `Date.now()` value. */
  deadline: number;
  onProgress?(value: number, bound: number): void;
}

/** An error of the search itself, which another try would only repeat. One in reading the terrain may pass. */
export class SearchFault extends Error {
  static raise(cause: unknown): never {
    throw new SearchFault(messageOf(cause), { cause });
  }
}

export async function assign(
  homes: AntennaSite[],
  region: Region,
  options: AssignOptions,
): Promise<Assignment> {
  const { pool, linked, search } = await searchOf(homes, region, options);
  const most = budgetOf(region);
  const budget = most === undefined ? undefined : { most, ...options.allowance };
  // Most runs need no search, and start sooner without loading it.
  const solving =
    budget && region.sample !== undefined
      ? (await import("../../solver/crowd.ts")).solveCrowd(linked.problem, region.sample, budget, search)
      : (await import("../../solver/solve.ts")).solve(linked.problem, { ...search, budget });
  return assignmentOf(pool, region, linked, await solving.catch(SearchFault.raise), budget?.most);
}

/** What the region could serve for each part of the whole budget. */
export async function offers(homes: AntennaSite[], region: Region, options: AssignOptions): Promise<Offers> {
  const { linked, search } = await searchOf(homes, region, options);
  const most = budgetOf(region) as number;
  const offering =
    region.sample !== undefined
      ? (await import("../../solver/crowd.ts")).offersOfCrowd(linked.problem, region.sample, most, search)
      : (await import("../../solver/solve.ts")).offersOf(linked.problem, most, search);
  return offering.catch(SearchFault.raise);
}

async function searchOf(homes: AntennaSite[], region: Region, options: AssignOptions) {
  const { nearest, previous, terrain, deadline, onProgress } = options;
  const pool = new Pool(homes);
  const linked = await networkOf(pool, region, previous, terrain);
  let first = 0;
  const start = homes.flatMap(({ clients }, mast) => {
    const groups = asStart(linked.masts[mast], mast, nearest[mast], (client) => first + client);
    first += clients.ids.length;
    return groups;
  });
  const installed =
    region.minimize || region.budget !== undefined ? 0 : sum(homes, (site) => site.installed.length);
  const search: SolveOptions = {
    starts: [start],
    previous: linked.previous,
    effort: region.effort,
    shouldStop: stopAt(deadline),
    solveBinary: binarySolver(deadline),
    onProgress: onProgress && ((value, bound) => onProgress(installed + value, installed + bound)),
  };
  return { pool, linked, search };
}

/** The site as the nearest-mast plan has it. */
export function withoutGuests(site: AntennaSite, guests: number): AntennaSite {
  const ids = site.clients.ids.first(site.clients.ids.length - guests);
  return guests === 0 ? site : { ...site, clients: allClients({ ...site.clients, ids }) };
}

function assignmentOf(
  pool: Pool,
  region: Region,
  { problem, masts }: Linked,
  outcome: Outcome,
  budget = Infinity,
): Assignment {
  const { ranks, demands } = pool.clients;
  const listing = pool.homes.slice();
  let served = 0;
  for (const { mast, clients } of outcome.groups) {
    for (const client of clients) listing[client] = mast;
    served += sum(clients, (client) => demands?.[client] ?? 1);
  }
  const hindrances = hindrancesIn(problem, outcome.groups, budget);
  const short = new Map<number, boolean>();
  const hopeless = new Set(outcome.hopeless);
  for (const client of mayLeaveOut(region) ? [] : hindrances.keys()) {
    const mast = hindrances[client] === Hindrance.none ? -1 : nearestAble(problem, client);
    hindrances[client] = Hindrance.none;
    if (mast < 0) continue;
    listing[client] = mast;
    short.set(mast, hopeless.has(client));
  }
  const members = pool.dealt(listing);
  if (ranks) for (const clients of members) clients.sort((a, b) => ranks[a] - ranks[b]);
  const placeInSite = new Int32Array(listing.length);
  for (const clients of members) for (const [place, client] of clients.entries()) placeInSite[client] = place;

  const sites = members.map((clients, mast) => pool.siteWith(mast, clients));
  const groupsAt = groupBy(outcome.groups, ({ mast }) => mast);
  const lowerBound = sum(sites, ({ installed }) => installed.length) + outcome.fewest;
  const given = sites.map((site, mast): Given => {
    const keptOutBy = (hindrance: number): number[] =>
      members[mast].flatMap((client, place) => (hindrances[client] === hindrance ? place : []));
    return {
      groups: asGroups(site, masts[mast], groupsAt.get(mast) ?? [], (client) => placeInSite[client]),
      leftOut: { overBudget: keptOutBy(Hindrance.budget), overLimit: keptOutBy(Hindrance.limit) },
      hasGoal: hasGoal(region),
      isShort: short.has(mast),
      isHopeless: region.assign === "nearest" || short.get(mast) === true || isAlone(region),
      hasPast: masts[mast].previous.length > 0,
      lowerBound: isAlone(region) ? lowerBound : 0,
    };
  });
  const { bound, surplus, leastLost, proof, beamsProof } = outcome;
  return {
    sites,
    given,
    lowerBound,
    prices: pricesBySite(pool, listing, beamsProof),
    served,
    ...(hasGoal(region) && {
      money: { bound, surplus, leastLost, proof: moneyProofOf(pool, listing, proof) },
    }),
  };
}

/** The nearest mast on which a new beam reaches the client, or -1. */
function nearestAble({ masts, firstOf, linkMasts, linkNumbers }: Problem, client: number): number {
  let [nearest, least] = [-1, Infinity];
  for (let place = firstOf[client]; place < firstOf[client + 1]; place++) {
    const [mast, link] = [masts[linkMasts[place]], linkNumbers[place]];
    if (mast.distances[link] < least && toleranceOf(mast, link) >= 0)
      [nearest, least] = [linkMasts[place], mast.distances[link]];
  }
  return nearest;
}

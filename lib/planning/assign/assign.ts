/** The assign step: chooses the mast of each loose client of a region, by choosing its beams. */

import { allClients } from "../../model/client-columns.ts";
import { messageOf } from "../../model/errors.ts";
import type { AntennaSite } from "../../model/instance.ts";
import { budgetOf } from "../../model/money.ts";
import { Pool } from "../../model/pool.ts";
import type { Beam, MoneyProof, PricedClients } from "../../model/result.ts";
import type {
  Budget,
  Goal,
  Mast,
  MoneyBounds,
  Beam as NetworkBeam,
  NetworkOptions,
  NetworkPlan,
  Offers,
} from "../../solver/network/problem.ts";
import type * as Search from "../../solver/network/search.ts";
import type { Terrain } from "../../terrain/terrain.ts";
import { stopAt } from "../deadlines.ts";
import { Confinement, serveTheSame } from "./confine.ts";
import { leftOut } from "./left-out.ts";
import { type LinkedMast, networkOf } from "./links.ts";
import { moneyProofOf, pricesBySite } from "./proofs.ts";
import type { Region } from "./split.ts";

/** A search that is repeated has few links left to choose among. */
const REPEAT_EFFORT = 0.25;

/** A site's clients as one valid plan groups them: a group for each installed beam, and then the new ones. */
export type Proposal = {
  clients: number[];
  arc?: [start: number, end: number];
  /** The id of the previous plan's beam that it is. */
  kept?: string;
}[];

export interface Assignment {
  /** Each with the clients that it serves, and those at home there whom nobody does. */
  sites: AntennaSite[];
  proposals: Proposal[];
  /** For each site, those of its clients whom more money could serve. */
  overBudget: number[][];
  /** No plan for the whole upload has fewer beams on these masts. */
  lowerBound: number;
  prices: PricedClients[];
  /** With a goal. */
  money?: Omit<MoneyBounds, "proof"> & { proof: MoneyProof };
  /** Another, in which these masts take fewer clients from others. Nothing if there is none. */
  relieving(troubled: number[]): Assignment | undefined;
}

export interface AssignOptions {
  /** For each site, its plan with every client at home, if it has one. The assignment is never worse. */
  nearest: (Proposal | undefined)[];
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
  const { searchNetwork } = await solverFor(region);
  const { pool, network, search } = await problemOf(homes, region, options);
  const goal = goalOf(region, options.allowance);
  const searched = (masts: LinkedMast[], changes?: NetworkOptions): NetworkPlan => {
    try {
      return searchNetwork({ ...network, masts }, { ...search, goal, ...changes });
    } catch (error) {
      return SearchFault.raise(error);
    }
  };
  const first = searched(network.masts);
  const hasBudget = goal?.kind === "budget";
  const confinement = new Confinement(network.masts, network.demands.length, search.start);
  const assignmentFor = (plan: NetworkPlan): Assignment => ({
    ...assignmentOf(pool, network.masts, plan, hasBudget),
    relieving(troubled) {
      const masts = confinement.after(plan.beams, troubled);
      if (!masts) return undefined;
      const { beams, cost, proof } = searched(masts, {
        effort: search.effort * REPEAT_EFFORT,
        onProgress: undefined,
      });
      // Only the first search has every link, so only its bounds are true.
      if (serveTheSame(network.masts, first.beams, beams)) return assignmentFor({ ...first, beams, cost });
      // A budget may go to other clients. How many beams those need is left to what the verifier makes of their prices.
      return hasBudget ? assignmentFor({ ...first, beams, cost, proof, lowerBound: 0 }) : undefined;
    },
  });
  return assignmentFor(first);
}

/** What the region could serve for each part of the whole budget. */
export async function offers(homes: AntennaSite[], region: Region, options: AssignOptions): Promise<Offers> {
  const { offersOf } = await solverFor(region);
  const { network, search } = await problemOf(homes, region, options);
  try {
    return offersOf(network, budgetOf(region) as number, search);
  } catch (error) {
    return SearchFault.raise(error);
  }
}

/** Most runs need no search, and start sooner without loading it. */
async function solverFor({ sample }: Region): Promise<typeof Search> {
  if (sample === undefined) return import("../../solver/network/search.ts");
  const { searchCrowd, offersOfCrowd } = await import("../../solver/network/crowd/crowd.ts");
  return {
    searchNetwork: (network, options = {}) => searchCrowd(network, sample, options),
    offersOf: (network, most, options = {}) => offersOfCrowd(network, sample, most, options),
  };
}

async function problemOf(homes: AntennaSite[], region: Region, options: AssignOptions) {
  const { nearest, previous, terrain, deadline, onProgress } = options;
  const pool = new Pool(homes);
  const network = await networkOf(pool, region, previous, terrain);
  const start = network.masts.flatMap((links, mast) => asBeams(nearest[mast] ?? [], pool, links, mast));
  const shouldStop = stopAt(deadline);
  return { pool, network, search: { start, effort: region.effort, shouldStop, onProgress } };
}

function goalOf(region: Region, allowance?: Budget): Goal | undefined {
  const most = budgetOf(region);
  if (most !== undefined) return { kind: "budget", most, ...allowance };
  return region.minimize && { kind: "cost" };
}

/** The site as the nearest-mast plan has it. */
export function withoutGuests(site: AntennaSite, guests: number): AntennaSite {
  const ids = site.clients.ids.first(site.clients.ids.length - guests);
  return guests === 0 ? site : { ...site, clients: allClients({ ...site.clients, ids }) };
}

function asBeams(
  proposal: Proposal,
  { sites, homes }: Pool,
  { clients: offered }: Mast,
  mast: number,
): NetworkBeam[] {
  // A mast's own clients are offered to it in one run, in their own order.
  const firstLink = offered.findIndex((client) => homes[client] === mast);
  return proposal.map(({ clients, arc }, place) => ({
    mast,
    links: clients.map((client) => firstLink + client),
    arc,
    fixed: place < sites[mast].installed.length ? place : undefined,
  }));
}

function assignmentOf(
  pool: Pool,
  masts: LinkedMast[],
  { beams, lowerBound, proof, money }: NetworkPlan,
  hasBudget: boolean,
): Omit<Assignment, "relieving"> {
  const serving = pool.homes.slice();
  for (const { mast, links } of beams) for (const link of links) serving[masts[mast].clients[link]] = mast;
  const members = pool.dealt(serving);
  const { ranks } = pool.clients;
  if (ranks) for (const clients of members) clients.sort((a, b) => ranks[a] - ranks[b]);
  const placeInSite = new Int32Array(serving.length);
  for (const clients of members) for (const [place, client] of clients.entries()) placeInSite[client] = place;

  const proposals = pool.sites.map(({ installed }): Proposal => installed.map(() => ({ clients: [] })));
  for (const { mast, links, arc, fixed } of beams) {
    const isInstalled = fixed !== undefined && masts[mast].fixed[fixed].installed;
    proposals[mast][isInstalled ? fixed : proposals[mast].length] = {
      clients: links.map((link) => placeInSite[masts[mast].clients[link]]).sort((a, b) => a - b),
      arc: arc && [arc[0], arc[1]],
      kept: fixed === undefined || isInstalled ? undefined : masts[mast].fixed[fixed].id,
    };
  }

  const overBudget = pool.sites.map((): number[] => []);
  for (const client of hasBudget ? leftOut(masts, beams, serving.length) : [])
    overBudget[serving[client]].push(placeInSite[client]);

  return {
    sites: members.map((clients, mast) => pool.siteWith(mast, clients)),
    proposals,
    overBudget,
    lowerBound,
    prices: pricesBySite(pool, serving, proof),
    money: money && { ...money, proof: moneyProofOf(pool, serving, money.proof) },
  };
}

import { type List, mapped } from "./list.ts";

export const RESULT_VERSION = 1;

export interface Beam {
  id: string;
  /** What the installer sets: degrees clockwise from true north, degrees, and metres. */
  azimuth: number;
  width: number;
  range: number;
  /** The catalog model, when there is one. */
  model?: string;
  /** Present on an antenna that was already up. */
  installed?: true;
  /** Present on an installed antenna that serves nobody. */
  idle?: true;
  /** The total demand served, and the most it may be. Both are present only when the beam has a capacity. */
  load?: number;
  capacity?: number;
  /** From 1. Present only at a site with `channels`. */
  channel?: number;
  /** Those of its clients that stand inside another mast's beam of the same channel, if any do. */
  conflicts?: List<string>;
  /** Clockwise from the first client to the last. Absent when none of its clients has an azimuth. */
  arc?: [number, number];
  /** On terrain: degrees from the level up to its clients, so negative when they are below it. */
  tilt?: number;
  /** With `minimize: cost` or a `budget`: the demand that it serves, and a new beam's turn to be built, from 1. */
  demand?: number;
  order?: number;
  /** With `minimize: cost`: a new beam's price. */
  cost?: number;
  /** Client ids, in input order. */
  clients: List<string>;
}

export interface Rectangle {
  left: number;
  /** With a period, less than `left` when the rectangle wraps round. */
  right: number;
  height: number;
  /** Indices into the instance's points. */
  points: number[];
}

/** The reason of a client that is `overBudget`. */
export const OVER_BUDGET = "left out by the budget";

export interface Unreachable {
  id: string;
  reason: string;
  /** Where the ground hides it: metres from the mast to the obstacle, and by which its antenna would have to rise. */
  obstacle?: number;
  raise?: number;
  /** Present when a beam could serve it, and the budget went elsewhere. */
  overBudget?: true;
  /** Present when a beam could serve it, but not within the limit that `reason` names. */
  overLimit?: true;
}

export interface SiteResult {
  id: string;
  /** `optimal` only when `count` is proven least. A `failed` site lists all its clients as unreachable. */
  status: "optimal" | "feasible" | "failed";
  error?: string;
  /** The number of beams (installed ones too) or rectangles. */
  count: number;
  /** No valid plan has fewer. */
  lowerBound: number;
  /** How many the simple sweep needs, where that is a fair comparison. */
  sweepCount?: number;
  /** With installed antennas: how many of `count` are new, and how many a bare mast would need. */
  newCount?: number;
  freshCount?: number;
  /** With `minimize: cost`: what is paid for the mast. That is 0 if it has an installed antenna, or no beam. */
  mastCost?: number;
  shards: number;
  /** On terrain: how many clients the ground hides, and how many are served over ground that is partly unknown. */
  sight?: { hidden: number; unchecked: number };
  beams: Beam[];
  /** In place of beams, for a rectangle instance. */
  rectangles?: Rectangle[];
  unreachable: List<Unreachable>;
  /** Repeated, with the site's id, in the result's own `warnings`. */
  warnings?: string[];
}

/** A row, feature or placemark that was not read. */
export interface Rejected {
  file: string;
  line: number;
  reason: string;
}

/** Some of the clients that a site serves, each with a whole price. */
export interface PricedClients {
  site: string;
  clients: List<string>;
  prices: number[];
}

/** Prices that bound the cost, or the demand that a budget can serve. Each client is under the site that lists it. */
export interface MoneyProof {
  sites: PricedClients[];
  /** For a mast, the part of each client's price that goes toward the mast itself, and not toward its beams. */
  rents: { site: string; from: PricedClients[] }[];
}

/** What holds for the whole upload, where its sites are planned together. */
export interface NetworkResult {
  /** `optimal` only when what was asked for (`served`, else `cost`, else `count`) meets its bound, and no site failed. */
  status: "optimal" | "feasible";
  /** Present when each client was kept on its nearest mast. The bounds then hold for such plans only. */
  assign?: "nearest";
  /** All sites' beams, installed ones too. */
  count: number;
  /** No plan that serves the same clients has fewer. */
  lowerBound: number;
  /** The part of `lowerBound` that the verifier confirms from `proof`. */
  checkedBound: number;
  /** The count with each client on its nearest mast. That plan may serve fewer clients. */
  nearestCount: number;
  /** With `minimize: cost`: that of the new beams and masts. No plan that serves the same clients is under the bounds. */
  cost?: number;
  costBound?: number;
  checkedCostBound?: number;
  budget?: number;
  /** Present when the plan may leave clients out to keep the limits. */
  partial?: true;
  /** With a `budget` or `partial`: the demand served. No plan that keeps the limits serves more than the bounds. */
  served?: number;
  servedBound?: number;
  checkedServedBound?: number;
  /** With any of those: the demand of all clients, served or not. */
  demand?: number;
  /** If no beam can collect more than some sum of these prices, it takes so many to collect them all. */
  proof: { sites: PricedClients[]; money?: MoneyProof };
}

/** Counts of clients that stand inside another mast's beam of their own beam's channel. */
export interface ChannelsResult {
  conflicts: number;
  /** If each mast's beams took the channels in turn, clockwise from north. */
  rotationConflicts: number;
}

export interface Result {
  version: typeof RESULT_VERSION;
  network?: NetworkResult;
  channels?: ChannelsResult;
  sites: SiteResult[];
  rejected: List<Rejected>;
  warnings: string[];
}

/** The ids of each beam's clients, and then of those that no beam serves. */
export function listsIn({ beams, unreachable }: SiteResult): List<string>[] {
  return [...beams.map(({ clients }) => clients), mapped(unreachable, ({ id }) => id)];
}

/** A site's warnings as they stand in the result's own list, after those about the input. */
export function siteWarnings(site: Pick<SiteResult, "id" | "warnings">): string[] {
  return (site.warnings ?? []).map((warning) => `Site ${site.id}: ${warning}`);
}

export function failedResult(id: string, clientIds: List<string>, error: string, shards: number): SiteResult {
  const unreachable = mapped(clientIds, (client) => ({ id: client, reason: "its site failed" }));
  return { id, status: "failed", error, count: 0, lowerBound: 0, shards, beams: [], unreachable };
}

/**
 * Choosing masts and beams together. A *link* is a mast and a client that it could serve. Every width, range and
 * capacity comes with the caller's slack already in it, and edges are closed. Costs are whole numbers, 0 or more.
 * Where beams are counted, each costs 1 and every mast 0.
 */
import type { StopRule } from "../cover/cover.ts";

export interface Network {
  /** One for each client, so that its length is their number. A client with no link is left out. */
  demands: Float64Array;
  masts: Mast[];
  /**
   * 1 for a client that a mast outside this network could serve too. The plan serves it, but no bound counts on
   * it, so the bounds of networks that share no mast add up.
   */
  elsewhere?: Uint8Array;
}

/** Its links are numbered from 0, and held by column. It has at most one to each client. */
export interface Mast {
  clients: Int32Array;
  /** In [0, 360). NaN on the mast, where every beam passes. */
  azimuths: Float64Array;
  distances: Float64Array;
  /** The widest new beam that reaches the client and can carry it; 0 when only a fixed beam can. */
  tolerances: Float64Array;
  /**
   * A new beam is one of these. It serves links within its range, whose arc is within its width and their own
   * tolerances, up to its capacity. A power law is one model of infinite width and range.
   */
  models: Model[];
  /** How far a new beam of this width reaches at most. It decides only which beam has the most to spare. */
  rangeAt: (width: number) => number;
  fixed: FixedBeam[];
  /** Most arcs over one direction. Infinite when there is no limit. */
  maxOverlap: number;
  /** Paid once if it has a beam that is not installed. The caller makes it 0 where one is. */
  cost: number;
}

export interface Model {
  width: number;
  range: number;
  /** Infinite when it has none. */
  capacity: number;
  cost: number;
}

/** A beam that is not the plan's to aim. */
export interface FixedBeam {
  /** An installed beam stands in any plan. Any other is of the previous plan, and is one that could be new. */
  installed: boolean;
  range: number;
  capacity: number;
  /** 0 if it is installed, and else what it would cost new. */
  cost: number;
  /** The links within its sector and range whose demand it could carry. */
  covers: number[];
  /** Those of them that it served in the previous plan. */
  served: number[];
  /** Its arc never runs through this direction. Absent when it covers every direction. */
  behind: number | undefined;
}

export interface Beam {
  mast: number;
  /** The mast's links that it serves, rising. */
  links: number[];
  /** Clockwise from one link's azimuth to another's. Absent when none of them has one. */
  arc?: readonly [start: number, end: number];
  /** Which of the mast's fixed beams it is. */
  fixed?: number;
  /** Of any other beam, under a goal: the cheapest of the mast's models that makes it. */
  model?: number;
}

/** What to seek in place of the fewest beams. */
export type Goal = { kind: "cost" } | ({ kind: "budget" } & Budget);

/** The most demand for at most `most`. */
export interface Budget {
  most: number;
  /** Where it is a share of a larger budget: the demand that a last unit of money buys elsewhere. */
  rate?: number;
}

export interface NetworkOptions {
  goal?: Goal;
  /** A plan that keeps every limit. But for a budget, the result serves at least its clients, and at no more cost. */
  start?: Beam[];
  /** Scales the work of every search. Default 1. */
  effort?: number;
  shouldStop?: StopRule;
  /** Told whenever what is sought, or its bound, gets better: the count, the cost, or the demand served. */
  onProgress?: (value: number, bound: number) => void;
}

/** Whole-number prices above 0 for some of the served clients, who are listed in rising order. */
export interface Proof {
  clients: number[];
  prices: number[];
}

/** The part of each client's price that goes toward one mast's own cost, and not toward its beams. */
export interface Rents extends Proof {
  mast: number;
}

/** Under a budget the clients need not be served ones, and the prices are not whole, but in units of demand. */
export interface MoneyProof extends Proof {
  rents: Rents[];
}

export interface MoneyBounds {
  /** No plan for the same clients costs less. Under a budget: no plan within it serves more demand. */
  bound: number;
  /** Under a budget with a rate: no plan serves more demand than this plus the rate times its cost. */
  surplus?: number;
  proof: MoneyProof;
}

/** The plans that were found for a rising budget. Each spends more, and serves more demand, than the one before. */
export interface Offers {
  /** The first is 0. */
  spends: number[];
  served: number[];
  /** Whether no plan within the budget serves more for its cost than they do. */
  isExact: boolean;
}

/** Both bounds on the count take in the installed beams, and hold for every plan that serves the same clients. */
export interface NetworkPlan {
  /** By mast, with every installed beam, idle or not. A client that is in none cannot be served. */
  beams: Beam[];
  lowerBound: number;
  /** The part of `lowerBound` that the proof carries. */
  checkedBound: number;
  proof: Proof;
  /** Of the beams that are not installed, and their masts. */
  cost: number;
  money?: MoneyBounds;
}

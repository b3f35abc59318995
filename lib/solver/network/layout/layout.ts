/** A plan in the making: who is on which beam. Every change keeps the capacities and the overlap limits. */
import { type Arc, crowdedDirections, holds, isBefore, spanOf, turn } from "../../packing/problem.ts";
import { capacityOf, cheapestModel } from "../costs.ts";
import { type Fixed, installedIn, type Part } from "../part.ts";
import type { Model } from "../problem.ts";

/** One beam's links. Only its layout changes it. */
export interface Bin {
  readonly mast: number;
  readonly fixed: Fixed | undefined;
  links: number[];
  load: number;
  arc: Arc | undefined;
  /** The least tolerance and the greatest distance among its links. */
  tolerance: number;
  distance: number;
  /** That of its fixed beam, or of the cheapest model that makes it. It is 0 while it is empty. */
  cost: number;
  /** It takes no link that would make it cost more. */
  allowance: number;
}

export function emptyBin(mast: number, fixed?: Fixed, allowance = Infinity): Bin {
  return {
    mast,
    fixed,
    links: [],
    load: 0,
    arc: undefined,
    tolerance: Infinity,
    distance: 0,
    cost: 0,
    allowance,
  };
}

/** Any model stands in while `fill` tries links that none can take. */
export function modelOf({ masts }: Part, { mast, arc, distance, load }: Bin): Model {
  return cheapestModel(masts[mast], spanOf(arc), distance, load) ?? masts[mast].models[0];
}

export class Layout {
  readonly part: Part;
  /** The bins that stand: the installed ones, and any other while it serves someone. */
  readonly atMast: Bin[][];
  readonly binOf: (Bin | undefined)[];
  count = 0;
  /** Of the bins and their masts. */
  cost = 0;
  /** How many clients are served, and their demand. */
  served = 0;
  demand = 0;
  /** The arc that the bin would have, after `admits` has said yes. */
  private grown: Arc | undefined;
  /** During an attempt, how the bins that it has changed were before. */
  private before: Map<Bin, Bin> | undefined;

  constructor(part: Part) {
    this.part = part;
    this.atMast = part.masts.map(() => []);
    this.binOf = new Array<Bin | undefined>(part.clients.length).fill(undefined);
    for (const beam of installedIn(part)) this.restand(emptyBin(beam.mast, beam));
  }

  get bins(): Bin[] {
    return this.atMast.flat();
  }

  copy(): Layout {
    const copy = new Layout(this.part);
    for (const { mast, fixed, allowance, links, arc } of this.bins) {
      copy.refill(fixed ? copy.binFor(fixed) : emptyBin(mast, fixed, allowance), links, arc?.[0] ?? 0);
    }
    return copy;
  }

  /** From now on, no bin that stands gets dearer. */
  freezeCosts(): void {
    for (const bin of this.bins) bin.allowance = bin.cost;
  }

  /** What a first beam on the mast would cost beside its own price. */
  rentAt(mast: number): number {
    return this.atMast[mast].length > 0 ? 0 : this.part.masts[mast].cost;
  }

  /** The bin that stands for a fixed beam, or else an empty one for it. */
  binFor(beam: Fixed): Bin {
    return this.atMast[beam.mast].find(({ fixed }) => fixed === beam) ?? emptyBin(beam.mast, beam);
  }

  /** Whether the bin could take the link, were it first relieved of this much load. */
  admits(bin: Bin, link: number, relief = 0): boolean {
    const { links, demands, masts } = this.part;
    const { arc, fixed } = bin;
    const azimuth = links.azimuth[link];
    const tolerance = Math.min(bin.tolerance, links.tolerance[link]);
    if (fixed ? !fixed.covers.has(link) : tolerance === 0) return false;
    let grown = arc;
    if (!Number.isNaN(azimuth) && !holds(arc, azimuth)) {
      if (!arc) grown = [azimuth, azimuth];
      else {
        const back = turn(azimuth, arc[1]);
        const on = turn(arc[0], azimuth);
        if (!fixed && Math.min(back, on) > tolerance) return false;
        const goesBack = fixed?.behind === undefined ? back < on : isBefore(fixed.behind, azimuth, arc[0]);
        grown = goesBack ? [azimuth, arc[1]] : [arc[0], azimuth];
      }
    }
    const span = spanOf(grown);
    if (!fixed && span > tolerance) return false;
    const capacity =
      fixed?.capacity ??
      capacityOf(masts[bin.mast], span, Math.max(bin.distance, links.distance[link]), bin.allowance);
    if (capacity < 0 || bin.load - relief + demands[links.client[link]] > capacity) return false;
    this.grown = grown;
    return grown === arc || this.crowding(bin, grown) === undefined;
  }

  /** A direction that would have too many arcs over it, if the bin had this one. */
  crowding(bin: Bin, arc: Arc | undefined): number | undefined {
    const { maxOverlap } = this.part.masts[bin.mast];
    if (!arc || this.atMast[bin.mast].length < maxOverlap) return undefined;
    const met = [arc];
    for (const other of this.atMast[bin.mast]) {
      if (other !== bin && other.arc && (holds(arc, other.arc[0]) || holds(other.arc, arc[0])))
        met.push(other.arc);
    }
    return crowdedDirections(met, maxOverlap)[0];
  }

  /** Puts the link of an unserved client into the bin, if that admits it. */
  put(bin: Bin, link: number): boolean {
    if (!this.admits(bin, link)) return false;
    this.remember(bin);
    this.enter(bin, link);
    bin.arc = this.grown;
    if (bin.links.length === 1) this.restand(bin);
    this.reprice(bin);
    return true;
  }

  /** Puts an unserved client into a bin that admits it, if one stands. Returns how many were tried. */
  fit(client: number): number {
    const { firstOf, byClient, links } = this.part;
    let tried = 0;
    for (let index = firstOf[client]; index < firstOf[client + 1]; index++) {
      for (const bin of this.atMast[links.mast[byClient[index]]]) {
        tried++;
        if (this.put(bin, byClient[index])) return tried;
      }
    }
    return tried;
  }

  /** Gives an empty bin all these links, with an arc that runs clockwise from `origin`, or else as many as fit in turn. */
  fill(bin: Bin, links: number[], origin: number): void {
    this.refill(bin, links, origin);
    const span = spanOf(bin.arc);
    const fits = bin.fixed
      ? bin.load <= bin.fixed.capacity
      : span <= bin.tolerance &&
        bin.load <= capacityOf(this.part.masts[bin.mast], span, bin.distance, bin.allowance);
    if (fits && this.crowding(bin, bin.arc) === undefined) return;
    this.refill(bin, [], origin);
    for (const link of links) this.put(bin, link);
  }

  /** Leaves the bin only the links that stay, and returns the clients of the others. */
  thin(bin: Bin, stays: (link: number) => boolean): number[] {
    const kept: number[] = [];
    const evicted: number[] = [];
    for (const link of bin.links) {
      if (stays(link)) kept.push(link);
      else evicted.push(this.part.links.client[link]);
    }
    if (evicted.length > 0) this.refill(bin, kept, bin.arc?.[0] ?? 0);
    return evicted;
  }

  empty(bin: Bin): number[] {
    return this.thin(bin, () => false);
  }

  /** Makes a change, and takes it back unless it says that it went well. Attempts do not nest. */
  attempt(change: () => boolean): boolean {
    const before = new Map<Bin, Bin>();
    this.before = before;
    const wentWell = change();
    this.before = undefined;
    if (wentWell) return true;
    for (const bin of before.keys()) this.refill(bin, [], 0);
    for (const [bin, { links, arc }] of before) this.refill(bin, links, arc?.[0] ?? 0);
    return false;
  }

  private refill(bin: Bin, links: number[], origin: number): void {
    const { client, azimuth } = this.part.links;
    this.remember(bin);
    for (const link of bin.links) this.binOf[client[link]] = undefined;
    this.served -= bin.links.length;
    this.demand -= bin.load;
    this.cost -= bin.cost;
    Object.assign(bin, emptyBin(bin.mast, bin.fixed, bin.allowance));
    const from = bin.fixed?.behind ?? origin;
    let start = Number.NaN;
    let end = Number.NaN;
    for (const link of links) {
      this.enter(bin, link);
      if (Number.isNaN(azimuth[link])) continue;
      if (Number.isNaN(start) || isBefore(from, azimuth[link], start)) start = azimuth[link];
      if (Number.isNaN(end) || isBefore(from, end, azimuth[link])) end = azimuth[link];
    }
    if (!Number.isNaN(start)) bin.arc = [start, end];
    this.restand(bin);
    this.reprice(bin);
  }

  private enter(bin: Bin, link: number): void {
    const { links, demands } = this.part;
    bin.links.push(link);
    bin.load += demands[links.client[link]];
    bin.tolerance = Math.min(bin.tolerance, links.tolerance[link]);
    bin.distance = Math.max(bin.distance, links.distance[link]);
    this.binOf[links.client[link]] = bin;
    this.served++;
    this.demand += demands[links.client[link]];
  }

  private remember(bin: Bin): void {
    if (this.before && !this.before.has(bin)) this.before.set(bin, { ...bin, links: bin.links.slice() });
  }

  private restand(bin: Bin): void {
    const standing = this.atMast[bin.mast];
    const place = standing.indexOf(bin);
    const stands = bin.links.length > 0 || bin.fixed?.installed === true;
    if (stands === place >= 0) return;
    if (stands) standing.push(bin);
    else standing.splice(place, 1);
    const change = stands ? 1 : -1;
    this.count += change;
    if (standing.length === Number(stands)) this.cost += change * this.part.masts[bin.mast].cost;
  }

  private reprice(bin: Bin): void {
    if (bin.links.length === 0) return;
    const cost = (bin.fixed ?? modelOf(this.part, bin)).cost;
    this.cost += cost - bin.cost;
    bin.cost = cost;
  }
}

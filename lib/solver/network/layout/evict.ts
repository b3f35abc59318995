/** Whom to evict, so that a client who fits nowhere can be served. */
import { holds, isBefore, turn } from "../../packing/problem.ts";
import type { WorkLimit } from "../../work-limit.ts";
import { linksOf } from "../part.ts";
import type { Random } from "../random.ts";
import { covers, type Window, windowOn, wrapped } from "../windows/windows.ts";
import type { Bin, Layout } from "./layout.ts";

export interface Eviction {
  link: number;
  bin: Bin;
  leaving: Set<number>;
}

/** Over all the bins on the client's masts, the lightest eviction that lets one turn to it and carry it. */
export function cheapestEviction(
  layout: Layout,
  client: number,
  weights: Float64Array,
  random: Random,
  work: WorkLimit,
): Eviction | undefined {
  const { part } = layout;
  const { links, demands } = part;
  const noisyWeight = (link: number): number => weights[links.client[link]] + random.uniform() / 2;
  let best: Eviction | undefined;
  let least = Infinity;

  const consider = (link: number, bin: Bin, window: Window, capacity: number): void => {
    const leaving: number[] = [];
    const staying: number[] = [];
    let excess = demands[client] - capacity;
    let cost = 0;
    for (const other of bin.links) {
      if (covers(part, window, other)) {
        staying.push(other);
        excess += demands[links.client[other]];
      } else {
        leaving.push(other);
        cost += noisyWeight(other);
        if (cost >= least) break;
      }
    }
    work.spend(20 + 4 * (staying.length + leaving.length));
    while (excess > 0 && cost < least && staying.length > 0) {
      const prices = staying.map(
        (other) => noisyWeight(other) / Math.min(excess, demands[links.client[other]]),
      );
      const cheapest = prices.reduce((so, price, place) => (price < prices[so] ? place : so), 0);
      const [other] = staying.splice(cheapest, 1);
      leaving.push(other);
      excess -= demands[links.client[other]];
      cost += noisyWeight(other);
      work.spend(6 * prices.length);
    }
    if (cost >= least) return;
    least = cost;
    best = { link, bin, leaving: new Set(leaving) };
  };

  for (const link of linksOf(part, client)) {
    const mast = links.mast[link];
    for (const bin of layout.atMast[mast]) {
      const { fixed } = bin;
      if (fixed?.covers.has(link)) consider(link, bin, windowOn(fixed), fixed.capacity);
      if (fixed || links.tolerance[link] === 0) continue;
      for (const model of part.masts[mast].models) {
        const { range, capacity, cost } = model;
        if (range < links.distance[link] || capacity < demands[client] || cost > bin.allowance) continue;
        const widest = Math.min(model.width, links.tolerance[link]);
        for (const width of bin.tolerance < Math.min(widest, model.width) && range === Infinity
          ? [bin.tolerance, widest]
          : [widest]) {
          for (const start of startsOf(bin, links.azimuth[link], width)) {
            consider(link, bin, { mast, start, width, range, cost, kept: undefined }, capacity);
          }
        }
      }
    }
  }
  return best;
}

/** Where a window over this direction might start, to keep much of the bin's arc: at either end, if it can. */
function startsOf({ arc }: Bin, azimuth: number, width: number): number[] {
  if (!arc || Number.isNaN(azimuth)) return [arc?.[0] ?? (azimuth || 0)];
  const reach = Math.min(width, 360) * (1 - 1e-12);
  return [
    turn(arc[0], azimuth) <= width ? arc[0] : wrapped(azimuth - reach),
    turn(azimuth, arc[1]) <= width ? wrapped(arc[1] - reach) : azimuth,
  ];
}

/**
 * Puts the link into the bin. If the overlap limit is in the way, it first cuts back one arc over the link's
 * direction to the side where that keeps the most weight, and returns who is evicted.
 */
export function clearWay(layout: Layout, bin: Bin, link: number, weights: Float64Array): number[] {
  if (layout.put(bin, link)) return [];
  const { client, azimuth } = layout.part.links;
  const direction = azimuth[link];
  let best: { bin: Bin; stays: (link: number) => boolean } | undefined;
  let least = Infinity;
  for (const other of layout.atMast[bin.mast]) {
    const { arc } = other;
    if (other === bin || !arc || !holds(arc, direction)) continue;
    for (const stays of [
      (member: number) => Number.isNaN(azimuth[member]) || isBefore(arc[0], azimuth[member], direction),
      (member: number) => Number.isNaN(azimuth[member]) || isBefore(arc[0], direction, azimuth[member]),
    ]) {
      const cost = other.links.reduce(
        (sum, member) => sum + (stays(member) ? 0 : weights[client[member]]),
        0,
      );
      if (cost < least) [best, least] = [{ bin: other, stays }, cost];
    }
  }
  const evicted = best ? layout.thin(best.bin, best.stays) : [];
  layout.put(bin, link);
  return evicted;
}

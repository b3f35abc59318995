/** The fewest beams make long links. Once the beams are chosen, each client goes to the one with the most to spare. */
import { holds, spanOf, turn } from "../../packing/problem.ts";
import { linksOf, type Part } from "../part.ts";
import type { Bin, Layout } from "./layout.ts";

/** Each pass may make room for the next. */
const PASSES = 2;

/** A client moves where its distance is the least share of the beam's reach, so long as that costs the beam no reach. */
export function favourSpare(layout: Layout, pinned: Set<number>): void {
  const { part } = layout;
  const { links, demands } = part;
  layout.freezeCosts();
  for (let pass = 0; pass < PASSES; pass++) {
    const reaches = new Map(layout.bins.map((bin) => [bin, reachOf(part, bin, spanOf(bin.arc), bin.load)]));
    for (const [bin, reach] of reaches) {
      const moves = new Map<number, { link: number; bin: Bin }>();
      for (const own of bin.links) {
        if (pinned.has(own)) continue;
        let least = links.distance[own] / reach;
        for (const link of linksOf(part, links.client[own])) {
          for (const other of layout.atMast[links.mast[link]]) {
            const otherReach = reaches.get(other) as number;
            const share = links.distance[link] / otherReach;
            if (other === bin || !(share < least) || !layout.admits(other, link)) continue;
            const load = other.load + demands[links.client[link]];
            if (reachOf(part, other, spanWith(other, links.azimuth[link]), load) < otherReach) continue;
            least = share;
            moves.set(own, { link, bin: other });
          }
        }
      }
      move(layout, bin, moves, reaches);
    }
  }
}

/** Those who find their new bin filled by the others go back. */
function move(
  layout: Layout,
  from: Bin,
  moves: Map<number, { link: number; bin: Bin }>,
  reaches: Map<Bin, number>,
): void {
  if (moves.size === 0) return;
  const { part } = layout;
  layout.attempt(() => {
    layout.thin(from, (link) => !moves.has(link));
    return [...moves].every(([own, { link, bin }]) => {
      const load = bin.load + part.demands[part.links.client[link]];
      const keepsReach =
        reachOf(part, bin, spanWith(bin, part.links.azimuth[link]), load) >= (reaches.get(bin) as number);
      return (keepsReach && layout.put(bin, link)) || layout.put(from, own);
    });
  });
}

function spanWith({ arc }: Bin, azimuth: number): number {
  if (!arc || Number.isNaN(azimuth) || holds(arc, azimuth)) return spanOf(arc);
  return Math.min(turn(azimuth, arc[1]), turn(arc[0], azimuth));
}

/** How far the bin's beam would reach with this span and load. */
function reachOf({ masts }: Part, { mast, fixed, allowance }: Bin, span: number, load: number): number {
  if (fixed) return fixed.range;
  let farthest = 0;
  for (const { width, range, capacity, cost } of masts[mast].models) {
    if (width >= span && capacity >= load && cost <= allowance && range > farthest) farthest = range;
  }
  return Math.min(farthest, masts[mast].rangeAt(span));
}

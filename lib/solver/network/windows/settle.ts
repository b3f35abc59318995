/** From windows to a layout, and back. */
import { groupsOf, type StopRule } from "../../cover/cover.ts";
import { exact } from "../../cover/exact.ts";
import { preparePoints } from "../../cover/points.ts";
import { sortedBy } from "../../order.ts";
import { spanOf } from "../../packing/problem.ts";
import { type Bin, emptyBin, Layout, modelOf } from "../layout/layout.ts";
import { installedIn, isOverbooked, type Part } from "../part.ts";
import { covers, type Window, windowOn, wrapped } from "./windows.ts";

/** A window for each bin that is not installed. */
export function windowsOf({ part, bins }: Layout): Window[] {
  return bins.flatMap((bin) => {
    if (!bin.fixed) return [windowAround(part, bin)];
    return bin.fixed.installed ? [] : [windowOn(bin.fixed)];
  });
}

/** The widest that costs no more. */
export function windowAround(part: Part, bin: Bin): Window {
  const { mast, arc, tolerance, cost } = bin;
  const { kinds } = part.masts[mast];
  const kind = kinds.length === 1 ? kinds[0] : modelOf(part, bin);
  const width = Math.min(tolerance, kind.width);
  const start = wrapped((arc?.[0] ?? 0) - (Math.min(width, 360) - spanOf(arc)) / 2);
  return { mast, start, width, range: kind.range, cost, kept: undefined };
}

/** The layout's clients that need a window: all but those for whom an installed beam has room. */
export function wantedIn({ part, binOf }: Layout): Uint8Array {
  const isWanted = Uint8Array.from(binOf, (bin) => (bin && !bin.fixed?.installed ? 1 : 0));
  for (const beam of installedIn(part)) {
    if (!isOverbooked(part, beam)) for (const link of beam.covers) isWanted[part.links.client[link]] = 0;
  }
  return isWanted;
}

/**
 * A layout whose installed beams serve whom they do in `base`, and whose other beams follow the windows. One mast
 * after another serves the clients that no later mast's window covers, by the exact method where its models cost the
 * same, and then takes whoever else fits. It costs no more than the windows unless an overlap limit asks for more
 * beams. Limits may leave clients over.
 */
export function settle(base: Layout, windows: Window[], shouldStop: StopRule): Layout {
  const { part } = base;
  const { links, masts } = part;
  const layout = new Layout(part);
  const { ease } = part;
  const isFree = (link: number): boolean => !layout.binOf[links.client[link]];
  const hardestFirst = (some: number[]): number[] => sortedBy(some, (link) => ease[links.client[link]]);

  for (const { fixed, links: served, arc } of base.bins) {
    if (fixed?.installed) layout.fill(layout.binFor(fixed), served, arc?.[0] ?? 0);
  }
  const kept = windows.flatMap((window) => window.kept ?? []);
  for (const column of ["served", "covers"] as const) {
    for (const beam of installedIn(part).concat(kept)) {
      const bin = layout.binFor(beam);
      for (const link of hardestFirst([...beam[column]])) if (isFree(link)) layout.put(bin, link);
    }
  }

  const atMast = masts.map((): Window[] => []);
  for (const window of windows) if (!window.kept) atMast[window.mast].push(window);
  const lastChance = new Int32Array(part.clients.length).fill(-1);
  for (let link = 0; link < links.client.length; link++) {
    for (const window of atMast[links.mast[link]])
      if (covers(part, window, link)) lastChance[links.client[link]] = link;
  }
  for (const [mast, { first, end, kinds }] of masts.entries()) {
    const needed: number[] = [];
    const others: number[] = [];
    for (let link = first; link < end && atMast[mast].length > 0; link++) {
      if (isFree(link)) (lastChance[links.client[link]] === link ? needed : others).push(link);
    }
    if (kinds.length === 1) {
      for (const group of coverOf(part, mast, needed, shouldStop).groups) {
        layout.fill(emptyBin(mast), hardestFirst(group.links), group.start);
      }
    } else {
      for (const window of atMast[mast]) {
        const own = needed.filter((link) => isFree(link) && covers(part, window, link));
        layout.fill(emptyBin(mast, undefined, window.cost), hardestFirst(own), window.start);
      }
    }
    for (const link of hardestFirst(others)) layout.atMast[mast].some((bin) => layout.put(bin, link));
  }
  return layout;
}

/** The fewest groups for some of one mast's links, with no thought of capacity. It is not `complete` if it was stopped. */
export function coverOf(
  { links, masts }: Part,
  mast: number,
  some: number[],
  shouldStop: StopRule,
): { groups: { links: number[]; start: number }[]; complete: boolean } {
  const directed = some.filter((link) => !Number.isNaN(links.azimuth[link]));
  const column = (values: Float64Array): Float64Array => Float64Array.from(directed, (link) => values[link]);
  const points = preparePoints(column(links.azimuth), column(links.tolerance), 360);
  const { cover, complete } = exact(points, { maxOverlap: masts[mast].maxOverlap, shouldStop });
  const groups = groupsOf(points, cover).map(({ members, arc }) => ({
    links: members.map((input) => directed[input]),
    start: arc[0],
  }));
  for (const link of some) {
    if (!Number.isNaN(links.azimuth[link])) continue;
    groups[0] ??= { links: [], start: 0 };
    groups[0].links.push(link);
  }
  return { groups, complete };
}

/** Stays close to the previous plan, wherever that costs nothing against a fresh one. */

import { turn } from "../packing/problem.ts";
import type { WorkLimit } from "../work-limit.ts";
import { type Controls, workFor } from "./controls.ts";
import { type Bin, emptyBin, Layout } from "./layout/layout.ts";
import { Mender } from "./layout/mend.ts";
import { favourSpare } from "./layout/spare.ts";
import { type Fixed, keptIn, linksOf, type Part } from "./part.ts";
import { Random } from "./random.ts";
import { CoverSearch } from "./windows/cover-search.ts";
import { settle, wantedIn, windowsOf } from "./windows/settle.ts";

const FORCE_TO_RESTORE = 4;

/** The previous plan if it is as good as the fresh one, and else what can be kept of it. Other clients get the beam with the most to spare. */
export function stayingClose(fresh: Layout[], controls: Controls): Layout[] {
  if (fresh.some(({ part }) => hasPast(part))) {
    const previous = fresh.map(({ part }) => previousLayout(part));
    const extra = fresh.reduce(
      (sum, { cost, part }, index) => sum + (previous[index].cost - cost) * part.unit,
      0,
    );
    if (extra <= 0 && fresh.every((layout, index) => servesAllOf(previous[index], layout))) return previous;
  }
  return fresh.map((own) => {
    const layout = hasPast(own.part) ? closestTo(own, controls) : own;
    const { client } = layout.part.links;
    const stayed = layout.bins.flatMap(
      (bin) => bin.fixed?.served.filter((link) => layout.binOf[client[link]] === bin) ?? [],
    );
    favourSpare(layout, new Set(stayed));
    return layout;
  });
}

export function hasPast({ masts }: Part): boolean {
  return masts.some(({ fixed }) => fixed.some(({ served }) => served.length > 0));
}

/** The previous plan, as far as it still keeps the limits. */
export function previousLayout(part: Part): Layout {
  const layout = new Layout(part);
  for (const beam of part.masts.flatMap(({ fixed }) => fixed)) {
    const served = beam.served.filter((link) => !layout.binOf[part.links.client[link]]);
    if (served.length > 0) layout.fill(layout.binFor(beam), served, afterWidestGap(part, served));
  }
  return layout;
}

export function servesAllOf(layout: Layout, other: Layout): boolean {
  return other.binOf.every((bin, client) => !bin || layout.binOf[client]);
}

export function servedIn({ binOf }: Layout): number[] {
  return [...binOf.keys()].filter((client) => binOf[client]);
}

export function unservedIn({ binOf }: Layout): number[] {
  const unserved: number[] = [];
  for (let client = 0; client < binOf.length; client++) if (!binOf[client]) unserved.push(client);
  return unserved;
}

/** A layout for the clients of `fresh`, that costs no more, with as many of the previous plan's as were found to do. */
function closestTo(fresh: Layout, controls: Controls): Layout {
  const { part, cost: most } = fresh;
  const random = new Random();
  const work = (): WorkLimit => workFor(part, controls, "keeping");
  const willDo = (layout: Layout): boolean => layout.cost <= most && servesAllOf(layout, fresh);
  const mended = (layout: Layout): Layout => {
    const mender = new Mender(layout, random, work());
    mender.serve(servedIn(fresh));
    mender.shrink(most);
    return layout;
  };
  const previous = previousLayout(part);
  const oldWindows = windowsOf(previous);
  const candidates = [mended(previous)];
  if (!willDo(previous) || newBeamsIn(previous) > 0) {
    const isWanted = wantedIn(fresh);
    let search = new CoverSearch(part, isWanted, oldWindows, random);
    search.depart(most, work());
    search.shrink(most, work());
    if (search.bestCost > most) {
      search = new CoverSearch(part, isWanted, windowsOf(fresh), random);
      search.shrink(most, work());
    }
    if (search.bestCost <= most) search.winBack(most, work());
    if (search.best) candidates.push(mended(settle(fresh, search.best, controls.shouldStop)));
  }
  const closest = [...candidates.filter(willDo), fresh].reduce((best, layout) =>
    newBeamsIn(layout) < newBeamsIn(best) ? layout : best,
  );
  closest.freezeCosts();
  restoreBeams(closest, most, random, work());
  sendHome(closest);
  return closest;
}

function newBeamsIn({ bins }: Layout): number {
  return bins.filter(({ fixed }) => !fixed).length;
}

/** Puts back each old beam that can take the place of a new one, or for which there is money to spare. */
function restoreBeams(layout: Layout, most: number, random: Random, work: WorkLimit): void {
  const { links } = layout.part;
  const mender = new Mender(layout, random, work);
  for (const beam of keptIn(layout.part)) {
    if (layout.binFor(beam).links.length > 0 || beam.served.length === 0) continue;
    const rivals = new Set(beam.served.flatMap((link) => layout.binOf[links.client[link]] ?? []));
    const replaces = (rival: Bin): boolean => {
      if (rival.fixed || work.exhausted) return false;
      return layout.attempt(() => {
        const homeless = layout.empty(rival);
        const bin = emptyBin(beam.mast, beam);
        const own = new Set(homeless);
        for (const link of beam.covers) if (own.has(links.client[link])) layout.put(bin, link);
        return mender.rehouse(homeless, FORCE_TO_RESTORE) && layout.cost <= most;
      });
    };
    if (![...rivals].some(replaces) && layout.cost + beam.cost + layout.rentAt(beam.mast) <= most)
      bringHome(layout, emptyBin(beam.mast, beam), beam);
  }
}

/** Each move may make room for another, and every move brings someone home, so this ends. */
function sendHome(layout: Layout): void {
  for (let moved = true; moved; ) {
    moved = false;
    for (const bin of layout.bins) {
      const stands = bin.links.length > 0 || bin.fixed?.installed;
      if (bin.fixed && stands && bringHome(layout, bin, bin.fixed)) moved = true;
    }
  }
}

/** Gives a bin back the clients that its beam served, if need be in exchange for a guest. Says whether any came. */
function bringHome(layout: Layout, bin: Bin, beam: Fixed): boolean {
  const { client, mast } = layout.part.links;
  const own = new Set(beam.served);
  const rehouses = (guest: number): boolean =>
    linksOf(layout.part, guest).some((link) =>
      layout.atMast[mast[link]].some((other) => layout.put(other, link)),
    );
  let came = false;
  for (const link of beam.served) {
    const away = layout.binOf[client[link]];
    if (away === bin || !layout.admits(bin, link, Infinity)) continue;
    if (away?.fixed?.served.some((other) => client[other] === client[link])) continue;
    const comesFor = (guest?: number): boolean =>
      layout.attempt(() => {
        if (away) layout.thin(away, (other) => client[other] !== client[link]);
        const evicted = guest === undefined ? [] : layout.thin(bin, (other) => other !== guest);
        return layout.put(bin, link) && evicted.every(rehouses);
      });
    if (comesFor() || bin.links.filter((other) => !own.has(other)).some(comesFor)) came = true;
  }
  return came;
}

function afterWidestGap({ links }: Part, some: number[]): number {
  const directions = some
    .map((link) => links.azimuth[link])
    .filter((azimuth) => !Number.isNaN(azimuth))
    .sort((a, b) => a - b);
  let after = 0;
  let widest = 0;
  directions.forEach((direction, place) => {
    const gap = turn(directions.at(place - 1) as number, direction);
    if (gap > widest) [after, widest] = [direction, gap];
  });
  return after;
}

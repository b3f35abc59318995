/**
 * Improves the cover of a large part one *district* of masts at a time, for the clients that no window outside it
 * covers. One search over all the masts gains only when every gap that it has opened anywhere is closed at once, and
 * that is rare where it gives up whole masts.
 */
import type { WorkLimit } from "../../work-limit.ts";
import { linksOf, type Part, partWithin } from "../part.ts";
import type { Random } from "../random.ts";
import { CoverSearch } from "./cover-search.ts";
import { Roster, type Window } from "./windows.ts";

export const MASTS_IN_A_DISTRICT = 32;
/** How many districts a mast is in, on average, by the time that the work is done. */
const PASSES = 8;

export interface Districting {
  /** As in `CoverSearch`. */
  favour: Map<number, number>;
  isWanted: Uint8Array;

  random: Random;
  work: WorkLimit;
  onSaved: (cost: number) => void;
}

/** The cover that it returns costs no more than the one that it is given. */
export function improveByDistricts(part: Part, cover: Window[], districting: Districting): Window[] {
  const { isWanted, favour, random, work, onSaved } = districting;
  const everyone = new Roster(part, true);
  const atMast = part.masts.map((): Window[] => []);
  const depths = new Int32Array(part.clients.length);
  const count = (windows: Window[], change: number): void => {
    for (const window of windows) for (const client of everyone.within(window)) depths[client] += change;
  };
  for (const window of cover) atMast[window.mast].push(window);
  count(cover, 1);

  const centres = random.shuffle([...part.masts.keys()]);
  const turns = Math.ceil((PASSES * centres.length) / MASTS_IN_A_DISTRICT);
  for (let turn = 0; turn < turns && !work.exhausted; turn++) {
    const masts = districtAround(part, centres[turn % centres.length], random);
    const before = masts.flatMap((mast, own) => atMast[mast].map((window) => ({ ...window, mast: own })));
    for (const mast of masts) count(atMast[mast].splice(0), -1);
    const district = partWithin(part, masts, (client) => depths[client] === 0 && isWanted[client] === 1);
    const ownFavour = new Map(favour.size > 0 ? masts.map((mast, own) => [own, favour.get(mast) ?? 0]) : []);
    const search = new CoverSearch(
      district,
      new Uint8Array(district.clients.length).fill(1),
      before,
      random,
      ownFavour,
    );
    const { cost } = search.coverage;
    work.spend(3 * everyone.work + 30 * district.links.client.length);
    everyone.work = 0;
    search.shrink(0, work.share(1 / (turns - turn)));

    for (const window of search.best ?? before)
      atMast[masts[window.mast]].push({ ...window, mast: masts[window.mast] });
    for (const mast of masts) count(atMast[mast], 1);
    if (search.bestCost < cost) onSaved(cost - search.bestCost);
  }
  return atMast.flat();
}

/** Grows by the masts of clients that its first masts reach, so that those which share many come soonest. */
function districtAround(part: Part, centre: number, random: Random): number[] {
  const { masts, links } = part;
  const district = new Set([centre]);
  for (const mast of district) {
    const { first, end } = masts[mast];
    for (let draw = 0; draw < 2 * MASTS_IN_A_DISTRICT && first < end; draw++) {
      district.add(links.mast[random.pick(linksOf(part, links.client[first + random.below(end - first)]))]);
      if (district.size === MASTS_IN_A_DISTRICT) return [...district];
    }
  }
  return [...district];
}

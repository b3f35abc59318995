/** Next fit: fills one new beam after another with a mast's links, taken clockwise. It makes a first solution at any size. */
import { adopt } from "../core/adopt.ts";
import type { Arc } from "../core/angles.ts";
import { Fit } from "../core/fit.ts";
import { type Group, linkBetween, type Mast, type Problem, toleranceOf } from "../core/problem.ts";
import type { Solution } from "../core/solution.ts";
import { sortedBy } from "../order.ts";
import { topUp } from "./top-up.ts";

/** First fit within one direction looks no further back than this, so that thousands of beams there are not quadratic. */
const MOST_OPEN = 64;

interface Bin {
  fit: Fit;
  links: number[];
}

/**
 * Under an overlap limit, the links of one direction are a *lot*. One that the open beam cannot take whole fills it up, if
 * no more than `meeting` beams then share the lot, and otherwise starts afresh.
 */
export function nextFit({ masts }: Problem, index: number, links: number[], meeting: number): Group[] {
  const mast = masts[index];
  const { bearings } = mast;
  const hasLots = mast.limits.arcs < Infinity;
  const bins: Bin[] = [];
  for (let start = 0, end = 1; start < links.length; start = end++) {
    while (hasLots && end < links.length && bearings[links[end]] === bearings[links[start]]) end++;
    const open = bins.at(-1);
    if (end === start + 1 && open?.fit.tryToAdd(links[start])) {
      open.links.push(links[start]);
      continue;
    }
    const { loads } = mast.models[mast.offered[0]];
    const lot = sortedBy(links.slice(start, end), (link) => -loads[link]);
    const [fuller, ...others] = open
      ? firstFit(mast, [{ fit: open.fit.with([]) as Fit, links: [] }], lot)
      : [];
    const isShared = open !== undefined && others.length < Math.max(1, meeting);
    if (isShared) {
      open.fit = fuller.fit;
      for (const link of fuller.links) open.links.push(link);
    }
    for (const bin of isShared ? others : firstFit(mast, [], lot)) bins.push(bin);
  }
  return bins.map((bin) => groupOf(mast, index, bin.links));
}

function firstFit(mast: Mast, bins: Bin[], links: number[]): Bin[] {
  for (const link of links) {
    let place = Math.max(0, bins.length - MOST_OPEN);
    while (place < bins.length && !bins[place].fit.tryToAdd(link)) place++;
    bins[place] ??= { fit: Fit.of(mast, [link]), links: [] };
    bins[place].links.push(link);
  }
  return bins;
}

/** Takes links in clockwise order. */
export function groupOf({ bearings, clients }: Mast, mast: number, links: number[]): Group {
  const isDirected = (link: number): boolean => !Number.isNaN(bearings[link]);
  const [first, last] = [links.find(isDirected), links.findLast(isDirected)];
  const arc: Arc | undefined = first === undefined ? undefined : [bearings[first], bearings[last as number]];
  return { mast, clients: links.map((link) => clients[link]), arc };
}

/** Takes rising links. Those on the mast stay last. */
export function clockwiseFrom({ bearings }: Mast, origin: number, links: number[]): number[] {
  const [cut, onMast] = [origin, 360].map(
    (limit) => links.findLastIndex((link) => bearings[link] < limit) + 1,
  );
  return links.slice(cut, onMast).concat(links.slice(0, cut), links.slice(onMast));
}

/** Those of the clients who are out, and whom a new beam on the mast could serve, as rising links. */
export function waitingAt({ problem, beamOf }: Solution, mast: number, clients: number[]): number[] {
  const links = clients
    .filter((client) => !beamOf[client])
    .map((client) => linkBetween(problem, mast, client));
  const usable = links.filter((link) => link >= 0 && toleranceOf(problem.masts[mast], link) >= 0);
  return Array.from(new Int32Array(usable).sort());
}

/** Serves whoever is out, as far as the limits let it, with new beams on the nearest mast that is in use, or else on the nearest. */
export function complete(solution: Solution): void {
  const { problem, atMast } = solution;
  const { masts, firstOf, linkMasts, linkNumbers } = problem;
  topUp(solution);
  const waiting = new Map<number, number[]>();
  for (const client of solution.outClients()) {
    let [chosen, least] = [-1, Infinity];
    for (let place = firstOf[client]; place < firstOf[client + 1]; place++) {
      const [mast, link] = [linkMasts[place], linkNumbers[place]];
      const key = masts[mast].distances[link] + (atMast[mast].length === 0 && masts[mast].cost > 0 ? 1e9 : 0);
      if (key < least && toleranceOf(masts[mast], link) >= 0) [chosen, least] = [mast, key];
    }
    if (chosen >= 0 && !waiting.get(chosen)?.push(client)) waiting.set(chosen, [client]);
  }
  for (const [mast, clients] of waiting)
    adopt(solution, nextFit(problem, mast, waitingAt(solution, mast, clients), 1));
  if (waiting.size > 0) topUp(solution);
}

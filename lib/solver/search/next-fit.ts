/** Next fit: fills one new beam after another with a mast's links, taken clockwise. It makes a first solution at any size. */
import { adopt } from "../core/adopt.ts";
import type { Arc } from "../core/angles.ts";
import { Fit } from "../core/fit.ts";
import { hardnessOf } from "../core/hardness.ts";
import { type Group, linkBetween, type Mast, type Problem, serves, toleranceOf } from "../core/problem.ts";
import { clientsOn, type Seat, type Solution } from "../core/solution.ts";
import { isLinked } from "../core/subproblem.ts";
import { sortedBy } from "../order.ts";

/** First fit within one direction looks no further back than this, so that thousands of beams there are not quadratic. */
const MOST_OPEN = 64;
/** The lightest clients come first, so after this many in a row for whom no room can be made, it stops trying. */
const MOST_REFUSALS = 20;
const MOST_SWAPS = 200;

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

/**
 * Seats whoever is out and fits as things stand: first those whom no new beam can serve, the least worthy for their load
 * last, and then the hardest to serve.
 */
export function topUp(solution: Solution, isWanted = (_client: number): boolean => true): void {
  const { problem } = solution;
  if (solution.out === 0 || solution.beams.length === 0) return;
  const { ease } = hardnessOf(problem);
  const { masts, worths, firstOf, linkMasts, linkNumbers } = problem;
  const bulkOf = (client: number): number => {
    const { models } = masts[linkMasts[firstOf[client]]];
    return models[0].loads[linkNumbers[firstOf[client]]] / (worths[client] || 1e-9);
  };
  const keyOf = (client: number): number => (ease[client] < 0 ? -1 / (1 + bulkOf(client)) : ease[client]);
  let refusals = 0;
  const hasOmnis = solution.beams.some(({ aim, mast }) => aim.width >= 360 && mast.limits.arcs < Infinity);
  for (const client of sortedBy(
    solution.outClients().filter((client) => isLinked(problem, client) && isWanted(client)),
    keyOf,
  )) {
    if (!solution.reseat(client) && hasOmnis) seatOnOmni(solution, client);
    if (!solution.beamOf[client] && ease[client] < 0 && refusals < MOST_REFUSALS)
      refusals = makeRoomFor(solution, client) ? 0 : refusals + 1;
  }
}

function seatsOver({ problem, atMast }: Solution, client: number): Seat[] {
  const { masts, firstOf, linkMasts, linkNumbers } = problem;
  return Array.from(linkMasts.subarray(firstOf[client], firstOf[client + 1])).flatMap((mast, place) => {
    const link = linkNumbers[firstOf[client] + place];
    return atMast[mast].flatMap((beam) => (serves(masts[mast], beam.aim, link) ? { beam, link } : []));
  });
}

/** Moves others off the beams that cover a client, until it has a seat. */
function makeRoomFor(solution: Solution, client: number): boolean {
  const others = seatsOver(solution, client).flatMap(({ beam }) => clientsOn(beam));
  return others.some((other) => solution.reseat(other) && solution.reseat(client));
}

/** Where only dependants are seated: heavier ones take the seats of lighter ones of no more worth, and so fill what room is left. */
export function fillWithDependants(solution: Solution): void {
  const { worths } = solution.problem;
  const { ease } = hardnessOf(solution.problem);
  const seats = solution
    .outClients()
    .flatMap((client) => (ease[client] < 0 ? seatsOver(solution, client) : []));
  seats.sort((a, b) => a.beam.model.loads[a.link] - b.beam.model.loads[b.link]);
  for (const { beam, link } of seats.slice(0, MOST_SWAPS)) {
    const { loads } = beam.model;
    const { clients } = beam.mast;
    const isLighter = (other: number): boolean =>
      loads[other] < loads[link] &&
      loads[link] - loads[other] <= beam.room &&
      worths[clients[other]] <= worths[clients[link]];
    const [lightest] = sortedBy(beam.links.filter(isLighter), (other) => loads[other]);
    if (lightest === undefined || solution.beamOf[clients[link]]) continue;
    solution.unseat(clients[lightest]);
    solution.seat(beam, solution.admitsLink(beam, link) ? link : lightest);
  }
}

/** A full circle has no back, so its arc may grow either way round. */
function seatOnOmni(solution: Solution, client: number): void {
  for (const beam of solution.beams) {
    const link =
      beam.aim.width < 360 || !beam.arc ? -1 : linkBetween(solution.problem, beam.aim.mast, client);
    for (const origin of link < 0 ? [] : [beam.mast.bearings[link], (beam.arc as Arc)[0]]) {
      if (Number.isNaN(origin)) continue;
      beam.origin = origin;
      if (solution.reseat(client, (other) => other === beam)) return;
    }
    if (link >= 0) beam.origin = (beam.arc as Arc)[0];
  }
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

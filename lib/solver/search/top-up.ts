/** Seats clients on the beams that stand, with no search. A *dependant* is one whom only installed antennas can serve. */
import type { Arc } from "../core/angles.ts";
import { hardnessOf } from "../core/hardness.ts";
import { linkBetween, serves } from "../core/problem.ts";
import { clientsOn, type Seat, type Solution } from "../core/solution.ts";
import { isLinked } from "../core/subproblem.ts";
import { sortedBy } from "../order.ts";

/** The lightest dependants come first, so after this many in a row for whom no room can be made, it stops trying. */
const MOST_REFUSALS = 20;
const MOST_SWAPS = 200;

/**
 * Seats whoever is out and fits as things stand: first those whom no new beam can serve, the least worthy for their load
 * last, and then the hardest to serve.
 */
export function topUp(solution: Solution, isWanted = (_client: number): boolean => true): void {
  const { problem } = solution;
  if (solution.out === 0 || solution.beams.length === 0) return;
  const { ease } = hardnessOf(problem);
  const { masts, worths, firstOf, linkMasts, linkNumbers } = problem;
  const loadOf = (client: number): number =>
    masts[linkMasts[firstOf[client]]].models[0].loads[linkNumbers[firstOf[client]]];
  const keyOf = (client: number): number =>
    ease[client] < 0 ? -1 / (1 + loadOf(client) / (worths[client] || 1e-9)) : ease[client];
  const installed = solution.beams.filter(({ aim }) => aim.isInstalled);
  const hasOmnis = solution.beams.some(({ aim, mast }) => aim.width >= 360 && mast.limits.arcs < Infinity);
  const waiting = solution.outClients().filter((client) => isLinked(problem, client) && isWanted(client));
  let [refusals, mostRoom] = [0, Infinity];
  for (const client of sortedBy(waiting, keyOf)) {
    if (ease[client] < 0 && loadOf(client) > mostRoom) continue;
    if (!solution.reseat(client) && hasOmnis) seatOnOmni(solution, client);
    if (solution.beamOf[client] || ease[client] >= 0 || refusals === MOST_REFUSALS) continue;
    refusals = makeRoomFor(solution, client) ? 0 : refusals + 1;
    if (refusals === MOST_REFUSALS) mostRoom = installed.reduce((most, { room }) => Math.max(most, room), 0);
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

/** The objective's last terms: among solutions that serve the same clients for the same cost, fewer changes and then shorter links. */
import { FOR_PLANS, Pricer } from "../bounds/pricing.ts";
import { firstTurn } from "../core/angles.ts";
import { Beam } from "../core/beam.ts";
import { aimWithin, Fit } from "../core/fit.ts";
import { linksNear, linksServed } from "../core/link-set.ts";
import { type Aim, linkBetween, serves, spreadOf, toleranceOf } from "../core/problem.ts";
import { clientsOn, type Solution } from "../core/solution.ts";
import type { WorkLimit } from "../core/work-limit.ts";
import { bindsBeams } from "../limits/limits.ts";

/** What it counts as, in metres of link, for a client to leave its beam or its mast of today. */
const LEAVING = { beam: 1e8, mast: 2e8 };
/** So that an installed antenna does not stand idle while it could serve. */
const NOT_INSTALLED = 1e-3;
const MOST_PASSES = 4;
const MOST_ROUNDS = 32;
const MASTS_TRIED = 12;

export function polish(solution: Solution, work: WorkLimit): void {
  const { masts } = solution.problem;
  const bought = (): Beam[] => solution.beams.filter(({ aim }) => !aim.isInstalled);
  for (const beam of bought()) if (!work.exhausted) replace(solution, beam, undefined, () => true, work);
  restoreOldBeams(solution);
  if (masts.length === 1 && masts[0].today.length === 0) return;
  improveSeats(solution, work);
  for (let pass = 0, moved = masts.length > 1; moved && pass < MOST_PASSES; pass++) {
    moved = false;
    for (const beam of bought())
      if (beam.aim.today < 0 && !work.exhausted && shorten(solution, beam, work)) moved = true;
    if (moved) improveSeats(solution, work);
  }
  for (let pass = 0, moved = masts.length > 1; moved && pass < MOST_ROUNDS && !work.isStopped; pass++) {
    moved =
      bought().filter((beam) => beam.aim.today < 0 && beam.place >= 0 && turnToward(solution, beam)).length >
      0;
    if (moved) improveSeats(solution, work);
  }
}

/** Turns a new beam to take in one more client who would gain by it, if it can keep all its own. Its final aim might cover them anyway. */
function turnToward(solution: Solution, beam: Beam): boolean {
  const { mast, aim, model } = beam;
  const fit = Fit.of(mast, beam.links, firstTurn(aim.azimuth + 180));
  const near = linksNear(mast, aim.azimuth, 2 * spreadOf(mast, aim));
  for (const link of near) {
    const client = mast.clients[link];
    const from = solution.beamOf[client];
    if (!from || from === beam) continue;
    const gain = tollNow(solution, client) - tollOf(solution, beam, link);
    // A client who loses nothing may leave a full beam, so that it has room for one who gains.
    const relieves = gain === 0 && from.room < model.loads[link] && beam.room > 2 * model.loads[link];
    if (gain < 1 && !relieves) continue;
    const [play] = fit.with([link])?.plays(bindsBeams(mast.limits)) ?? [];
    if (!play || play.cost > model.cost) continue;
    const own = clientsOn(beam);
    const isTaken = (added?: Beam): boolean =>
      own.every((member) => solution.beamOf[member] === added) &&
      solution.reseat(client, (each) => each === added);
    const azimuths = [(play.from + play.to) / 2, play.from, play.to];
    if (
      azimuths.some((azimuth) =>
        replace(solution, beam, aimWithin(solution.problem.masts, aim.mast, play, azimuth), isTaken),
      )
    )
      return true;
  }
  return false;
}

/** A new beam gives way to an old one that costs no more, and that serves all its clients as it stands. */
export function restoreOldBeams(solution: Solution): void {
  for (const beam of solution.beams.filter(({ aim }) => aim.today < 0)) {
    const { mast, model, links } = beam;
    mast.today.some((aim) => {
      if (mast.models[aim.model].cost > model.cost || !links.every((link) => serves(mast, aim, link)))
        return false;
      return !solution.standing(aim) && replace(solution, beam, aim, () => true);
    });
  }
}

/** What a seat adds to the objective. */
function tollOf({ problem }: Solution, { aim, mast }: Beam, link: number): number {
  const client = mast.clients[link];
  const former = problem.formerMasts[client];
  const isHome = aim.mast === former && aim.today === problem.formerBeams[client];
  const leaving = former < 0 || isHome ? 0 : aim.mast === former ? LEAVING.beam : LEAVING.mast;
  return leaving + mast.distances[link] + (aim.isInstalled ? 0 : NOT_INSTALLED);
}

function tollNow(solution: Solution, client: number): number {
  return tollOf(solution, solution.beamOf[client] as Beam, solution.linkOf(client));
}

/** Each client takes a better seat where there is one, if need be from a guest who loses less by moving on. */
function improveSeats(solution: Solution, work: WorkLimit): void {
  const { problem, beamOf } = solution;
  for (let pass = 0, moved = true; moved && pass < MOST_ROUNDS; pass++) {
    moved = false;
    for (const beam of [...solution.beams]) {
      const { mast, aim } = beam;
      if (beam.place < 0 || (problem.masts.length === 1 && aim.today < 0)) continue;
      const links = linksServed(mast, aim);
      work.spend(8 * links.length);
      // The first pass sends clients home however late it is.
      if (pass > 0 && work.isStopped) return;
      for (const link of links) {
        const client = mast.clients[link];
        const from = beamOf[client];
        const gain = from && from !== beam ? tollNow(solution, client) - tollOf(solution, beam, link) : 0;
        if (!(gain > NOT_INSTALLED / 2)) continue;
        if (solution.admitsLink(beam, link)) solution.seat(beam, link);
        else if (gain <= 2 * NOT_INSTALLED || work.exhausted || !exchange(solution, beam, link, gain, work))
          continue;
        moved = true;
        if (from && from.links.length === 0 && !from.aim.isInstalled) solution.close(from);
      }
    }
  }
}

function exchange(solution: Solution, beam: Beam, link: number, gain: number, work: WorkLimit): boolean {
  const client = beam.mast.clients[link];
  const [from, fromLink] = [solution.beamOf[client] as Beam, solution.linkOf(client)];
  const moved: number[] = [];
  solution.unseat(client);
  for (const guest of clientsOn(beam)) {
    const guestLink = solution.linkOf(guest);
    const seat = solution.seatFor(guest);
    work.spend(100);
    const loss = seat ? tollOf(solution, seat.beam, seat.link) - tollOf(solution, beam, guestLink) : Infinity;
    if (!seat || loss >= gain - 1e-6) continue;
    solution.seat(seat.beam, seat.link);
    if (solution.admitsLink(beam, link)) {
      solution.seat(beam, link);
      return true;
    }
    // One who loses nothing stays away for now, as it may take several to make room.
    if (loss > 0) solution.seat(beam, guestLink);
    else moved.push(guestLink);
  }
  for (const guestLink of moved) solution.seat(beam, guestLink);
  solution.seat(from, fromLink);
  return false;
}

/** Puts another beam, or none, in a beam's place, if all its clients then have a seat and `isBetter` agrees. */
function replace(
  solution: Solution,
  old: Beam,
  aim: Aim | undefined,
  isBetter: (added: Beam | undefined) => boolean,
  work?: WorkLimit,
): boolean {
  const { mast, links } = old;
  work?.spend(20 + 5 * solution.atMast[old.aim.mast].length);
  if (!aim && !links.every((link) => solution.seatFor(mast.clients[link]))) return false;
  const own = [...links];
  const clients = solution.close(old);
  const added =
    aim && solution.admitsBeam(aim) ? new Beam(solution.problem.masts[aim.mast], aim, old.origin) : undefined;
  if (added) solution.open(added);
  const isSeated = (client: number): boolean =>
    (aim !== undefined && solution.reseat(client, (beam) => beam === added)) || solution.reseat(client);
  work?.spend(100 * clients.length);
  if ((added || !aim) && clients.every(isSeated) && isBetter(added)) return true;
  for (const client of clients) solution.unseat(client);
  if (added) solution.close(added);
  solution.open(old);
  for (const link of own) solution.seat(old, link);
  return false;
}

/** Swaps a beam for one that costs no more, serves those who have no other seat, and shortens the links the most. */
function shorten(solution: Solution, old: Beam, work: WorkLimit): boolean {
  const { problem, beamOf, atMast } = solution;
  const { masts, firstOf, linkMasts, linkNumbers } = problem;
  const members = clientsOn(old);
  // What each of its clients would pay without it. Those with no other seat outweigh all the rest.
  const tolls = new Map<number, number>();
  const needy: number[] = [];
  for (const client of members) {
    const seat = solution.seatFor(client);
    tolls.set(client, seat ? tollOf(solution, seat.beam, seat.link) : 1e13);
    if (!seat) needy.push(client);
  }
  work.spend(100 * members.length);
  if (needy.length === 0) return old.place >= 0 && replace(solution, old, undefined, () => true);
  const savingOn = (mast: number, link: number): number => {
    const client = masts[mast].clients[link];
    const toll = tolls.get(client) ?? (beamOf[client] ? tollNow(solution, client) : 0);
    const former = problem.formerMasts[client];
    return (
      toll -
      masts[mast].distances[link] -
      (former < 0 ? 0 : former === mast ? LEAVING.beam : LEAVING.mast) -
      NOT_INSTALLED
    );
  };
  const money = old.model.cost + (atMast[old.aim.mast].length === 1 ? old.mast.cost : 0);
  const places = Array.from(
    { length: firstOf[needy[0] + 1] - firstOf[needy[0]] },
    (_, step) => firstOf[needy[0]] + step,
  )
    .filter((place) => linkMasts[place] === old.aim.mast || solution.openingCost(linkMasts[place]) < money)
    .sort(
      (a, b) => masts[linkMasts[a]].distances[linkNumbers[a]] - masts[linkMasts[b]].distances[linkNumbers[b]],
    )
    .filter((place) => needy.every((client) => linkBetween(problem, linkMasts[place], client) >= 0));
  const pricer = new Pricer(true);
  let best: Aim | undefined;
  let bar = members.reduce(
    (sum, client) => sum + Math.max(0, savingOn(old.aim.mast, solution.linkOf(client))),
    1,
  );
  for (const place of places.slice(0, MASTS_TRIED)) {
    const [index, pivot] = [linkMasts[place], linkNumbers[place]];
    const mast = masts[index];
    const opening = atMast[index].every((beam) => beam === old) ? mast.cost : 0;
    const near = linksNear(
      mast,
      mast.bearings[pivot] || 0,
      mast.distances[pivot] > 0 ? toleranceOf(mast, pivot) : 180,
    );
    const links = near.filter((link) => savingOn(index, link) > 0);
    work.spend(20 * mast.clients.length ** 0.9);
    const costOf = ({ cost }: { cost: number }): number => (cost + opening > money ? Infinity : 1);
    const [found] = pricer.richest(
      { mast, links, priceOf: (link) => savingOn(index, link), costOf, precision: FOR_PLANS },
      bar,
    );
    if (found) [best, bar] = [aimWithin(masts, index, found.play), found.value];
  }
  work.spend(pricer.work);
  if (!best) return false;

  const before = members.reduce((sum, client) => sum + tollNow(solution, client), 0);
  return replace(solution, old, best, (added) => {
    const beam = added as Beam;
    const drawn: [from: Beam, link: number][] = [];
    for (const client of members) {
      const seat = beamOf[client] === beam ? solution.seatFor(client) : undefined;
      if (seat && tollOf(solution, seat.beam, seat.link) < tollNow(solution, client))
        solution.seat(seat.beam, seat.link);
    }
    let saved = members.reduce((rest, client) => rest - tollNow(solution, client), before);
    for (const link of linksServed(beam.mast, beam.aim)) {
      const client = beam.mast.clients[link];
      const from = beamOf[client];
      const gain =
        from && from.links.length > 1 ? tollNow(solution, client) - tollOf(solution, beam, link) : 0;
      if (!(gain > 0) || !solution.admitsLink(beam, link)) continue;
      drawn.push([from as Beam, solution.linkOf(client)]);
      solution.seat(beam, link);
      saved += gain;
    }
    if (saved > 1) return true;
    for (const [from, link] of drawn) solution.seat(from, link);
    return false;
  });
}

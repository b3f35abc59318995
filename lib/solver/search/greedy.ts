/** The greedy method for a budget: buys the beams that serve the most worth for their cost, or sells those that serve the least. */
import { FOR_PLANS, Pricer } from "../bounds/pricing.ts";
import { Beam } from "../core/beam.ts";
import { aimWithin } from "../core/fit.ts";
import { LinkSet, linksServed } from "../core/link-set.ts";
import { NEARLY_FREE, serves } from "../core/problem.ts";
import { clientsOn, type Solution } from "../core/solution.ts";
import type { WorkLimit } from "../core/work-limit.ts";
import type { StopRule } from "../cover/cover.ts";
import { bindsBeams } from "../limits/limits.ts";

/** A mast is bought with as many of this many beams as serve the most for the money together. */
const MOST_IN_A_LOT = 8;
/** Where a beam may be refused, the best in each of this many directions is tried. */
const DIRECTIONS = 12;
/** So that a client of no worth is still served when nobody else is left. */
const LEAST_WORTH = 1e-12;

export type Point = Pick<Solution, "cost" | "lost" | "out">;

export function pointOf({ cost, lost, out }: Solution): Point {
  return { cost, lost, out };
}

/**
 * Buys while the cost stays within `most` and `onBought` returns true. That is told where the solution stood after each
 * beam of the lot. Ratios only fall, so most masts need no second look.
 */
export function buy(
  solution: Solution,
  most: number,
  work: WorkLimit,
  onBought?: (points: Point[]) => boolean,
): void {
  const { problem } = solution;
  const waiting = new LinkSet(problem);
  for (const client of solution.outClients()) waiting.set(client, true);
  const pricer = new Pricer(true);
  const ceilings = problem.masts.map((_, mast) => ceilingAt(solution, mast));
  const buyOne = (mast: number): Beam | undefined => {
    const beam = bestBeamAt(solution, mast, waiting.at(mast), most - solution.cost, pricer);
    for (const client of beam ? clientsOn(beam) : []) waiting.set(client, false);
    return beam;
  };

  while (solution.out > 0 && !work.exhausted) {
    const mast = ceilings.reduce((best, ceiling, each) => (ceiling > ceilings[best] ? each : best), 0);
    if (ceilings[mast] === 0) return;
    ceilings[mast] = 0;
    const rival = ceilings.reduce((highest, ceiling) => Math.max(highest, ceiling), 0);
    const { cost } = solution;
    const longest = solution.openingCost(mast) > 0 ? MOST_IN_A_LOT : 1;
    const lot: Beam[] = [];
    const points: Point[] = [];
    let [gain, ratio, size] = [0, 0, 0];
    while (lot.length === size && size < longest) {
      const beam = buyOne(mast);
      if (!beam) break;
      lot.push(beam);
      points.push(pointOf(solution));
      for (const client of clientsOn(beam)) gain += problem.worths[client] || LEAST_WORTH;
      const together = gain / (solution.cost - cost || NEARLY_FREE);
      if (together > ratio) [ratio, size] = [together, lot.length];
    }
    const isBought = size > 0 && ratio >= rival;
    for (const beam of lot.slice(isBought ? size : 0))
      for (const client of solution.close(beam)) waiting.set(client, true);
    ceilings[mast] = isBought ? Infinity : ratio;
    work.spend(2 * ceilings.length + pricer.work + waiting.work);
    pricer.work = waiting.work = 0;
    if (isBought && onBought?.(points.slice(0, size)) === false) return;
  }
}

/** No lot on the mast serves more for its cost. */
function ceilingAt(solution: Solution, index: number): number {
  const { problem } = solution;
  const [mast, opening] = [problem.masts[index], solution.openingCost(index)];
  let [total, densest, cheapest, largest] = [0, 0, Infinity, 0];
  for (const { loads, cost, capacity } of mast.offered.map((model) => mast.models[model])) {
    total = 0;
    for (let link = 0; link < loads.length; link++) {
      const worth = problem.worths[mast.clients[link]] || LEAST_WORTH;
      total += worth;
      densest = Math.max(densest, worth / loads[link]);
    }
    [cheapest, largest] = [Math.min(cheapest, cost), Math.max(largest, capacity)];
  }
  const byLoad = (MOST_IN_A_LOT * largest * densest) / (opening + MOST_IN_A_LOT * cheapest);
  return Math.min(total / (opening + cheapest || NEARLY_FREE), byLoad || Infinity);
}

/** Opens it, and seats whom it can of these links' clients. */
function bestBeamAt(
  solution: Solution,
  index: number,
  links: number[],
  money: number,
  pricer: Pricer,
): Beam | undefined {
  const { masts, worths } = solution.problem;
  const mast = masts[index];
  const opening = solution.openingCost(index);
  const isRefused = bindsBeams(mast.limits) || mast.limits.arcs < Infinity;
  const options = pricer.richest(
    {
      mast,
      links,
      priceOf: (link) => worths[mast.clients[link]] || LEAST_WORTH,
      costOf: ({ cost }) =>
        cost + opening > money ? Infinity : cost + opening / MOST_IN_A_LOT || NEARLY_FREE,
      precision: FOR_PLANS,
    },
    0,
    isRefused ? DIRECTIONS : 1,
  );
  for (const { play, links: richest } of options.sort((a, b) => b.ratio - a.ratio)) {
    const aim = [0.5, 1e-6, 1 - 1e-6]
      .map((share) => aimWithin(masts, index, play, play.from + share * (play.to - play.from)))
      .find((each) => solution.admitsBeam(each));
    if (!aim) continue;
    const beam = solution.open(new Beam(mast, aim));
    for (const link of richest.concat(
      mast.models[aim.model].capacity < Infinity ? linksServed(mast, aim) : [],
    )) {
      const isWaiting = !solution.beamOf[mast.clients[link]] && serves(mast, aim, link);
      if (isWaiting && solution.admitsLink(beam, link)) solution.seat(beam, link);
    }
    if (beam.links.length > 0) return beam;
    solution.close(beam);
  }
  return undefined;
}

/** Sells single beams, or all of a mast's, until the cost is within `most`. Losses only rise, so most need no second look. */
export function sell(solution: Solution, most: number, shouldStop: StopRule, onSold?: () => void): void {
  if (solution.cost <= most) return;
  const { problem, atMast } = solution;
  const bought = solution.beams.filter(({ aim }) => !aim.isInstalled);
  const masts = atMast
    .filter((beams) => beams.length > 1 && beams[0].mast.cost > 0)
    .map((beams) => [...beams]);
  const lossOf = (lot: Beam[]): number => {
    const beams = lot.filter(({ place }) => place >= 0);
    if (beams.length === 0) return Infinity;
    const { mast, aim } = beams[0];
    const saved = beams.reduce(
      (sum, { model }) => sum + model.cost,
      atMast[aim.mast].length === beams.length ? mast.cost : 0,
    );
    const isStranded = (client: number): boolean =>
      shouldStop() || !solution.seatFor(client, (beam) => !beams.includes(beam));
    const lost = beams
      .flatMap(clientsOn)
      .reduce((sum, client) => sum + (isStranded(client) ? problem.worths[client] : 0), 0);
    return lost / (saved || NEARLY_FREE);
  };
  const lots = [...bought.map((beam) => [beam]), ...masts].map((beams) => ({ beams, loss: lossOf(beams) }));
  while (solution.cost > most) {
    const least = lots.reduce((best, lot) => (lot.loss < best.loss ? lot : best));
    const known = least.loss;
    least.loss = lossOf(least.beams);
    if (least.loss > known) continue;
    const clients = least.beams.flatMap((beam) => (beam.place >= 0 ? solution.close(beam) : []));
    if (!shouldStop()) for (const client of clients) solution.reseat(client);
    least.loss = Infinity;
    onSold?.();
  }
}

/**
 * Shares one budget among separate networks: one offer of each is chosen, so that they serve the most. That is a
 * knapsack with multiple choice. The best offers for the money give a rate and a good choice, and only an offer that
 * loses little at that rate can be in a better one.
 */
import { isMore } from "../core/objective.ts";

/** The most worth for at most `most`. */
export interface Budget {
  most: number;
  /** Where it is a share of a larger budget: the worth that a last unit of money buys elsewhere. */
  rate?: number;
}

/** The solutions that were found for a rising budget. Each spends more, and serves more, than the one before. Survives JSON. */
export interface Offers {
  /** The first is 0. */
  spends: number[];
  served: number[];
  /** Whether no solution within the budget serves more for its cost than they do. */
  isExact: boolean;
  /** The previous plan as it stands, where there is one. */
  previous?: { spend: number; served: number };
}

/** The exact search gives up after weighing this many choices, and the good one stands. */
const MOST_CHOICES = 5_000_000;
/** At a rate just over its own, a beam that was refused is clearly not worth its cost, and so loosens no bound. */
const JUST_OVER = 1.0005;

export interface Allotment {
  /** For each network. Together they are at most the budget. */
  shares: number[];
  /** The demand that a last unit of money buys. It is 0 when there is enough for every offer. */
  rate: number;
  /** No plans within the budget serve more. It is infinite unless all the offers are exact. */
  bound: number;
}

/** A move up the concave hull of one network's offers. */
interface Step {
  network: number;
  to: number;
  rate: number;
}

/** Offers chosen for the networks so far, last first. */
interface Partial {
  spend: number;
  served: number;
  /** What they lose at the rate, against each network's best. */
  loss: number;
  offer: number;
  before: Partial | undefined;
}

/** Previous plans count as offers only where a share would be too small for one, so that an unchanged network gets the same shares. */
export function allot(all: Offers[], most: number): Allotment {
  const fresh = allotAmong(all, most);
  if (all.every(({ previous }, network) => !previous || previous.spend <= fresh.shares[network]))
    return fresh;
  const withPrevious = all.map((offers) => {
    const points = [...pointsOf(offers), ...(offers.previous ? [offers.previous] : [])];
    return staircaseOf(points, offers.isExact);
  });
  return allotAmong(withPrevious, most);
}

/** The offers of two networks as those of one. */
export function together(first: Offers, second: Offers): Offers {
  const sum = (a: Point, b: Point): Point => ({ spend: a.spend + b.spend, served: a.served + b.served });
  const others = pointsOf(second);
  const points = pointsOf(first).flatMap((point) => others.map((other) => sum(point, other)));
  const [mine, theirs] = [first, second].map((offers) => offers.previous ?? pointsOf(offers)[0]);
  const previous = (first.previous ?? second.previous) && { previous: sum(mine, theirs) };
  return { ...staircaseOf(points, first.isExact && second.isExact), ...previous };
}

type Point = Required<Offers>["previous"];

function pointsOf({ spends, served }: Offers): Point[] {
  return spends.map((spend, offer) => ({ spend, served: served[offer] }));
}

function staircaseOf(points: Point[], isExact: boolean): Offers {
  const offers: Offers = { spends: [], served: [], isExact };
  for (const [place, { spend, served }] of points
    .sort((a, b) => a.spend - b.spend || b.served - a.served)
    .entries()) {
    const last = offers.served[offers.served.length - 1];
    // The dearest may add only clients who have no worth.
    const isKept =
      place === 0 || isMore(served, last) || (place === points.length - 1 && !isMore(last, served));
    if (!isKept || spend === offers.spends.at(-1)) continue;
    offers.spends.push(spend);
    offers.served.push(served);
  }
  return offers;
}

function allotAmong(all: Offers[], most: number): Allotment {
  const total = (column: "spends" | "served", chosen: number[]): number =>
    chosen.reduce((sum, offer, network) => sum + all[network][column][offer], 0);
  const good = climb(all, most);
  const { rate } = good;
  const ceiling = all.reduce((sum, offers) => sum + surplusOf(offers, rate), rate * most);
  const best = rate > 0 ? bestChoice(all, most, rate, ceiling - total("served", good.chosen)) : good.chosen;
  const chosen = best ?? good.chosen;

  const shares = chosen.map((offer, network) => all[network].spends[offer]);
  let left = most - total("spends", chosen);
  // What is left goes to serve clients who have no demand, and then to a search that may do better than it has offered.
  for (const [network, { spends }] of all.entries()) {
    const more = spends[spends.length - 1] - shares[network];
    if (more <= left) [shares[network], left] = [shares[network] + more, left - more];
  }
  const hopeful = good.refused.find(({ network }) => !all[network].isExact);
  shares[
    hopeful?.network ??
      Math.max(
        0,
        all.findIndex(({ isExact }) => !isExact),
      )
  ] += left;
  const bound = best ? total("served", best) : ceiling;
  return { shares, rate: rate * JUST_OVER, bound: all.every(({ isExact }) => isExact) ? bound : Infinity };
}

/** The most that an offer serves, less its spend at the rate. */
export function surplusOf({ spends, served }: Offers, rate: number): number {
  return spends.reduce((most, spend, offer) => Math.max(most, served[offer] - rate * spend), 0);
}

/** Takes the steps of the highest rates that the budget allows. The rate is that of the first which it does not. */
function climb(all: Offers[], most: number): { chosen: number[]; rate: number; refused: Step[] } {
  const chosen = all.map(() => 0);
  const refused: Step[] = [];
  let left = most;
  for (const step of all.flatMap(hullOf).sort((a, b) => b.rate - a.rate)) {
    const { spends } = all[step.network];
    const more = spends[step.to] - spends[chosen[step.network]];
    if (more > left) refused.push(step);
    else if (more > 0) [chosen[step.network], left] = [step.to, left - more];
  }
  return { chosen, rate: refused[0]?.rate ?? 0, refused };
}

function hullOf({ spends, served }: Offers, network: number): Step[] {
  const hull: Step[] = [];
  const rateTo = (to: number): number => {
    const from = hull.at(-1)?.to ?? 0;
    return (served[to] - served[from]) / (spends[to] - spends[from]);
  };
  for (let to = 1; to < spends.length; to++) {
    while (hull.length > 0 && rateTo(to) > hull[hull.length - 1].rate) hull.pop();
    if (rateTo(to) > 0) hull.push({ network, to, rate: rateTo(to) });
  }
  return hull;
}

/** The cheapest of the choices that serve the most, given that one of them loses at most `gap`. */
function bestChoice(all: Offers[], most: number, rate: number, gap: number): number[] | undefined {
  const allowed = gap + 1e-9 * (gap + rate * most);
  let partials: Partial[] = [{ spend: 0, served: 0, loss: 0, offer: 0, before: undefined }];
  let weighed = 0;
  for (const offers of all) {
    const surplus = surplusOf(offers, rate);
    const longer: Partial[] = [];
    for (const [offer, spend] of offers.spends.entries()) {
      const served = offers.served[offer];
      const loss = surplus - (served - rate * spend);
      if (loss > allowed) continue;
      weighed += partials.length;
      if (weighed > MOST_CHOICES) return undefined;
      for (const before of partials) {
        if (before.spend + spend > most || before.loss + loss > allowed) continue;
        longer.push({
          spend: before.spend + spend,
          served: before.served + served,
          loss: before.loss + loss,
          offer,
          before,
        });
      }
    }
    partials = [];
    for (const partial of longer.sort((a, b) => a.spend - b.spend || b.served - a.served)) {
      if (partials.length === 0 || isMore(partial.served, partials[partials.length - 1].served))
        partials.push(partial);
    }
  }
  const chosen: number[] = [];
  for (let partial = partials.at(-1); partial?.before; partial = partial.before) chosen.push(partial.offer);
  return chosen.length === all.length ? chosen.reverse() : undefined;
}

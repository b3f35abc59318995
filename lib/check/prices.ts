/**
 * Says how many beams a proof by prices carries. Priced clients that could share a beam, directly or through others,
 * make one piece. If no new beam collects more than R in a piece, it needs its prices, less what installed beams
 * collect, over R new beams, rounded up. No beam serves two pieces, so their counts add up. Every doubt is settled
 * in favour of the richer beam, and so of the lower count.
 */
import { clockwise, separation } from "../model/angles.ts";
import { EDGE_SLACK, isCatalog, spanWithin, widestBeam } from "../model/antenna.ts";
import type { AntennaSite, InstalledBeam } from "../model/instance.ts";
import { ANGLE_ROUNDING, haulOf, type Offer, richestBeam } from "./richest.ts";

export interface PricedClient {
  /** A whole number above 0. */
  price: number;
  demand: number;
}

export interface PricedMast {
  site: Pick<AntennaSite, "antenna" | "rules" | "installed">;
  /** One for every priced client that it may serve. Those out of its reach do no harm. */
  links: PricedLink[];
}

export interface PricedLink {
  /** Its place among the priced clients. */
  client: number;
  azimuth: number;
  distance: number;
}

/** What one kind of beam on one mast could collect from. */
interface Outlet {
  offers: Offer[];
  capacity: number;
}

/** No plan that serves the priced clients has fewer beams on these masts, the installed ones included. */
export function provenBeams(masts: PricedMast[], priced: PricedClient[]): number {
  const total = priced.reduce((sum, { price }) => sum + price, 0);
  const isSound = priced.every(({ price }) => Number.isInteger(price) && price > 0) && total < 2 ** 50;
  const count = masts.reduce((sum, { site }) => sum + site.installed.length, 0);
  if (!isSound) return count;

  const installed = masts.flatMap((mast) =>
    mast.site.installed.map((beam) => installedOutlet(mast, beam, priced)),
  );
  const outlets = masts.flatMap((mast) => newOutlets(mast, priced));
  const pieceOf = piecesOf(priced.length, outlets, installed);
  const owed = new Float64Array(priced.length);
  const richest = new Float64Array(priced.length);
  for (const [client, { price }] of priced.entries()) owed[pieceOf[client]] += price;
  for (const { offers, capacity } of installed) {
    if (offers.length > 0) owed[pieceOf[offers[0].client]] -= haulOf(byWorth(offers), capacity);
  }
  for (const { offers, capacity } of outlets) {
    for (const piece of new Set(offers.map(({ client }) => pieceOf[client]))) {
      const own = offers.filter(({ client }) => pieceOf[client] === piece);
      richest[piece] = richestBeam(byWorth(own), capacity, richest[piece]);
    }
  }
  return owed.reduce(
    (sum, due, piece) => sum + (due > 0 && richest[piece] > 0 ? Math.ceil(due / richest[piece]) : 0),
    count,
  );
}

function byWorth(offers: Offer[]): Offer[] {
  return offers.toSorted((a, b) => a.demand / a.price - b.demand / b.price);
}

function outletOf(
  links: PricedLink[],
  priced: PricedClient[],
  limit: number,
  widthAt: (link: PricedLink) => number,
  margin = 0,
): Outlet {
  const capacity = limit * EDGE_SLACK;
  const offers: Offer[] = [];
  for (const link of links) {
    const { client, azimuth, distance } = link;
    const { price, demand } = priced[client];
    const tolerance = spanWithin(widthAt(link), distance > 0 ? margin : 0);
    if (tolerance > 0 && demand <= capacity) {
      offers.push({ client, price, demand, tolerance, azimuth: distance > 0 ? azimuth : undefined });
    }
  }
  // Whole demands cannot fill a fraction.
  return {
    offers,
    capacity: offers.every(({ demand }) => Number.isInteger(demand)) ? Math.floor(capacity) : capacity,
  };
}

function newOutlets({ site: { antenna, rules }, links }: PricedMast, priced: PricedClient[]): Outlet[] {
  const usual = rules.capacity ?? Infinity;
  if (!isCatalog(antenna))
    return [outletOf(links, priced, usual, ({ distance }) => widestBeam(antenna, distance), rules.margin)];
  return antenna.catalog.map(({ width, range, capacity = usual }) =>
    outletOf(
      links,
      priced,
      capacity,
      ({ distance }) => (distance <= range * EDGE_SLACK ? width : 0),
      rules.margin,
    ),
  );
}

function installedOutlet(
  { site: { antenna, rules }, links }: PricedMast,
  beam: InstalledBeam,
  priced: PricedClient[],
): Outlet {
  const model = isCatalog(antenna) ? antenna.catalog.find(({ name }) => name === beam.model) : undefined;
  const covers = ({ azimuth, distance }: PricedLink): boolean =>
    distance === 0 ||
    (distance <= beam.range * EDGE_SLACK &&
      separation(azimuth, beam.azimuth) <= (beam.width / 2) * EDGE_SLACK);
  const capacity = beam.capacity ?? model?.capacity ?? rules.capacity ?? Infinity;
  return outletOf(links.filter(covers), priced, capacity, () => beam.width);
}

/** For each client, one client that stands for its piece. */
function piecesOf(size: number, outlets: Outlet[], installed: Outlet[]): number[] {
  const heads = Array.from({ length: size }, (_, client) => client);
  const headOf = (client: number): number => {
    let head = client;
    for (; heads[head] !== head; head = heads[head]) heads[head] = heads[heads[head]];
    return head;
  };
  const join = (a: Offer, b: Offer): void => {
    const head = headOf(b.client);
    heads[headOf(a.client)] = head;
  };
  for (const { offers } of installed) for (const offer of offers) join(offer, offers[0]);
  for (const { offers } of outlets) {
    if (offers.some(({ azimuth }) => azimuth === undefined))
      for (const offer of offers) join(offer, offers[0]);
    else joinNeighbours(offers, join);
  }
  return heads.map((_, client) => headOf(client));
}

/**
 * If a can share a beam with a more tolerant b, then so can whoever lies between them and is as tolerant as a. So
 * each need be joined only to the first such on either side.
 */
function joinNeighbours(offers: Offer[], join: (a: Offer, b: Offer) => void): void {
  const directionOf = ({ azimuth = 0 }: Offer): number => azimuth;
  const ring = offers.toSorted((a, b) => directionOf(a) - directionOf(b));
  for (const isClockwise of [true, false]) {
    for (const [place, offer] of ring.entries()) {
      for (let next = place + 1; next < place + ring.length; next++) {
        const other = ring[next % ring.length];
        const [from, to] = isClockwise ? [offer, other] : [other, offer];
        if (clockwise(directionOf(from), directionOf(to)) > offer.tolerance + ANGLE_ROUNDING) break;
        if (other.tolerance < offer.tolerance) continue;
        join(offer, other);
        break;
      }
    }
    ring.reverse();
  }
}

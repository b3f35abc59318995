/**
 * What prices prove. Priced clients that could share a beam, directly or through others, make one *piece*. If no
 * new beam collects more than R in a piece, it needs its prices, less what installed beams collect, over R new
 * beams, rounded up. No beam serves two pieces, so their counts add up.
 */
import { turn } from "../packing/problem.ts";
import { DisjointSets } from "./disjoint-sets.ts";
import { ANGLE_ALLOWANCE, Market } from "./market.ts";
import { installedIn, type Part } from "./part.ts";

/** Added to a haul before it is rounded down: more than the checker adds. */
const HAUL_ALLOWANCE = 1e-3;

export interface Priced {
  /** Whole numbers, for each client. */
  prices: Float64Array;
  newBeams: number;
}

export interface Piece {
  clients: number[];
  /** Its prices, less what installed beams collect. */
  owed: number;
  richest: number;
}

export function beamsFor({ owed, richest }: Piece): number {
  return owed > 0 && richest > 0 ? Math.ceil(owed / richest) : 0;
}

/** Keeps the prices only in the pieces that need a beam. */
export function proofOf(part: Part, prices: Float64Array): Priced {
  const kept = new Float64Array(prices.length);
  let newBeams = 0;
  for (const piece of piecesOf(part, prices)) {
    newBeams += beamsFor(piece);
    if (beamsFor(piece) > 0) for (const client of piece.clients) kept[client] = prices[client];
  }
  return { prices: kept, newBeams };
}

export function piecesOf(part: Part, prices: Float64Array): Piece[] {
  const { client } = part.links;
  const priced = part.masts.map(({ first, end }) => {
    const links: number[] = [];
    for (let link = first; link < end; link++) {
      if (prices[client[link]] > 0 && part.links.tolerance[link] > 0) links.push(link);
    }
    return links;
  });
  const installed = installedIn(part).map(({ covers, capacity }) => ({
    links: [...covers].filter((link) => prices[client[link]] > 0),
    capacity,
  }));
  const sets = new DisjointSets(prices.length);
  for (const links of priced) joinSharers(part, links, sets);
  for (const { links } of installed) for (const link of links) sets.join(client[links[0]], client[link]);

  const pieces = new Map<number, Piece>();
  const pieceOf = (member: number): Piece => pieces.get(sets.find(member)) as Piece;
  prices.forEach((price, member) => {
    if (price === 0) return;
    if (sets.find(member) === member) pieces.set(member, { clients: [], owed: 0, richest: 0 });
    pieceOf(member).clients.push(member);
    pieceOf(member).owed += price;
  });
  const market = new Market(part, true);
  const whole = (haul: number): number => Math.floor(haul + HAUL_ALLOWANCE);
  for (const { links, capacity } of installed) {
    if (links.length > 0)
      pieceOf(client[links[0]]).owed -= whole(market.installedHaul(links, prices, capacity));
  }
  for (const [mast, links] of priced.entries()) {
    for (const piece of new Set(links.map((link) => pieceOf(client[link])))) {
      const own = links.filter((link) => pieceOf(client[link]) === piece);
      const [haul] = market.richest(mast, own, prices, piece.richest, 1);
      if (haul) piece.richest = Math.max(piece.richest, whole(haul.value));
    }
  }
  return [...pieces.values()];
}

/** Two links can share a beam if both tolerate the angle between them. It is enough to join each to the nearest that is as tolerant, on either side. */
function joinSharers(
  { links: { client, azimuth, tolerance } }: Part,
  links: number[],
  sets: DisjointSets,
): void {
  const size = links.length;
  if (size > 0 && Number.isNaN(azimuth[links[size - 1]])) {
    for (const link of links) sets.join(client[links[0]], client[link]);
    return;
  }
  for (const [place, link] of links.entries()) {
    for (const way of [1, -1]) {
      for (let steps = 1; steps < size; steps++) {
        const other = links[(place + way * steps + size) % size];
        const apart = way > 0 ? turn(azimuth[link], azimuth[other]) : turn(azimuth[other], azimuth[link]);
        if (apart > tolerance[link] + ANGLE_ALLOWANCE) break;
        if (tolerance[other] < tolerance[link]) continue;
        sets.join(client[link], client[other]);
        break;
      }
    }
  }
}

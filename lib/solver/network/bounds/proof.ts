/**
 * What prices prove. Priced clients that could share a beam or the cost of a mast, directly or through others, make
 * one *piece*. If nothing new collects more than R for each unit of its cost in a piece, the piece costs at least its
 * prices, less what installed beams collect, over R, rounded up. Nothing serves two pieces, so their costs add up.
 */
import { turn } from "../../packing/problem.ts";
import { isCounted } from "../costs.ts";
import { DisjointSets } from "../disjoint-sets.ts";
import { FOR_BOUNDS } from "../inquiry.ts";
import { ANGLE_ALLOWANCE, Market } from "../market.ts";
import { installedIn, type Part } from "../part.ts";

/** Added to a haul of whole prices before it is rounded down, and taken off a cost before it is rounded up: more than the checker's. */
const HAUL_ALLOWANCE = 1e-3;
const COST_ALLOWANCE = 1e-11;

export interface Prices {
  /** For each client. */
  prices: Float64Array;
  /** By link, the part of its client's price that goes toward the mast. Beams collect the rest. */
  rents: Map<number, number>;
}

/** Its prices and rents are whole numbers. */
export interface CostProof extends Prices {
  cost: number;
}

export interface Piece {
  clients: number[];
  /** Its prices, and what installed beams collect of them. */
  total: number;
  free: number[];
  /** The most that is collected for a unit of cost. */
  rate: number;
}

export function noProof({ clients }: Part): CostProof {
  return { prices: new Float64Array(clients.length), rents: new Map(), cost: 0 };
}

/** Keeps the whole prices only in the pieces that cost something. */
export function costProofOf(part: Part, { prices, rents }: Prices): CostProof {
  const whole = (haul: number): number => Math.floor(haul + HAUL_ALLOWANCE);
  const isRateWhole = isCounted(part);
  const proof = noProof(part);
  for (const { clients, total, free, rate } of piecesOf(part, { prices, rents })) {
    const owed = free.reduce((rest, haul) => rest - whole(haul), total);
    const cost = Math.ceil((owed / (isRateWhole ? whole(rate) : rate)) * (1 - COST_ALLOWANCE));
    if (!(cost > 0 && cost < Infinity)) continue;
    proof.cost += cost;
    for (const client of clients) proof.prices[client] = prices[client];
  }
  for (const [link, rent] of rents)
    if (rent > 0 && proof.prices[part.links.client[link]] > 0) proof.rents.set(link, rent);
  return proof;
}

export function piecesOf(part: Part, { prices, rents }: Prices): Piece[] {
  const { client, tolerance } = part.links;
  const priced = part.masts.map(({ first, end }) => {
    const links: number[] = [];
    for (let link = first; link < end; link++)
      if (prices[client[link]] > 0 && tolerance[link] > 0) links.push(link);
    return links;
  });
  const installed = installedIn(part).map(({ covers, capacity }) => ({
    links: [...covers].filter((link) => prices[client[link]] > 0),
    capacity,
  }));
  const sets = new DisjointSets(prices.length);
  const joinAll = (links: number[]): void => {
    for (const link of links) sets.join(client[links[0]], client[link]);
  };
  for (const [mast, links] of priced.entries()) {
    if (part.masts[mast].cost > 0 || links.some((link) => Number.isNaN(part.links.azimuth[link])))
      joinAll(links);
    else joinSharers(part, links, sets);
  }
  for (const { links } of installed) joinAll(links);

  const pieces = new Map<number, Piece>();
  const pieceOf = (member: number): Piece => pieces.get(sets.find(member)) as Piece;
  prices.forEach((price, member) => {
    if (price === 0) return;
    if (sets.find(member) === member) pieces.set(member, { clients: [], total: 0, free: [], rate: 0 });
    pieceOf(member).clients.push(member);
    pieceOf(member).total += price;
  });
  const market = new Market(part, true);
  for (const { links, capacity } of installed) {
    if (links.length > 0) pieceOf(client[links[0]]).free.push(market.installedHaul(links, prices, capacity));
  }
  const priceOf = (link: number): number => prices[client[link]] - (rents.get(link) ?? 0);
  for (const [mast, all] of priced.entries()) {
    const byPiece = new Map<Piece, number[]>();
    for (const link of all)
      if (!byPiece.get(pieceOf(client[link]))?.push(link)) byPiece.set(pieceOf(client[link]), [link]);
    for (const [piece, links] of byPiece) {
      const rent = links.reduce((sum, link) => sum + (rents.get(link) ?? 0), 0);
      if (rent > 0) piece.rate = Math.max(piece.rate, rent / part.masts[mast].cost);
      const inquiry = { mast, links, priceOf, banding: FOR_BOUNDS };
      const [free] = market.richest({ ...inquiry, costOf: ({ cost }) => (cost > 0 ? Infinity : 1) }, 0);
      const [paid] = market.richest({ ...inquiry, costOf: ({ cost }) => cost || Infinity }, piece.rate);
      piece.rate = free ? Infinity : (paid?.ratio ?? piece.rate);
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

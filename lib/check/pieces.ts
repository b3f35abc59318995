/** Priced clients that could share a beam or a mast's cost, directly or through others, make one piece. */
import { clockwise } from "../model/angles.ts";
import { ANGLE_ROUNDING, type Offer } from "./richest.ts";

/** For each client, one client that stands for its piece. Each list of `aimed` is open to new beams, and each of `bound` is one piece. */
export function piecesOf(size: number, aimed: Offer[][], bound: Offer[][]): number[] {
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
  for (const offers of bound) for (const offer of offers) join(offer, offers[0]);
  for (const offers of aimed) {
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

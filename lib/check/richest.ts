/** The most that one beam can collect from priced clients. */
import { sum } from "../model/sum.ts";

/** Degrees allowed for the rounding of a difference of azimuths. */
export const ANGLE_ROUNDING = 1e-11;

/**
 * Good prices leave countless beams all but equally rich, and telling them apart takes minutes on a large mast. So
 * there the answer may be too high, by 1% or, for 400,000 offers, by 2%. That weakens a bound, and never
 * makes it false.
 */
const MOST_EXACT = 50_000;
const slackFor = (offers: number): number => 1 + Math.max(0.01, 5e-8 * offers);

/** A priced client, as one kind of beam on one mast sees it. */
export interface Offer {
  client: number;
  price: number;
  demand: number;
  /** Absent on the mast. */
  azimuth: number | undefined;
  /** The widest such beam that reaches it. */
  tolerance: number;
}

/** An upper bound on what fits a capacity, for offers by falling price for their demand: the last may be split. */
export function haulOf(offers: Offer[], capacity: number): number {
  let haul = 0;
  let room = capacity;
  for (const { price, demand } of offers) {
    if (demand > room) return haul + (price * room) / demand;
    haul += price;
    room -= demand;
  }
  return haul;
}

/**
 * The richest beam's haul, or `known` if none is richer. A beam runs from one offer's direction to another's. A range of
 * first directions with a range of last ones is halved until all that it could hold together is no more than is known.
 */
export function richestBeam(offers: Offer[], capacity: number, known: number): number {
  const directions = [...new Set(offers.flatMap(({ azimuth }) => azimuth ?? []))].sort((a, b) => a - b);
  const size = directions.length;
  if (size === 0) return Math.max(known, haulOf(offers, capacity));
  const places = new Map(directions.map((direction, place) => [direction, place]));
  const angleAt = (place: number): number =>
    place < size ? directions[place] : directions[place - size] + 360;
  const widest = offers.reduce((most, { tolerance }) => Math.max(most, tolerance), 0) + ANGLE_ROUNDING;
  const slack = offers.length > MOST_EXACT ? slackFor(offers.length) : 1;
  let best = known;
  let ceiling = known;

  const search = (open: Open, firstFrom: number, firstTo: number, lastFrom: number, lastTo: number): void => {
    let [a, b, c, d] = [
      firstFrom,
      Math.min(firstTo, lastTo),
      Math.max(lastFrom, firstFrom),
      Math.min(lastTo, firstTo + size - 1),
    ];
    while (d >= c && angleAt(d) - angleAt(b) > widest) d--;
    while (a <= b && angleAt(c) - angleAt(a) > widest) a++;
    if (a > b || c > d) return;
    const isWithin = ({ place, tolerance }: Placed, first: number, last: number, span: number): boolean => {
      const onward = place < a ? place + size : place;
      return tolerance >= span && (place < 0 || (first <= onward && onward <= last));
    };
    const [least, most] = [angleAt(c) - angleAt(b) - ANGLE_ROUNDING, angleAt(d) - angleAt(a)];
    const held = open.offers.filter((offer) => isWithin(offer, a, d, least));
    const haul = open.taken + haulOf(held, open.capacity);
    if (haul <= best * slack) {
      ceiling = Math.max(ceiling, haul);
      return;
    }
    if (a === b && c === d) {
      best = haul;
      return;
    }
    const rest = narrowed({ ...open, offers: held }, (offer) => isWithin(offer, b, c, most));
    if (b - a > d - c) {
      search(rest, a, (a + b) >> 1, c, d);
      search(rest, ((a + b) >> 1) + 1, b, c, d);
    } else {
      search(rest, a, b, ((c + d) >> 1) + 1, d);
      search(rest, a, b, c, (c + d) >> 1);
    }
  };
  const placed = offers.map((offer) => ({ ...offer, place: places.get(offer.azimuth ?? -1) ?? -1 }));
  search({ offers: placed, capacity, taken: 0 }, 0, size - 1, 0, 2 * size - 2);
  return Math.max(best, ceiling);
}

/** With its direction's place among them all, or -1 on the mast. */
type Placed = Offer & { place: number };

/** The offers that tell a range's beams apart, and the prices of those that all of them take. */
interface Open {
  offers: Placed[];
  capacity: number;
  taken: number;
}

/** Without this, each of the many ranges on a large mast would go through a whole beam's offers. */
function narrowed({ offers, capacity, taken }: Open, isInAll: (offer: Placed) => boolean): Open {
  if (sum(offers, ({ demand }) => demand) <= capacity) {
    const sure = sum(offers, (offer) => (isInAll(offer) ? offer.price : 0));
    return { offers: offers.filter((offer) => !isInAll(offer)), capacity: Infinity, taken: taken + sure };
  }
  // Once those that every beam holds would overfill it, no later offer counts.
  let room = capacity;
  let end = 0;
  for (; end < offers.length && room >= 0; end++) if (isInAll(offers[end])) room -= offers[end].demand;
  return { offers: offers.slice(0, end), capacity, taken };
}

/**
 * An overlap limit binds the arcs, but a beam is wider than its arc. This narrows beams and turns them off
 * centre until their full widths keep the limit too. Edges that only touch do not overlap.
 */
import { clockwise, wrap } from "../../model/angles.ts";
import { mostCrowded, roomAround, type Sector, sectorsNear, TOUCH } from "../../solver/limits/widths.ts";
import { centreRuns } from "./runs.ts";

/** The shares of its pointing margin that a beam keeps on each side, tried in turn. */
const MARGIN_SHARES = [1, 0.5, 0.25, 0];

/** Among thousands of beams, none spreads past this many others, so that each has few neighbours to mind. */
const MOST_PASSED = 16;
/** Least widths that overlap this often are beyond saving. */
const MOST_PAIRS = 20_000;

/** A beam to be placed, and where it is now. */
export interface Seat extends Sector {
  /** What it must cover. */
  arc: Sector;
  leastWidth: number;
  wantedWidth: number;
  /** Any width between those two will do, as under a power law. */
  adjustable: boolean;
  /** Where the group step found room for it at its least width, if it looked. */
  edge?: number;
}

/** The seat of a beam that is `pad` wider, half of it on each side. */
export function padded(seat: Seat, pad: number): Seat {
  const wider = ({ start, end }: Sector): Sector => ({ start: start - pad / 2, end: end + pad / 2 });
  return {
    ...seat,
    ...wider(seat),
    arc: wider(seat.arc),
    leastWidth: seat.leastWidth + pad,
    wantedWidth: seat.wantedWidth + pad,
    edge: seat.edge === undefined ? undefined : seat.edge - pad / 2,
  };
}

export class Spacing {
  private readonly seats: Seat[];
  /** Rises to the least overlap found, where that is more. */
  private limit: number;
  private readonly neighbours?: Map<Seat, Seat[]>;

  constructor(seats: Seat[], limit: number) {
    this.seats = seats.toSorted((a, b) => a.arc.start - b.arc.start);
    this.limit = limit;
    if (limit >= seats.length) return;
    capWidths(this.seats);
    this.neighbours = neighboursOf(seats);
  }

  /** Moves the seats, which start centred at their wanted widths, as little as keeps the limit. */
  arrange(): void {
    const { limit, neighbours } = this;
    if (limit >= this.seats.length || this.holds()) return;
    const isPacked = neighbours && MARGIN_SHARES.some((share) => this.packAnticlockwise(share));
    if (!isPacked && this.seats.every(({ edge }) => edge !== undefined)) {
      for (const seat of this.seats) place(seat, seat.edge as number, seat.leastWidth);
      this.limit = Math.max(limit, mostCrowded(this.seats).beams);
    }
    if (!neighbours) return;
    for (const seat of this.seats.toReversed()) this.recentre(seat);
    // Two rounds, so that neighbours share a gap rather than the first taking it all.
    for (const share of [0.5, 0.9]) for (const seat of this.seats) this.widen(seat, share, limit);
    centreRuns(this.seats, this.limit);
  }

  /** Where the seat may move to: within its room, or anywhere if it is crowded as it is. */
  leeway(seat: Seat): Sector {
    const room = this.room(seat);
    const fits = room.start <= seat.start + TOUCH && seat.end <= room.end + TOUCH;
    return fits ? room : { start: -Infinity, end: Infinity };
  }

  /** How far the seat could reach to either side of its arc before a direction has too many beams. */
  private room(seat: Seat, limit = this.limit): Sector {
    const { arc, wantedWidth } = seat;
    // With too many neighbours to mind, it stays where it is.
    if (!this.neighbours && limit < this.seats.length) return seat;
    const near = { start: arc.start - wantedWidth, end: arc.end + wantedWidth };
    return roomAround(arc, sectorsNear(this.neighbours?.get(seat) ?? [], near), limit);
  }

  private holds(): boolean {
    return mostCrowded(this.seats).beams <= this.limit;
  }

  /** Turns each beam, at its least width, as far anticlockwise as it goes, to leave the most room for the next. */
  private packAnticlockwise(marginShare: number): boolean {
    for (const seat of this.seats) Object.assign(seat, seat.arc);
    // The last beams of one round push on the first of the next.
    for (let round = 0; round < 3; round++) {
      for (const seat of this.seats) {
        const { arc, leastWidth } = seat;
        const margin = (marginShare * Math.max(0, leastWidth - (arc.end - arc.start))) / 2;
        const start = Math.max(this.room(seat).start, arc.end + margin - leastWidth);
        place(seat, Math.min(start, arc.start - margin), leastWidth);
      }
      if (this.holds()) return true;
    }
    return false;
  }

  private recentre(seat: Seat): void {
    const room = this.leeway(seat);
    const width = seat.end - seat.start;
    const centred = (seat.arc.start + seat.arc.end - width) / 2;
    place(seat, Math.max(room.start, Math.min(centred, room.end - width)), width);
  }

  private widen(seat: Seat, share: number, limit: number): void {
    const room = this.room(seat, limit);
    const width = seat.end - seat.start;
    const spare = 2 * Math.min(seat.start - room.start, room.end - seat.end);
    const wanted = seat.wantedWidth - width;
    const growth =
      spare >= wanted && !seat.adjustable ? wanted : seat.adjustable ? Math.min(wanted, share * spare) : 0;
    if (growth > 0) place(seat, seat.start - growth / 2, width + growth);
  }
}

function place(seat: Seat, start: number, width: number): void {
  seat.start = start;
  seat.end = start + width;
}

/** Takes seats in clockwise order. */
function capWidths(seats: Seat[]): void {
  if (seats.length <= 4 * MOST_PASSED) return;
  const startAt = (index: number): number => seats[(index + seats.length) % seats.length].arc.start;
  seats.forEach((seat, index) => {
    if (!seat.adjustable) return;
    const { start, end } = seat.arc;
    const margin = Math.min(
      clockwise(startAt(index - MOST_PASSED), start),
      clockwise(start, startAt(index + MOST_PASSED)),
    );
    seat.wantedWidth = Math.max(seat.leastWidth, Math.min(seat.wantedWidth, end - start + margin));
    place(seat, (start + end - seat.wantedWidth) / 2, seat.wantedWidth);
  });
}

/** For each seat, those that it could ever overlap. */
function neighboursOf(seats: Seat[]): Map<Seat, Seat[]> | undefined {
  const envelopes = seats
    .map((seat) => {
      const slack = Math.max(0, seat.wantedWidth - (seat.arc.end - seat.arc.start)) + TOUCH;
      const start = wrap(seat.arc.start - slack);
      return { seat, start, end: start + seat.wantedWidth + slack + TOUCH, near: new Set<Seat>() };
    })
    .sort((a, b) => a.start - b.start);
  // The pairs are counted before any is stored, since storing millions takes seconds.
  const met: number[] = [];
  let pairs = 0;
  for (const [index, { end }] of envelopes.entries()) {
    let ahead = index + 1;
    const startOf = (other: number): number =>
      envelopes[other % envelopes.length].start + (other < envelopes.length ? 0 : 360);
    while (ahead < index + envelopes.length && startOf(ahead) <= end) ahead++;
    met.push(ahead - index - 1);
    pairs += met[index];
    if (pairs > MOST_PAIRS + 4 * MOST_PASSED * seats.length) return undefined;
  }
  for (const [index, envelope] of envelopes.entries()) {
    for (let ahead = 1; ahead <= met[index]; ahead++) {
      const other = envelopes[(index + ahead) % envelopes.length];
      envelope.near.add(other.seat);
      other.near.add(envelope.seat);
    }
  }
  return new Map(envelopes.map(({ seat, near }) => [seat, [...near]]));
}

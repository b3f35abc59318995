/**
 * An overlap limit binds the arcs, but a beam is wider than its arc. This narrows beams and turns them off
 * centre until their full widths keep the limit too. Edges that only touch do not overlap.
 */
import { clockwise, wrap } from "../../model/angles.ts";

const TOUCH = 1e-7;
/** The shares of its pointing margin that a beam keeps on each side, tried in turn. */
const MARGIN_SHARES = [1, 0.5, 0.25, 0];

/** Among thousands of beams, none spreads past this many others, so that each has few neighbours to mind. */
const MOST_PASSED = 16;
/** Least widths that overlap this often are beyond saving. */
const MOST_PAIRS = 20_000;

/** A beam to be placed. Angles are unrolled: `start <= end`, and either may lie outside 0..360. */
export interface Seat {
  /** What it must cover. */
  arc: { start: number; end: number };
  leastWidth: number;
  wantedWidth: number;
  /** Any width between those two will do, as under a power law. */
  adjustable: boolean;
  /** Where it is now. */
  start: number;
  end: number;
}

export interface Crowding {
  azimuth: number;
  beams: number;
}

/** The most crowded direction under the seats' full widths. */
export function mostCrowded(seats: Seat[]): Crowding {
  const edges: [azimuth: number, step: number][] = [];
  let beams = 0;
  for (const seat of seats) {
    const width = seat.end - seat.start - 2 * TOUCH;
    if (width <= 0) continue;
    const start = wrap(seat.start + TOUCH);
    if (start + width >= 360) beams++;
    edges.push([start, 1], [wrap(start + width), -1]);
  }
  edges.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  let most: Crowding = { azimuth: 0, beams };
  edges.forEach(([azimuth, step], index) => {
    beams += step;
    if (beams > most.beams) most = { azimuth: (azimuth + (edges[index + 1]?.[0] ?? 360)) / 2, beams };
  });
  return most;
}

export class Spacing {
  private readonly seats: Seat[];
  private readonly limit: number;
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
    if (!this.neighbours || this.holds()) return;
    MARGIN_SHARES.some((share) => this.packAnticlockwise(share));
    for (const seat of this.seats.toReversed()) this.recentre(seat);
    // Two rounds, so that neighbours share a gap rather than the first taking it all.
    for (const share of [0.5, 0.9]) for (const seat of this.seats) this.widen(seat, share);
  }

  /** Where the seat may move to: within its room, or anywhere if it is crowded as it is. */
  leeway(seat: Seat): { start: number; end: number } {
    const room = this.room(seat);
    const fits = room.start <= seat.start + TOUCH && seat.end <= room.end + TOUCH;
    return fits ? room : { start: -Infinity, end: Infinity };
  }

  /** How far the seat could reach to either side of its arc before a direction has too many beams. */
  private room(seat: Seat): { start: number; end: number } {
    const others = (this.neighbours?.get(seat) ?? []).flatMap(({ start, end }) =>
      [-720, -360, 0, 360, 720]
        .filter(
          (turn) =>
            start + turn < seat.arc.end + seat.wantedWidth && end + turn > seat.arc.start - seat.wantedWidth,
        )
        .map((turn): Span => [start + turn, end + turn]),
    );
    const mirrored = others.map(([start, end]): Span => [-end, -start]);
    return {
      start: -firstFull(mirrored, -seat.arc.start, this.limit),
      end: firstFull(others, seat.arc.end, this.limit),
    };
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

  private widen(seat: Seat, share: number): void {
    const room = this.room(seat);
    const width = seat.end - seat.start;
    const spare = 2 * Math.min(seat.start - room.start, room.end - seat.end);
    const wanted = seat.wantedWidth - width;
    const growth =
      spare >= wanted && !seat.adjustable ? wanted : seat.adjustable ? Math.min(wanted, share * spare) : 0;
    if (growth > 0) place(seat, seat.start - growth / 2, width + growth);
  }
}

type Span = [start: number, end: number];

function place(seat: Seat, start: number, width: number): void {
  seat.start = start;
  seat.end = start + width;
}

/** The first angle from `from` on that `limit` of the spans cover. */
function firstFull(spans: Span[], from: number, limit: number): number {
  const edges = spans
    .filter(([, end]) => end > from + TOUCH)
    .flatMap(([start, end]): Span[] => [
      [Math.max(start, from), 1],
      [Math.max(start, from, end - TOUCH), -1],
    ])
    // A beam that is still only a ray ends where it starts, and must count there.
    .sort((a, b) => a[0] - b[0] || b[1] - a[1]);
  let beams = 0;
  for (const [angle, step] of edges) {
    beams += step;
    if (beams >= limit) return angle;
  }
  return Infinity;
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
  let pairs = 0;
  for (const [index, envelope] of envelopes.entries()) {
    for (let ahead = index + 1; ahead < index + envelopes.length; ahead++) {
      const other = envelopes[ahead % envelopes.length];
      if (other.start + (ahead < envelopes.length ? 0 : 360) > envelope.end) break;
      if (++pairs > MOST_PAIRS + 4 * MOST_PASSED * seats.length) return undefined;
      envelope.near.add(other.seat);
      other.near.add(envelope.seat);
    }
  }
  return new Map(envelopes.map(({ seat, near }) => [seat, [...near]]));
}

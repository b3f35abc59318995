/** The limit on overlap, as it binds full widths. Edges that only touch do not overlap. */
import { firstTurn, offset } from "../core/angles.ts";

/** Degrees by which each edge may intrude and still only touch. */
export const TOUCH = 1e-7;

/** Angles are unrolled: `start <= end`, and either may lie outside 0..360. */
export interface Sector {
  start: number;
  end: number;
}

export interface Crowding {
  azimuth: number;
  beams: number;
}

export interface Pointed {
  azimuth: number;
  width: number;
}

export function sectorOf({ azimuth, width }: Pointed): Sector {
  return { start: azimuth - width / 2, end: azimuth + width / 2 };
}

/** The angle between two beams' nearest edges. It is negative where they overlap. */
export function gapBetween(a: Pointed, b: Pointed): number {
  return Math.abs(offset(firstTurn(a.azimuth), firstTurn(b.azimuth))) - (a.width + b.width) / 2;
}

/** Whether beams that keep the limit still do with one more. */
export function keepsWidths(others: Pointed[], beam: Pointed, limit: number): boolean {
  if (others.length < limit) return true;
  const met = others.filter((other) => gapBetween(beam, other) < 0);
  return met.length < limit || mostCrowded([beam, ...met].map(sectorOf)).beams <= limit;
}

export function mostCrowded(sectors: Sector[]): Crowding {
  const edges: [azimuth: number, step: number][] = [];
  let beams = 0;
  for (const sector of sectors) {
    const width = sector.end - sector.start - 2 * TOUCH;
    if (width <= 0) continue;
    const start = firstTurn(sector.start + TOUCH);
    if (start + width >= 360) beams++;
    edges.push([start, 1], [firstTurn(start + width), -1]);
  }
  edges.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  let most: Crowding = { azimuth: 0, beams };
  edges.forEach(([azimuth, step], index) => {
    beams += step;
    if (beams > most.beams) most = { azimuth: (azimuth + (edges[index + 1]?.[0] ?? 360)) / 2, beams };
  });
  return most;
}

/** The copies of the sectors, in any turn, that reach into `near`. */
export function sectorsNear(sectors: Sector[], near: Sector): Sector[] {
  const copies: Sector[] = [];
  for (const { start, end } of sectors) {
    for (let turn = 360 * Math.ceil((near.start - end) / 360); start + turn < near.end; turn += 360)
      copies.push({ start: start + turn, end: end + turn });
  }
  return copies;
}

/** How far a beam could reach to either side of `arc` before it meets a direction that `limit` others cover. */
export function roomAround(arc: Sector, others: Sector[], limit: number): Sector {
  const mirrored = others.map(({ start, end }) => ({ start: -end, end: -start }));
  return { start: -firstFull(mirrored, -arc.start, limit), end: firstFull(others, arc.end, limit) };
}

function firstFull(sectors: Sector[], from: number, limit: number): number {
  const edges: [angle: number, step: number][] = [];
  for (const { start, end } of sectors) {
    if (end > from + TOUCH) edges.push([Math.max(start, from), 1], [Math.max(start, from, end - TOUCH), -1]);
  }
  // A beam that is still only a ray ends where it starts, and must count there.
  edges.sort((a, b) => a[0] - b[0] || b[1] - a[1]);
  let beams = 0;
  for (const [angle, step] of edges) {
    beams += step;
    if (beams >= limit) return angle;
  }
  return Infinity;
}

import type { WorkLimit } from "../work-limit.ts";
import { type Arc, holds, isBefore, type PackingProblem, type Sector, turn, widthOf } from "./problem.ts";

/** One way to aim a beam. Without an arc it serves only items on the mast. */
export interface Window {
  arc: Arc | undefined;
  capacity: number;
}

/**
 * The ways to aim a new beam with this leader, over the leader and nearer items. Those inside another of the
 * same shape are left out, unless `all` asks for them: only an overlap limit makes them worth having.
 */
export function windowsOf({ items }: PackingProblem, leader: number, work: WorkLimit, all = false): Window[] {
  const { azimuth, shapes } = items[leader];
  return shapes.flatMap((shape): Window[] => {
    const [width, capacity] = [widthOf(shape, items[leader]), shape.capacity];
    if (azimuth === undefined) return [{ arc: undefined, capacity }];
    work.spend(items.length);
    if (work.exhausted) return [];
    const near = directionsOf(items.slice(leader)).filter(
      (other) => Math.min(turn(azimuth, other), turn(other, azimuth)) <= width,
    );
    const windows: Window[] = [];
    let earlierEnd = -1;
    for (let first = 0, last = 0; first < near.length; first++) {
      const fits = (index: number): boolean => turn(near[first], near[index % near.length]) <= width;
      for (last = Math.max(last, first); last + 1 < first + near.length && fits(last + 1); ) last++;
      for (let end = all ? first : Math.max(last, earlierEnd + 1); end <= last; end++) {
        const arc: Arc = [near[first], near[end % near.length]];
        if (holds(arc, azimuth)) windows.push({ arc, capacity });
      }
      work.spend(all ? last - first : 1);
      if (!all && last + 1 === first + near.length) return windows.slice(-1);
      earlierEnd = last;
    }
    return windows;
  });
}

/** The same for a sector, which has one way to be aimed but many arcs. */
export function sectorWindows(
  { items }: PackingProblem,
  { behind, capacity, covers }: Sector,
  all: boolean,
): Window[] {
  const directions = directionsOf([...covers].map((item) => items[item]));
  const origin = behind ?? 0;
  directions.sort((a, b) => (isBefore(origin, a, b) ? -1 : 1));
  const arcs = all
    ? directions.flatMap((start, first) =>
        directions.slice(behind === undefined ? 0 : first).map((end): Arc => [start, end]),
      )
    : directions.slice(0, 1).map((start): Arc => [start, directions[directions.length - 1]]);
  return [undefined, ...arcs].map((arc) => ({ arc, capacity }));
}

/** The distinct azimuths, rising. */
export function directionsOf(items: PackingProblem["items"]): number[] {
  return [...new Set(items.flatMap(({ azimuth }) => azimuth ?? []))].sort((a, b) => a - b);
}

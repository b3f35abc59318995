/** Which old beams a least cover can keep. Capacities, and the arcs of installed beams, play no part in it. */

import { EDGE_SLACK } from "../../model/antenna.ts";
import { polarOf } from "../../model/geodesy.ts";
import type { Cover, Stretch } from "../../solver/cover/cover.ts";
import { keeping } from "../../solver/cover/keeping.ts";
import type { OldBeam } from "../../solver/cover/kept-blocks.ts";
import { type Unrolled, unrolled } from "../../solver/cover/points.ts";
import { WorkLimit } from "../../solver/work-limit.ts";
import { stopAt } from "../deadlines.ts";
import { arcWithin, byPoint, plainGroups, remainderOf } from "../group/covered.ts";
import type { Group } from "../group/grouping.ts";
import type { FixedBeam, Reach } from "../reach.ts";

/** In blocks offered to a chain. */
const WORK = { least: 500_000, perBeam: 5000 };

/** A grouping with no more beams than `fresh`, in which the old beams that it keeps are fixed. */
export function mostKept(
  reach: Reach,
  installed: FixedBeam[],
  old: FixedBeam[],
  fresh: Group[],
  deadline: number,
): Group[] | undefined {
  const { site } = reach;
  const remainder = remainderOf(reach, installed);
  const points = unrolled(remainder.points);
  const known: Cover = fresh.flatMap(({ fixed, arc }) => {
    const stretch = !fixed && arc && stretchOf(points, arc);
    return stretch ? [stretch] : [];
  });
  if (known.length === 0) return undefined;
  const { distances } = polarOf(site);
  const farthest = byPoint(remainder, (most, client) => Math.max(most, distances[client]));
  const usable = old.flatMap((beam) => {
    const arc = arcWithin(site, beam, beam.covers);
    const stretch = arc && stretchOf(points, arc);
    return stretch ? [{ beam, ...asOldBeam(points, farthest, beam, stretch) }] : [];
  });
  const work = new WorkLimit(WORK.least + WORK.perBeam * known.length, stopAt(deadline));
  const found = keeping(points, known, usable, site.rules.maxOverlap ?? Infinity, work);
  if (!found) return undefined;
  const groups = plainGroups(site, installed, remainder, found.cover).map((group, index) => {
    const kept = found.old[index - installed.length];
    return kept === undefined ? group : { ...group, fixed: usable[kept].beam };
  });
  return [...groups.filter(({ fixed }) => fixed), ...groups.filter(({ fixed }) => !fixed)];
}

/** The points under an arc, if there are any. */
function stretchOf({ size, x }: Unrolled, [start, end]: [number, number]): Stretch | undefined {
  const countWhile = (isEarly: (azimuth: number) => boolean): number => {
    let [low, high] = [0, size];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (isEarly(x[middle])) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const first = countWhile((azimuth) => azimuth < start);
  const last = countWhile((azimuth) => azimuth <= end) - 1 + (end < start ? size : 0);
  if (last < first) return undefined;
  return first < size ? [first, last] : [0, last - size];
}

/** The solver knows no distances, so the beam's range becomes the least width for which all beyond it are tall. */
function asOldBeam(
  { size, x, w }: Unrolled,
  farthest: Float64Array,
  beam: FixedBeam,
  [first, last]: Stretch,
): OldBeam {
  let width = beam.width < 360 ? x[last] - x[first] : 360;
  for (let point = first; point <= last; point++) {
    if (farthest[point % size] > beam.range * EDGE_SLACK)
      width = Math.max(width, w[point] * (1 + Number.EPSILON));
  }
  return beam.width < 360 ? { first, last, width } : { first: 0, last: Infinity, width };
}

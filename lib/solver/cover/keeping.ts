import type { WorkLimit } from "../core/work-limit.ts";
import { type Cover, ranToEnd } from "./cover.ts";
import { type Kept, KeptBlocks, type OldBeam } from "./kept-blocks.ts";
import type { Unrolled } from "./points.ts";

/** On a circle of up to this many points, every cut and every width of a new outer beam is tried. */
const SMALL = 200;
/** On a larger one, this many widths from the narrowest up, and cuts at this many old beams. */
const MOST_WIDTHS = 8;
const MOST_OLD_CUTS = 12;

/**
 * A cover of a circle with no more beams than `known`, of which as many as it finds are old ones. That is the
 * most possible on a small circle, if the work lasts. It is absent when the work ends in
 * the first pass, or when `known` has beams that cross.
 */
export function keeping(
  points: Unrolled,
  known: Cover,
  old: OldBeam[],
  maxOverlap: number,
  work: WorkLimit,
): Kept | undefined {
  const { size } = points;
  let best: Kept | undefined;
  ranToEnd(() => {
    // The first pass is quick, and stands if the work ends in the second.
    for (const widthsTried of [0, size <= SMALL ? Infinity : MOST_WIDTHS]) {
      const blocks = new KeptBlocks(points, known, old, widthsTried, work);
      for (const cut of cutsOf(points, best?.cover ?? known, old)) {
        const found = blocks.from(cut % size, maxOverlap, best?.cover.length ?? known.length);
        if (found && (!best || found.cover.length < best.cover.length || countKept(found) > countKept(best)))
          best = found;
      }
      if (!blocks.leftOutWidths) return;
    }
  });
  return best;
}

function countKept({ old }: Kept): number {
  return old.filter((beam) => beam !== undefined).length;
}

/** The first is that of `cover`, which is sure to give its count. The others are where old beams start. */
function cutsOf({ size }: Unrolled, cover: Cover, old: OldBeam[]): number[] {
  const stride = Math.ceil(old.length / MOST_OLD_CUTS);
  const others =
    size <= SMALL
      ? Array.from({ length: size }, (_, point) => point)
      : old.filter((_, index) => index % stride === 0).map(({ first }) => first);
  const [outermost] = cover.reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a));
  return [outermost, ...others];
}

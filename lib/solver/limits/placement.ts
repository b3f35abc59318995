/** Turns a mast's beams within their play until they keep the limits on widths and channels together. */
import { firstTurn, offset } from "../core/angles.ts";
import type { Limits } from "../core/problem.ts";
import type { WorkLimit } from "../core/work-limit.ts";
import { areTooClose, channelsFor, type Tuned } from "./channels.ts";
import { mostCrowded, sectorOf, TOUCH } from "./widths.ts";

/** A beam of a set width, and the interval of its azimuths. `channel` is one that it must keep. */
export interface Turnable {
  width: number;
  from: number;
  to: number;
  channel?: number;
}

export function unturnable({ azimuth, width, channel }: Tuned): Turnable {
  return { width, from: azimuth, to: azimuth, channel };
}

/** Beams of which some two must be parted by `gap`. */
interface Conflict {
  beams: number[];
  gap: number;
  /** A direction that they all cover, if there is one. */
  direction?: number;
}

/**
 * An azimuth for each beam. Nothing means that there are none, unless the work has ended.
 *
 * All start as far anticlockwise as they go. In a conflict some two must be parted, so it tries each way of pushing one
 * clockwise past another. The right push overshoots no solution.
 */
export function place(
  beams: Turnable[],
  limits: Omit<Limits, "arcs">,
  work: WorkLimit,
): number[] | undefined {
  if (beams.reduce((total, { width }) => total + width - 2 * TOUCH, 0) > 360 * limits.widths)
    return undefined;
  const seen = new Set<string>();
  const waiting = [beams.map(({ from }) => from)];
  for (let azimuths = waiting.pop(); azimuths; azimuths = waiting.pop()) {
    work.spend(8 * beams.length);
    const placed = azimuths.map((azimuth, beam) => ({
      azimuth,
      width: beams[beam].width,
      channel: beams[beam].channel ?? 0,
    }));
    const conflict = crowdIn(beams, placed, limits.widths, 0) ?? clashIn(beams, placed, limits, work);
    if (!conflict) return azimuths;
    if (work.exhausted) return undefined;
    for (const { beam, push } of pushesFor(conflict, beams, placed)) {
      const pushed = azimuths.with(beam, Math.min(azimuths[beam] + push, beams[beam].to));
      const key = pushed.join();
      work.spend(4 * beams.length);
      if (!seen.has(key)) waiting.push(pushed);
      seen.add(key);
    }
  }
  return undefined;
}

/** One beam more than the limit over one direction, with `gap` added to their widths: those with the least play left. */
function crowdIn(beams: Turnable[], placed: Tuned[], limit: number, gap: number): Conflict | undefined {
  if (beams.length <= limit) return undefined;
  const sectors = placed.map(({ azimuth, width }) =>
    sectorOf({ azimuth, width: Math.min(360, width + gap) }),
  );
  const { azimuth: direction, beams: depth } = mostCrowded(sectors);
  if (depth <= limit) return undefined;
  const playOf = (beam: number): number =>
    beams[beam].width < 360 ? beams[beam].to - placed[beam].azimuth : -1;
  const over = [...beams.keys()].filter((beam) => {
    const { start, end } = sectors[beam];
    const behind = firstTurn(direction - start);
    return end - start >= 360 - TOUCH || Math.min(behind, end - start - behind) > TOUCH / 2;
  });
  return { beams: over.sort((a, b) => playOf(a) - playOf(b)).slice(0, limit + 1), gap, direction };
}

/** Beams that have too few channels, and would have enough without any one of them. */
function clashIn(
  beams: Turnable[],
  placed: Tuned[],
  limits: Omit<Limits, "arcs">,
  work: WorkLimit,
): Conflict | undefined {
  const { channels, guard } = limits;
  if (beams.length <= channels) return undefined;
  // Channels that are kept may clash or be over the count, so with them a crowd proves nothing.
  const crowd =
    placed.every(({ channel }) => channel === 0) && crowdIn(beams, placed, channels, guard - 2 * TOUCH);
  if (crowd) return { ...crowd, gap: guard };
  const areTooFew = (some: number[]): boolean =>
    !channelsFor(
      some.map((beam) => placed[beam]),
      limits,
      work,
    );
  let clashing = [...beams.keys()];
  if (!areTooFew(clashing)) return undefined;
  for (const beam of beams.keys()) {
    const others = clashing.filter((other) => other !== beam);
    if (!work.exhausted && areTooFew(others)) clashing = others;
  }
  return { beams: clashing, gap: guard };
}

/** The longest first, so that the shortest is tried first. */
function pushesFor(
  { beams: some, gap, direction }: Conflict,
  beams: Turnable[],
  placed: Tuned[],
): { beam: number; push: number }[] {
  const aside = (beam: number, from: number): number =>
    offset(firstTurn(placed[beam].azimuth), firstTurn(from));
  const pushes = some.flatMap((beam) =>
    some.flatMap((other) => {
      const [own, theirs] = [placed[beam], placed[other]];
      if (other === beam || Math.max(own.width, theirs.width) >= 360) return [];
      if (direction === undefined && !areTooClose(own, theirs, gap)) return [];
      const lead =
        direction === undefined
          ? aside(beam, theirs.azimuth)
          : aside(beam, direction) - aside(other, direction);
      const push = (own.width + theirs.width) / 2 + gap - lead;
      return own.azimuth + push <= beams[beam].to + TOUCH ? [{ beam, push }] : [];
    }),
  );
  return pushes.sort((a, b) => b.push - a.push);
}

/** Channels on one mast: beams that overlap, or come within the guard, never share one. */
import { separation } from "../../model/angles.ts";
import type { AntennaSite } from "../../model/instance.ts";
import type { Beam } from "../../model/result.ts";
import { counted } from "../../model/wording.ts";
import { colour, type Ring } from "../../solver/channels/colour.ts";
import { TOUCH } from "../../solver/seating/sectors.ts";
import { WorkLimit } from "../../solver/work-limit.ts";
import { type Aimed, type AimedGroup, aimGroups } from "../aim/aim.ts";
import { NoPlan } from "../group/grouping.ts";
import { overlappingLeast } from "../group/widths/widths.ts";
import type { NamedBeam } from "../history/naming.ts";
import { costOfBeams } from "../money/accounts.ts";
import type { Reach } from "../reach.ts";

const WORK = 2_000_000;
const workLimit = (): WorkLimit => new WorkLimit(WORK, () => false);

/** For each beam, those that may not share its channel. */
export function neighboursOf(beams: Pick<Beam, "azimuth" | "width">[], guard = 0): number[][] {
  const neighbours = beams.map((): number[] => []);
  for (const [index, beam] of beams.entries()) {
    for (let other = 0; other < index; other++) {
      const gap = separation(beam.azimuth, beams[other].azimuth) - (beam.width + beams[other].width) / 2;
      if (gap >= guard - 4 * TOUCH) continue;
      neighbours[index].push(other);
      neighbours[other].push(index);
    }
  }
  return neighbours;
}

function ringOf({ rules }: AntennaSite, beams: AimedGroup[]): Ring {
  return {
    neighbours: neighboursOf(
      beams.map(({ setting }) => setting),
      rules.guard,
    ),
    pinned: beams.map(({ fixed }) => fixed?.channel ?? 0),
    preferred: [],
  };
}

/**
 * The first of the plans for which the site has channels enough, if need be with its beams narrowed, turned apart
 * or regrouped. That costs no beam, and no money. Throws `NoPlan` when there is none.
 */
export function fitToChannels(reach: Reach, plans: Aimed[], deadline: number): Aimed {
  const { site } = reach;
  const { channels, guard = 0, maxOverlap = Infinity } = site.rules;
  if (channels === undefined) return plans[0];
  const deepest = Math.min(channels, maxOverlap);
  const limits = new Set([deepest, Math.max(1, deepest - 1), 1]);
  const rings: Ring[] = [];
  const fits = ({ beams }: Aimed): boolean => {
    rings.push(
      ringOf(
        site,
        beams.toSorted((a, b) => a.setting.azimuth - b.setting.azimuth),
      ),
    );
    return colour(rings[rings.length - 1], channels, workLimit()) !== undefined;
  };
  for (const plan of new Set(plans)) {
    if (fits(plan)) return plan;
    for (const limit of limits) {
      const regrouped = aimGroups(site, overlappingLeast(reach, plan.beams, limit, deadline), {
        limit,
        guard,
      });
      const isDearer = costOfBeams(site, regrouped.beams) > costOfBeams(site, plan.beams);
      const spread = isDearer ? aimGroups(site, plan.beams, { limit, guard }) : regrouped;
      const isAllowed = (spread.crowding?.beams ?? 0) <= (plan.crowding?.beams ?? 0);
      if (isAllowed && fits(spread)) return spread;
    }
  }
  const needed = Math.min(...rings.map((ring) => fewestFor(ring, channels + 1)));
  throw new NoPlan(
    `Its ${counted(plans[0].beams.length, "beam")} need ${needed} channels, and there ${channels === 1 ? "is" : "are"} only ${channels}: ` +
      `beams that overlap${guard > 0 ? ` or come within ${guard}°` : ""} cannot share one. ` +
      `Give --channels ${needed}${guard > 0 ? ", or lower --guard" : ""}.`,
  );
}

/** The fewest channels found to do, from `least` on. One for each beam and each pinned channel always does. */
function fewestFor(ring: Ring, least: number): number {
  let [low, high] = [least, Math.max(least, ring.pinned.length)];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (colour(ring, middle, workLimit())) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The beams of a plan that fits, with channels. Each keeps its previous one, unless not all can. */
export function withChannels(site: AntennaSite, beams: NamedBeam[], previous: Beam[]): NamedBeam[] {
  const { channels: count } = site.rules;
  if (count === undefined) return beams;
  const ring = ringOf(site, beams);
  const before = new Map(previous.map(({ id, channel = 0 }) => [id, channel <= count ? channel : 0]));
  const preferred = beams.map(({ id }) => before.get(id) ?? 0);
  // Beams that stand as they did come first. Of two old channels that now clash, the later is given up.
  const pinned = [...ring.pinned];
  for (const beam of [...beams.keys()].sort((a, b) => Number(!beams[a].fixed) - Number(!beams[b].fixed))) {
    if (!ring.neighbours[beam].some((other) => pinned[other] === preferred[beam]))
      pinned[beam] ||= preferred[beam];
  }
  const channels =
    colour({ ...ring, pinned }, count, workLimit()) ??
    colour({ ...ring, preferred }, count, workLimit()) ??
    colour(ring, count, workLimit());
  if (!channels)
    throw new NoPlan(`No way was found to share ${counted(count, "channel")}. Raise --channels.`);
  return beams.map((beam, index) => ({ ...beam, channel: channels[index] }));
}

/** Installed antennas keep their channels even where those clash, so the plan can only say so. */
export function channelWarnings({ installed, rules }: AntennaSite): string[] {
  const given = installed.filter(({ channel }) => channel !== undefined);
  return neighboursOf(given, rules.guard).flatMap((others, index) => {
    const { id, channel } = given[index];
    const other = others.find((each) => each < index && given[each].channel === channel);
    return other === undefined
      ? []
      : `the installed antennas ${given[other].id} and ${id} are too close to share channel ${channel}. ` +
          "Clear one's channel in the input, and the plan will choose it.";
  });
}

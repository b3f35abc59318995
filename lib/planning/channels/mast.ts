/** Channels on one mast: beams that overlap, or come within the guard, never share one. */
import type { AntennaSite } from "../../model/instance.ts";
import type { Beam } from "../../model/result.ts";
import { counted } from "../../model/wording.ts";
import { WorkLimit } from "../../solver/core/work-limit.ts";
import { colour, neighboursOf, type Ring } from "../../solver/limits/channels.ts";
import type { NamedBeam } from "../aim/naming.ts";
import { NoPlan } from "../group/grouping.ts";

const WORK = 2_000_000;
const workLimit = (): WorkLimit => new WorkLimit(WORK, () => false);

/** The beams of a plan that fits, with channels. Each keeps its previous one, unless not all can. */
export function withChannels(site: AntennaSite, beams: NamedBeam[], previous: Beam[]): NamedBeam[] {
  const { channels: count } = site.rules;
  if (count === undefined) return beams;
  const settings = beams.map(({ setting }) => setting);
  const installed = beams.map(({ fixed }) => fixed?.channel ?? 0);
  const ring: Ring = {
    neighbours: neighboursOf(settings, site.rules.guard),
    pinned: installed,
    preferred: [],
  };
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

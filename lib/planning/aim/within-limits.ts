/** Aims a site's beams with as much to spare as its limits leave. The search has found them one place that keeps those. */
import { groupBy } from "../../model/group-by.ts";
import type { AntennaSite } from "../../model/instance.ts";
import type { Beam } from "../../model/result.ts";
import { WorkLimit } from "../../solver/core/work-limit.ts";
import { channelsFor } from "../../solver/limits/channels.ts";
import type { Group } from "../group/grouping.ts";
import { costOfBeams } from "../money/accounts.ts";
import type { Reach } from "../reach.ts";
import { type Aimed, type AimedGroup, aimGroups, asPlaced, crowdingOf } from "./aim.ts";

const COLOURING_WORK = 2_000_000;

export async function aimWithinLimits(
  reach: Reach,
  groups: Group[],
  previous: Beam[],
  deadline: number,
): Promise<Aimed> {
  const { site } = reach;
  const { overlapOf, channels, guard = 0 } = site.rules;
  const keepsLimits = ({ beams, crowding }: Aimed): boolean =>
    !(crowding && overlapOf === "widths") &&
    (channels === undefined || channelsOf(site, beams) !== undefined);
  const plain = aimGroups(site, groups);
  if (plain.crowding && overlapOf !== "widths") {
    const { overlappingLeast } = await import("../group/widths.ts");
    const apart = aimGroups(site, overlappingLeast(reach, groups, previous, deadline));
    const isBetter = (apart.crowding?.beams ?? 0) < plain.crowding.beams;
    if (isBetter && costOfBeams(site, apart.beams) <= costOfBeams(site, plain.beams) && keepsLimits(apart))
      return apart;
  }
  if (keepsLimits(plain) || groups.some(({ fixed, placed }) => !fixed && !placed)) return plain;

  const placed = groups.map((group) => asPlaced(site, group));
  const withCrowding = (beams: AimedGroup[]): Aimed => ({ beams, crowding: crowdingOf(site, beams) });
  if (channels === undefined) return withCrowding(placed);
  const chosen = channelsOf(site, placed) ?? [];
  const channelOf = new Map(groups.map((group, beam) => [group, chosen[beam]]));
  const sharing = [...groupBy(groups, (group) => channelOf.get(group)).values()];
  const byChannel = withCrowding(sharing.flatMap((own) => aimGroups(site, own, 1, guard).beams));
  return keepsLimits(byChannel) ? byChannel : withCrowding(placed);
}

function channelsOf({ rules }: AntennaSite, beams: AimedGroup[]): number[] | undefined {
  const { channels = Infinity, guard = 0 } = rules;
  const tuned = beams.map(({ setting, fixed }) => ({ ...setting, channel: fixed?.channel ?? 0 }));
  return channelsFor(
    tuned,
    { channels, guard },
    new WorkLimit(COLOURING_WORK + beams.length ** 2, () => false),
  );
}

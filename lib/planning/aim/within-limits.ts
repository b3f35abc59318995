/** Aims a site's beams with as much to spare as its limits leave. The search has found them one place that keeps those. */
import { wrap } from "../../model/angles.ts";
import { isCatalog, lawRange, modelNamed, widestBeam } from "../../model/antenna.ts";
import { groupBy } from "../../model/group-by.ts";
import type { AntennaSite } from "../../model/instance.ts";
import type { Beam } from "../../model/result.ts";
import { WorkLimit } from "../../solver/core/work-limit.ts";
import { channelsFor } from "../../solver/limits/channels.ts";
import type { Group } from "../group/grouping.ts";
import { costOfBeams } from "../money/accounts.ts";
import { needOf } from "../need.ts";
import { modelCapacity, type Reach } from "../reach.ts";
import { type Aimed, type AimedGroup, aimGroups, crowdingOf } from "./aim.ts";
import { roundWithin } from "./rounding.ts";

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
  const sharing = [...groupBy(groups.keys(), (beam) => chosen[beam]).values()];
  const byChannel = withCrowding(
    sharing.flatMap((beams) => {
      const own = beams.map((beam) => groups[beam]);
      return aimGroups(site, own, { limit: 1, guard }).beams;
    }),
  );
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

/** The beam just as the search left it, less the noise of its arithmetic. */
function asPlaced(site: AntennaSite, group: Group): AimedGroup {
  const { antenna } = site;
  const { load, farthest } = needOf(site, group.clients, group.arc);
  if (!group.placed) return { ...group, load, setting: aimGroups(site, [group]).beams[0].setting };
  const { aim, model } = group.placed;
  const azimuth = wrap(Number(aim.azimuth.toFixed(9)));
  const listed = modelNamed(antenna, model);
  const capacity = modelCapacity(site, listed);
  if (isCatalog(antenna))
    return {
      ...group,
      load,
      setting: { azimuth, width: aim.width, range: listed?.range ?? 0, model, capacity },
    };
  const width = Math.min(Number(aim.width.toFixed(9)), widestBeam(antenna, farthest));
  const reach = Math.max(farthest, lawRange(antenna, width));
  return {
    ...group,
    load,
    setting: { azimuth, width, range: roundWithin(reach, farthest, reach, 0), capacity },
  };
}

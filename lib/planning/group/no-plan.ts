/** Why a site has no plan for all its clients. Limits are lifted one by one, to find the one that is at fault. */
import { polarOf } from "../../model/geodesy.ts";
import type { AntennaSite, Rules } from "../../model/instance.ts";
import { indicesWhere } from "../../model/list.ts";
import { Pool } from "../../model/pool.ts";
import { counted } from "../../model/wording.ts";
import { countOf, groupAtHome } from "./group.ts";
import { type Grouping, tooFewChannels } from "./grouping.ts";

/** Its solves only word a remedy. */
const EFFORT = { effort: 0.2 };
const MOST_DIRECTIONS_PROBED = 20;

/** `mayBeProven` is false where other masts might take some of its clients, so that no proof for this one alone settles it. */
export async function whyNoPlan(
  site: AntennaSite,
  failed: Grouping,
  deadline: number,
  mayBeProven = true,
): Promise<string> {
  const { maxOverlap, overlapOf, channels, margin } = site.rules;
  const lifted = (rules: Partial<Rules>): AntennaSite => ({ ...site, rules: { ...site.rules, ...rules } });
  const verdict = (limit: string, isProven = failed.isHopeless): string =>
    isProven && mayBeProven
      ? `No plan exists that keeps ${limit}`
      : `No plan was found that keeps ${limit}, though one may exist`;
  const easier =
    channels !== undefined
      ? lifted({ channels: undefined })
      : overlapOf === "widths" && lifted({ overlapOf: "arcs" });
  const found = easier && ((await groupAtHome(easier, deadline, EFFORT)) as Grouping);
  if (easier && found && found.missing.length > 0) return whyNoPlan(easier, found, deadline, mayBeProven);

  if (found && channels !== undefined) {
    let [beams, low, high] = [found.groups.length, channels + 1, Math.max(channels + 1, found.groups.length)];
    while (low < high) {
      const middle = Math.min((low + high) >> 1, 2 * low - channels - 1);
      const count = countOf(await groupAtHome(lifted({ channels: middle }), deadline, EFFORT));
      if (count === undefined) low = middle + 1;
      else [beams, high] = [count, middle];
    }
    return `${verdict(`to ${counted(channels, "channel")}`)}. ${tooFewChannels(site, beams, low)}`;
  }
  if (found) {
    const remedy = margin
      ? "lower --margin"
      : site.installed.length > 0
        ? "take an installed antenna down"
        : "allow narrower beams";
    return (
      `${verdict(`the overlap limit of ${maxOverlap} on the beams' widths`)}. ` +
      `Raise --max-overlap, ${remedy}, or use --overlap-of arcs, which needs ${counted(found.groups.length, "beam")}`
    );
  }
  const { direction, isProven } = await crowdedDirection(site, failed.missing, deadline);
  return (
    `${verdict(`both the capacity and the overlap limit of ${maxOverlap}`, failed.isHopeless || isProven)}: ` +
    `the direction ${Number(direction.toFixed(2))}° is too crowded. Raise --max-overlap or --capacity`
  );
}

/** Where the clients of one direction alone have no plan, no plan exists. */
async function crowdedDirection(
  site: AntennaSite,
  missing: number[],
  deadline: number,
): Promise<{ direction: number; isProven: boolean }> {
  const { azimuths, distances } = polarOf(site);
  const suspects = [...new Set(missing.map((client) => azimuths[client]))];
  for (const direction of site.sight ? [] : suspects.slice(0, MOST_DIRECTIONS_PROBED)) {
    const stack = indicesWhere(
      azimuths.length,
      (client) => azimuths[client] === direction && distances[client] > 0,
    );
    const alone = new Pool([site]).siteWith(0, stack);
    const { maxOverlap = Infinity, ...rules } = site.rules;
    const found = (await groupAtHome({ ...alone, rules }, deadline, EFFORT)) as Grouping;
    const needed = found.lowerBound - site.installed.length;
    if (needed > maxOverlap || (await groupAtHome(alone, deadline, EFFORT))?.isHopeless)
      return { direction, isProven: true };
  }
  return { direction: suspects[0], isProven: false };
}

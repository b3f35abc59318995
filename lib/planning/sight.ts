/** What a site's sight lines add to its result. */
import { polarOf } from "../model/geodesy.ts";
import type { AntennaSite } from "../model/instance.ts";
import type { List } from "../model/list.ts";
import type { SiteResult, Unreachable } from "../model/result.ts";
import { View } from "../model/sight.ts";
import { sum } from "../model/sum.ts";
import { counted } from "../model/wording.ts";

/** The mean of the angles up to a beam's clients. Each counts by its distance squared, as the signal that it loses does. */
export function tiltOf(site: AntennaSite, clients: number[]): number | undefined {
  if (!site.sight) return undefined;
  const { slopes } = site.sight;
  const { distances } = polarOf(site);
  let [total, weights] = [0, 0];
  for (const client of clients) {
    if (Number.isNaN(slopes[client])) continue;
    total += distances[client] ** 2 * Math.atan(slopes[client]);
    weights += distances[client] ** 2;
  }
  return weights > 0 ? Math.round(((total / weights) * 1800) / Math.PI) / 10 + 0 : undefined;
}

export function sightCounts(
  { sight }: AntennaSite,
  groups: { clients: number[] }[],
  unreachable: List<Unreachable>,
): SiteResult["sight"] {
  if (!sight) return undefined;
  let unchecked = 0;
  for (const { clients } of groups)
    for (const client of clients) if (sight.views[client] === View.unchecked) unchecked++;
  return { hidden: sum(unreachable, ({ raise }) => (raise === undefined ? 0 : 1)), unchecked };
}

/** No path with unknown ground passes in silence. */
export function unknownGroundWarning(
  { sight, rules, position }: AntennaSite,
  served = 0,
): string | undefined {
  const isBlocking = rules.unknownGround === "block";
  const unchecked = sight?.views.filter((view) => view === View.unchecked).length ?? 0;
  const count = isBlocking ? unchecked : served;
  if (count === 0) return undefined;
  const overWater = sight?.ifWater.blocked ?? 0;
  const causes = [
    overWater < unchecked && "part of the way is off the terrain, or in a void",
    overWater > 0 && "ground below sea level on the way may be the sea bed, and then the water is in the way",
  ];
  const cause = position ? causes.filter(Boolean).join(", or since ") : "the mast has no position";
  const done = isBlocking
    ? "taken as blocked"
    : "planned as if clear, and marked in clients.csv. --unknown-ground block leaves such clients out";
  return `${counted(count, "path")} could not be checked, since ${cause}. ${count === 1 ? "It was" : "They were"} ${done}.`;
}

/** On a shore or a pier, an antenna's cell may hold the sea bed. */
export function sunkenWarning({ sight }: AntennaSite): string | undefined {
  const count = sight?.ifWater.clear;
  if (!count) return undefined;
  return `${counted(count, "hidden path")} would be clear if the ground below sea level under an antenna is the sea bed. It was taken as dry land. If it is water, give terrain that has the sea's surface, such as the Copernicus DEM.`;
}

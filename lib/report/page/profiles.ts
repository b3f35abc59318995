import { roundedClearance, roundedRaise, View } from "../../model/sight.ts";
import type { SiteSubject } from "../subject.ts";
import { rounded } from "../text.ts";
import type { PageProfile } from "./page-data.ts";

/** Of the profiles that were traced, those of hidden clients and of served ones. */
export function pageProfiles({ site, result, measurements }: SiteSubject): PageProfile[] | undefined {
  if (site.kind !== "antenna" || !site.sight || !site.profiles?.size || result.status === "failed")
    return undefined;
  const { views, clearances, raises, obstacles } = site.sight;
  return [...site.profiles].flatMap(([client, { distance, mast, client: antenna, ground }]) => {
    const isHidden = views[client] === View.hidden;
    if (!isHidden && measurements.groups[client] < 0) return [];
    return {
      id: measurements.ids.at(client),
      distance: rounded(distance, 0),
      mast: rounded(mast, 1),
      client: rounded(antenna, 1),
      ground: ground.map((height) => (Number.isNaN(height) ? null : rounded(height, 1))),
      frequency: site.rules.frequency,
      clearance: roundedClearance(clearances[client]),
      ...(isHidden && { raise: roundedRaise(raises[client]), obstacle: rounded(obstacles[client], 0) }),
    };
  });
}

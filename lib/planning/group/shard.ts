/** The one part of grouping that can run apart from the rest: a range of the cuts of a site's main search. */
import { describeUnexpected } from "../../model/errors.ts";
import type { AntennaSite, RectangleSite, Site } from "../../model/instance.ts";
import type { Points } from "../../solver/cover/points.ts";
import { reachOf } from "../reach.ts";
import { shardCount } from "../workload.ts";
import { remainderOf } from "./covered.ts";
import { deadlineOf, refusal, type ShardCover, searchShard } from "./cuts.ts";
import { rectanglePoints } from "./rectangles.ts";

export function solveShard(site: Site, index: number, latest?: number): ShardCover {
  // Where there is nothing to search, the site's result gives the reason.
  const nothing = { cover: [], lowerBound: 0 };
  if (site.kind === "invalid") return nothing;
  const deadline = deadlineOf(site.rules, latest);
  try {
    const points = mainPoints(site);
    if (refusal(points, site.rules)) return nothing;
    return searchShard(points, site.rules, deadline, { index, of: shardCount(site) });
  } catch (error) {
    return { ...nothing, error: describeUnexpected("Planning", error) };
  }
}

export function mainPoints(site: AntennaSite | RectangleSite): Points {
  if (site.kind === "rectangles") return rectanglePoints(site);
  const reach = reachOf(site);
  return remainderOf(reach, reach.installed).points;
}

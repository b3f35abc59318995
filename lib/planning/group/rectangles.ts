import { wrap } from "../../model/angles.ts";
import { EDGE_SLACK } from "../../model/antenna.ts";
import type { RectangleSite } from "../../model/instance.ts";
import type { Rectangle } from "../../model/result.ts";
import { type Cover, groupsOf } from "../../solver/cover/cover.ts";
import { type Points, preparePoints } from "../../solver/cover/points.ts";
import { sweep } from "../../solver/cover/sweep.ts";
import { type Covers, leastCover } from "./shard.ts";

export interface RectangleCover {
  rectangles: Rectangle[];
  lowerBound: number;
  shards: number;
  sweepCount: number;
}

/** The paper's own problem, which needs no aiming. */
export function coverPoints(site: RectangleSite, deadline: number, covers?: Covers): RectangleCover {
  const points = rectanglePoints(site);
  const { cover, lowerBound, shards } = leastCover(site, points, deadline, covers);
  return {
    rectangles: rectanglesOf(site, points, cover),
    lowerBound,
    shards,
    sweepCount: sweep(points).cover.length,
  };
}

export function rectanglePoints({ area, period, x, y }: RectangleSite): Points {
  const positions = period === undefined ? x : x.map((position) => wrap(position, period));
  const tolerances = y.map((height) => (area / Math.abs(height)) * EDGE_SLACK);
  return preparePoints(positions, tolerances, period);
}

/** The smallest rectangle round each group of the cover, from left to right. */
function rectanglesOf(site: RectangleSite, points: Points, cover: Cover): Rectangle[] {
  return groupsOf(points, cover)
    .map(({ members, arc: [left, right] }) => ({
      left,
      right,
      height: members.reduce((height, point) => Math.max(height, site.y[point]), 0),
      points: members,
    }))
    .sort((a, b) => a.left - b.left);
}

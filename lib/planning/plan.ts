/** Site in, result out: at once, or as shards that run apart and are then joined. Both give the same bytes. */
import { type AntennaSite, clientIds, type RectangleSite, type Site } from "../model/instance.ts";
import type { SiteResult } from "../model/result.ts";
import type { BoundedCover } from "../solver/cover.ts";
import type { Points } from "../solver/points.ts";
import { sweep } from "../solver/sweep.ts";
import { type Plan, planAntennas } from "./antennas.ts";
import { remainderOf } from "./groups.ts";
import { surveySite } from "./reach.ts";
import { rectanglePoints, rectanglesOf } from "./rectangles.ts";
import { joinShards, NoPlan, refusal, type ShardCover, searchShard } from "./search.ts";
import { shardCount } from "./workload.ts";

export type { ShardCover };

/** Raised whenever the same site may get another plan, so that no stored plan is reused across the change. */
export const SOLVER_VERSION = 1;

export interface PlanOptions {
  /** The plan to stay close to. */
  previous?: SiteResult;
  /** A `Date.now()` value at which to stop, if the site's own time limit has not struck before. */
  deadline?: number;
}

type SolvableSite = AntennaSite | RectangleSite;

/** The points of a site's main search, and the way from its cover to a plan. */
interface Problem {
  points: Points;
  complete(found: BoundedCover, deadline: number, previous?: SiteResult): Promise<Plan>;
}

export async function planSite(site: Site, options: PlanOptions = {}): Promise<SiteResult> {
  return settle(site, options, (solvable, points, deadline) => {
    const of = shardCount(site);
    return Array.from({ length: of }, (_, index) =>
      searchShard(points, solvable.rules, deadline, { index, of }),
    );
  });
}

export function solveShard(site: Site, shard: number, options: PlanOptions = {}): ShardCover {
  // Where there is nothing to search, `finishSite` gives the reason.
  const nothing = { cover: [], lowerBound: 0 };
  if (site.kind === "invalid") return nothing;
  const deadline = deadlineOf(site, options);
  const { points } = problemOf(site);
  if (refusal(points, site.rules)) return nothing;
  return searchShard(points, site.rules, deadline, { index: shard, of: shardCount(site) });
}

/** Takes every shard's cover, in shard order. */
export async function finishSite(
  site: Site,
  covers: ShardCover[],
  options: PlanOptions = {},
): Promise<SiteResult> {
  if (covers.length !== shardCount(site)) {
    throw new Error(`Site ${site.id} has ${shardCount(site)} shards, but ${covers.length} covers were given`);
  }
  return settle(site, options, () => covers);
}

export function failedSite(site: Site, error: string): SiteResult {
  const unreachable = clientIds(site).map((id) => ({ id, reason: "its site failed" }));
  return {
    id: site.id,
    status: "failed",
    error,
    count: 0,
    lowerBound: 0,
    shards: shardCount(site),
    beams: [],
    unreachable,
  };
}

async function settle(
  site: Site,
  options: PlanOptions,
  search: (site: SolvableSite, points: Points, deadline: number) => ShardCover[],
): Promise<SiteResult> {
  if (site.kind === "invalid") return failedSite(site, site.error);
  const deadline = deadlineOf(site, options);
  const { points, complete } = problemOf(site);
  const refused = refusal(points, site.rules);
  if (refused) return failedSite(site, refused);
  const covers = search(site, points, deadline);
  try {
    const { beams, rectangles, unreachable, warnings, ...counts } = await complete(
      joinShards(covers),
      deadline,
      options.previous,
    );
    return {
      id: site.id,
      status: counts.count === counts.lowerBound ? "optimal" : "feasible",
      ...counts,
      shards: covers.length,
      beams,
      ...(rectangles && { rectangles }),
      unreachable,
      ...(warnings?.length && { warnings }),
    };
  } catch (error) {
    if (error instanceof NoPlan) return failedSite(site, error.message);
    throw error;
  }
}

function deadlineOf({ rules }: SolvableSite, { deadline = Infinity }: PlanOptions): number {
  return Math.min(deadline, Date.now() + 1000 * (rules.timeLimit ?? Infinity));
}

export function problemOf(site: SolvableSite): Problem {
  if (site.kind === "antenna") {
    const survey = surveySite(site);
    const remainder = remainderOf(survey, survey.installed);
    return {
      points: remainder.points,
      complete: (found, deadline, previous) =>
        planAntennas(survey, remainder, found, deadline, previous?.beams),
    };
  }
  const points = rectanglePoints(site);
  return {
    points,
    complete: async ({ cover, lowerBound }) => ({
      count: cover.length,
      lowerBound,
      sweepCount: sweep(points).cover.length,
      beams: [],
      rectangles: rectanglesOf(site, points, cover),
      unreachable: [],
    }),
  };
}

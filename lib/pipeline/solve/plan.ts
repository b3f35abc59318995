/** A task that plans: it takes each piece of its share down the road, or from last night, and renders it. */

import { Postponed } from "../../planning/group/shard.ts";
import { type Allowances, piecesOf, planPiece, readyToPlan, sitesOf } from "../../planning/pieces.ts";
import { deadlinesInTurn } from "../ingest/balance.ts";
import type { SolveMessage } from "../messages.ts";
import { isReusable, reuse, watchClock } from "../nights/reuse.ts";
import type { Context } from "../ports.ts";
import { render, type TaskOutput } from "../stored/output.ts";
import { readHeader, withArrivals } from "../stored/share.ts";
import { postpone } from "./spread.ts";
import { openShare } from "./terrain.ts";

export async function planShare(context: Context, task: SolveMessage): Promise<TaskOutput> {
  const { store, onProgress } = context;
  const { run, given, isDraft } = task;
  const { share, ground } = await openShare(context, run, task.share);
  const allowances = given ? await readHeader<Allowances>(store, run, given) : undefined;
  const pieces = await readyToPlan(piecesOf(share.entries, share.regions ?? []), ground);
  const deadlines = deadlinesInTurn(context.deadline, pieces.length);
  const output: Required<Omit<TaskOutput, "regions" | "covers">> = {
    sites: [],
    postponed: [],
    bounds: [],
    hurried: false,
  };
  for (const [turn, piece] of pieces.entries()) {
    const { members, region } = piece;
    const deadline = deadlines[turn];
    const wasInTime = watchClock(sitesOf(members), deadline);
    const sharesBudget = Boolean(region && allowances);
    const isReused = !sharesBudget && isReusable(piece);
    const covers = members[0].job.inTurn ? undefined : "later";
    try {
      const { plans, bounds } = isReused
        ? await reuse(piece, ground)
        : await planPiece(piece, { ...ground, allowances, covers, deadline, onProgress });
      // A site's own proof says nothing of its region's search.
      const isProven = !region && plans[0].result.status === "optimal";
      const settled = isReused || isProven || wasInTime() || undefined;
      for (const [place, plan] of (region ? withArrivals(members, plans) : plans).entries()) {
        // Without its bounds a later night cannot reuse a region, as it must not where the budget is shared.
        const kept = place === 0 && !sharesBudget ? bounds : undefined;
        output.sites.push(render(share, plan, { isDraft, settled, bounds: kept }));
      }
      if (bounds) output.bounds.push(bounds);
      output.hurried ||= !settled;
    } catch (error) {
      if (!(error instanceof Postponed)) throw error;
      output.postponed.push(await postpone(store, run, share, members[0], error.search));
    }
  }
  return output;
}

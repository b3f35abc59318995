/** Does one task, writes its output, and asks for aggregation when every task has an outcome. */

import type { Bytes } from "../../model/bytes.ts";
import { Postponed } from "../../planning/group/shard.ts";
import { planSite } from "../../planning/plan-site.ts";
import { deadlinesInTurn } from "../ingest/balance.ts";
import { keys } from "../keys.ts";
import type { SolveMessage, Task } from "../messages.ts";
import { reusableSite, watchClock } from "../nights/reuse.ts";
import type { Context } from "../ports.ts";
import { endOf } from "../stored/manifest.ts";
import { checkAndRender, encodeOutput, type PostponedSite } from "../stored/output.ts";
import { aggregateIfSettled, secondsSince } from "../stored/tasks.ts";
import { renderDrafts } from "./amend.ts";
import { allowancesOf, makeOffers } from "./budget.ts";
import { planRegions } from "./regions.ts";
import { isFormerShard, postpone, readCovers, searchShards } from "./spread.ts";
import { openShare, surveyed } from "./terrain.ts";

/** Gives a task's output, in pieces: a frame whose header has `seconds`. */
type Worker = (context: Context, run: string, task: Task) => Promise<Bytes[]>;

const WORKERS: Record<NonNullable<Task["kind"]>, Worker> = {
  sites: planSites,
  shards: searchShards,
  finish: finishSite,
  offers: makeOffers,
  render: renderDrafts,
};

export async function solve(context: Context, message: SolveMessage): Promise<void> {
  const { store, notify } = context;
  const { run, task, kind = "sites" } = message;
  const start = performance.now();
  const key = keys.output(run, task);
  if (await endOf(store, message)) return;
  if ((await store.list(key)).length === 0) {
    const chunks = isFormerShard(message)
      ? encodeOutput({ seconds: 0, sites: [] })
      : await WORKERS[kind](context, run, message);
    // Twins differ when a time limit strikes. The first output stays, so every reader sees the same one.
    await store.putIf(key, { chunks });
    notify?.({ event: "TaskSolved", run, task, seconds: secondsSince(start) });
  }
  // Also when the output was there already: its writer may have died before it could ask.
  await aggregateIfSettled(context, message);
}

async function planSites(context: Context, run: string, task: Task): Promise<Bytes[]> {
  const { store, deadline } = context;
  const start = performance.now();
  const opened = { ...(await openShare(context, run, task.share)), isDraft: task.isDraft };
  const alone = [...opened.jobs.entries()].filter(([, job]) => !job.inRegion);
  const share = await surveyed(
    opened,
    alone.map(([position]) => position),
  );
  const { regions = [] } = share;
  const deadlines = deadlinesInTurn(deadline, regions.length + alone.length);
  const { sites, bounds, ...clock } = await planRegions(
    context,
    share,
    deadlines,
    await allowancesOf(store, run, task),
  );
  const postponed: PostponedSite[] = [];
  for (const [turn, [position, job]] of alone.entries()) {
    const covers = job.inTurn ? undefined : "later";
    const options = {
      previous: job.previous?.result,
      deadline: deadlines[regions.length + turn],
      covers,
    } as const;
    try {
      const wasInTime = watchClock([share.sites[position]], options.deadline);
      const reused = reusableSite(job);
      const result = reused ?? (await planSite(share.sites[position], options));
      const settled = Boolean(reused) || result.status === "optimal" || wasInTime() || undefined;
      clock.hurried ||= !settled;
      sites.push(checkAndRender(share, position, result, { settled }));
    } catch (error) {
      if (!(error instanceof Postponed)) throw error;
      postponed.push(await postpone(store, run, share, position, error.search));
    }
  }
  return encodeOutput({ seconds: secondsSince(start), sites, postponed, bounds, ...clock });
}

async function finishSite(context: Context, run: string, task: Task): Promise<Bytes[]> {
  const { store, deadline } = context;
  const start = performance.now();
  const { position = 0, after = [] } = task;
  const share = await surveyed(await openShare(context, run, task.share), [position]);
  const covers = await readCovers(store, run, after);
  const previous = share.jobs[position].previous?.result;
  const result = await planSite(share.sites[position], { previous, deadline, covers });
  const sites = [checkAndRender(share, position, result)];
  // Only a proof shows that no clock struck in the tasks of its shards.
  return encodeOutput({ sites, seconds: secondsSince(start), hurried: result.status !== "optimal" });
}

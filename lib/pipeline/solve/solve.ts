/** Does one task, writes its output, and asks for aggregation when every task has an outcome. */

import { keys } from "../keys.ts";
import type { SolveMessage, Task } from "../messages.ts";
import type { Context } from "../ports.ts";
import { isFormerShard } from "../stored/endings.ts";
import { endOf } from "../stored/manifest.ts";
import { encodeOutput, type TaskOutput } from "../stored/output.ts";
import { aggregateIfSettled } from "../stored/progress.ts";
import { secondsSince } from "../stored/tasks.ts";
import { renderDrafts } from "./amend.ts";
import { makeOffers } from "./budget.ts";
import { planShare } from "./plan.ts";
import { finishSite, searchShards } from "./spread.ts";

type Worker = (context: Context, task: SolveMessage) => Promise<TaskOutput>;

const WORKERS: Record<NonNullable<Task["kind"]>, Worker> = {
  sites: planShare,
  shards: searchShards,
  finish: finishSite,
  offers: makeOffers,
  render: renderDrafts,
};

export async function solve(context: Context, message: SolveMessage): Promise<void> {
  const { store, notify } = context;
  const { run, task, kind = "sites" } = message;
  const key = keys.output(run, task);
  if (await endOf(store, message)) return;
  if ((await store.list(key)).length === 0) {
    const start = performance.now();
    const output = isFormerShard(message) ? { sites: [] } : await WORKERS[kind](context, message);
    // Twins differ when a time limit strikes. The first output stays, so every reader sees the same one.
    await store.putIf(key, { chunks: encodeOutput(output, secondsSince(start)) });
    notify?.({ event: "TaskSolved", run, task, seconds: secondsSince(start) });
  }
  // Also when the output was there already: its writer may have died before it could ask.
  await aggregateIfSettled(context, message);
}

/** Runs when every task so far has an outcome. It queues the next round of tasks, or else publishes the reports. */
import { keys } from "../keys.ts";
import type { Attempt, Ticket } from "../messages.ts";
import { advanceBaseline } from "../nights/baseline.ts";
import { concludeAgain } from "../nights/repeat.ts";
import type { Context } from "../ports.ts";
import { type Ending, readEndings } from "../stored/endings.ts";
import { endOf, publish } from "../stored/manifest.ts";
import { dispatch, listOutcomes } from "../stored/progress.ts";
import { agreeOnRecord, mustReadRecord } from "../stored/records.ts";
import { addRound, mustReadTaskList, secondsSince, spreadOf, type TaskList } from "../stored/tasks.ts";
import { conclude } from "./conclude.ts";
import { nextRound } from "./rounds.ts";
import { summarize } from "./summary.ts";

export async function aggregate(context: Context, { run, attempt: number }: Attempt): Promise<void> {
  const start = performance.now();
  const { store, notify } = context;
  const attempt = { run, attempt: number };
  if (await endOf(store, attempt)) return;
  const taskList = await mustReadTaskList(store, run);
  const seen = await listOutcomes(store, attempt, taskList.tasks.length);
  // An earlier try added a round, and may have died before it could send it.
  if (seen.includes("pending")) return dispatch(context, attempt, taskList);

  const endings = await readEndings(store, attempt, taskList.tasks, seen);
  const round = taskList.repeats ? [] : await nextRound(context, run, endings);
  if (round.length > 0) {
    const longer = await addRound(store, run, taskList, round, secondsSince(start));
    for (const { index, shards, tasks } of spreadOf(longer.tasks.slice(seen.length))) {
      notify?.({ event: "SiteSpread", run, site: index, shards, tasks });
    }
    return dispatch(context, attempt, longer);
  }

  // A task that was given up on may yet write its output, so twins first agree on what the reports are made of.
  const { outcomes } = await agreeOnRecord(store, keys.verdict(attempt), { outcomes: seen });
  if (outcomes.join() === seen.join()) return report(context, attempt, taskList, endings, start);
  endings.length = 0;
  const latest = await mustReadTaskList(store, run);
  return report(context, attempt, latest, await readEndings(store, attempt, latest.tasks, outcomes), start);
}

async function report(
  context: Context,
  attempt: Attempt,
  taskList: TaskList,
  endings: Ending[],
  start: number,
): Promise<void> {
  const { store, memoryMb } = context;
  const ticket = await mustReadRecord<Ticket>(store, keys.ticket(attempt));
  const { findings, files, plans, origin } = await (taskList.repeats
    ? concludeAgain(store, taskList.repeats)
    : conclude(store, ticket, taskList, endings));
  // A night that was cancelled meanwhile must not leave plans that nobody has seen.
  if (plans && !(await endOf(store, ticket))) await advanceBaseline(store, ticket, plans, origin);
  const summary = summarize(findings, { taskList, endings, memoryMb, seconds: secondsSince(start) });
  await publish(store, ticket, files, summary);
}

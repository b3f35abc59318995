/** Runs when every task so far has an outcome. It queues the next round of tasks, or else publishes the reports. */
import { assembleReports } from "../../report/reports.ts";
import { fileName, keys } from "../keys.ts";
import type { Attempt, Ticket } from "../messages.ts";
import { advanceBaseline, isNightly } from "../nights/baseline.ts";
import { gatherAgain, withOriginals } from "../nights/repeat.ts";
import type { Context } from "../ports.ts";
import { endOf, publish } from "../stored/manifest.ts";
import { rememberedOf } from "../stored/output.ts";
import { agreeOnRecord, decodeRecord, mustRead } from "../stored/records.ts";
import {
  addRound,
  dispatch,
  listOutcomes,
  mustReadTaskList,
  secondsSince,
  spreadOf,
  type TaskList,
} from "../stored/tasks.ts";
import { gather } from "./gather.ts";
import { type Ending, nextRound, readEndings } from "./rounds.ts";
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
  const { store } = context;
  const { run } = attempt;
  const ticket = decodeRecord<Ticket>(await mustRead(store, keys.ticket(attempt)));
  const { repeats } = taskList;
  const { notes, sites, network, channels, isSettled } = await (repeats
    ? gatherAgain(store, repeats)
    : gather(store, run, taskList, endings));
  const reports = sites.map((site) => site.report);
  const title = fileName(ticket.source.key).replace(/\.zip$/, "");
  const files = assembleReports({ title, sites: reports, network, channels, ...notes }, store.spool);
  // A night that was cancelled meanwhile must not leave plans that nobody has seen.
  if (isNightly(ticket) && !(await endOf(store, ticket))) {
    const origin = isSettled ? (repeats ?? { run, createdAt: ticket.createdAt }) : undefined;
    await advanceBaseline(store, ticket, sites.map(rememberedOf), origin);
  }
  const summary = summarize({
    taskList,
    notes,
    network,
    channels,
    reports,
    files,
    endings,
    memoryMb: context.memoryMb,
    seconds: secondsSince(start),
  });
  await publish(context, ticket, repeats ? await withOriginals(store, repeats, files) : files, summary);
}

/** Runs when every task so far has an outcome. It queues the next round of tasks, or else publishes the reports. */
import { networkResult } from "../planning/network-result.ts";
import { failedSite } from "../planning/site-result.ts";
import { assembleReports } from "../report/reports.ts";
import { advanceBaseline, isNightly } from "./baseline.ts";
import type { Notes } from "./ingest.ts";
import { fileName, keys } from "./keys.ts";
import { endOf, publish } from "./manifest.ts";
import type { Attempt, Ticket } from "./messages.ts";
import type { Context, Store } from "./ports.ts";
import { agreeOnRecord, decodeFrame, decodeRecord, mustRead } from "./records.ts";
import { boundsIn } from "./regions.ts";
import { type Ending, nextRound, readEndings } from "./rounds.ts";
import { checkAndRender, decodeOutput, type RenderedSite, readShare } from "./share.ts";
import { isFormerShard, postponedSites } from "./spread.ts";
import { summarize } from "./summary.ts";
import {
  addRound,
  dispatch,
  listOutcomes,
  mustReadTaskList,
  secondsSince,
  spreadOf,
  type TaskList,
} from "./tasks.ts";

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
  const round = await nextRound(context, run, endings);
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
  const notes = decodeFrame<Notes>(await mustRead(store, keys.share(run, taskList.notes))).header;
  const sites = await sitesInOrder(store, run, endings);
  const reports = sites.map((site) => site.report);
  const title = fileName(ticket.source.key).replace(/\.zip$/, "");
  const summaries = reports.map(({ summary }) => summary);
  const network = notes.isNetwork ? networkResult(summaries, boundsIn(endings)) : undefined;
  const files = assembleReports({ title, sites: reports, network, ...notes });
  // A night that was cancelled meanwhile must not leave plans that nobody has seen.
  if (isNightly(ticket) && !(await endOf(store, ticket))) {
    const memories = sites.map((site) => site.memory);
    await advanceBaseline(store, ticket, memories);
  }
  const summary = summarize({
    taskList,
    notes,
    network,
    reports,
    files,
    endings,
    memoryMb: context.memoryMb,
    seconds: secondsSince(start),
  });
  await publish(context, ticket, files, summary);
}

/** Every site of the run, in the input's order. A site fails with any task that held it, or some of its shards. */
async function sitesInOrder(store: Store, run: string, endings: Ending[]): Promise<RenderedSite[]> {
  async function failed(name: string, error: string, positions?: number[]): Promise<RenderedSite[]> {
    const share = await readShare(store, run, name);
    return (positions ?? [...share.sites.keys()]).map((position) =>
      checkAndRender(share, position, failedSite(share.sites[position], error)),
    );
  }

  const sites: RenderedSite[][] = [];
  for (const { task, output, error } of endings) {
    if (task.kind === "shards" || isFormerShard(task)) continue;
    if (output) sites.push(await decodeOutput(output, () => readShare(store, run, task.share)));
    else if (task.kind !== "finish") sites.push(await failed(task.share, error));
  }
  for (const { share, position, tasks } of postponedSites(endings)) {
    const error = tasks.map((task) => endings[task].error).find(Boolean);
    if (error) sites.push(await failed(share, error, [position]));
  }
  return sites.flat().sort((a, b) => a.index - b.index);
}

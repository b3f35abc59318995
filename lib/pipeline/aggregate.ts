/** Gathers a run's outputs, finishes the sites that were spread over several tasks, and publishes the reports. */
import pMap from "p-map";
import { planSite } from "../planning/road.ts";
import { failedSite } from "../planning/site-result.ts";
import { assembleReports } from "../report/reports.ts";
import { deadlinesInTurn } from "./balance.ts";
import { advanceBaseline, isNightly } from "./baseline.ts";
import type { Notes } from "./ingest.ts";
import { fileName, keys } from "./keys.ts";
import { endOf, publish } from "./manifest.ts";
import type { Attempt, Ticket } from "./messages.ts";
import type { Context, Store } from "./ports.ts";
import { agreeOn, agreeOnRecord, decodeFrame, decodeRecord, mustRead } from "./records.ts";
import { checkAndRender, decodeOutput, encodeOutput, type RenderedSite, readShare } from "./share.ts";
import type { ShardOutput } from "./solve.ts";
import { summarize } from "./summary.ts";
import { listOutcomes, secondsSince, type TaskList } from "./tasks.ts";

/** What became of a task: its output, or why it has none. */
type Ending = { output: Uint8Array; error?: undefined } | { output?: undefined; error: string };

export async function aggregate(context: Context, attempt: Attempt): Promise<void> {
  const start = performance.now();
  const { store } = context;
  const { run } = attempt;
  if (await endOf(store, attempt)) return;
  const ticket = decodeRecord<Ticket>(await mustRead(store, keys.ticket(attempt)));
  const taskList = decodeRecord<TaskList>(await mustRead(store, keys.taskList(run)));
  const notes = decodeFrame<Notes>(await mustRead(store, keys.share(run, taskList.notes))).header;
  const endings = await readEndings(store, attempt, taskList);

  const sites = await sitesInOrder(context, run, taskList, endings);
  const reports = sites.map((site) => site.report);
  const title = fileName(ticket.source.key).replace(/\.zip$/, "");
  const files = assembleReports({ title, sites: reports, ...notes });
  if (isNightly(ticket)) {
    const memories = sites.map((site) => site.memory);
    await advanceBaseline(store, ticket, memories);
  }
  const outcomes = endings.map(({ output, error }) =>
    output ? { seconds: decodeFrame<{ seconds: number }>(output).header.seconds } : { error },
  );
  const summary = summarize({ taskList, notes, reports, files, outcomes, seconds: secondsSince(start) });
  await publish(context, ticket, files, summary);
}

/** A task that was given up on may yet write its output, so twins first agree on which tasks count as failed. */
async function readEndings(store: Store, attempt: Attempt, taskList: TaskList): Promise<Ending[]> {
  const seen = await listOutcomes(store, attempt, taskList.tasks.length);
  if (seen.includes("pending")) throw new Error(`Run ${attempt.run} has tasks with no outcome`);
  const { outcomes } = await agreeOnRecord(store, keys.verdict(attempt), { outcomes: seen });
  return pMap(
    outcomes,
    async (outcome, task): Promise<Ending> =>
      outcome === "done"
        ? { output: await mustRead(store, keys.output(attempt.run, task)) }
        : decodeRecord<{ error: string }>(await mustRead(store, keys.failure(attempt, task))),
    { concurrency: 16 },
  );
}

/** Every site of the run, in the input's order. */
async function sitesInOrder(
  context: Context,
  run: string,
  taskList: TaskList,
  endings: Ending[],
): Promise<RenderedSite[]> {
  const { store } = context;
  const sites: RenderedSite[][] = [];
  const spread: { name: string; outputs: Uint8Array[] }[] = [];
  for (const [name, shards] of new Map(taskList.tasks.map((task) => [task.share, task.shards]))) {
    const own = endings.filter((_, task) => taskList.tasks[task].share === name);
    const outputs = own.flatMap(({ output }) => (output ? [output] : []));
    const error = own.find((ending) => !ending.output)?.error;
    if (error !== undefined) {
      const share = await readShare(store, run, name);
      sites.push(
        share.sites.map((site, position) => checkAndRender(share, position, failedSite(site, error))),
      );
    } else if (shards) spread.push({ name, outputs });
    else sites.push(await decodeOutput(outputs[0], () => readShare(store, run, name)));
  }
  const deadlines = deadlinesInTurn(context.deadline, spread.length);
  for (const [turn, { name, outputs }] of spread.entries()) {
    const kept = await store.get(keys.joined(run, name));
    const output = kept?.bytes ?? (await join(store, run, name, outputs, deadlines[turn]));
    sites.push(await decodeOutput(output, () => readShare(store, run, name)));
  }
  return sites.flat().sort((a, b) => a.index - b.index);
}

/** Finishes a site from its shards' covers. A time limit may strike here too, so twins agree on the outcome. */
async function join(
  store: Store,
  run: string,
  name: string,
  outputs: Uint8Array[],
  deadline?: number,
): Promise<Uint8Array> {
  const start = performance.now();
  const share = await readShare(store, run, name);
  const covers = outputs
    .flatMap((output) => decodeFrame<ShardOutput>(output).header.covers)
    .sort((a, b) => a.shard - b.shard)
    .map(({ cover }) => cover);
  const result = await planSite(share.sites[0], {
    covers,
    previous: share.jobs[0].previous?.result,
    deadline,
  });
  const output = encodeOutput({ sites: [checkAndRender(share, 0, result)], seconds: secondsSince(start) });
  return agreeOn(store, keys.joined(run, name), { chunks: [output] });
}

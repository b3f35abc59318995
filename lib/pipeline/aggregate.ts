/** Gathers a run's parts, finishes the sites that were spread over several tasks, and publishes the reports. */
import pMap from "p-map";
import { failedSite, finishSite } from "../planning/plan.ts";
import { assembleReports } from "../report/reports.ts";
import { deadlinesInTurn } from "./balance.ts";
import { advanceBaseline, isNightly } from "./baseline.ts";
import type { Notes } from "./ingest.ts";
import { fileName, keys } from "./keys.ts";
import { endOf, publish } from "./manifest.ts";
import type { Attempt, Ticket } from "./messages.ts";
import type { Context, Store } from "./ports.ts";
import { listOutcomes, type Plan, secondsSince } from "./progress.ts";
import { agreeOn, agreeOnRecord, decodeFrame, decodeRecord, mustRead } from "./records.ts";
import { decodePart, encodePart, type FinishedSite, finish, readShare } from "./share.ts";
import type { ShardPart } from "./solve.ts";
import { summarize } from "./summary.ts";

/** What became of a task: its part, or why it has none. */
type Ending = { part: Uint8Array; error?: undefined } | { part?: undefined; error: string };

export async function aggregate(context: Context, attempt: Attempt): Promise<void> {
  const start = performance.now();
  const { store } = context;
  const { run } = attempt;
  if (await endOf(store, attempt)) return;
  const ticket = decodeRecord<Ticket>(await mustRead(store, keys.ticket(attempt)));
  const plan = decodeRecord<Plan>(await mustRead(store, keys.plan(run)));
  const notes = decodeFrame<Notes>(await mustRead(store, keys.share(run, plan.notes))).header;
  const endings = await readEndings(store, attempt, plan);

  const sites = await gather(context, run, plan, endings);
  const reports = sites.map((site) => site.report);
  const title = fileName(ticket.source.key).replace(/\.zip$/, "");
  const files = assembleReports({ title, sites: reports, ...notes });
  if (isNightly(ticket)) {
    const memories = sites.map((site) => site.memory);
    await advanceBaseline(store, ticket, memories);
  }
  const outcomes = endings.map(({ part, error }) =>
    part ? { seconds: decodeFrame<{ seconds: number }>(part).header.seconds } : { error },
  );
  const summary = summarize({ plan, notes, reports, files, outcomes, seconds: secondsSince(start) });
  await publish(context, ticket, files, summary);
}

/** A task that was given up on may yet write its part, so twins first agree on which tasks count as failed. */
async function readEndings(store: Store, attempt: Attempt, plan: Plan): Promise<Ending[]> {
  const seen = await listOutcomes(store, attempt, plan.tasks.length);
  if (seen.includes("pending")) throw new Error(`Run ${attempt.run} has tasks with no outcome`);
  const { outcomes } = await agreeOnRecord(store, keys.verdict(attempt), { outcomes: seen });
  return pMap(
    outcomes,
    async (outcome, task): Promise<Ending> =>
      outcome === "done"
        ? { part: await mustRead(store, keys.part(attempt.run, task)) }
        : decodeRecord<{ error: string }>(await mustRead(store, keys.failure(attempt, task))),
    { concurrency: 16 },
  );
}

/** Every site of the run, in the input's order. */
async function gather(context: Context, run: string, plan: Plan, endings: Ending[]): Promise<FinishedSite[]> {
  const { store } = context;
  const sites: FinishedSite[][] = [];
  const spread: { name: string; parts: Uint8Array[] }[] = [];
  for (const [name, shards] of new Map(plan.tasks.map((task) => [task.share, task.shards]))) {
    const own = endings.filter((_, task) => plan.tasks[task].share === name);
    const parts = own.flatMap(({ part }) => (part ? [part] : []));
    const error = own.find((ending) => !ending.part)?.error;
    if (error !== undefined) {
      const share = await readShare(store, run, name);
      sites.push(share.sites.map((site, position) => finish(share, position, failedSite(site, error))));
    } else if (shards) spread.push({ name, parts });
    else sites.push(decodePart(parts[0]).sites);
  }
  const deadlines = deadlinesInTurn(context.deadline, spread.length);
  for (const [turn, { name, parts }] of spread.entries()) {
    const kept = await store.get(keys.joined(run, name));
    sites.push(decodePart(kept?.bytes ?? (await join(store, run, name, parts, deadlines[turn]))).sites);
  }
  return sites.flat().sort((a, b) => a.index - b.index);
}

/** Finishes a site from its shards' covers. A time limit may strike here too, so twins agree on the outcome. */
async function join(
  store: Store,
  run: string,
  name: string,
  parts: Uint8Array[],
  deadline?: number,
): Promise<Uint8Array> {
  const start = performance.now();
  const share = await readShare(store, run, name);
  const covers = parts
    .flatMap((part) => decodeFrame<ShardPart>(part).header.covers)
    .sort((a, b) => a.shard - b.shard)
    .map(({ cover }) => cover);
  const result = await finishSite(share.sites[0], covers, {
    previous: share.jobs[0].previous?.result,
    deadline,
  });
  const part = encodePart({ sites: [finish(share, 0, result)], seconds: secondsSince(start) });
  return agreeOn(store, keys.joined(run, name), { chunks: [part] });
}

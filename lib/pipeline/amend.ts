/**
 * Some of what a site's reports say depends on every other site, as a beam's place in the order of building does. In
 * such a run the tasks that plan write only *drafts*. Aggregate works out the amendments to all of them, and a last
 * round of tasks renders each share with its own.
 */
import { regionAsPlanned } from "../model/as-planned.ts";
import type { Beam, SiteResult } from "../model/result.ts";
import { bestOrder } from "../planning/money/order.ts";
import { resultIn } from "../report/site-report.ts";
import type { Remembered } from "./baseline.ts";
import { keys } from "./keys.ts";
import type { Task } from "./messages.ts";
import { planEndings } from "./plan-endings.ts";
import type { Context } from "./ports.ts";
import { fromJson, mustRead } from "./records.ts";
import type { Ending } from "./rounds.ts";
import {
  assigned,
  checkAndRender,
  decodeOutput,
  encodeOutput,
  type RenderedSite,
  readHeader,
  readShare,
  writeShare,
} from "./share.ts";
import { type PlannedTask, secondsSince } from "./tasks.ts";
import { openShare, surveyed } from "./terrain.ts";

/** About what it takes to check and render a client. */
const SECONDS_PER_CLIENT = 8e-6;

interface Amendments {
  /** By a site's place in the input: what each of its beams gains. */
  beams: Record<number, Partial<Beam>[]>;
}

function amendmentsOf(drafts: RenderedSite[]): Amendments {
  const orders = bestOrder(drafts.map(({ report }) => report.summary.bill));
  return {
    beams: Object.fromEntries(
      drafts.map(({ index }, site) => [index, orders[site].map((order) => ({ order }))]),
    ),
  };
}

/** A retry may add to the drafts, and then all are rendered again. */
export async function draftsToRender(
  endings: Ending[],
  { store }: Context,
  run: string,
): Promise<PlannedTask[]> {
  if (!endings.some(({ task }) => task.isDraft)) return [];
  const done = planEndings(endings).filter(({ output }) => output);
  const rendered = new Set([...renderEndings(endings).values()].flatMap(({ task }) => task.after));
  if (done.every(({ number }) => rendered.has(number))) return [];

  const drafts: RenderedSite[] = [];
  const tasks = new Map<string, PlannedTask>();
  for (const { task, number, output } of done) {
    const { share, sites, clients } = task;
    for (const draft of await decodeOutput(output as Uint8Array, () => readShare(store, run, share)))
      drafts.push(draft);
    const render = tasks.get(share) ?? {
      kind: "render",
      share,
      sites,
      clients,
      estimatedSeconds: clients * SECONDS_PER_CLIENT,
    };
    tasks.set(share, { ...render, after: [...(render.after ?? []), number] });
  }
  const given = await writeShare(store, run, amendmentsOf(drafts.sort((a, b) => a.index - b.index)));
  return [...tasks.values()].map((task) => ({ ...task, given }));
}

/** The last for each share. */
export function renderEndings(endings: Ending[]): Map<string, Ending> {
  return new Map(
    endings.filter(({ task }) => task.kind === "render").map((ending) => [ending.task.share, ending]),
  );
}

/** The output of a task that renders. */
export async function renderDrafts(
  context: Context,
  run: string,
  { share: name, given, after = [] }: Task,
): Promise<Uint8Array> {
  const start = performance.now();
  const { store } = context;
  const share = await openShare(context, run, name);
  const { beams } = await readHeader<Amendments>(store, run, given as string);
  const drafts: RenderedSite[] = [];
  for (const task of after) {
    const output = await mustRead(store, keys.output(run, task));
    for (const draft of await decodeOutput(output, async () => share)) drafts.push(draft);
  }
  const results = drafts.map(({ index, report }) => amended(resultIn(report), beams[index]));
  const positions = new Map(share.jobs.map(({ index }, position) => [index, position]));
  const planned = await surveyed(
    share.regions ? assigned(share, regionAsPlanned(share.sites, results)) : share,
  );
  const sites = drafts.map(({ index, memory }, each) => {
    const { settled, bounds } = memory.length > 0 ? fromJson<Remembered>(memory) : ({} as Remembered);
    return checkAndRender(planned, positions.get(index) as number, results[each], { settled, bounds });
  });
  return encodeOutput({ seconds: secondsSince(start), sites });
}

function amended(result: SiteResult, gains: Partial<Beam>[]): SiteResult {
  return { ...result, beams: result.beams.map((beam, index) => ({ ...beam, ...gains[index] })) };
}

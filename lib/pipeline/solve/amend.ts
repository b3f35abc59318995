/**
 * Some of what a site's reports say depends on every other site, as a beam's channel and its place in the order of
 * building do. In such a run the tasks that plan write only *drafts*. Aggregate works out the amendments to all of them,
 * and a last round of tasks renders each share with its own.
 */
import type { Bytes } from "../../model/bytes.ts";
import type { Beam, ChannelsResult, SiteResult } from "../../model/result.ts";
import { bestOrder } from "../../planning/money/order.ts";
import { planEndings } from "../aggregate/plan-endings.ts";
import type { Ending } from "../aggregate/rounds.ts";
import { keys } from "../keys.ts";
import type { Task } from "../messages.ts";
import type { Remembered } from "../nights/baseline.ts";
import type { Context, Store } from "../ports.ts";
import { fromJson } from "../stored/long-json.ts";
import { checkAndRender, decodeOutput, encodeOutput, type RenderedSite, resultIn } from "../stored/output.ts";
import { mustOpen } from "../stored/records.ts";
import { asPlanned, readHeader, readShare, writeShare } from "../stored/share.ts";
import { type PlannedTask, secondsSince } from "../stored/tasks.ts";
import { channelsOf } from "./channels.ts";
import { openShare, surveyed } from "./terrain.ts";

/** About what it takes to check and render a client. */
const SECONDS_PER_CLIENT = 8e-6;

type Gain = Pick<Beam, "channel" | "conflicts" | "order">;

interface Amendments {
  /** By a site's place in the input: what each of its beams gains. */
  beams: Record<number, Gain[]>;
  channels?: ChannelsResult;
}

async function amendmentsOf(
  context: Context,
  run: string,
  shares: string[],
  drafts: RenderedSite[],
): Promise<Amendments> {
  const orders = bestOrder(drafts.map(({ report }) => report.summary.bill));
  const hasChannels = drafts.some(({ report }) => report.summary.settings?.channels);
  const shared = hasChannels ? await channelsOf(context, run, shares, drafts) : undefined;
  const beams = drafts.map(({ index }, site) => {
    const gains: Gain[] = shared?.beams[site] ?? orders[site].map(() => ({}));
    return [index, gains.map((gain, beam) => ({ ...gain, order: orders[site][beam] }))];
  });
  return { beams: Object.fromEntries(beams), channels: shared?.totals };
}

/** The clients in conflict over all masts. They are unknown once a site has failed after they were counted. */
export async function channelTotals(
  store: Store,
  run: string,
  endings: Ending[],
): Promise<ChannelsResult | undefined> {
  const rendered = [...renderEndings(endings).values()];
  if (rendered.length === 0 || rendered.some(({ error }) => error)) return undefined;
  return (await readHeader<Amendments>(store, run, rendered[0].task.given as string)).channels;
}

/** A retry may add to the drafts, and then all are rendered again. */
export async function draftsToRender(
  endings: Ending[],
  context: Context,
  run: string,
): Promise<PlannedTask[]> {
  const { store } = context;
  if (!endings.some(({ task }) => task.isDraft)) return [];
  const done = planEndings(endings).filter(({ output }) => output);
  const rendered = new Set([...renderEndings(endings).values()].flatMap(({ task }) => task.after));
  if (done.every(({ number }) => rendered.has(number))) return [];

  const drafts: RenderedSite[] = [];
  const tasks = new Map<string, PlannedTask>();
  for (const { task, number, output } of done) {
    const { share, sites, clients } = task;
    for (const draft of await decodeOutput(output as Bytes, () => readShare(store, run, share)))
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
  drafts.sort((a, b) => a.index - b.index);
  const given = await writeShare(store, run, await amendmentsOf(context, run, [...tasks.keys()], drafts));
  return [...tasks.values()].map((task) => ({ ...task, given }));
}

/** The last for each share, unless that has been planned again since. */
export function renderEndings(endings: Ending[]): Map<string, Ending> {
  const current = new Set(planEndings(endings).map(({ number }) => number));
  const renders = endings.filter(
    ({ task }) => task.kind === "render" && task.after?.every((draft) => current.has(draft)),
  );
  return new Map(renders.map((ending) => [ending.task.share, ending]));
}

/** The output of a task that renders. */
export async function renderDrafts(
  context: Context,
  run: string,
  { share: name, given, after = [] }: Task,
): Promise<Bytes[]> {
  const start = performance.now();
  const { store } = context;
  const share = await openShare(context, run, name);
  const { beams } = await readHeader<Amendments>(store, run, given as string);
  const drafts: RenderedSite[] = [];
  for (const task of after) {
    const output = await mustOpen(store, keys.output(run, task));
    for (const draft of await decodeOutput(output, async () => share)) drafts.push(draft);
  }
  const results = drafts.map((draft) => amended(resultIn(draft), beams[draft.index]));
  const positions = new Map(share.jobs.map(({ index }, position) => [index, position]));
  const planned = await surveyed(asPlanned(share, results));
  const sites = drafts.map(({ index, memory }, each) => {
    const { settled, bounds } = memory.length > 0 ? fromJson<Remembered>(memory) : ({} as Remembered);
    return checkAndRender(planned, positions.get(index) as number, results[each], { settled, bounds });
  });
  return encodeOutput({ seconds: secondsSince(start), sites });
}

/** A plan that is reused from the night before still has that night's amendments. */
function amended(result: SiteResult, gains: Gain[]): SiteResult {
  const beams = result.beams.map(({ conflicts: _, order: __, ...beam }, index) => ({
    ...beam,
    ...gains[index],
  }));
  return { ...result, beams };
}

/** Where plans are drafts, aggregate works out the amendments to them all, and a last round renders each share with its own. */
import type { Bytes } from "../../model/bytes.ts";
import { groupBy } from "../../model/group-by.ts";
import { type Amendments, amended, amendmentsOf } from "../../planning/amendments.ts";
import { type Planned, surveyed } from "../../planning/pieces.ts";
import { keys } from "../keys.ts";
import type { SolveMessage } from "../messages.ts";
import type { Context } from "../ports.ts";
import { type Ending, planEndings, renderEndings } from "../stored/endings.ts";
import { fromJson } from "../stored/long-json.ts";
import { type RenderedSite, render, resultsIn, sitesIn, type TaskOutput } from "../stored/output.ts";
import { mustOpen } from "../stored/records.ts";
import { asPlanned, type Remembered, readHeader, readShare, writeShare } from "../stored/share.ts";
import type { PlannedTask } from "../stored/tasks.ts";
import { openShare, terrainOf } from "./terrain.ts";

/** About what it takes to check and render a client. */
const SECONDS_PER_CLIENT = 8e-6;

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

  const drafts: RenderedSite[][] = [];
  for (const { task, output } of done)
    drafts.push(await sitesIn(output as Bytes, () => readShare(store, run, task.share)));
  const byShare = groupBy(done, ({ task }) => task.share);
  const given = await writeShare(store, run, await amend(context, run, [...byShare.keys()], drafts.flat()));
  return [...byShare].map(([share, own]) => {
    const { sites, clients } = own[0].task;
    const after = own.map(({ number }) => number);
    return {
      kind: "render",
      share,
      sites,
      clients,
      estimatedSeconds: clients * SECONDS_PER_CLIENT,
      after,
      given,
    };
  });
}

/** The `shares` hold the drafts' sites, and are read only for channels. */
async function amend(
  context: Context,
  run: string,
  shares: string[],
  drafts: RenderedSite[],
): Promise<Amendments> {
  const byIndex = (a: { index: number }, b: { index: number }): number => a.index - b.index;
  const bills = drafts.map(({ index, report }) => ({ index, bill: report.summary.bill })).sort(byIndex);
  if (!drafts.some(({ report }) => report.summary.settings?.channels)) return amendmentsOf(bills, [], {});
  const results = resultsIn(drafts);
  const plans: Planned[][] = [];
  /** All shares stand on the same terrain. */
  let pins: string | undefined;
  for (const name of shares) {
    const share = await readShare(context.store, run, name);
    plans.push(asPlanned(share, results));
    pins = share.pins;
  }
  const terrain = await terrainOf(context, run, pins);
  return amendmentsOf(bills, plans.flat().sort(byIndex), { terrain, deadline: context.deadline });
}

export async function renderDrafts(context: Context, task: SolveMessage): Promise<TaskOutput> {
  const { store } = context;
  const { run, after = [] } = task;
  const { share, ground } = await openShare(context, run, task.share);
  const amendments = await readHeader<Amendments>(store, run, task.given as string);
  const outputs = await Promise.all(after.map((number) => mustOpen(store, keys.output(run, number))));
  const drafts = (await Promise.all(outputs.map((output) => sitesIn(output, async () => share)))).flat();
  const memories = new Map(drafts.map(({ index, memory }) => [index, memory]));
  const sites = (await surveyed(asPlanned(share, resultsIn(drafts)), ground)).map((draft) => {
    const memory = memories.get(draft.index);
    const { settled, bounds }: Partial<Remembered> = memory?.length ? fromJson(memory) : {};
    return render(share, amended(draft, amendments), { settled, bounds });
  });
  return { sites };
}

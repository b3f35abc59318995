/** What the reports are made of, from the outputs of a run's tasks. */
import type { ChannelsResult, NetworkResult } from "../../model/result.ts";
import type { Amendments } from "../../planning/amendments.ts";
import { networkResult } from "../../planning/network-result.ts";
import { failedSite } from "../../planning/site-result.ts";
import type { Notes } from "../ingest/first-round.ts";
import type { Store } from "../ports.ts";
import { postponedSites } from "../solve/spread.ts";
import { type Ending, planEndings, renderEndings } from "../stored/endings.ts";
import { type RenderedSite, render, sitesIn } from "../stored/output.ts";
import { readHeader, readShare } from "../stored/share.ts";
import type { TaskList } from "../stored/tasks.ts";

export interface Gathered {
  notes: Notes;
  sites: RenderedSite[];
  network?: NetworkResult;
  channels?: ChannelsResult;
  /** No site failed and no clock struck, so the same inputs would give the same plans again. */
  isSettled: boolean;
}

export async function gather(
  store: Store,
  run: string,
  taskList: TaskList,
  endings: Ending[],
): Promise<Gathered> {
  const notes = await readHeader<Notes>(store, run, taskList.notes);
  const sites = await sitesInOrder(store, run, endings);
  const summaries = sites.map(({ report }) => report.summary);
  const bounds = planEndings(endings).flatMap(({ header }) => header?.bounds ?? []);
  const network = notes.brief && networkResult(summaries, bounds, notes.brief);
  const isSettled =
    summaries.every(({ status }) => status !== "failed") &&
    endings.every(({ header }) => header && !header.hurried);
  return { notes, sites, network, channels: await channelTotals(store, run, endings), isSettled };
}

/** The clients in conflict over all masts. They are unknown once a site has failed after they were counted. */
async function channelTotals(
  store: Store,
  run: string,
  endings: Ending[],
): Promise<ChannelsResult | undefined> {
  const rendered = [...renderEndings(endings).values()];
  if (rendered.length === 0 || rendered.some(({ error }) => error)) return undefined;
  return (await readHeader<Amendments>(store, run, rendered[0].task.given as string)).channels;
}

/** Every site of the run, in the input's order. A site fails with any task that held it, or some of its shards. */
async function sitesInOrder(store: Store, run: string, endings: Ending[]): Promise<RenderedSite[]> {
  async function failed(name: string, error: string, position?: number): Promise<RenderedSite[]> {
    const share = await readShare(store, run, name);
    const entries = position === undefined ? share.entries : [share.entries[position]];
    return entries.map((entry) => render(share, { ...entry, result: failedSite(entry.site, error) }));
  }

  const rendered = renderEndings(endings);
  const planned = planEndings(endings).filter(({ task }) => !rendered.has(task.share));
  const sites: RenderedSite[][] = [];
  for (const { task, output, error } of [...planned, ...rendered.values()]) {
    if (output) sites.push(await sitesIn(output, () => readShare(store, run, task.share)));
    else if (task.kind !== "finish") sites.push(await failed(task.share, error));
  }
  for (const { share, position, tasks } of postponedSites(endings)) {
    const error = tasks.map((task) => endings[task].error).find(Boolean);
    if (error && !rendered.get(share)?.error) sites.push(await failed(share, error, position));
  }
  return sites.flat().sort((a, b) => a.index - b.index);
}

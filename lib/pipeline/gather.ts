/** What the reports are made of, from the outputs of a run's tasks. */
import type { NetworkResult } from "../model/result.ts";
import { networkResult } from "../planning/network-result.ts";
import { failedSite } from "../planning/site-result.ts";
import type { Notes } from "./first-round.ts";
import { keys } from "./keys.ts";
import type { Store } from "./ports.ts";
import { decodeFrame, mustRead } from "./records.ts";
import { boundsIn } from "./regions.ts";
import type { Ending } from "./rounds.ts";
import { checkAndRender, decodeOutput, type OutputHeader, type RenderedSite, readShare } from "./share.ts";
import { isFormerShard, postponedSites } from "./spread.ts";
import type { TaskList } from "./tasks.ts";

export interface Gathered {
  notes: Notes;
  sites: RenderedSite[];
  network?: NetworkResult;
  /** No site failed and no clock struck, so the same inputs would give the same plans again. */
  isSettled: boolean;
}

export async function gather(
  store: Store,
  run: string,
  taskList: TaskList,
  endings: Ending[],
): Promise<Gathered> {
  const notes = decodeFrame<Notes>(await mustRead(store, keys.share(run, taskList.notes))).header;
  const sites = await sitesInOrder(store, run, endings);
  const summaries = sites.map(({ report }) => report.summary);
  const network = notes.isNetwork ? networkResult(summaries, boundsIn(endings)) : undefined;
  const isSettled =
    summaries.every(({ status }) => status !== "failed") &&
    endings.every(({ output }) => output && !decodeFrame<OutputHeader>(output).header.hurried);
  return { notes, sites, network, isSettled };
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

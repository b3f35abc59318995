/**
 * A site whose cuts are spread over tasks. The task that holds the site postpones it and stores its search. The next
 * round searches the shards, and the one after that finishes the site in a task of its own.
 */
import { copyOf } from "../../model/bytes.ts";
import { groupBy } from "../../model/group-by.ts";
import { clientCount } from "../../model/instance.ts";
import { type Search, type ShardCover, solveShard } from "../../planning/group/shard.ts";
import { planPiece, surveyed } from "../../planning/pieces.ts";
import { estimateSeconds } from "../../planning/workload.ts";
import { deadlinesInTurn, dealShards } from "../ingest/balance.ts";
import { keys } from "../keys.ts";
import type { SolveMessage } from "../messages.ts";
import type { Context, Store } from "../ports.ts";
import { type Ending, isFormerShard, lastByShare } from "../stored/endings.ts";
import { type OutputHeader, type PostponedSite, render, type TaskOutput } from "../stored/output.ts";
import { decodeFrame, mustRead } from "../stored/records.ts";
import { type Entry, type Share, writeShare } from "../stored/share.ts";
import { bytesOf } from "../stored/site-codec.ts";
import type { PlannedTask } from "../stored/tasks.ts";
import { openShare } from "./terrain.ts";

type SearchHeader = Omit<Search, "points" | "lists"> & { index: number; size: number; period?: number };

export async function postpone(
  store: Store,
  run: string,
  share: Share,
  { site, index }: Entry,
  { points: { size, period, x, w }, lists = new Int32Array(), ...search }: Search,
): Promise<PostponedSite> {
  // With the index, two sites that are alike still have a search each.
  const header: SearchHeader = { ...search, index, size, period };
  return {
    site: { id: site.id, index },
    position: share.entries.findIndex((entry) => entry.index === index),
    clients: clientCount(site),
    search: await writeShare(store, run, header, [x, w, lists].map(bytesOf)),
    shards: search.shards,
    searchSeconds: search.seconds,
    finishSeconds: estimateSeconds(site, { searched: true }),
  };
}

export async function searchShards(
  { store, deadline }: Context,
  { run, share, shards = [] }: SolveMessage,
): Promise<TaskOutput> {
  const { header, blobs } = decodeFrame<SearchHeader>(await mustRead(store, keys.share(run, share)));
  const [x, w, lists] = blobs.map((blob) => copyOf(blob).buffer);
  const { size, period } = header;
  const points = { size, period, x: new Float64Array(x), w: new Float64Array(w), inputs: new Int32Array() };
  const search = { ...header, points, lists: new Int32Array(lists) };
  const deadlines = deadlinesInTurn(deadline, shards.length);
  const covers = shards.map((shard, turn) => ({ shard, cover: solveShard(search, shard, deadlines[turn]) }));
  return { covers };
}

export async function finishSite(context: Context, task: SolveMessage): Promise<TaskOutput> {
  const { store, deadline } = context;
  const { run, position = 0, after = [] } = task;
  const { share, ground } = await openShare(context, run, task.share);
  const members = await surveyed([share.entries[position]], ground);
  const covers: ShardCover[] = [];
  for (const number of after) {
    const { header } = decodeFrame<OutputHeader>(await mustRead(store, keys.output(run, number)));
    for (const { shard, cover } of header.covers ?? []) covers[shard] = cover;
  }
  const [plan] = (await planPiece({ members }, { deadline, covers })).plans;
  // Only a proof shows that no clock struck in the tasks of its shards.
  return { sites: [render(share, plan)], hurried: plan.result.status !== "optimal" };
}

/** Each postponed site, with its share, and the tasks that have been added for it. */
export function postponedSites(endings: Ending[]): (PostponedSite & { share: string; tasks: number[] })[] {
  const tasksOf = groupBy(endings.keys(), (number) => endings[number].task.site?.index);
  return endings.flatMap(({ task: { share }, header }) =>
    (header?.postponed ?? []).map((each) => ({ ...each, share, tasks: tasksOf.get(each.site.index) ?? [] })),
  );
}

export function shardsToSearch(endings: Ending[]): PlannedTask[] {
  const waiting = postponedSites(endings).filter(({ tasks }) => tasks.length === 0);
  const hands = dealShards(waiting.map(({ shards, searchSeconds }) => ({ shards, seconds: searchSeconds })));
  return waiting.flatMap(({ site, clients, search, searchSeconds }, each) =>
    hands[each].map((shards) => ({
      kind: "shards",
      share: search,
      shards,
      ...{ site, sites: 1, clients, estimatedSeconds: searchSeconds / hands[each].length },
    })),
  );
}

export function sitesToFinish(endings: Ending[]): PlannedTask[] {
  return postponedSites(endings)
    .filter(({ tasks }) =>
      tasks.every((task) => endings[task].task.kind === "shards" && endings[task].output),
    )
    .map(({ site, clients, share, position, tasks, finishSeconds }) => ({
      kind: "finish",
      share,
      position,
      after: tasks,
      ...{ site, sites: 1, clients, estimatedSeconds: finishSeconds },
    }));
}

/** Plans afresh the sites whose shards release 0.1.0 had queued. */
export function formerShards(endings: Ending[]): PlannedTask[] {
  const tasks = [...lastByShare(endings).values()].map(({ task }) => task);
  return tasks.filter(isFormerShard).map(({ shards: _, ...task }) => task);
}

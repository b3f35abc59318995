/**
 * A site whose cuts are spread over tasks. The task that holds the site postpones it and stores its search. The next
 * round searches the shards, and the one after that finishes the site in a task of its own.
 */
import { type Bytes, copyOf } from "../../model/bytes.ts";
import { groupBy } from "../../model/group-by.ts";
import { clientCount } from "../../model/instance.ts";
import { type Search, type ShardCover, solveShard } from "../../planning/group/shard.ts";
import { estimateSeconds } from "../../planning/workload.ts";
import type { Ending } from "../aggregate/rounds.ts";
import { deadlinesInTurn, dealShards } from "../ingest/balance.ts";
import { keys } from "../keys.ts";
import type { Task } from "../messages.ts";
import type { Context, Store } from "../ports.ts";
import type { OutputHeader, PostponedSite } from "../stored/output.ts";
import { decodeFrame, frameChunks, mustRead } from "../stored/records.ts";
import { type Share, writeShare } from "../stored/share.ts";
import { bytesOf } from "../stored/site-codec.ts";
import { type PlannedTask, secondsSince } from "../stored/tasks.ts";

type SearchHeader = Omit<Search, "points" | "lists"> & { index: number; size: number; period?: number };

interface ShardsHeader {
  seconds: number;
  covers: { shard: number; cover: ShardCover }[];
}

export async function postpone(
  store: Store,
  run: string,
  share: Share,
  position: number,
  { points: { size, period, x, w }, lists = new Int32Array(), ...search }: Search,
): Promise<PostponedSite> {
  const site = share.sites[position];
  const { index } = share.jobs[position];
  // With the index, two sites that are alike still have a search each.
  const header: SearchHeader = { ...search, index, size, period };
  return {
    site: { id: site.id, index },
    position,
    clients: clientCount(site),
    search: await writeShare(store, run, header, [x, w, lists].map(bytesOf)),
    shards: search.shards,
    searchSeconds: search.seconds,
    finishSeconds: estimateSeconds(site, { searched: true }),
  };
}

/** The output of a task of shards. */
export async function searchShards(
  { store, deadline }: Context,
  run: string,
  { share, shards = [] }: Task,
): Promise<Bytes[]> {
  const start = performance.now();
  const { header, blobs } = decodeFrame<SearchHeader>(await mustRead(store, keys.share(run, share)));
  const [x, w, lists] = blobs.map((blob) => copyOf(blob).buffer);
  const { size, period } = header;
  const points = { size, period, x: new Float64Array(x), w: new Float64Array(w), inputs: new Int32Array() };
  const search = { ...header, points, lists: new Int32Array(lists) };
  const deadlines = deadlinesInTurn(deadline, shards.length);
  const covers = shards.map((shard, turn) => ({ shard, cover: solveShard(search, shard, deadlines[turn]) }));
  return frameChunks<ShardsHeader>({ header: { seconds: secondsSince(start), covers }, blobs: [] });
}

/** What those tasks of shards found, in the shards' order. */
export async function readCovers(store: Store, run: string, tasks: number[]): Promise<ShardCover[]> {
  const covers: ShardCover[] = [];
  for (const task of tasks) {
    const { header } = decodeFrame<ShardsHeader>(await mustRead(store, keys.output(run, task)));
    for (const { shard, cover } of header.covers) covers[shard] = cover;
  }
  return covers;
}

/** Each postponed site, with its share, and the tasks that have been added for it. */
export function postponedSites(endings: Ending[]): (PostponedSite & { share: string; tasks: number[] })[] {
  const tasksOf = groupBy(endings.keys(), (number) => endings[number].task.site?.index);
  return endings.flatMap(({ task, output }) => {
    const { postponed = [] } = output ? decodeFrame<OutputHeader>(output).header : {};
    return postponed.map((each) => ({
      ...each,
      share: task.share,
      tasks: tasksOf.get(each.site.index) ?? [],
    }));
  });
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

/** Release 0.1.0 put shards in the first round, and divided the cuts otherwise, so what they find is of no use. */
export function isFormerShard({ kind, shards }: Task): boolean {
  return kind === undefined && shards !== undefined;
}

/** Plans their sites afresh. */
export function formerShards(endings: Ending[]): PlannedTask[] {
  const tasks = new Map(endings.map(({ task }) => [task.share, task]));
  return [...tasks.values()].filter(isFormerShard).map(({ shards: _, ...task }) => task);
}

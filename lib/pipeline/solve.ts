/** Solves one task, writes its output, and asks for aggregation when every task has an outcome. */
import type { ShardCover } from "../planning/group/cuts.ts";
import { solveShard } from "../planning/group/shard.ts";
import { planSite } from "../planning/road.ts";
import { deadlinesInTurn } from "./balance.ts";
import { keys } from "./keys.ts";
import type { SolveMessage } from "./messages.ts";
import type { Context } from "./ports.ts";
import { encodeFrame } from "./records.ts";
import { checkAndRender, encodeOutput, type RenderedSite, readShare, reusable, type Share } from "./share.ts";
import { aggregateIfSettled, secondsSince } from "./tasks.ts";

/** The header of the output that a task of shards writes. */
export interface ShardOutput {
  seconds: number;
  covers: { shard: number; cover: ShardCover }[];
}

export async function solve(context: Context, message: SolveMessage): Promise<void> {
  const { store, deadline, notify } = context;
  const { run, task, shards } = message;
  const start = performance.now();
  const key = keys.output(run, task);
  if ((await store.list(key)).length === 0) {
    const share = await readShare(store, run, message.share);
    const output = shards
      ? solveShards(share, shards, start, deadline)
      : await solveSites(share, start, deadline);
    // Twins differ when a time limit strikes. The first output stays, so every reader sees the same one.
    await store.putIf(key, { chunks: [output] });
    notify?.({ event: "TaskSolved", run, task, seconds: secondsSince(start) });
  }
  // Also when the output was there already: its writer may have died before it could ask.
  await aggregateIfSettled(context, message);
}

async function solveSites(share: Share, start: number, deadline?: number): Promise<Uint8Array> {
  const deadlines = deadlinesInTurn(deadline, share.jobs.length);
  const sites: RenderedSite[] = [];
  for (const [position, job] of share.jobs.entries()) {
    const options = { previous: job.previous?.result, deadline: deadlines[position] };
    sites.push(
      checkAndRender(share, position, reusable(job) ?? (await planSite(share.sites[position], options))),
    );
  }
  return encodeOutput({ seconds: secondsSince(start), sites });
}

function solveShards(
  { sites: [site] }: Share,
  shards: number[],
  start: number,
  deadline?: number,
): Uint8Array {
  const deadlines = deadlinesInTurn(deadline, shards.length);
  const covers = shards.map((shard, turn) => ({
    shard,
    cover: solveShard(site, shard, deadlines[turn]),
  }));
  return encodeFrame<ShardOutput>({ header: { seconds: secondsSince(start), covers }, blobs: [] });
}

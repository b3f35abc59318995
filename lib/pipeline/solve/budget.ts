/** One budget for several tasks. The first round makes each region's offers, and the next plans it for its part. */
import type { Bytes } from "../../model/bytes.ts";
import { budgetOf } from "../../model/money.ts";
import { type Allowance, allowancesFor } from "../../planning/money/allowances.ts";
import { regionOffers } from "../../planning/plan-region.ts";
import type { Ending } from "../aggregate/rounds.ts";
import { deadlinesInTurn } from "../ingest/balance.ts";
import type { Task } from "../messages.ts";
import { watchClock } from "../nights/reuse.ts";
import type { Context, Store } from "../ports.ts";
import { decodeFrame, frameChunks } from "../stored/records.ts";
import { readHeader, writeShare } from "../stored/share.ts";
import { type PlannedTask, secondsSince } from "../stored/tasks.ts";
import { regionsOf } from "./regions.ts";
import { openShare } from "./terrain.ts";

interface OffersHeader {
  seconds: number;
  hurried: boolean;
  /** A region goes by the index of its first site. */
  regions: { region: number; budget: number; offers: Awaited<ReturnType<typeof regionOffers>> }[];
}

export type Allowances = Record<number, Allowance>;

/** The output of a task that makes offers. */
export async function makeOffers(context: Context, run: string, task: Task): Promise<Bytes[]> {
  const start = performance.now();
  const share = await openShare(context, run, task.share);
  const own = regionsOf(share);
  const deadlines = deadlinesInTurn(context.deadline, own.length);
  const regions: OffersHeader["regions"] = [];
  let hurried = false;
  for (const [turn, { region, homes, jobs }] of own.entries()) {
    const deadline = deadlines[turn];
    const wasInTime = watchClock(homes, deadline);
    const previous = jobs.map((job) => job.previous?.result);
    const offers = await regionOffers(homes, region, { previous, deadline, terrain: share.terrain });
    regions.push({ region: region.sites[0], budget: budgetOf(region) as number, offers });
    hurried ||= !wasInTime();
  }
  return frameChunks<OffersHeader>({ header: { seconds: secondsSince(start), hurried, regions }, blobs: [] });
}

/** A task that has failed gets no money. When a retry brings its offers, the budget is shared again. */
export async function sharesToPlan(
  endings: Ending[],
  { store }: Context,
  run: string,
): Promise<PlannedTask[]> {
  const offered = endings.filter(({ task, output }) => task.kind === "offers" && output);
  const planned = new Set(endings.filter(({ task }) => task.kind === "sites").map(({ task }) => task.share));
  if (offered.every(({ task }) => planned.has(task.share))) return [];

  const regions = offered
    .flatMap(({ output }) => decodeFrame<OffersHeader>(output as Bytes).header.regions)
    .sort((a, b) => a.region - b.region);
  const parts = allowancesFor(
    regions.map(({ offers }) => offers),
    regions[0].budget,
  );
  const allowances = Object.fromEntries(regions.map(({ region }, place) => [region, parts[place]]));
  const given = await writeShare<Allowances>(store, run, allowances);
  return offered.map(({ task }) => ({ ...task, kind: "sites", given }));
}

export async function allowancesOf(store: Store, run: string, { given }: Task): Promise<Allowances> {
  return given ? readHeader(store, run, given) : {};
}

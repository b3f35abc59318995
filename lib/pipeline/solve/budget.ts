/** One budget for several tasks. The first round makes each region's offers, and the next plans it for its part. */
import { offersOf, piecesOf, type RegionOffers, shareBudget, sitesOf } from "../../planning/pieces.ts";
import { deadlinesInTurn } from "../ingest/balance.ts";
import type { SolveMessage } from "../messages.ts";
import { watchClock } from "../nights/reuse.ts";
import type { Context } from "../ports.ts";
import type { Ending } from "../stored/endings.ts";
import type { TaskOutput } from "../stored/output.ts";
import { writeShare } from "../stored/share.ts";
import type { PlannedTask } from "../stored/tasks.ts";
import { openShare } from "./terrain.ts";

export async function makeOffers(context: Context, task: SolveMessage): Promise<TaskOutput> {
  const { share, ground } = await openShare(context, task.run, task.share);
  const pieces = piecesOf(share.entries, share.regions ?? []).filter(({ region }) => region);
  const deadlines = deadlinesInTurn(context.deadline, pieces.length);
  const regions: RegionOffers[] = [];
  let hurried = false;
  for (const [turn, piece] of pieces.entries()) {
    const wasInTime = watchClock(sitesOf(piece.members), deadlines[turn]);
    regions.push(...(await offersOf(piece, { ...ground, deadline: deadlines[turn] })));
    hurried ||= !wasInTime();
  }
  return { hurried, regions };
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
  const given = await writeShare(
    store,
    run,
    shareBudget(offered.flatMap(({ header }) => header?.regions ?? [])),
  );
  return offered.map(({ task }) => ({ ...task, kind: "sites", given }));
}

/**
 * Work that can start only when other tasks have ended. Ingest writes the first round of tasks. Whenever all tasks so
 * far have an outcome, aggregate asks the follow-ups for another round, and publishes once none has anything to add.
 */

import type { Context } from "../ports.ts";
import { draftsToRender } from "../solve/amend.ts";
import { sharesToPlan } from "../solve/budget.ts";
import { formerShards, shardsToSearch, sitesToFinish } from "../solve/spread.ts";
import type { Ending } from "../stored/endings.ts";
import type { PlannedTask } from "../stored/tasks.ts";

/**
 * Gives the tasks that can start, and that the run does not have yet. It may write their shares. It is asked again
 * after every round, also of a retry, in which a task that had failed may have an output.
 */
type FollowUp = (endings: Ending[], context: Context, run: string) => PlannedTask[] | Promise<PlannedTask[]>;

/** Each waits until those before it have nothing to add. Each that adds a round makes a run's chain two calls deeper. */
const FOLLOW_UPS: FollowUp[] = [formerShards, sharesToPlan, shardsToSearch, sitesToFinish, draftsToRender];

export async function nextRound(context: Context, run: string, endings: Ending[]): Promise<PlannedTask[]> {
  for (const followUp of FOLLOW_UPS) {
    const tasks = await followUp(endings, context, run);
    if (tasks.length > 0) return tasks;
  }
  return [];
}

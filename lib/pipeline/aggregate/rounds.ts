/**
 * Work that can start only when other tasks have ended. Ingest writes the first round of tasks. Whenever all tasks so
 * far have an outcome, aggregate asks the follow-ups for another round, and publishes once none has anything to add.
 */

import pMap from "p-map";
import type { Bytes } from "../../model/bytes.ts";
import { keys } from "../keys.ts";
import type { Attempt } from "../messages.ts";
import type { Context, Store } from "../ports.ts";
import { draftsToRender } from "../solve/amend.ts";
import { sharesToPlan } from "../solve/budget.ts";
import { formerShards, shardsToSearch, sitesToFinish } from "../solve/spread.ts";
import { decodeRecord, mustOpen, mustRead } from "../stored/records.ts";
import type { Outcome, PlannedTask } from "../stored/tasks.ts";

/** What became of a task: its output, or why it has none. A list of these is in the order of the tasks' numbers. */
export type Ending = { task: PlannedTask } & (
  | { output: Bytes; error?: undefined }
  | { output?: undefined; error: string }
);

/**
 * Gives the tasks that can start, and that the run does not have yet. It may write their shares. It is asked again
 * after every round, also of a retry, in which a task that had failed may have an output.
 */
export type FollowUp = (
  endings: Ending[],
  context: Context,
  run: string,
) => PlannedTask[] | Promise<PlannedTask[]>;

/** Each waits until those before it have nothing to add. Each that adds a round makes a run's chain two calls deeper. */
const FOLLOW_UPS: FollowUp[] = [formerShards, sharesToPlan, shardsToSearch, sitesToFinish, draftsToRender];

export async function nextRound(context: Context, run: string, endings: Ending[]): Promise<PlannedTask[]> {
  for (const followUp of FOLLOW_UPS) {
    const tasks = await followUp(endings, context, run);
    if (tasks.length > 0) return tasks;
  }
  return [];
}

export function readEndings(
  store: Store,
  attempt: Attempt,
  tasks: PlannedTask[],
  outcomes: Outcome[],
): Promise<Ending[]> {
  return pMap(
    outcomes,
    async (outcome, number): Promise<Ending> => {
      const task = tasks[number];
      if (outcome === "done")
        return { task, output: await mustOpen(store, keys.output(attempt.run, number)) };
      const { error } = decodeRecord<{ error: string }>(await mustRead(store, keys.failure(attempt, number)));
      return { task, error };
    },
    { concurrency: 16 },
  );
}

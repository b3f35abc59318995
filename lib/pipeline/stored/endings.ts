/** What became of a run's tasks, as aggregation reads it. */

import pMap from "p-map";
import type { Bytes } from "../../model/bytes.ts";
import { keys } from "../keys.ts";
import type { Attempt, Task } from "../messages.ts";
import type { Store } from "../store.ts";
import type { OutputHeader } from "./output.ts";
import type { Outcome } from "./progress.ts";
import { decodeFrame, mustOpen, mustReadRecord } from "./records.ts";
import type { PlannedTask } from "./tasks.ts";

/** A task's output, or why it has none. A list of these is in the order of the tasks' numbers. */
export type Ending = { task: PlannedTask; number: number } & (
  | { output: Bytes; header: Omit<OutputHeader, "covers">; error?: undefined }
  | { output?: undefined; header?: undefined; error: string }
);

export function readEndings(
  store: Store,
  attempt: Attempt,
  tasks: PlannedTask[],
  outcomes: Outcome[],
): Promise<Ending[]> {
  async function read(outcome: Outcome, number: number): Promise<Ending> {
    const task = tasks[number];
    if (outcome !== "done") {
      const { error } = await mustReadRecord<{ error: string }>(store, keys.failure(attempt, number));
      return { task, number, error };
    }
    const output = await mustOpen(store, keys.output(attempt.run, number));
    // A thousand shards' covers may be large together, and only the task that finishes their site reads them.
    const { covers: _, ...header } = decodeFrame<OutputHeader>(output).header;
    return { task, number, output, header };
  }
  return pMap(outcomes, read, { concurrency: 16 });
}

/**
 * The endings that hold sites' plans, or say why there are none: that of each share's last task, and those of the
 * tasks that finish its spread sites. A share is planned again when a retry changes its part of a budget.
 */
export function planEndings(endings: Ending[]): Ending[] {
  const ofShares = endings.filter(
    ({ task }) => ["sites", "offers"].includes(task.kind ?? "sites") && !isFormerShard(task),
  );
  return [...lastByShare(ofShares).values(), ...endings.filter(({ task }) => task.kind === "finish")];
}

/** The last for each share, unless that has been planned again since. */
export function renderEndings(endings: Ending[]): Map<string, Ending> {
  const current = new Set(planEndings(endings).map(({ number }) => number));
  return lastByShare(
    endings.filter(({ task }) => task.kind === "render" && task.after?.every((draft) => current.has(draft))),
  );
}

export function lastByShare(endings: Ending[]): Map<string, Ending> {
  return new Map(endings.map((ending) => [ending.task.share, ending]));
}

/** Release 0.1.0 put shards in the first round, and divided the cuts otherwise, so what they find is of no use. */
export function isFormerShard({ kind, shards }: Task): boolean {
  return kind === undefined && shards !== undefined;
}

/** A run's task list, how far its tasks have come, and what to ask for next. */
import { keys } from "./keys.ts";
import type { TaskCounts } from "./manifest.ts";
import type { Attempt, Message, Task } from "./messages.ts";
import type { Context, Store } from "./ports.ts";
import { readRecord } from "./records.ts";

export interface PlannedTask extends Task {
  sites: number;
  clients: number;
  estimatedSeconds: number;
}

/** Written once for a run, after everything that it names. */
export interface TaskList {
  tasks: PlannedTask[];
  /** The name of the share that holds what is said of the input as a whole. */
  notes: string;
  reusedSites: number;
  /** That ingest took. */
  seconds: number;
}

export type Outcome = "done" | "failed" | "pending";

/** An output counts in every attempt, and outranks a failure, which counts only in its own. */
export async function listOutcomes(store: Store, attempt: Attempt, taskCount: number): Promise<Outcome[]> {
  const present = new Set((await store.list(keys.outcomes(attempt.run))).map((object) => object.key));
  return Array.from({ length: taskCount }, (_, task) => {
    if (present.has(keys.output(attempt.run, task))) return "done";
    return present.has(keys.failure(attempt, task)) ? "failed" : "pending";
  });
}

export async function countTasks(store: Store, attempt: Attempt): Promise<TaskCounts> {
  const total = (await readRecord<TaskList>(store, keys.taskList(attempt.run)))?.tasks.length ?? 0;
  const outcomes = await listOutcomes(store, attempt, total);
  const count = (wanted: Outcome): number => outcomes.filter((outcome) => outcome === wanted).length;
  return { total, done: count("done"), failed: count("failed") };
}

/** Each task writes its outcome and then calls this, so the last to write sees them all. Several may. */
export async function aggregateIfSettled(
  { store, queue }: Context,
  { run, attempt, taskCount }: Attempt & { taskCount: number },
): Promise<void> {
  const outcomes = await listOutcomes(store, { run, attempt }, taskCount);
  if (!outcomes.includes("pending")) await queue.send([{ step: "aggregate", run, attempt }]);
}

/** Queues the tasks that have no outcome or, when there are none, the aggregation. */
export async function dispatch(
  { store, queue }: Context,
  { run, attempt }: Attempt,
  taskList: TaskList,
): Promise<void> {
  const taskCount = taskList.tasks.length;
  const outcomes = await listOutcomes(store, { run, attempt }, taskCount);
  const pending = taskList.tasks.flatMap(({ share, shards }, task): Message[] =>
    outcomes[task] === "pending" ? [{ step: "solve", run, attempt, task, taskCount, share, shards }] : [],
  );
  await queue.send(pending.length > 0 ? pending : [{ step: "aggregate", run, attempt }]);
}

export function secondsSince(start: number): number {
  return Math.round(performance.now() - start) / 1000;
}

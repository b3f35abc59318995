/** How far a run's tasks have come, and what to ask for next. */
import { keys } from "../keys.ts";
import type { Attempt, Message, SolveMessage, Ticket } from "../messages.ts";
import type { Context } from "../ports.ts";
import type { Store } from "../store.ts";
import { type Failed, publish, type TaskCounts } from "./manifest.ts";
import { agreeOnRecord } from "./records.ts";
import { type Round, readTaskList, type TaskList } from "./tasks.ts";

export type Outcome = "done" | "failed" | "pending";

/** An output counts in every attempt, and outranks a failure, which counts only in its own. */
export async function listOutcomes(store: Store, attempt: Attempt, taskCount: number): Promise<Outcome[]> {
  const present = new Set((await store.list(keys.outcomes(attempt.run))).map((object) => object.key));
  return Array.from({ length: taskCount }, (_, task) => {
    if (present.has(keys.output(attempt.run, task))) return "done";
    return present.has(keys.failure(attempt, task)) ? "failed" : "pending";
  });
}

export async function countTasks(store: Store, attempt: Attempt, taskList?: TaskList): Promise<TaskCounts> {
  const total = (taskList ?? (await readTaskList(store, attempt.run)))?.tasks.length ?? 0;
  const outcomes = await listOutcomes(store, attempt, total);
  const count = (wanted: Outcome): number => outcomes.filter((outcome) => outcome === wanted).length;
  return { total, done: count("done"), failed: count("failed") };
}

/**
 * Each task writes its outcome and then calls this, so the last to write sees them all. Several may, and each
 * aggregator would send the next round again, so they agree on which of them asks. Its own retry asks again.
 */
export async function aggregateIfSettled(
  { store, queue }: Context,
  { run, attempt, task, taskCount }: SolveMessage,
): Promise<void> {
  if ((await listOutcomes(store, { run, attempt }, taskCount)).includes("pending")) return;
  const asker = await agreeOnRecord(store, keys.asker({ run, attempt }, taskCount), { task });
  if (asker.task === task) await queue.send([{ step: "aggregate", run, attempt, taskCount }]);
}

/** Queues the tasks that have no outcome or, when there are none, the aggregation. */
export async function dispatch(
  { store, queue }: Context,
  { run, attempt }: Attempt,
  { tasks }: Round,
): Promise<void> {
  const taskCount = tasks.length;
  const outcomes = await listOutcomes(store, { run, attempt }, taskCount);
  const pending = tasks.flatMap(({ site, sites, clients, estimatedSeconds, ...work }, task): Message[] =>
    outcomes[task] === "pending" ? [{ step: "solve", run, attempt, task, taskCount, ...work }] : [],
  );
  await queue.send(pending.length > 0 ? pending : [{ step: "aggregate", run, attempt, taskCount }]);
}

/** Ends the attempt with no reports, unless it has ended. */
export async function endAsFailed(
  store: Store,
  ticket: Ticket,
  cause: Failed["cause"],
  error: string,
): Promise<void> {
  const tasks = await countTasks(store, ticket);
  await publish(store, ticket, [], { state: "failed", cause, error, tasks });
}

/** Each step looks for an end before it starts, so what is queued is skipped. */
export function endAsCancelled(store: Store, ticket: Ticket): Promise<void> {
  return endAsFailed(store, ticket, "cancelled", "It was cancelled.");
}

/** A run's task list. */
import type { RunTotals } from "../../report/subject.ts";
import { keys } from "../keys.ts";
import type { Task } from "../messages.ts";
import type { Store } from "../store.ts";
import { agreeOnRecord, missing, readRecord } from "./records.ts";

export interface PlannedTask extends Task {
  /** The one site that the task was added for, and its place in the input. */
  site?: { id: string; index: number };
  sites: number;
  clients: number;
  estimatedSeconds: number;
}

/** Written once, after everything that it names. */
export interface Round {
  tasks: PlannedTask[];
  /** That its writer took. */
  seconds: number;
}

/** The night that made a set of plans. */
export interface Origin {
  run: string;
  createdAt: string;
}

export interface FirstRound extends Round {
  /** The name of the share that holds what is said of the input as a whole. */
  notes: string;
  reusedSites: number;
  /** Absent in a run that release 0.1.0 began. */
  totals?: RunTotals;
  /** Of a night: its `inputsDigest`. */
  inputs?: string;
  /** Of a night that has no tasks, since its inputs are those of this one. */
  repeats?: Origin;
  /** About the bucket, so the manifest has them and the result does not. */
  warnings?: string[];
}

/** The rounds so far. A run only ever gains tasks, so a task's number is its place here in every attempt. */
export interface TaskList extends FirstRound {
  later: Round[];
}

export interface SpreadSite {
  site: string;
  /** Its place in the input, by which the logs know it. */
  index: number;
  shards: number;
  /** That the shards were dealt to. */
  tasks: number;
}

function withRound(taskList: TaskList, round: Round): TaskList {
  return { ...taskList, tasks: taskList.tasks.concat(round.tasks), later: [...taskList.later, round] };
}

export async function readTaskList(store: Store, run: string): Promise<TaskList | undefined> {
  const first = await readRecord<FirstRound>(store, keys.round(run, 0));
  if (!first) return undefined;
  for (let taskList: TaskList = { ...first, later: [] }; ; ) {
    const round = await readRecord<Round>(store, keys.round(run, taskList.later.length + 1));
    if (!round) return taskList;
    taskList = withRound(taskList, round);
  }
}

export async function mustReadTaskList(store: Store, run: string): Promise<TaskList> {
  return (await readTaskList(store, run)) ?? missing(keys.round(run, 0));
}

/** A twin's round may win. What it lacks is asked for again when it has ended. */
export async function addRound(
  store: Store,
  run: string,
  taskList: TaskList,
  tasks: PlannedTask[],
  seconds: number,
): Promise<TaskList> {
  const key = keys.round(run, taskList.later.length + 1);
  return withRound(taskList, await agreeOnRecord<Round>(store, key, { tasks, seconds }));
}

/** The sites that these tasks spread, and how far. */
export function spreadOf(tasks: PlannedTask[]): SpreadSite[] {
  const sites = new Map<number, SpreadSite>();
  for (const { site, shards } of tasks) {
    if (!site || !shards) continue;
    const known = sites.get(site.index) ?? { site: site.id, index: site.index, shards: 0, tasks: 0 };
    sites.set(site.index, { ...known, shards: known.shards + shards.length, tasks: known.tasks + 1 });
  }
  return [...sites.values()].sort((a, b) => a.index - b.index);
}

export function secondsSince(start: number): number {
  return Math.round(performance.now() - start) / 1000;
}

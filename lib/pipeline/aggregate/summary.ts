/** What the manifest says of a run that has reports. */

import { type NetworkResult, siteWarnings } from "../../model/result.ts";
import { sum } from "../../model/sum.ts";
import { totalChanges } from "../../report/change-totals.ts";
import { countSpare } from "../../report/mast-use.ts";
import { totalsOf } from "../../report/totals.ts";
import type { Ending } from "../stored/endings.ts";
import type { Reported, Summary, TaskAccount } from "../stored/manifest.ts";
import { spreadOf, type TaskList } from "../stored/tasks.ts";
import { estimateCost } from "./cost.ts";
import type { Gathered } from "./gather.ts";

const EXAMPLES = 10;

/** What follows from the plans alone. Survives JSON. */
export type Findings = Omit<Reported, "summary" | OfEffort> & { summary: Omit<Summary, "reused"> };
type OfEffort = "tasks" | "repeats" | "computeSeconds" | "cost" | "spread" | "taskList";

/** How a run came by its plans. */
interface Effort {
  taskList: TaskList;
  endings: Ending[];
  memoryMb?: number;
  /** That aggregation took. */
  seconds: number;
}

export function summarize(
  { state, summary: { rejected, warnings: count, ...totals }, ...findings }: Findings,
  { taskList, endings, memoryMb, seconds }: Effort,
): Reported {
  const outcomes = endings.map(accountOf);
  const done = outcomes.filter(({ error }) => error === undefined).length;
  const { warnings = [] } = taskList;
  const stages = {
    ingest: taskList.seconds,
    solve: total(outcomes, (task) => task.seconds ?? 0),
    aggregate: total([...taskList.later, { seconds }], (round) => round.seconds),
  };
  const computed = total(Object.values(stages), (stage) => stage);
  return {
    state,
    tasks: { total: outcomes.length, done, failed: outcomes.length - done },
    summary: { ...totals, reused: taskList.reusedSites, rejected, warnings: warnings.length + count },
    ...findings,
    warnings: [...warnings, ...findings.warnings].slice(0, EXAMPLES),
    repeats: taskList.repeats?.run,
    computeSeconds: { ...stages, total: computed },
    cost: estimateCost(computed, outcomes.length, memoryMb),
    spread: spreadOf(endings.map(({ task }) => task)),
    taskList: outcomes,
  };
}

export function findingsOf(
  { notes, network, channels, ...gathered }: Gathered,
  files: { name: string }[],
): Findings {
  const sites = gathered.sites.map(({ report }) => report.summary);
  const failed = sites.filter((site) => site.status === "failed");
  const changes = sites.map((site) => site.changes);
  const warnings = [...notes.warnings, ...sites.flatMap(siteWarnings)];
  return {
    state: failed.length > 0 ? "partial" : "succeeded",
    summary: { ...totalsOf(sites), rejected: notes.rejected.length, warnings: warnings.length },
    network: network && { ...withoutProof(network), ...countSpare(sites) },
    channels,
    ...(notes.hasChoiceOfMast && (!network || network.assign) && { onNearestMasts: true }),
    failures: failed.slice(0, EXAMPLES).map(({ id, error = "" }) => ({ site: id, error })),
    warnings: warnings.slice(0, EXAMPLES),
    changes: notes.compared ? totalChanges(changes, notes.removed) : undefined,
    files: files.map((file) => file.name),
  };
}

function withoutProof({ proof: _, ...figures }: NetworkResult): Omit<NetworkResult, "proof"> {
  return figures;
}

function accountOf({ task, header, error }: Ending): TaskAccount {
  const { kind, site, sites, clients, shards } = task;
  const estimatedSeconds = Number(task.estimatedSeconds.toPrecision(3));
  return { kind, site: site?.id, sites, clients, shards, estimatedSeconds, seconds: header?.seconds, error };
}

/** To three decimals, which keeps the dust of floating point out of the manifest. */
function total<T>(items: T[], value: (item: T) => number): number {
  return Number(sum(items, value).toFixed(3));
}

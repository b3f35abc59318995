/** Cuts a run's work into tasks of similar weight. The cut depends on the input alone, never on the machine. */
import { sum } from "../../model/sum.ts";

/** In one round. Every task lists the run's outcomes, at one request for each thousand. */
export const MAX_TASKS = 1000;
/** Less work than this is not worth a task's own requests. */
const TASK_SECONDS = 0.25;
/** Even a small run is cut this fine, so that a task that dies takes few sites with it. */
const MIN_TASKS = 16;
/** Each is finished in a task of its own, and with more there is parallel work enough in whole sites. */
const MAX_SPREAD_SITES = MAX_TASKS / 4;

export interface Load {
  seconds: number;
  shards: number;
}

/** Sites that are stored together. */
export interface Bundle {
  /** Indices into the loads, the lightest first. */
  sites: number[];
  seconds: number;
}

const heaviestFirst = (loads: Pick<Load, "seconds">[]): number[] =>
  [...loads.keys()].sort((a, b) => loads[b].seconds - loads[a].seconds);

/** Each site joins the lightest bundle so far, so no bundle outweighs another by more than its own lightest site. */
export function balance(loads: Pick<Load, "seconds">[]): Bundle[] {
  const total = sum(loads, ({ seconds }) => seconds);
  const length = Math.min(Math.max(Math.ceil(total / TASK_SECONDS), MIN_TASKS), MAX_TASKS);
  const bundles = Array.from({ length }, (): Bundle => ({ sites: [], seconds: 0 }));
  for (const site of heaviestFirst(loads)) {
    const lightest = bundles.reduce((best, bundle) => (bundle.seconds < best.seconds ? bundle : best));
    lightest.sites.unshift(site);
    lightest.seconds += loads[site].seconds;
  }
  return bundles.filter((bundle) => bundle.sites.length > 0);
}

/** Of the sites that are known to have shards, those that are too light to be among the spread ones. */
export function keptInTurn(loads: Load[]): number[] {
  return heaviestFirst(loads)
    .filter((site) => loads[site].shards > 1)
    .slice(MAX_SPREAD_SITES);
}

/** For each search, the shards of each of its tasks. Where tasks are short, the next goes where they are longest. */
export function dealShards(searches: Load[]): number[][][] {
  const tasks = searches.map(() => 1);
  const length = (search: number): number => (searches[search].seconds + TASK_SECONDS) / tasks[search];
  for (let total = tasks.length; total < MAX_TASKS; total++) {
    const open = [...tasks.keys()].filter((search) => tasks[search] < searches[search].shards);
    if (open.length === 0) break;
    tasks[open.reduce((longest, search) => (length(search) > length(longest) ? search : longest))]++;
  }
  return searches.map(({ shards }, search) => {
    const hands = Array.from({ length: tasks[search] }, (): number[] => []);
    for (let shard = 0; shard < shards; shard++) hands[shard % hands.length].push(shard);
    return hands;
  });
}

/**
 * The deadline for each of `count` jobs done in turn. Half of the time is set aside in equal slices, so that
 * every job has some however slow the others are. The rest goes to whichever needs it first.
 */
export function deadlinesInTurn(deadline: number | undefined, count: number): (number | undefined)[] {
  if (deadline === undefined) return new Array(count).fill(undefined);
  const slice = Math.max(0, deadline - Date.now()) / (2 * count);
  return Array.from({ length: count }, (_, job) => deadline - slice * (count - 1 - job));
}

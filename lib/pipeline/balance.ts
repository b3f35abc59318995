/** Cuts a run's work into tasks of similar weight. The cut depends on the input alone, never on the machine. */

/** So that one listing shows every task's outcome. */
export const MAX_TASKS = 1000;
/** Less work than this is not worth a task's own requests. */
const TASK_SECONDS = 0.25;
/** Even a small run is cut this fine, so that a task that dies takes few sites with it. */
const MIN_TASKS = 16;
/** Aggregation finishes the spread sites one after another, so only the heaviest few are spread. */
const MAX_SPREAD_SITES = 32;
const MAX_SHARD_TASKS = MAX_TASKS / 2;

export interface Load {
  seconds: number;
  shards: number;
}

/** Sites that are stored together. */
export interface Bundle {
  /** Indices into the loads, the lightest first. */
  sites: number[];
  seconds: number;
  /** For one site spread over several tasks: each task's shards. */
  spread?: number[][];
}

export function balance(loads: Load[]): Bundle[] {
  const heaviestFirst = [...loads.keys()].sort((a, b) => loads[b].seconds - loads[a].seconds);
  const spread: Bundle[] = [];
  const whole: number[] = [];
  let shardTasks = 0;
  for (const site of heaviestFirst) {
    const { seconds, shards } = loads[site];
    const tasks = spread.length < MAX_SPREAD_SITES ? Math.min(shards, MAX_SHARD_TASKS - shardTasks) : 1;
    if (tasks > 1) {
      spread.push({ sites: [site], seconds, spread: deal(shards, tasks) });
      shardTasks += tasks;
    } else whole.push(site);
  }
  return [...spread, ...pack(whole, loads, MAX_TASKS - shardTasks)];
}

function deal(shards: number, tasks: number): number[][] {
  const hands = Array.from({ length: tasks }, (): number[] => []);
  for (let shard = 0; shard < shards; shard++) hands[shard % tasks].push(shard);
  return hands;
}

/** Each site joins the lightest bundle so far, so no bundle outweighs another by more than its own lightest site. */
function pack(heaviestFirst: number[], loads: Load[], most: number): Bundle[] {
  const total = heaviestFirst.reduce((sum, site) => sum + loads[site].seconds, 0);
  const length = Math.min(Math.max(Math.ceil(total / TASK_SECONDS), MIN_TASKS), most);
  const bundles = Array.from({ length }, (): Bundle => ({ sites: [], seconds: 0 }));
  for (const site of heaviestFirst) {
    const lightest = bundles.reduce((best, bundle) => (bundle.seconds < best.seconds ? bundle : best));
    lightest.sites.unshift(site);
    lightest.seconds += loads[site].seconds;
  }
  return bundles.filter((bundle) => bundle.sites.length > 0);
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

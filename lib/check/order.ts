/**
 * Checks the order of building. An order has the most area under its curve of demand against spend when it has the least
 * *wait*, Σ demand × (all that is spent until that beam is up). That is scheduling for weighted completion time, in
 * which each mast is a job that serves nobody and comes before its beams.
 */
import { wholeOf } from "../model/money.ts";
import type { SiteResult } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import { figure } from "../model/wording.ts";

/** The share of a wait that may be rounding. */
const WAIT_SLACK = 1e-9;

/** A new beam, or a mast, which has no `beam` and the `order` of its first. */
interface Job {
  beam?: string;
  order: number;
  demand: number;
  spend: number;
}

export function orderFaults(results: SiteResult[]): string[] {
  const misnumbered = numberingFaults(results);
  if (misnumbered.length > 0) return misnumbered;
  const masts = results.map(jobsOf);
  const given = masts.flat().sort((a, b) => a.order - b.order);
  const best = masts
    .flatMap(blocksOf)
    .sort((a, b) => b.slope - a.slope || a.jobs[0].order - b.jobs[0].order)
    .flatMap(({ jobs }) => jobs);
  if (waitOf(given) <= waitOf(best) * (1 + WAIT_SLACK)) return [];
  const [built, better] = [given, best].map((jobs) => jobs.filter(({ beam }) => beam !== undefined));
  const place = built.findIndex((job, index) => job !== better[index]);
  return [
    `another order of building serves the demand sooner: it has beam ${better[place].beam} before ${built[place].beam}`,
  ];
}

function numberingFaults(results: SiteResult[]): string[] {
  const beams = results.flatMap((result) => result.beams);
  const count = sum(beams, ({ installed }) => (installed ? 0 : 1));
  // A site that failed late leaves gaps.
  const last = results.some(({ status }) => status === "failed") ? Infinity : count;
  const taken = new Set<number>();
  return beams.flatMap(({ id, installed, order }) => {
    if (installed) return order === undefined ? [] : `beam ${id} is installed, but has an order`;
    return order !== undefined && order >= 1 && order <= last && !taken.has(order) && taken.add(order)
      ? []
      : `the order of beam ${id} is ${order === undefined ? "missing" : figure(order)}, but each new beam needs its own from 1 to ${figure(count)}`;
  });
}

/** The mast, and then its new beams in their given order. Where beams are counted, each costs 1. */
function jobsOf({ beams, mastCost = 0 }: SiteResult): Job[] {
  const jobs = beams
    .filter(({ installed }) => !installed)
    .map(({ id, order = 0, demand = 0, cost = 1 }) => ({ beam: id, order, demand, spend: wholeOf(cost) }))
    .sort((a, b) => a.order - b.order);
  return jobs.length > 0 ? [{ order: jobs[0].order, demand: 0, spend: wholeOf(mastCost) }, ...jobs] : [];
}

const slopeOf = ({ demand, spend }: Pick<Job, "demand" | "spend">): number =>
  spend > 0 ? demand / spend : Infinity;

/**
 * Cuts a mast's jobs, steepest beam first, at the corners of the upper convex hull of their curve. Taking all masts'
 * blocks by falling slope gives the least wait (Sidney's decomposition).
 */
function blocksOf([mast, ...beams]: Job[]): { jobs: Job[]; slope: number }[] {
  if (!mast) return [];
  const hull: { jobs: Job[]; demand: number; spend: number }[] = [];
  for (const job of [mast, ...beams.sort((a, b) => slopeOf(b) - slopeOf(a) || 0)]) {
    const last = hull.at(-1);
    // The beams' own slopes fall, so only the mast's block can be too flat for the next.
    if (last && slopeOf(job) > slopeOf(last)) {
      last.jobs.push(job);
      last.demand += job.demand;
      last.spend += job.spend;
    } else hull.push({ jobs: [job], demand: job.demand, spend: job.spend });
  }
  return hull.map((block) => ({ jobs: block.jobs, slope: slopeOf(block) }));
}

function waitOf(jobs: Job[]): number {
  let [spent, wait] = [0, 0];
  for (const { demand, spend } of jobs) {
    spent += spend;
    wait += demand * spent;
  }
  return wait;
}

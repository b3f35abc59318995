/** First packings, for the search to improve. No one way is the best on all sites. */
import { groupsOf } from "../cover/cover.ts";
import { preparePoints } from "../cover/points.ts";
import type { WorkLimit } from "../work-limit.ts";
import { clockwiseFrom, firstFit, nextFit, type Partly, seeded } from "./construct.ts";
import { Search } from "./improve.ts";
import { isDependant, isWhole, type Packing, type PackingProblem, unplacedIn, widestOf } from "./problem.ts";
import type { CoverFinder } from "./tools.ts";

/**
 * The smallest first packing that keeps the overlap limit, or the first that has only `target` bins. Without
 * a limit there always is one.
 */
export function bestStart(
  problem: PackingProblem,
  target: number,
  findCover: CoverFinder,
  work: WorkLimit,
): Packing | undefined {
  const bare = seeded(problem);
  let best: Packing | undefined;
  const suffices = (packing: Packing): boolean => {
    if (packing.length < (best?.length ?? Infinity) && isWhole(problem, packing)) best = packing;
    return best !== undefined && (best.length <= target || work.isStopped);
  };
  const sweepSuffices = (base: Partly, runs: number[][]): boolean =>
    meetingsFor(problem, runs).some((meeting) =>
      suffices(base.packing.concat(runs.flatMap((run) => nextFit(problem, lotsOf(problem, run), meeting)))),
    );
  const hasSectors = problem.sectors.length > 0;
  const filled = hasSectors ? firstFit(problem, bare.packing, bare.unplaced, { opening: false, work }) : bare;
  // Full sectors leave less to cover, but their arcs may be in the way.
  for (const base of filled.unplaced.length < bare.unplaced.length ? [filled, bare] : [bare]) {
    if (!work.isStopped && sweepSuffices(base, coverRuns(problem, base, findCover))) return best;
    if (sweepSuffices(base, [sweepRun(problem, base)])) return best;
  }
  // First fit tries half of the bins for each item, on average.
  const isAffordable = work.allows((filled.unplaced.length * (best?.length ?? 0)) / 2);
  const farthestFirst = isAffordable
    ? firstFit(problem, filled.packing, filled.unplaced, { work: best ? work : work.share(0.4) })
    : filled;
  if (suffices(farthestFirst.packing) || best) return best;
  return (
    new Search(problem, work.share(0.5)).place(farthestFirst.packing, farthestFirst.unplaced) ??
    repairedSweep(problem, work)
  );
}

/** How many beams may share a lot, to be tried in turn. Sectors and nested beams use up some of the limit. */
function meetingsFor(problem: PackingProblem, runs: number[][]): number[] {
  const { maxOverlap } = problem;
  const hasStacks = runs.some((run) =>
    run.some((item, place) => place > 0 && areOneLot(problem, run[place - 1], item)),
  );
  return hasStacks ? [...new Set([maxOverlap, Math.max(1, maxOverlap - 1), 1])] : [1];
}

/** The sweep, trimmed where the sectors' arcs are in its way, with a place found for whomever that turns out. */
export function repairedSweep(
  problem: PackingProblem,
  work: WorkLimit,
  options: { dropsDependants?: boolean } = {},
): Packing | undefined {
  if (work.exhausted) return undefined;
  const search = new Search(problem, work);
  const trimmed = search.trim(swept(problem));
  if (!trimmed) return undefined;
  const { packing, unplaced } = firstFit(problem, trimmed.packing, unplacedIn(problem, trimmed.packing), {
    work,
  });
  return search.place(packing, unplaced, options)?.filter(({ sector, items }) => sector || items.length > 0);
}

/**
 * The items of each beam of the least cover without capacities. Two bins in a row hold over one capacity between
 * them, so next fit packs these within 3 times the optimum; with equal demands all but each beam's last
 * are full, which makes it 2.
 */
function coverRuns(problem: PackingProblem, base: Partly, findCover: CoverFinder): number[][] {
  const { items } = problem;
  const members = coverable(problem, base);
  const directed = members.filter((item) => items[item].azimuth !== undefined);
  const [x, w] = [new Float64Array(directed.length), new Float64Array(directed.length)];
  directed.forEach((item, input) => {
    x[input] = items[item].azimuth as number;
    w[input] = widestOf(items[item]);
  });
  const points = preparePoints(x, w, 360);
  const orders = groupsOf(points, findCover(points)).map(({ members: inputs, arc }) =>
    clockwiseFrom(
      problem,
      arc[0],
      inputs.map((input) => directed[input]),
    ),
  );
  const [first = [], ...others] = orders;
  const onMast = members.filter((item) => items[item].azimuth === undefined);
  return [first.concat(onMast), ...others];
}

function sweepRun(problem: PackingProblem, base: Partly): number[] {
  return clockwiseFrom(problem, 0, coverable(problem, base));
}

/** The plain sweep from north. Its own beams break an overlap limit only where one direction needs that many. */
export function swept(problem: PackingProblem): Packing {
  const base = seeded(problem);
  return base.packing.concat(nextFit(problem, lotsOf(problem, sweepRun(problem, base))));
}

function coverable({ items }: PackingProblem, { unplaced }: Partly): number[] {
  return unplaced.filter((item) => !isDependant(items[item]));
}

/** Under an overlap limit, the items of one direction are one lot, so that the beams that meet there can be counted. */
function areOneLot({ items, maxOverlap }: PackingProblem, item: number, other: number): boolean {
  const { azimuth } = items[item];
  return maxOverlap < Infinity && azimuth !== undefined && azimuth === items[other].azimuth;
}

function* lotsOf(problem: PackingProblem, order: number[]): Generator<number[]> {
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && areOneLot(problem, order[start], order[end])) end++;
    yield order.slice(start, end);
  }
}

const MOST_SWEEPS_KEPT = 8;

/**
 * Sweeps the items of a packing's new beams from one cut after another. It gives the most promising packings, the best
 * first: those with the fewest bins, and of them those whose lightest bin is the easiest to drop.
 *
 * Where no beams may overlap, the sweep is the best from any given cut, and some least packing has a cut within each
 * of its bins or just after. Without sectors, the cuts of the first bin then give a `lowerBound`.
 */
export function sweepsFromEachCut(
  problem: PackingProblem,
  start: Packing,
  target: number,
  work: WorkLimit,
): { packings: Packing[]; lowerBound: number } {
  const { items, sectors, maxOverlap } = problem;
  const standing = start.slice(0, sectors.length);
  const members = unplacedIn(problem, standing);
  const onMast = members.filter((item) => items[item].azimuth === undefined);
  const order = clockwiseFrom(problem, 0, members).slice(0, members.length - onMast.length);
  const meeting = sectors.length > 0 ? maxOverlap - 1 : maxOverlap;
  const kept: { packing: Packing; lightest: number }[] = [];
  const startsDirection = (cut: number): boolean =>
    cut === 0 || items[order[cut]].azimuth !== items[order[cut - 1]].azimuth;
  const directions = order.reduce((count, _, cut) => count + Number(startsDirection(cut)), 0);
  let [fewest, lowerBound, firstBinEnd, tried] = [Infinity, 0, 0, 0];
  for (let cut = 0; cut < order.length; cut++) {
    // A beam that came round to the direction that it started in would seem to have no width.
    if (!startsDirection(cut)) continue;
    work.spend(20 * members.length);
    if (work.exhausted || kept[0]?.packing.length <= Math.max(target, lowerBound)) break;
    const bins = nextFit(problem, lotsOf(problem, order.slice(cut).concat(order.slice(0, cut))), meeting);
    fewest = Math.min(fewest, bins.length);
    if (cut === 0) firstBinEnd = Math.min(bins[0].items.length, directions - 1);
    if (tried++ === firstBinEnd && maxOverlap === 1 && sectors.length === 0) lowerBound = fewest;
    if (standing.length + bins.length > start.length) continue;
    const { packing } = firstFit(problem, standing.concat(bins), onMast);
    if (!isWhole(problem, packing)) continue;
    kept.push({ packing, lightest: bins.reduce((least, { load }) => Math.min(least, load), Infinity) });
    kept
      .sort((a, b) => a.packing.length - b.packing.length || a.lightest - b.lightest)
      .splice(MOST_SWEEPS_KEPT);
  }
  return { packings: kept.map(({ packing }) => packing), lowerBound };
}

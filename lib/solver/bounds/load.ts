/** Lower bounds from loads and capacities, which need no search. */
import { hardnessOf } from "../core/hardness.ts";
import { linksServed } from "../core/link-set.ts";
import { installedOn, type Mast, type Problem, toleranceOf, unitOf } from "../core/problem.ts";
import type { StopRule } from "../cover/cover.ts";
import { exact } from "../cover/exact.ts";
import { preparePoints } from "../cover/points.ts";
import { needyAt } from "../exact/one-mast.ts";

/** Any number of turns gives a bound under an overlap limit, and more give a closer one. */
const TURNS = 16;

/** A sum of fractions counts as above a whole number only when rounding cannot explain it. */
export function roundUp(bound: number): number {
  return Math.max(0, Math.ceil(bound - 1e-7));
}

/** For each client, the least of cost × load / capacity over all new beams, so that no beam's clients add up to over its cost. */
export function leastShares({ masts, worths }: Problem): Float64Array {
  const shares = new Float64Array(worths.length).fill(Infinity);
  for (const { clients, models, offered } of masts) {
    for (const { after, loads, capacity, cost } of offered.map((model) => models[model])) {
      for (let link = 0; link < clients.length; link++) {
        if (after[link] < 0) continue;
        const share = loads[link] > 0 ? (cost * loads[link]) / capacity : 0;
        if (share < shares[clients[link]]) shares[clients[link]] = share;
      }
    }
  }
  return shares.map((share) => (share < Infinity ? share : 0));
}

/**
 * The least cost of serving these clients: their shares, less what the installed antennas have room for, and one mast. A client whom
 * only those can serve takes up room too, so it gets a share at the highest rate for its load.
 */
export function loadBound(problem: Problem, isCounted: (client: number) => boolean): number {
  const { ease } = hardnessOf(problem);
  const shares = leastShares(problem).map((share, client) => (isCounted(client) ? share : 0));
  const antennas = problem.masts.flatMap((mast) =>
    installedOn(mast).map((aim) => ({ ...mast.models[aim.model], mast, links: linksServed(mast, aim) })),
  );
  const rateOn = ({ mast, links, loads }: (typeof antennas)[0]): number =>
    links.reduce((most, link) => Math.max(most, shares[mast.clients[link]] / loads[link] || 0), 0);
  const rate = antennas.reduce((most, antenna) => Math.max(most, rateOn(antenna)), 0);
  const owed = (): number =>
    antennas.reduce(
      (rest, antenna) => {
        const covered = antenna.links.reduce((sum, link) => sum + shares[antenna.mast.clients[link]], 0);
        return covered > 0 ? rest - Math.min(covered, rateOn(antenna) * antenna.capacity) : rest;
      },
      shares.reduce((sum, share) => sum + share, 0),
    );
  const withoutDependants = owed();
  for (const { mast, links, loads } of antennas) {
    for (const link of links) {
      const client = mast.clients[link];
      if (ease[client] < 0 && isCounted(client)) shares[client] = rate * loads[link];
    }
  }
  const unit = unitOf(problem);
  const forBeams = unit > 0 ? unit * roundUp(Math.max(withoutDependants, owed()) / unit) : 0;
  return forBeams > 0
    ? problem.masts.reduce((least, { cost }) => Math.min(least, cost), Infinity) + forBeams
    : 0;
}

/** The fewest new beams for all the clients of a lone mast whose beams each cost 1. */
export function fewestBeams(problem: Problem, shouldStop: StopRule): number {
  const [mast] = problem.masts;
  const everyone = (): boolean => true;
  return Math.max(loadBound(problem, everyone), runsBound(mast, needyAt(mast, everyone), shouldStop));
}

interface Point {
  x: number;
  w: number;
  /** Of a beam's capacity. */
  share: number;
}

/**
 * The fewest new beams for some links of a mast with hard edges. Where no beam can bridge a gap, they fall into runs whose
 * bounds add up. Near clients bridge every gap, so it is tried again with ever more of them left out.
 */
export function runsBound(mast: Mast, links: number[], shouldStop: StopRule): number {
  const models = mast.offered.map((model) => mast.models[model]);
  const shareOf = (link: number): number =>
    Math.min(
      ...models.map(({ after, loads, capacity }) => (after[link] < 0 ? 1 : loads[link] / capacity || 0)),
    );
  let points = links
    .filter((link) => !Number.isNaN(mast.bearings[link]))
    .map((link): Point => ({ x: mast.bearings[link], w: toleranceOf(mast, link), share: shareOf(link) }));
  let best = 0;
  while (points.length > best && !shouldStop()) {
    const runs = runsOf(points);
    const bounds = runs.map((run) => boundOfRun(run, mast.limits.arcs, runs.length === 1, shouldStop));
    best = Math.max(
      best,
      bounds.reduce((sum, bound) => sum + bound, 0),
    );
    const widest = points.reduce((most, { w }) => Math.max(most, w), 0);
    points = points.filter(({ w }) => w < widest / 1.5);
  }
  return best;
}

/** A beam across a gap needs a point on each side whose tolerance spans it. */
function runsOf(sorted: Point[]): Point[][] {
  const size = sorted.length;
  const x = (index: number): number => sorted[index % size].x + 360 * Math.floor(index / size);
  const bridgedFromBefore = new Uint8Array(size);
  const bridgedFromAfter = new Uint8Array(size);
  // Gap g lies just before point g. Two turns, so that every point has had its say on every gap.
  for (let index = 0, reach = -Infinity; index < 2 * size; index++) {
    if (reach >= x(index) - 1e-9) bridgedFromBefore[index % size] = 1;
    reach = Math.max(reach, x(index) + sorted[index % size].w);
  }
  for (let index = 2 * size, reach = Infinity; index > 0; index--) {
    reach = Math.min(reach, x(index) - sorted[index % size].w);
    if (reach <= x(index - 1) + 1e-9) bridgedFromAfter[index % size] = 1;
  }
  const gaps = [...sorted.keys()].filter((gap) => !bridgedFromBefore[gap] || !bridgedFromAfter[gap]);
  if (gaps.length === 0) return [sorted];
  return gaps.map((gap, index) =>
    index + 1 < gaps.length
      ? sorted.slice(gap, gaps[index + 1])
      : sorted.slice(gap).concat(sorted.slice(0, gaps[0])),
  );
}

function boundOfRun(run: Point[], limit: number, isRing: boolean, shouldStop: StopRule): number {
  if (run.length === 1 || shouldStop()) return 1;
  const [x, w] = (["x", "w"] as const).map((column) => Float64Array.from(run, (point) => point[column]));
  const { cover, complete } = exact(preparePoints(x, w, 360), { shouldStop });
  return Math.max(
    complete ? cover.length : 1,
    roundUp(run.reduce((sum, { share }) => sum + share, 0)),
    run.filter(({ share }) => share > 0.5).length,
    limit < Infinity ? stackBound(run, limit, isRing) : 0,
  );
}

/**
 * Counts the capacity that an overlap limit wastes, with widths ignored and clients split at will. Beams are filled one
 * after another, but where a direction needs as many as the limit allows, the one that is open must close as it is.
 * A ring is unrolled several times, and no more beams than the limit are cut in two by that.
 */
function stackBound(run: Point[], limit: number, isRing: boolean): number {
  const stacks: number[] = [];
  run.forEach(({ x, share }, index) => {
    if (index > 0 && x === run[index - 1].x) stacks[stacks.length - 1] += share;
    else stacks.push(share);
  });
  const turns = isRing ? TURNS : 1;
  let [closed, filled] = [0, 0];
  for (let turn = 0; turn < turns; turn++) {
    for (const stack of stacks) {
      if (roundUp(filled + stack) > limit) [closed, filled] = [closed + roundUp(filled), 0];
      const full = Math.floor(filled + stack + 1e-7);
      closed += full;
      filled += stack - full;
    }
  }
  return Math.ceil((closed + roundUp(filled) - (isRing ? limit : 0)) / turns);
}

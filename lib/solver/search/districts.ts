/**
 * Large neighbourhood search. A large part is improved one *district* of masts at a time, with all other beams as they
 * are. One search over all the masts would gain only when every gap that it has opened anywhere is closed at once.
 */
import { adopt, solutionOf } from "../core/adopt.ts";
import type { Beam } from "../core/beam.ts";
import { rangesNear } from "../core/link-set.ts";
import { type Group, hasMastCosts, spreadOf } from "../core/problem.ts";
import { clientsOn, type Solution } from "../core/solution.ts";
import { restricted } from "../core/subproblem.ts";
import type { WorkLimit } from "../core/work-limit.ts";
import { type Guidance, LocalSearch } from "./local-search.ts";

/** Pairs of a beam and a client that faces it. The search lists them, so it leaves a district with more as it is. */
const MOST_PAIRS = 10_000_000;

/**
 * A district's beams, and how often each mast is visited. Where masts cost, a gain takes several moves that each lose,
 * and those are found only in a small district.
 */
const SIZES = { plain: { beams: 200, passes: 4 }, costly: { beams: 20, passes: 8 } };
/** A district takes in idle masts up to this many links, and any up to twice that. */
const LINKS = 150_000;
/** How many of a mast's clients lead to its neighbours. */
const DRAWS = 30;

export interface Visits {
  guidance: Guidance;
  work: WorkLimit;
  /** Whether the clients who are out belong to the districts. */
  withOut: boolean;
  isDone(): boolean;
  /** Only masts with such a beam are the centres of districts. */
  isCentre?(beam: Beam): boolean;
  /** `rest` is what the solution has outside the district. */
  search(local: LocalSearch, rest: { cost: number; lost: number }, work: WorkLimit): void;
  onBetter?(): void;
}

export function visitDistricts(solution: Solution, visits: Visits): void {
  const { problem, beams } = solution;
  const { guidance, work } = visits;
  const { random } = guidance;
  const size = hasMastCosts(problem) ? SIZES.costly : SIZES.plain;
  const shares = Math.max(beams.length / size.beams, problem.linkMasts.length / LINKS / 4);
  if (shares <= 1.5 || problem.masts.length === 1) {
    if (!visits.isDone() && !work.exhausted) visit(solution, [...problem.masts.keys()], visits, work);
    return;
  }
  const seen = problem.masts.map(() => 0);
  for (let left = Math.ceil(size.passes * shares); left > 0 && !work.exhausted && !visits.isDone(); left--) {
    const centres = visits.isCentre ? beams.filter(visits.isCentre) : beams;
    const out = visits.withOut && solution.out < beams.length ? solution.outClients() : [];
    const candidates = Array.from({ length: 8 }, () => {
      if (out.length > 0) return problem.linkMasts[problem.firstOf[random.pick(out)]];
      return centres.length > 0 ? random.pick(centres).aim.mast : random.below(seen.length);
    });
    const centre = candidates.reduce((least, mast) => (seen[mast] < seen[least] ? mast : least));
    const masts = districtAround(solution, centre, size.beams, guidance);
    for (const mast of masts) seen[mast]++;
    visit(solution, masts, visits, work.share(1 / left));
  }
}

function visit(solution: Solution, masts: number[], visits: Visits, work: WorkLimit): void {
  const { problem, atMast, beamOf } = solution;
  const { guidance, withOut } = visits;
  const isInside = new Uint8Array(problem.masts.length);
  for (const mast of masts) isInside[mast] = 1;
  const inside = masts.flatMap((mast) => atMast[mast]);
  if (pairsOf(inside) > MOST_PAIRS) return;
  // Whoever the beams outside have room for is no concern of the district's.
  if (masts.length < problem.masts.length)
    for (const client of inside.flatMap(clientsOn)) solution.reseat(client, ({ aim }) => !isInside[aim.mast]);
  const district = restricted(problem, masts, (client) => {
    const beam = beamOf[client];
    return beam ? isInside[beam.aim.mast] === 1 : withOut;
  });
  const own = solutionOf(district.problem, district.inward(solution.groups(inside)));
  const [given] = district.inward([{ mast: masts[0], clients: guidance.hard }]);
  const hard = [...given.clients];
  const favour = masts.map((mast) => guidance.favour[mast]);
  const rest = { cost: solution.cost - own.cost, lost: solution.lost - own.lost };
  const local = new LocalSearch(own, { random: guidance.random, favour, hard });
  work.spend(40 * district.problem.linkMasts.length);
  visits.search(local, rest, work);
  for (const client of hard.slice(given.clients.length)) guidance.hard.push(district.clients[client]);
  if (!local.best) return;

  const before = { groups: solution.groups(inside), out: solution.out };
  replace(solution, masts, district.outward(local.best), Array.from(district.clients));
  // Loads that are added up in another order may round another way, and so refuse a seat.
  if (!withOut && solution.out > before.out) replace(solution, masts, before.groups);
  visits.onBetter?.();
}

function replace(solution: Solution, masts: number[], groups: Group[], others?: number[]): void {
  for (const beam of masts.flatMap((mast) => solution.atMast[mast])) {
    if (!beam.aim.isInstalled) solution.close(beam);
    else for (const client of clientsOn(beam)) solution.unseat(client);
  }
  adopt(solution, groups, others);
}

function pairsOf(beams: Beam[]): number {
  return beams.reduce((pairs, { mast, aim }) => {
    const ranges = rangesNear(mast, aim.azimuth, spreadOf(mast, aim));
    return ranges.reduce((sum, edge, place) => (place % 2 ? sum + edge : sum - edge), pairs);
  }, 0);
}

/** Grows by the masts that serve, or could serve, the clients of those that it has. */
function districtAround(
  { problem, atMast, beamOf }: Solution,
  centre: number,
  mostBeams: number,
  { random, favour }: Guidance,
): number[] {
  const { masts, firstOf, linkMasts } = problem;
  const district = new Set<number>();
  let [beams, links] = [0, 0];
  const add = (mast: number): void => {
    if (district.has(mast)) return;
    district.add(mast);
    beams += atMast[mast].length;
    links += masts[mast].clients.length;
  };
  const appeal = (mast: number): number => (favour[mast] + 0.05) / (masts[mast].cost || 1);
  add(centre);
  for (const mast of district) {
    const { clients } = masts[mast];
    for (let draw = 0; draw < DRAWS && clients.length > 0; draw++) {
      const client = random.pick(clients);
      const any = (): number =>
        linkMasts[firstOf[client] + random.below(firstOf[client + 1] - firstOf[client])];
      if (beams < mostBeams) add(beamOf[client]?.aim.mast ?? any());
      const [one, other] = [any(), any()];
      const idle = appeal(one) >= appeal(other) ? one : other;
      if (links < LINKS && atMast[idle].length === 0) add(idle);
    }
    if (beams >= mostBeams || links >= 2 * LINKS) break;
  }
  return [...district].sort((a, b) => a - b);
}

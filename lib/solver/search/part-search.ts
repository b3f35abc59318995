/** The cheapest solution for all of one part's clients, and its bound, closed in on from both sides. Each stage leaves a whole solution. */
import { type CostProof, noProof, proveCost } from "../bounds/cost.ts";
import type { Fractional } from "../bounds/dual.ts";
import { loadBound, roundUp, runsBound } from "../bounds/load.ts";
import { adopt, solutionOf } from "../core/adopt.ts";
import { hardnessOf } from "../core/hardness.ts";
import { linksServed } from "../core/link-set.ts";
import { bestOf } from "../core/objective.ts";
import { type Group, hasMastCosts, type Problem, toleranceOf } from "../core/problem.ts";
import { Random } from "../core/random.ts";
import { Solution } from "../core/solution.ts";
import { WorkLimit } from "../core/work-limit.ts";
import { integerProgramme } from "../exact/integer-programme.ts";
import { coverOf, needyAt } from "../exact/one-mast.ts";
import { Subsets } from "../exact/subsets.ts";
import { isLoadLimited } from "../limits/capacity.ts";
import { type Controls, type SHARES, workFor } from "./controls.ts";
import { buy } from "./greedy.ts";
import { freshGuidance, type Guidance } from "./local-search.ts";
import { complete } from "./next-fit.ts";
import { type Stage, serveMore, spendLess } from "./stages.ts";
import { bestStart } from "./starts.ts";
import { topUp } from "./top-up.ts";

const PROGRAMME_LIMITS = { clients: 120, terms: 150_000 };
/** On a lone mast with more clients, prices do not pass the paper's bound or the loads' in the work that they have. */
const MOST_PRICED_ALONE = 3000;
/** The programme's beams are put up if this much of each is built. */
const FOLLOWED = 0.4;

export class PartSearch {
  readonly problem: Problem;
  readonly guidance: Guidance;
  solution: Solution;
  proof: CostProof;
  /** Whether no solution leaves out less. */
  servesMost = false;
  /** Whether it is proven that no solution serves all whom a new beam reaches, if this one does not. */
  isHopeless = false;
  /** What the exact methods and the loads have shown of the cost of the solution's clients. */
  private floor = 0;
  /** The same for all of them on these masts alone. It is no bound where others could serve some, but no search here can pass it. */
  private enough = 0;
  private isBest = false;
  private readonly controls: Controls;

  /** `fewest` is of a lone mast: the new beams that the caller has proven all those need whom a new beam can serve. */
  constructor(problem: Problem, starts: Group[][], controls: Controls, fewest?: number) {
    this.problem = problem;
    this.controls = controls;
    this.guidance = freshGuidance(problem);
    this.proof = noProof(problem);
    const isOwn = (client: number): boolean => !problem.elsewhere[client];
    const covers = fewest === undefined ? this.coverFloor(isOwn) : [];
    if (fewest !== undefined) this.floor = this.costOfBeams(fewest);
    const forAll = Math.max(this.floor, loadBound(problem, isOwn));
    this.solution = bestStart(
      problem,
      [...starts, ...covers],
      forAll,
      workFor(problem, controls, "starting"),
    );
    this.floor = forAll;
  }

  get bound(): number {
    return Math.max(this.floor, this.proof.cost);
  }

  private get target(): number {
    return Math.max(this.bound, this.enough);
  }

  private get isOpen(): boolean {
    return !this.isBest && this.solution.cost > this.target && !this.controls.shouldStop();
  }

  /** What a new beam costs on a lone mast to which the paper's methods apply. */
  private get beamCost(): number | undefined {
    const [mast, other] = this.problem.masts;
    const costs = new Set(mast.offered.map((model) => mast.models[model].cost));
    return !other && mast.hasHardEdges && costs.size === 1 ? [...costs][0] : undefined;
  }

  /** Exact where the part has few clients, and else a short search. */
  async planQuickly(): Promise<void> {
    const { problem, controls } = this;
    const isSettled =
      problem.masts.length === 1 && this.solution.out === 0 && this.solution.cost <= this.floor;
    if (isSettled || this.solveBySubsets()) return;
    const { ease } = hardnessOf(problem);
    serveMore(this.solution, Infinity, 0, this.stage("serving"));
    if (this.solution.outClients().some((client) => ease[client] >= 0)) await this.serveByProgramme();
    const isCounted = (client: number): boolean =>
      !problem.elsewhere[client] && this.solution.beamOf[client] !== undefined;
    if (this.solution.out > 0) {
      this.floor = 0;
      this.coverFloor(isCounted);
      this.floor = Math.max(this.floor, loadBound(problem, isCounted));
    }
    this.enough = loadBound(problem, (client) => this.solution.beamOf[client] !== undefined);
    if (this.isOpen && this.beamCost !== undefined && isLoadLimited(problem.masts[0])) {
      const fewest = runsBound(problem.masts[0], needyAt(problem.masts[0], isCounted), controls.shouldStop);
      this.floor = Math.max(this.floor, this.costOfBeams(fewest));
    }
    if (this.isOpen && hasMastCosts(problem) && problem.masts.length > 1)
      this.consider(bought(problem, controls));
    if (this.isOpen) spendLess(this.solution, this.target, this.stage("first"));
  }

  /** `isWanted` asks for prices even where the solution is known to be the best. */
  prove(isWanted: boolean): void {
    const { problem, solution, controls, guidance } = this;
    const isCrowded = problem.masts.length === 1 && problem.worths.length > MOST_PRICED_ALONE;
    if (!isWanted && (!this.isOpen || isCrowded)) return;
    const goal = this.isBest ? this.floor : solution.cost;
    const work = workFor(problem, controls, "prices");
    this.proof = proveCost({ problem, solution, hard: guidance.hard, goal, random: new Random(), work });
    controls.onChange();
  }

  async planThoroughly(): Promise<void> {
    const { problem, guidance } = this;
    const { fractional } = this.proof;
    if (this.isOpen && fractional && hasMastCosts(problem)) {
      // A swap of beams seldom finds a better choice of masts, so the search starts anew from the programme's.
      guidance.favour = fractional.masts;
      const rounded = roundedFrom(problem, fractional, FOLLOWED);
      buy(rounded, Infinity, workFor(problem, this.controls, "buying"));
      complete(rounded);
      if (rounded.out > 0)
        serveMore(rounded, Infinity, this.solution.lost, { ...this.stage("first"), onBetter: undefined });
      spendLess(rounded, this.target, { ...this.stage("first"), onBetter: undefined });
      this.consider(rounded);
    }
    if (this.isOpen) spendLess(this.solution, this.target, this.stage("thorough"));
    if (this.isOpen) await this.closeByProgramme();
  }

  stage(name: keyof typeof SHARES): Stage {
    const { problem, controls, guidance } = this;
    return { guidance, work: workFor(problem, controls, name), onBetter: controls.onChange };
  }

  /** Takes a solution that serves all whom the present one does, for less. The bounds then still hold. */
  private consider(other: Solution): void {
    if (servesAllOf(other, this.solution)) this.solution = bestOf([this.solution, other], "cost");
    this.controls.onChange();
  }

  private costOfBeams(count: number): number {
    const [{ cost, models, offered }] = this.problem.masts;
    return count > 0 ? cost + count * Math.min(...offered.map((model) => models[model].cost)) : 0;
  }

  /** The paper's problem is a bound under any limits, and a start. */
  private coverFloor(isCounted: (client: number) => boolean): Group[][] {
    const [mast, other] = this.problem.masts;
    if (other || !mast.hasHardEdges) return [];
    const { groups, isLeast } = coverOf(mast, needyAt(mast, isCounted), false, this.controls.shouldStop);
    if (isLeast) this.floor = Math.max(this.floor, this.costOfBeams(groups.length));
    return [groups];
  }

  private solveBySubsets(): boolean {
    const { problem, controls } = this;
    const subsets = Subsets.of(problem, controls.shouldStop);
    const best = subsets?.staircase().at(-1);
    const solution = best && subsets?.solutionFor(best.set);
    if (!subsets || !solution || solution.out > best.out) return false;
    this.solution = solution;
    this.floor = subsets.costOf(
      (client) => solution.beamOf[client] !== undefined && !problem.elsewhere[client],
    );
    this.isBest = true;
    this.isHopeless = this.servesMost = !problem.elsewhere.includes(1);
    controls.onChange();
    return true;
  }

  /** Asks whether all whom a new beam reaches can be served at all. */
  private async serveByProgramme(): Promise<void> {
    const [mast] = this.problem.masts;
    const outcome = await this.solveProgramme((link) => toleranceOf(mast, link) >= 0, 0, Infinity);
    if (outcome?.solution) this.solution = bestOf([this.solution, outcome.solution], "cost");
    this.isHopeless = outcome?.bound === Infinity;
  }

  private async closeByProgramme(): Promise<void> {
    const { solution, beamCost = 0 } = this;
    const [mast] = this.problem.masts;
    if (beamCost === 0 || this.problem.elsewhere.includes(1)) return;
    const count = (solution.cost - mast.cost) / beamCost;
    const least = Math.max(0, roundUp((this.bound - mast.cost) / beamCost));
    const outcome = await this.solveProgramme(
      (link) => solution.beamOf[mast.clients[link]] !== undefined,
      least,
      count - 1,
    );
    if (!outcome) return;
    this.floor = Math.max(this.floor, this.costOfBeams(Math.min(count, roundUp(outcome.bound - 1e-4))));
    if (outcome.solution) this.consider(outcome.solution);
  }

  /** The solver's tolerances are looser than ours. That keeps its bound true, and the limits are asked of its plan. */
  private async solveProgramme(isWanted: (link: number) => boolean, least: number, most: number) {
    const { problem, controls } = this;
    const [mast] = problem.masts;
    if (this.beamCost === undefined || mast.clients.length > PROGRAMME_LIMITS.clients) return undefined;
    // It knows nothing of widths or channels, so without one of the other limits it could only repeat the paper's bound.
    if (!isLoadLimited(mast) && (mast.today.length === 0 || mast.limits.arcs === Infinity)) return undefined;
    const work = new WorkLimit(PROGRAMME_LIMITS.terms, controls.shouldStop);
    const programme = integerProgramme(
      mast,
      [...mast.clients.keys()].filter(isWanted),
      { least, most },
      work,
    );
    const outcome = programme && (await controls.solveBinary?.(programme));
    const solution = outcome?.chosen && solutionOf(problem, programme?.groupsOf(outcome.chosen) ?? []);
    if (solution) topUp(solution);
    return outcome && { bound: outcome.bound, solution };
  }
}

export function servesAllOf(solution: Solution, other: Solution): boolean {
  return other.beamOf.every((beam, client) => !beam || solution.beamOf[client]);
}

function bought(problem: Problem, controls: Controls): Solution {
  const solution = new Solution(problem);
  topUp(solution);
  buy(solution, Infinity, workFor(problem, controls, "buying"));
  complete(solution);
  return solution;
}

/** The beams of which the programme builds at least `least`, for up to `most`, each with whom it can still take. */
export function roundedFrom(
  problem: Problem,
  { beams }: Fractional,
  least: number,
  most = Infinity,
): Solution {
  const solution = new Solution(problem);
  topUp(solution);
  const { ease } = hardnessOf(problem);
  for (const { aim, built } of beams) {
    const mast = problem.masts[aim.mast];
    if (built < least || solution.cost + mast.models[aim.model].cost + solution.openingCost(aim.mast) > most)
      continue;
    const clients = linksServed(mast, aim).map((link) => mast.clients[link]);
    adopt(solution, [{ mast: aim.mast, aim, clients: clients.sort((a, b) => ease[a] - ease[b]) }]);
  }
  return solution;
}

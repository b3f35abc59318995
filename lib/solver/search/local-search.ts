/**
 * Local search with row weighting. It holds beams that cost no more than a ceiling, and swaps them to leave out less
 * weight. Clients gain weight while they are out, so that the hard ones come to steer it. A worse move is taken by the
 * Metropolis rule, at a fixed temperature.
 */
import type { Beam } from "../core/beam.ts";
import { type AimedGroup, type Problem, unitOf } from "../core/problem.ts";
import { Random } from "../core/random.ts";
import type { Solution } from "../core/solution.ts";
import type { WorkLimit } from "../core/work-limit.ts";
import { bindsBeams } from "../limits/limits.ts";
import { Following } from "./following.ts";
import { MoveContext } from "./moves/context.ts";
import { reaim } from "./moves/reaim.ts";
import { relocate, trim } from "./moves/relocate.ts";
import { resweep } from "./moves/resweep.ts";
import { ruin } from "./moves/ruin.ts";

const STEPS_BETWEEN_STOP_CHECKS = 16;
/** In clients of the usual weight: the temperature, and what it counts that a beam is not of today. */
const TEMPERATURE = 0.35;
const NOVELTY = 0.5;
/** Under a budget weights steer little, so the temperature grows with the clients on a beam, as a move's losses do. */
const TEMPERATURE_PER_CLIENT = 0.02;
/**
 * What a client gains in a step that it is out. Where it is only a matter of covering, weights do all the steering.
 * Where beams fill up, anyone can be out in another's place, so weight says less. Under a budget it is a share of worth.
 */
const GAINS = { covering: 1, limited: 0.02, serving: 0.005 };
/** The chances of the rarer moves. Some ruins are resweeps, and `buy` is for when the ceiling leaves money. */
const CHANCES = { ruin: 0.1, resweepForRuin: 0.5, relocate: 0.05, relocateWhenCovering: 0.1, buy: 0.7 };
/** Where beams fill up, room may be made far from who is out: the chances that the pivot is anyone, or one in its way. */
const PIVOTS = { anyone: 0.3, blocker: 0.6 };

export interface Guidance {
  random: Random;
  /** How much of each mast the covering programme builds. */
  favour: number[];
  /** The clients that earlier searches have had to follow. It adds to them. */
  hard: number[];
}

/** Before any search or programme: every mast is favoured alike. */
export function freshGuidance({ masts }: Problem): Guidance {
  return { random: new Random(), favour: masts.map(() => 1), hard: [] };
}

/** It takes a solution over, for one of its three searches. */
export class LocalSearch {
  /** The last solution that met what was asked. */
  best: AimedGroup[] | undefined;
  private readonly context: MoveContext;
  private readonly hard: number[];
  private readonly hasPast: boolean;
  private readonly ruinChance: number;
  private temperature = TEMPERATURE;
  /** Absent if everyone is followed. */
  private following: Following | undefined;

  constructor(solution: Solution, { random, favour, hard }: Guidance) {
    const { masts } = solution.problem;
    this.context = new MoveContext(solution, random, favour);
    this.hard = hard;
    this.hasPast = masts.some(({ today }) => today.some((aim) => !aim.isInstalled));
    const isCramped = masts.some(({ limits }) => bindsBeams(limits) || limits.arcs < Infinity);
    this.ruinChance = isCramped ? CHANCES.ruin : 0;
  }

  /** Looks for solutions that leave out less worth, for at most `most`. */
  serveMore(most: number, enough: number, work: WorkLimit): void {
    const { context } = this;
    const { state, solution, problem } = context;
    context.most = most;
    context.scale = solution.lost / solution.out || 1;
    const base = problem.worths.map((worth) => worth + 1e-3 * context.scale);
    this.followAll(base);
    const perBeam = (base.length - solution.out) / Math.max(1, solution.beams.length);
    this.temperature = Math.max(TEMPERATURE, TEMPERATURE_PER_CLIENT * perBeam);
    const noise = 1e-9 * solution.lost;
    let { lost, out } = solution;
    for (let step = 0; out > 0 && (lost > enough || enough === 0); step++) {
      if (step % STEPS_BETWEEN_STOP_CHECKS === 0 && work.exhausted) return;
      const client = this.step();
      if (!solution.beamOf[client]) state.addWeight(client, GAINS.serving * base[client]);
      work.spend(state.takeWork());
      if (solution.lost >= lost - noise && solution.out > 0) continue;
      ({ lost, out } = solution);
      this.keep();
    }
  }

  /** Looks for ever cheaper solutions for everyone, down to `floor`. */
  spendLess(floor: number, work: WorkLimit): void {
    const { context } = this;
    const { solution, problem } = context;
    this.followForEveryone();
    const unit = unitOf(problem);
    do context.most = solution.cost - unit;
    while (solution.cost > floor && this.serveAll(work));
  }

  /** Looks for solutions for everyone that cost no more, with ever fewer beams that are not of today. */
  changeLess(work: WorkLimit): void {
    const { context } = this;
    this.followForEveryone();
    context.most = context.solution.cost;
    do context.mostNew = context.solution.newBeams - 1;
    while (context.mostNew >= 0 && this.serveAll(work));
  }

  private followAll(weights: ArrayLike<number>): void {
    const { state } = this.context;
    state.weights.set(weights);
    for (const client of state.weights.keys()) state.follow(client);
  }

  /** A heavy client is the harder to seat, so it starts with more weight. */
  private followForEveryone(): void {
    const { state, solution, matching, isLimited } = this.context;
    if (isLimited) {
      const loads = solution.beamOf.map(
        (beam, client) => (beam as Beam).model.loads[solution.linkOf(client)],
      );
      const mean = loads.reduce((sum, load) => sum + load, 0) / loads.length || 1;
      this.followAll(loads.map((load) => 0.5 + (0.5 * load) / mean));
      return;
    }
    this.following = new Following(state, this.hard);
    matching.seatAll([...state.out]);
    state.commit();
  }

  private keep(): void {
    const { state, solution } = this.context;
    this.best = solution.groups();
    state.work += 2 * state.weights.length;
  }

  private serveAll(work: WorkLimit): boolean {
    const { context, following } = this;
    const { state } = context;
    const gain = following ? GAINS.covering : GAINS.limited;
    trim(context);
    state.commit();
    for (let step = 0; state.out.length > 0 || following?.coversAll() === false; step++) {
      if (step % STEPS_BETWEEN_STOP_CHECKS === 0 && work.exhausted) return false;
      this.step();
      for (const client of state.out) state.addWeight(client, gain);
      work.spend(100 + 3 * state.out.length + state.takeWork());
    }
    this.keep();
    return true;
  }

  /** One move for a client who is out, whom it returns. */
  private step(): number {
    const { context } = this;
    const { state, random, solution, scale } = context;
    const client = random.pick(state.out);
    const pivot = context.isLimited ? this.pivotFor(client) : client;
    if (state.out.length === 0) return client;
    const novelty = this.hasPast ? NOVELTY * scale : 0;
    const mostOut = state.outWeight - this.temperature * scale * Math.log(1 - random.uniform());
    const threshold = mostOut + novelty * solution.newBeams;
    const isForced = this.move(pivot, mostOut);
    if (isForced || state.outWeight + novelty * solution.newBeams <= threshold + 1e-9) state.commit();
    else state.undo();
    return client;
  }

  private pivotFor(client: number): number {
    const { state, random, matching } = this.context;
    if (random.uniform() < PIVOTS.anyone) return random.below(state.weights.length);
    const pivot = random.uniform() < PIVOTS.blocker ? matching.blocker(client) : client;
    state.commit();
    return pivot;
  }

  /** Returns whether the move stands even if it is worse, as a swap does in weighted covering. */
  private move(pivot: number, mostOut: number): boolean {
    const { context, following, ruinChance } = this;
    const draw = context.random.uniform();
    if (draw < ruinChance) {
      if (context.random.uniform() < CHANCES.resweepForRuin) resweep(context, pivot);
      else ruin(context, pivot);
      return false;
    }
    const canBuy = context.canBuy && !context.solution.beamOf[pivot];
    const chance = canBuy
      ? CHANCES.buy
      : ruinChance + (following ? CHANCES.relocateWhenCovering : CHANCES.relocate);
    if (draw >= chance && (reaim(context, pivot, mostOut) || (context.isLimited && !canBuy))) return false;
    relocate(context, pivot);
    return following !== undefined;
  }
}

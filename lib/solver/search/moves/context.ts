/** What every move works with: the state, the ceilings that it must keep, and how clients get their seats back. */
import { offset } from "../../core/angles.ts";
import type { Beam } from "../../core/beam.ts";
import { type Aim, type Problem, toleranceOf } from "../../core/problem.ts";
import type { Random } from "../../core/random.ts";
import type { Solution } from "../../core/solution.ts";
import { bindsBeams, bindsLinks } from "../../limits/limits.ts";
import { Aimer } from "../aiming.ts";
import { Matching } from "../matching.ts";
import { State } from "../state.ts";

/** With more clients out than this, a move tries only those whom it touches, and a few others. */
export const FEW_OUT = 40;
const OTHERS_TRIED = 5;
/** A client's neighbours at a mast are this many links to either side, by bearing. */
const NEIGHBOURS = 30;
/** A beam is near a client if it would have to turn or narrow by less than this share of its width. */
const NEAR = 0.6;

export class MoveContext {
  readonly problem: Problem;
  readonly solution: Solution;
  readonly state: State;
  readonly matching: Matching;
  readonly aimer: Aimer;
  readonly random: Random;
  readonly favour: number[];
  /** Whether a beam may have to refuse a client whom it covers. */
  readonly isLimited: boolean;
  /** The ceilings: on cost, and on the beams that are not of today. */
  most = Infinity;
  mostNew = Infinity;
  /** About what a client weighs. */
  scale = 1;
  private readonly cheapest: number;

  constructor(solution: Solution, random: Random, favour: number[]) {
    const { problem } = solution;
    this.problem = problem;
    this.solution = solution;
    this.random = random;
    this.favour = favour;
    this.isLimited = problem.masts.some(bindsLinks);
    this.cheapest = problem.masts.reduce(
      (least, { models, offered }) => Math.min(least, ...offered.map((model) => models[model].cost)),
      Infinity,
    );
    this.state = new State(solution, new Float64Array(problem.worths.length).fill(1));
    this.matching = new Matching(this.state, random);
    this.aimer = new Aimer(this.state, random, favour);
  }

  get canBuy(): boolean {
    return this.solution.cost + this.cheapest <= this.most;
  }

  /** Puts a beam up, if the mast's limits admit it. */
  open(aim: Aim): Beam | undefined {
    if (bindsBeams(this.problem.masts[aim.mast].limits)) this.state.work += 300;
    return this.solution.admitsBeam(aim) ? this.state.open(aim) : undefined;
  }

  /** Seats whom it can after a move, and gives up once those who are left out weigh over `most`. */
  reseat(displaced: number[], opened?: Beam, most = Infinity): void {
    const { state, solution, random } = this;
    if (state.out.length - displaced.length <= FEW_OUT) {
      this.matching.seatAll([...state.out], most);
      return;
    }
    const covered = opened?.covers.map((link) => opened.mast.clients[link]) ?? [];
    const clients = [...new Set(covered.filter((client) => !solution.beamOf[client]).concat(displaced))];
    if (this.isLimited) {
      clients.sort((a, b) => state.weights[b] - state.weights[a]);
      for (let draw = 0; draw < OTHERS_TRIED; draw++) clients.push(random.pick(state.out));
      state.work += 20 * clients.length;
    }
    this.matching.seatAll([...new Set(clients)], most);
  }

  /** A beam that might give way to one through this client. */
  beamNear(client: number): Beam | undefined {
    return this.isLimited ? this.neighboursBeam(client) : this.nearestMiss(client);
  }

  /** Where beams fill up, any that serves a neighbour may be worth moving, on whichever mast it stands. */
  private neighboursBeam(client: number): Beam | undefined {
    const { random } = this;
    const { masts, firstOf, linkMasts, linkNumbers } = this.problem;
    const place = firstOf[client] + random.below(firstOf[client + 1] - firstOf[client]);
    const { clients } = masts[linkMasts[place]];
    const spread = Math.min(clients.length, NEIGHBOURS);
    const link = (linkNumbers[place] + clients.length + random.below(2 * spread) - spread) % clients.length;
    return this.solution.beamOf[clients[link]];
  }

  /** The beam that misses the client by the least, blurred so that others have their turn. */
  private nearestMiss(client: number): Beam | undefined {
    const { state, random, solution } = this;
    const { masts, firstOf, linkMasts, linkNumbers } = this.problem;
    let nearest: Beam | undefined;
    let least = NEAR;
    for (let place = firstOf[client]; place < firstOf[client + 1]; place++) {
      const beams = solution.atMast[linkMasts[place]];
      state.work += 2 + 5 * beams.length;
      if (beams.length === 0) continue;
      const [mast, link] = [masts[linkMasts[place]], linkNumbers[place]];
      const tolerance = toleranceOf(mast, link);
      for (const beam of beams) {
        const { azimuth, width } = beam.aim;
        const aside = Math.max(0, Math.abs(offset(azimuth, mast.bearings[link]) || 0) - width / 2);
        const miss = 0.02 + (aside + Math.max(0, width - tolerance)) / width;
        if (miss >= least) continue;
        const blurred = miss / (0.1 + 0.9 * random.uniform());
        if (blurred < least) [nearest, least] = [beam, blurred];
      }
    }
    return nearest;
  }
}

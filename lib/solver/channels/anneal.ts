/** Changes valid channels into valid ones that leave fewer clients in conflict, by simulated annealing. */
import type { StopRule } from "../cover/cover.ts";

/** The search cools this often, and keeps the best outcome. */
const COOLINGS = 6;
/** For each cooling. A step looks at one beam of one exposure. */
const STEPS = { perMention: 4000, most: 60_000_000 };
const STEPS_PER_MOVE = 30;

/** Clients of one beam that stand inside the same beams of other masts. */
export interface Exposure {
  beam: number;
  others: number[];
  clients: number;
}

/** Beams are numbered across all masts. */
export interface ChannelProblem {
  /** For each beam, those of its mast that may not share its channel. */
  neighbours: number[][];
  /** For each beam, how many channels it may choose from: none if it is pinned. */
  choices: number[];
  exposures: Exposure[];
}

export function conflictsOf(exposures: Exposure[], channels: ArrayLike<number>): number {
  return exposures.reduce(
    (total, { beam, others, clients }) =>
      total + (others.some((other) => channels[other] === channels[beam]) ? clients : 0),
    0,
  );
}

export function anneal(problem: ChannelProblem, start: number[], shouldStop: StopRule): number[] {
  const state = new Channels(problem, start);
  const movable = [...start.keys()].filter((beam) => problem.choices[beam] > 1 && state.stepsFor(beam) > 0);
  const mentions = movable.reduce((total, beam) => total + state.stepsFor(beam) + STEPS_PER_MOVE, 0);
  const steps = Math.min(STEPS.perMention * mentions, STEPS.most);
  // About what one beam has at stake.
  const hottest = problem.exposures.reduce((total, { clients }) => total + clients, 0) / movable.length;
  let best = { channels: start, conflicts: state.conflicts };
  let seed = 1;
  const random = (): number => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };

  for (let cooling = 0; cooling < COOLINGS && best.conflicts > 0 && movable.length > 0; cooling++) {
    for (let spent = 0, moves = 0; spent < steps && state.conflicts > 0; moves++) {
      if (moves % 1024 === 0 && shouldStop()) break;
      const beam = movable[Math.floor(random() * movable.length)];
      const own = state.channels[beam];
      const other = 1 + ((own + Math.floor(random() * (problem.choices[beam] - 1))) % problem.choices[beam]);
      const chain = state.chainOf(beam, other);
      const before = state.conflicts;
      spent += STEPS_PER_MOVE + state.swap(chain, own, other);
      // Products alone, which give the same bits on every platform. The last tenth takes no step back.
      const left = Math.max(0, 0.9 - spent / steps);
      const allowed = hottest * left * left * random() * random();
      if (state.conflicts > before + allowed) spent += state.swap(chain, own, other);
    }
    if (state.conflicts < best.conflicts)
      best = { channels: [...state.channels], conflicts: state.conflicts };
  }
  return best.channels;
}

/** Channels, with their conflicts kept up to date. */
class Channels {
  readonly channels: Int32Array;
  conflicts: number;
  private readonly problem: ChannelProblem;
  /** For each exposure, how many of its other beams have its own beam's channel. */
  private readonly clashes: Int32Array;
  /** For each beam, the exposures of its own clients, and those that it is one of the others in. */
  private readonly suffered: number[][];
  private readonly caused: number[][];

  constructor(problem: ChannelProblem, start: number[]) {
    const { exposures } = problem;
    this.problem = problem;
    this.channels = Int32Array.from(start);
    this.conflicts = conflictsOf(exposures, start);
    this.clashes = Int32Array.from(exposures, (exposure) => this.clashesIn(exposure));
    this.suffered = start.map(() => []);
    this.caused = start.map(() => []);
    for (const [index, { beam, others }] of exposures.entries()) {
      this.suffered[beam].push(index);
      for (const other of others) this.caused[other].push(index);
    }
  }

  stepsFor(beam: number): number {
    return this.suffered[beam].length + this.caused[beam].length;
  }

  /** The beams that must trade two channels for `first` to take `other`. It is empty if one of them is pinned. */
  chainOf(first: number, other: number): number[] {
    const { channels, problem } = this;
    const chain = [first];
    for (const beam of chain) {
      if (problem.choices[beam] === 0) return [];
      const wanted = channels[beam] === other ? channels[first] : other;
      for (const next of problem.neighbours[beam])
        if (channels[next] === wanted && !chain.includes(next)) chain.push(next);
    }
    return chain;
  }

  /** Returns the steps that it took. */
  swap(beams: number[], one: number, other: number): number {
    const { channels, clashes } = this;
    const { exposures } = this.problem;
    let steps = 0;
    for (const beam of beams) {
      const from = channels[beam];
      const to = from === one ? other : one;
      channels[beam] = to;
      for (const index of this.suffered[beam]) {
        this.record(index, this.clashesIn(exposures[index]));
        steps += exposures[index].others.length;
      }
      for (const index of this.caused[beam]) {
        const theirs = channels[exposures[index].beam];
        if (theirs === from || theirs === to) this.record(index, clashes[index] + (theirs === to ? 1 : -1));
      }
      steps += this.caused[beam].length;
    }
    return steps;
  }

  private clashesIn({ beam, others }: Exposure): number {
    let clashes = 0;
    for (const other of others) if (this.channels[other] === this.channels[beam]) clashes++;
    return clashes;
  }

  private record(index: number, clashes: number): void {
    const change = Math.sign(clashes) - Math.sign(this.clashes[index]);
    this.conflicts += change * this.problem.exposures[index].clients;
    this.clashes[index] = clashes;
  }
}

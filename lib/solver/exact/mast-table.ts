/** What one mast needs to serve each set of a handful of clients. An entry orders plans by cost, and then by new beams. */
import { type Arc, firstTurn, isBefore } from "../core/angles.ts";
import { aimWithin, Fit, type Play } from "../core/fit.ts";
import { type Aim, type AimedGroup, type Mast, type Problem, serves } from "../core/problem.ts";
import type { WorkLimit } from "../core/work-limit.ts";
import { crowdedDirections } from "../limits/arcs.ts";
import { bindsBeams } from "../limits/limits.ts";
import { place, unturnable } from "../limits/placement.ts";

/** An entry is this many for each unit of cost, and one for each new beam, of which there are fewer. */
export const PER_COST = 16;

/** One beam's way to serve a set: as a beam of today, or as a new one with its play. */
interface Way {
  arc: Arc | undefined;
  entry: number;
  aim?: Aim;
  play?: Play;
}

interface Choice extends Way {
  set: number;
}

export class MastTable {
  /** The set of clients that it has links to. */
  readonly linked: number;
  /** With the mast's own cost. Infinite for a set that it cannot serve. */
  readonly least: Float64Array;
  private readonly problem: Problem;
  private readonly index: number;
  private readonly mast: Mast;
  private readonly unit: number;
  private readonly work: WorkLimit;
  private readonly today: Aim[];
  /** For each beam of today and then for a new one, its ways to serve each set, the cheapest first. */
  private readonly ways: Way[][][];
  /** The table with no limit but capacity, when only today's beams from each one on are left. */
  private readonly unlimited: Float64Array[];
  private readonly beams: Float64Array;

  constructor(problem: Problem, index: number, unit: number, work: WorkLimit) {
    const mast = problem.masts[index];
    const sets = 1 << problem.worths.length;
    [this.problem, this.index, this.mast, this.unit, this.work] = [problem, index, mast, unit, work];
    this.linked = mast.clients.reduce((set, client) => set | (1 << client), 0);
    this.today = mast.today.filter((aim) => mast.clients.some((_, link) => serves(mast, aim, link)));
    this.ways = [...this.today, undefined].map((aim) => this.waysBySet(sets, aim));

    const alone = this.ways.map((ways) => Float64Array.from(ways, ([way]) => way?.entry ?? Infinity));
    const oneNew = alone[this.today.length];
    const fresh = onlyEmpty(sets);
    for (let set = 1; set < sets; set++) {
      if (set & ~this.linked) continue;
      const others = set & (set - 1);
      for (let left = others, more = true; more; more = left > 0, left = (left - 1) & others)
        fresh[set] = Math.min(fresh[set], fresh[left] + oneNew[set ^ left]);
    }
    this.unlimited = [fresh];
    for (let beam = this.today.length - 1; beam >= 0; beam--)
      this.unlimited.unshift(joined(this.unlimited[0], alone[beam], this.linked));
    this.beams = this.unlimited[0].slice();
    if (mast.limits.arcs < Infinity || bindsBeams(mast.limits)) this.keepLimits();
    this.least = this.beams.map((entry, set) => (set > 0 ? entry + (PER_COST * mast.cost) / unit : 0));
  }

  linksIn(set: number): number[] {
    return [...this.mast.clients.keys()].filter((link) => (set >> this.mast.clients[link]) & 1);
  }

  /** There are none if the work runs out. */
  cheapest(set: number): AimedGroup[] | undefined {
    const { problem, index, mast } = this;
    const choices = this.arrange(set, this.beams[set]);
    const azimuths = choices && this.placed(choices);
    return choices?.map(({ set: own, arc, aim, play }, turn) => ({
      mast: index,
      clients: this.linksIn(own).map((link) => mast.clients[link]),
      arc,
      aim: aim ?? aimWithin(problem.masts, index, play as Play, azimuths?.[turn]),
    }));
  }

  /** Beams for the set, with entries of at most `most`, that keep the limits with those `made`: today's from `beam` on, and then new ones. */
  private arrange(set: number, most: number, beam = 0, made: Choice[] = []): Choice[] | undefined {
    if (set === 0) return made;
    const isNew = beam === this.today.length;
    const next = isNew ? beam : beam + 1;
    const forced = isNew ? set & -set : 0;
    this.work.spend(20 + (1 << sizeOf(set)));
    if (sizeOf(set) > 4 && this.work.exhausted) return undefined;
    for (
      let extra = set ^ forced, more = true;
      more;
      more = extra > 0, extra = (extra - 1) & (set ^ forced)
    ) {
      const own = extra | forced;
      for (const way of this.ways[beam][own]) {
        if (way.entry + this.unlimited[next][set ^ own] > most) break;
        const choices = own === 0 ? made : [...made, { ...way, set: own }];
        const whole =
          (own === 0 || this.keepsLimits(choices)) &&
          this.arrange(set ^ own, most - way.entry, next, choices);
        if (whole) return whole;
      }
    }
    return undefined;
  }

  private keepsLimits(choices: Choice[]): boolean {
    const { limits } = this.mast;
    this.work.spend(200);
    const arcs = choices.map(({ arc }) => arc);
    return (
      crowdedDirections(arcs, limits.arcs).length === 0 &&
      (!bindsBeams(limits) || this.placed(choices) !== undefined)
    );
  }

  /** Their azimuths, among the installed antennas. */
  private placed(choices: Choice[]): number[] | undefined {
    const { limits, today } = this.mast;
    if (!bindsBeams(limits)) return undefined;
    const idle = today.filter((aim) => aim.isInstalled && !choices.some((choice) => choice.aim === aim));
    this.work.spend(500);
    return place(
      [...choices.map(({ aim, play }) => play ?? unturnable(aim as Aim)), ...idle.map(unturnable)],
      limits,
      this.work,
    );
  }

  /** Raises each entry to the least that can be arranged. A set needs no less than any set within it. */
  private keepLimits(): void {
    const { beams } = this;
    const entryOf = (choices: Choice[]): number => choices.reduce((sum, { entry }) => sum + entry, 0);
    for (let set = 1; set < beams.length; set++) {
      for (let rest = set; rest > 0; rest &= rest - 1)
        beams[set] = Math.max(beams[set], beams[set ^ (rest & -rest)]);
      const floor = beams[set];
      if (floor === Infinity || this.arrange(set, floor)) continue;
      beams[set] = Infinity;
      for (let found = this.arrange(set, Number.MAX_SAFE_INTEGER); found; ) {
        beams[set] = entryOf(found);
        found = beams[set] - 1 > floor ? this.arrange(set, beams[set] - 1) : undefined;
      }
    }
  }

  private waysBySet(sets: number, aim: Aim | undefined): Way[][] {
    const none: Way[] = [];
    const ways: Way[][] = [[{ arc: undefined, entry: 0 }]];
    for (let set = 1; set < sets; set++) {
      const isHopeless = set & ~this.linked || ways[set & (set - 1)].length === 0;
      ways.push(isHopeless ? none : this.waysFor(this.linksIn(set), aim));
    }
    return ways;
  }

  /** An arc leaves out the gap between any two neighbouring directions, and not always the widest. */
  private waysFor(links: number[], aim: Aim | undefined): Way[] {
    const { mast, unit } = this;
    const directions = [...new Set(links.map((link) => mast.bearings[link]))].filter(
      (each) => !Number.isNaN(each),
    );
    const arcs = directions.map((start, turn): Arc | undefined => [start, directions.at(turn - 1) as number]);
    if (arcs.length === 0) arcs.push(undefined);
    if (aim) {
      const { loads, capacity, cost } = mast.models[aim.model];
      const load = links.reduce((sum, link) => sum + loads[link], 0);
      if (load > capacity || !links.every((link) => serves(mast, aim, link))) return [];
      return arcs
        .filter((arc) => !arc || aim.width >= 360 || !isBefore(firstTurn(aim.azimuth + 180), arc[1], arc[0]))
        .map((arc) => ({ arc, aim, entry: (PER_COST * cost) / unit }));
    }
    const isTight = bindsBeams(mast.limits);
    // With hard edges, a narrower beam fits wherever a wider one does.
    const isUseful = (play: Play, rank: number, plays: Play[]): boolean =>
      rank === 0 ||
      (isTight && (!mast.hasHardEdges || plays.slice(0, rank).every(({ width }) => play.width < width)));
    return arcs
      .flatMap((arc) =>
        Fit.of(mast, links, arc?.[0])
          .plays(isTight)
          .filter(isUseful)
          .map((play) => ({ arc, play, entry: (PER_COST * play.cost) / unit + 1 })),
      )
      .sort((a, b) => a.entry - b.entry || a.play.width - b.play.width);
  }
}

export function onlyEmpty(sets: number): Float64Array {
  return new Float64Array(sets).fill(Infinity, 1);
}

/** The table for two suppliers together, of which the second serves only clients in `linked`. */
export function joined(first: Float64Array, second: Float64Array, linked: number): Float64Array {
  return first.map((alone, set) => {
    let least = alone;
    for (let own = set & linked; own > 0; own = (own - 1) & set & linked)
      least = Math.min(least, second[own] + first[set ^ own]);
    return least;
  });
}

export function sizeOf(set: number): number {
  let size = 0;
  for (let rest = set; rest > 0; rest &= rest - 1) size++;
  return size;
}

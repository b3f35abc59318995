/** What one mast needs to serve each set of a handful of clients. An entry orders plans by cost, and then by new beams. */
import { type Arc, crowdedDirections, isBefore, spanOf } from "../../packing/problem.ts";
import type { WorkLimit } from "../../work-limit.ts";
import { cheapestModel } from "../costs.ts";
import { type Fixed, loadOf, type Part } from "../part.ts";

/** An entry is this many for each unit of cost, and one for each new beam, of which there are fewer. */
const PER_COST = 16;

/** One beam's way to serve a set. */
interface Way {
  arc: Arc | undefined;
  entry: number;
}

interface Choice extends Way {
  set: number;
  fixed: Fixed | undefined;
}

export class MastTable {
  /** The set of clients that it has links to. */
  readonly linked: number;
  /** With the mast's own cost. Infinite for a set that it cannot serve. */
  readonly least: Float64Array;
  private readonly part: Part;
  private readonly mast: number;
  private readonly work: WorkLimit;
  private readonly installed: Fixed[];
  /** For each installed beam and then for a new one, its ways to serve each set, the cheapest first. */
  private readonly ways: Way[][][];
  /** The table with no overlap limit, when only the installed beams from each one on are left. */
  private readonly unlimited: Float64Array[];
  private readonly beams: Float64Array;

  constructor(part: Part, mast: number, work: WorkLimit) {
    const { first, end, fixed, maxOverlap, cost } = part.masts[mast];
    const sets = 1 << part.clients.length;
    this.part = part;
    this.mast = mast;
    this.work = work;
    this.linked = part.links.client.subarray(first, end).reduce((set, client) => set | (1 << client), 0);
    this.installed = fixed.filter(({ installed }) => installed);
    this.ways = [...this.installed, undefined].map((beam) => this.waysBySet(sets, beam));

    const alone = this.ways.map((ways) => Float64Array.from(ways, ([way]) => way?.entry ?? Infinity));
    const oneNew = alone[this.installed.length];
    const fresh = onlyEmpty(sets);
    for (let set = 1; set < sets; set++) {
      if (set & ~this.linked) continue;
      const others = set & (set - 1);
      for (let left = others, more = true; more; more = left > 0, left = (left - 1) & others) {
        fresh[set] = Math.min(fresh[set], fresh[left] + oneNew[set ^ left]);
      }
    }
    this.unlimited = [fresh];
    for (let beam = this.installed.length - 1; beam >= 0; beam--) {
      this.unlimited.unshift(joined(this.unlimited[0], alone[beam], this.linked));
    }
    this.beams = this.unlimited[0].slice();
    if (maxOverlap < Infinity) this.keepLimit();
    this.least = this.beams.map((entry, set) => (set > 0 ? entry + PER_COST * cost : 0));
  }

  linksIn(set: number): number[] {
    const { first, end } = this.part.masts[this.mast];
    const links: number[] = [];
    for (let link = first; link < end; link++)
      if ((set >> this.part.links.client[link]) & 1) links.push(link);
    return links;
  }

  cheapest(set: number): Choice[] | undefined {
    return this.arrange(set, this.beams[set]);
  }

  /** Beams for the set, with entries of at most `most`, that keep the limit with those `made`: the installed in turn, and then new ones. */
  private arrange(set: number, most: number, made: Choice[] = []): Choice[] | undefined {
    if (set === 0) return made;
    const beam = Math.min(made.length, this.installed.length);
    const fixed = this.installed.at(beam);
    const after = this.unlimited[fixed ? beam + 1 : beam];
    const forced = fixed ? 0 : set & -set;
    const { maxOverlap } = this.part.masts[this.mast];
    this.work.spend(20 + (1 << sizeOf(set)));
    if (sizeOf(set) > 4 && this.work.exhausted) return undefined;
    for (
      let extra = set ^ forced, more = true;
      more;
      more = extra > 0, extra = (extra - 1) & (set ^ forced)
    ) {
      const own = extra | forced;
      for (const way of this.ways[beam][own]) {
        if (way.entry + after[set ^ own] > most) break;
        const choices = [...made, { ...way, set: own, fixed }];
        this.work.spend(100);
        const arcs = choices.map(({ arc }) => arc);
        const whole =
          crowdedDirections(arcs, maxOverlap).length === 0 &&
          this.arrange(set ^ own, most - way.entry, choices);
        if (whole) return whole;
      }
    }
    return undefined;
  }

  /** Raises each entry to the least that can be arranged. A set needs no less than any set within it. */
  private keepLimit(): void {
    const { beams } = this;
    for (let set = 1; set < beams.length; set++) {
      for (let rest = set; rest > 0; rest &= rest - 1)
        beams[set] = Math.max(beams[set], beams[set ^ (rest & -rest)]);
      if (beams[set] === Infinity || this.cheapest(set)) continue;
      beams[set] = Infinity;
      for (
        let found = this.arrange(set, Number.MAX_SAFE_INTEGER);
        found;
        found = this.arrange(set, beams[set] - 1)
      ) {
        beams[set] = found.reduce((sum, { entry }) => sum + entry, 0);
      }
    }
  }

  private waysBySet(sets: number, beam: Fixed | undefined): Way[][] {
    const none: Way[] = [];
    const ways: Way[][] = [[{ arc: undefined, entry: 0 }]];
    for (let set = 1; set < sets; set++) {
      const isHopeless = set & ~this.linked || ways[set & (set - 1)].length === 0;
      ways.push(isHopeless ? none : this.waysFor(this.linksIn(set), beam));
    }
    return ways;
  }

  /** An arc leaves out the gap between any two neighbouring directions, and not always the widest. */
  private waysFor(links: number[], beam: Fixed | undefined): Way[] {
    const { azimuth, tolerance, distance } = this.part.links;
    const directions = [...new Set(links.map((link) => azimuth[link]))].filter(
      (value) => !Number.isNaN(value),
    );
    const arcs: (Arc | undefined)[] = directions.map(
      (start, place): Arc => [start, directions.at(place - 1) as number],
    );
    if (arcs.length === 0) arcs.push(undefined);
    const load = loadOf(this.part, links);
    if (beam) {
      if (load > beam.capacity || !links.every((link) => beam.covers.has(link))) return [];
      const { behind } = beam;
      return arcs
        .filter((arc) => !arc || behind === undefined || !isBefore(behind, arc[1], arc[0]))
        .map((arc) => ({ arc, entry: 0 }));
    }
    const widest = Math.min(...links.map((link) => tolerance[link]));
    const farthest = Math.max(...links.map((link) => distance[link]));
    return arcs
      .flatMap((arc) => {
        const model = cheapestModel(this.part.masts[this.mast], spanOf(arc), farthest, load);
        return model && widest > 0 && spanOf(arc) <= widest
          ? [{ arc, entry: PER_COST * model.cost + 1 }]
          : [];
      })
      .sort((a, b) => a.entry - b.entry);
  }
}

export function costIn(entry: number): number {
  return Math.floor(entry / PER_COST);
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

/**
 * The exact method for a part with a handful of clients, under every limit. A set of clients is a bit mask. Each
 * mast has a table of the fewest new beams for every set, and the masts then share the clients out in every way.
 */
import { type Arc, crowdedDirections, isBefore, spanOf } from "../packing/problem.ts";
import type { WorkLimit } from "../work-limit.ts";
import { emptyBin, Layout } from "./layout.ts";
import { capacityOf, type Fixed, installedIn, loadOf, type Part } from "./part.ts";

export const MOST_CLIENTS_FOR_SUBSETS = 12;
/** In a table: the set cannot be served. */
const NEVER = 100;

interface Choice {
  set: number;
  arc: Arc | undefined;
  fixed: Fixed | undefined;
}

/**
 * The layout that serves the most clients, among them all that `base` does, with the fewest beams. Its bound counts
 * only on those of them that are not served elsewhere. Nothing is returned if the work runs out.
 */
export function leastBySubsets(base: Layout, work: WorkLimit): { layout: Layout; bound: number } | undefined {
  const { part } = base;
  const sets = 1 << part.clients.length;
  const masts = part.masts.map((_, mast) => new MastTable(part, mast, work));
  /** `totals[m]` is the table for the masts before m together. */
  const totals = [onlyEmpty(sets)];
  for (const { least, linked } of masts) totals.push(joined(totals[totals.length - 1], least, linked));
  const all = totals[masts.length];

  let served = setOf(part.clients.length, (client) => base.binOf[client] !== undefined);
  for (let set = 0, required = served; set < sets; set++) {
    const isBetter = (sizeOf(set) - sizeOf(served) || all[served] - all[set]) > 0;
    if ((set & required) === required && all[set] < NEVER && isBetter) served = set;
  }
  if (work.exhausted || all[served] >= NEVER) return undefined;

  const layout = new Layout(part);
  for (let mast = masts.length - 1, rest = served; mast >= 0; mast--) {
    const table = masts[mast];
    let own = rest & table.linked;
    while (table.least[own] + totals[mast][rest ^ own] !== totals[mast + 1][rest])
      own = (own - 1) & rest & table.linked;
    const choices = table.arrange(own, table.least[own]);
    if (!choices) return undefined;
    for (const { set, arc, fixed } of choices) {
      layout.fill(fixed ? layout.binFor(fixed) : emptyBin(mast), table.linksIn(set), arc?.[0] ?? 0);
    }
    rest ^= own;
  }
  const counted = served & setOf(part.clients.length, (client) => !part.elsewhere[client]);
  return { layout, bound: installedIn(part).length + all[counted] };
}

class MastTable {
  /** The set of clients that it has links to. */
  readonly linked: number;
  readonly least: Uint8Array;
  private readonly part: Part;
  private readonly mast: number;
  private readonly work: WorkLimit;
  private readonly installed: Fixed[];
  /** For each installed beam and then for a new one, the arcs with which it can serve each set. */
  private readonly arcs: (Arc | undefined)[][][];
  /** The table with no overlap limit, when only the installed beams from each one on are left. */
  private readonly unlimited: Uint8Array[];

  constructor(part: Part, mast: number, work: WorkLimit) {
    const { first, end, fixed, maxOverlap } = part.masts[mast];
    const sets = 1 << part.clients.length;
    this.part = part;
    this.mast = mast;
    this.work = work;
    this.linked = part.links.client.subarray(first, end).reduce((set, client) => set | (1 << client), 0);
    this.installed = fixed.filter(({ installed }) => installed);
    this.arcs = [...this.installed, undefined].map((beam) => this.arcsBySet(sets, beam));

    const fresh = onlyEmpty(sets);
    const newArcs = this.arcs[this.installed.length];
    for (let set = 1; set < sets; set++) {
      if (set & ~this.linked) continue;
      const others = set & (set - 1);
      for (let left = others, more = true; more; more = left > 0, left = (left - 1) & others) {
        if (fresh[left] + 1 < fresh[set] && newArcs[set ^ left].length > 0) fresh[set] = fresh[left] + 1;
      }
    }
    this.unlimited = [fresh];
    for (let beam = this.installed.length - 1; beam >= 0; beam--) {
      const free = Uint8Array.from(this.arcs[beam], (arcs) => (arcs.length > 0 ? 0 : NEVER));
      this.unlimited.unshift(joined(this.unlimited[0], free, this.linked));
    }
    this.least = this.unlimited[0].slice();
    if (maxOverlap < Infinity) this.keepLimit();
  }

  linksIn(set: number): number[] {
    const { first, end } = this.part.masts[this.mast];
    const links: number[] = [];
    for (let link = first; link < end; link++)
      if ((set >> this.part.links.client[link]) & 1) links.push(link);
    return links;
  }

  /** Beams for the set that keep the limit together with those `made`: the installed in turn, and then new ones. */
  arrange(set: number, newBeams: number, made: Choice[] = []): Choice[] | undefined {
    if (set === 0) return made;
    const beam = Math.min(made.length, this.installed.length);
    const fixed = this.installed.at(beam);
    const left = fixed ? newBeams : newBeams - 1;
    const after = this.unlimited[fixed ? beam + 1 : beam];
    const forced = fixed ? 0 : set & -set;
    this.work.spend(20 + (1 << sizeOf(set)));
    if (sizeOf(set) > 4 && this.work.exhausted) return undefined;
    for (
      let extra = set ^ forced, more = true;
      more;
      more = extra > 0, extra = (extra - 1) & (set ^ forced)
    ) {
      const own = extra | forced;
      if (after[set ^ own] > left) continue;
      for (const arc of this.arcs[beam][own]) {
        const choices = [...made, { set: own, arc, fixed }];
        this.work.spend(100);
        const isCrowded =
          crowdedDirections(
            choices.map((choice) => choice.arc),
            this.part.masts[this.mast].maxOverlap,
          ).length > 0;
        const whole = !isCrowded && this.arrange(set ^ own, left, choices);
        if (whole) return whole;
      }
    }
    return undefined;
  }

  /** Raises each entry until its beams can be arranged. A set needs no fewer than any set within it. */
  private keepLimit(): void {
    const { least } = this;
    for (let set = 1; set < least.length; set++) {
      for (let rest = set; rest > 0; rest &= rest - 1)
        least[set] = Math.max(least[set], least[set ^ (rest & -rest)]);
      while (least[set] < NEVER && !this.arrange(set, least[set])) {
        least[set] = least[set] < sizeOf(set) ? least[set] + 1 : NEVER;
      }
    }
  }

  private arcsBySet(sets: number, beam: Fixed | undefined): (Arc | undefined)[][] {
    const none: Arc[] = [];
    const arcs: (Arc | undefined)[][] = [[undefined]];
    for (let set = 1; set < sets; set++) {
      const isHopeless = set & ~this.linked || arcs[set & (set - 1)].length === 0;
      arcs.push(isHopeless ? none : this.arcsFor(this.linksIn(set), beam));
    }
    return arcs;
  }

  /** An arc leaves out the gap between any two neighbouring directions, and not always the widest. */
  private arcsFor(links: number[], beam: Fixed | undefined): (Arc | undefined)[] {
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
      return arcs.filter((arc) => !arc || behind === undefined || !isBefore(behind, arc[1], arc[0]));
    }
    const widest = Math.min(...links.map((link) => tolerance[link]));
    const farthest = Math.max(...links.map((link) => distance[link]));
    const mast = this.part.masts[this.mast];
    return arcs.filter(
      (arc) => widest > 0 && spanOf(arc) <= widest && load <= capacityOf(mast, spanOf(arc), farthest),
    );
  }
}

function onlyEmpty(sets: number): Uint8Array {
  return new Uint8Array(sets).fill(NEVER, 1);
}

/** The table for two suppliers together, of which the second serves only clients in `linked`. */
function joined(first: Uint8Array, second: Uint8Array, linked: number): Uint8Array {
  return first.map((alone, set) => {
    let least = alone;
    for (let own = set & linked; own > 0; own = (own - 1) & set & linked)
      least = Math.min(least, second[own] + first[set ^ own]);
    return least;
  });
}

function setOf(clients: number, holds: (client: number) => boolean): number {
  let set = 0;
  for (let client = 0; client < clients; client++) if (holds(client)) set |= 1 << client;
  return set;
}

function sizeOf(set: number): number {
  let size = 0;
  for (let rest = set; rest > 0; rest &= rest - 1) size++;
  return size;
}

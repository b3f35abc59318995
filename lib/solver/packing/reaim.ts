import type { WorkLimit } from "../work-limit.ts";
import {
  type Bin,
  binOf,
  capacityAt,
  isDependant,
  isSound,
  type PackingProblem,
  spanOf,
  turn,
  widthOf,
} from "./problem.ts";

/** How many ranges are tried for one bin, so that a bin of thousands is not quadratic. */
const MOST_LEADERS = 12;

export interface Offer {
  bin: Bin;
  /** The weight of the members that it turns out. */
  cost: number;
}

/** The bin turned, widened or shortened to take the item at the least cost, if that is under `bound`. */
export function reaimed(
  problem: PackingProblem,
  bin: Bin,
  item: number,
  weights: Float64Array,
  bound: number,
  work: WorkLimit,
): Offer | undefined {
  if (bin.sector ? !bin.sector.covers.has(item) : isDependant(problem.items[item])) return undefined;
  const weigh = (items: readonly number[]): number => items.reduce((sum, member) => sum + weights[member], 0);
  const total = weigh(bin.items);
  let best: Offer | undefined;
  const consider = (members: readonly number[], origin?: number): void => {
    if (total - weigh(members) >= (best?.cost ?? bound)) return;
    work.spend(8 * members.length);
    const kept = withinCapacity(problem, binOf(problem, [item, ...members], origin, bin.sector), weights);
    const cost = total + weights[item] - weigh(kept.items);
    if (cost < (best?.cost ?? bound) && isSound(problem, kept)) best = { bin: kept, cost };
  };
  if (bin.sector) {
    consider(bin.items);
    return best;
  }

  // Turning out the farthest members lets the beam be wider.
  const members = bin.items.toSorted((a, b) => a - b);
  const centre = problem.items[item].azimuth ?? bin.arc?.[0] ?? 0;
  let lost = 0;
  for (let skipped = 0; skipped <= members.length && lost < (best?.cost ?? bound); skipped++) {
    const leader = Math.min(members[skipped] ?? item, item);
    if (skipped < MOST_LEADERS || leader === item) {
      for (const shape of problem.items[leader].shapes) {
        const width = widthOf(shape, problem.items[leader]);
        work.spend(4 * members.length + 1);
        const { inside, origin } = heaviestWindow(problem, members.slice(skipped), centre, width, weights);
        consider(inside, origin);
      }
    }
    if (leader === item) break;
    lost += weights[members[skipped]];
  }
  return best;
}

/** The members in the window of this width, over `centre`, that holds the most weight. */
function heaviestWindow(
  { items }: PackingProblem,
  members: number[],
  centre: number,
  width: number,
  weights: Float64Array,
): { inside: number[]; origin: number } {
  const azimuthOf = (member: number): number => items[member].azimuth ?? centre;
  const before = (member: number): number => turn(azimuthOf(member), centre);
  const after = (member: number): number => turn(centre, azimuthOf(member));
  const near = members
    .filter((member) => before(member) <= width || after(member) <= width)
    .sort((a, b) => after(a) - after(b));
  // The window holds `near` up to `end`, and from `start` on, which is on the anticlockwise side.
  let end = near.filter((member) => after(member) <= width).length;
  let weight = 0;
  let best = { weight, start: near.length, end };
  for (let start = near.length - 1; start >= 0 && end < start + 1 && before(near[start]) <= width; start--) {
    weight += weights[near[start]];
    while (end > 0 && before(near[start]) + after(near[end - 1]) > width) weight -= weights[near[--end]];
    if (weight > best.weight) best = { weight, start, end };
  }
  const origin = best.start < near.length ? azimuthOf(near[best.start]) : centre;
  return { inside: near.slice(0, best.end).concat(near.slice(best.start)), origin };
}

/** The bin less the members that weigh least for their demand, until it is not overloaded. Its first item stays. */
function withinCapacity(problem: PackingProblem, bin: Bin, weights: Float64Array): Bin {
  const { items } = problem;
  let excess = bin.load - (bin.sector?.capacity ?? capacityAt(items[bin.leader], spanOf(bin.arc)));
  if (excess <= 0) return bin;
  const [first, ...members] = bin.items;
  // Demand beyond the excess frees nothing that is needed.
  const price = (member: number): number => weights[member] / Math.min(items[member].demand, excess);
  members.sort((a, b) => price(a) - price(b) || a - b);
  let evicted = 0;
  while (excess > 0 && evicted < members.length) excess -= items[members[evicted++]].demand;
  return binOf(problem, [first, ...members.slice(evicted)], bin.arc?.[0], bin.sector);
}

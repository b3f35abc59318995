/**
 * A *dependant* is an item that only sectors can serve. It is the one kind that may be left out, for want of
 * capacity or of room under the overlap limit. This chooses which are served: as many as it finds room for.
 */
import { sortedBy } from "../order.ts";
import { roomsOf } from "./bounds.ts";
import { firstFit, type Partly, seeded } from "./construct.ts";
import { mostDependants } from "./exactly.ts";
import { Search } from "./improve.ts";
import {
  binOf,
  carried,
  isDependant,
  type Packing,
  type PackingProblem,
  placedIn,
  restricted,
  unplacedIn,
} from "./problem.ts";
import { bestStart, repairedSweep } from "./starts.ts";
import { type PackingTools, workFor } from "./tools.ts";

/** The problem with the dependants that the sectors can carry, whatever the overlap limit. */
export async function withinCapacity(whole: PackingProblem, tools: PackingTools): Promise<PackingProblem> {
  const own = dependantsAlone(whole);
  if (!own) return whole;
  const packing = loaded(own, tools);
  // Where no dependant has a choice of sector, the smallest first are the most that fit.
  const hasChoice = own.sectors.reduce((sum, { covers }) => sum + covers.size, 0) > own.items.length;
  const exact =
    placedIn(packing) < own.items.length && hasChoice ? await mostDependants(own, tools) : undefined;
  return admitting(whole, own, exact && placedIn(exact) > placedIn(packing) ? exact : packing);
}

/** The same with no integer programme. */
export function quicklyWithinCapacity(whole: PackingProblem, tools: PackingTools): PackingProblem {
  const own = dependantsAlone(whole);
  return own ? admitting(whole, own, loaded(own, tools)) : whole;
}

/**
 * For when the dependants of `roomy` and the other items were not found to keep the overlap limit together: the
 * problem with fewer dependants and a packing of it, or else with none.
 */
export async function withinLimit(
  whole: PackingProblem,
  roomy: PackingProblem,
  tools: PackingTools,
): Promise<{ problem: PackingProblem; packing?: Packing }> {
  const { findCover, shouldStop } = tools;
  const others = restricted(whole, (item) => !isDependant(whole.items[item]));
  const yielding = repairedSweep(roomy, workFor("start", roomy, shouldStop), { dropsDependants: true });
  const without = bestStart(others, Infinity, findCover, workFor("start", others, shouldStop));
  const found = [
    await mostDependants(whole, tools),
    yielding && carried(yielding, roomy, whole),
    without && carried(without, others, whole),
  ].flatMap((packing) => (packing ? [withLatecomers(whole, packing)] : []));
  if (found.length === 0) return { problem: others };
  const best = found.reduce((most, packing) => (placedIn(packing) > placedIn(most) ? packing : most));
  const problem = admitting(whole, whole, best);
  return { problem, packing: carried(best, whole, problem) };
}

/** The packing with each dependant that it lacks and can take as it stands. */
export function withLatecomers(whole: PackingProblem, packing: Packing): Packing {
  if (placedIn(packing) === whole.items.length) return packing;
  const room = Math.max(...whole.sectors.map(({ capacity }, sector) => capacity - packing[sector].load));
  const waiting = unplacedIn(whole, packing).filter((item) => whole.items[item].demand <= room);
  return waiting.length > 0
    ? firstFit(whole, packing, smallestFirst(whole, waiting), { opening: false }).packing
    : packing;
}

function dependantsAlone(whole: PackingProblem): PackingProblem | undefined {
  if (!whole.items.some(isDependant)) return undefined;
  return { ...restricted(whole, (item) => isDependant(whole.items[item])), maxOverlap: Infinity };
}

function smallestFirst({ items }: PackingProblem, some: number[]): number[] {
  return sortedBy(some, (item) => items[item].demand);
}

/** The sectors, loaded with a problem's items, which are all dependants. */
function loaded(problem: PackingProblem, { shouldStop }: PackingTools): Packing {
  const { items, sectors } = problem;
  const search = (): Search => new Search(problem, workFor("quickSearch", problem, shouldStop));
  const fitted = (packing: Packing, order: number[]): Partly =>
    firstFit(problem, packing, order, { opening: false });

  // The largest first is the likelier order to fit them all, and the smallest first fits the most.
  const demand = items.reduce((sum, item) => sum + item.demand, 0);
  if (demand <= sectors.reduce((sum, { capacity, covers }) => sum + (covers.size > 0 ? capacity : 0), 0)) {
    const bare = seeded(problem);
    const tight = fitted(bare.packing, smallestFirst(problem, bare.unplaced).reverse());
    const packing =
      tight.unplaced.length === 0 ? tight.packing : search().place(tight.packing, tight.unplaced);
    if (packing) return packing;
  }
  const empty = sectors.map((sector) => binOf(problem, [], 0, sector));
  const most = fitted(empty, smallestFirst(problem, [...items.keys()]));
  return shouldStop() ? most.packing : toppedUp(problem, search().squeeze(most.packing, most.unplaced));
}

/** Fills the room that is left by serving larger items in place of smaller ones. `unplaced` is by rising demand. */
function toppedUp(problem: PackingProblem, { packing, unplaced }: Partly): Packing {
  const { items, sectors } = problem;
  const taken = new Set<number>();
  const fuller = sectors.map((sector, index) => {
    const waiting = unplaced.filter((item) => sector.covers.has(item) && !taken.has(item));
    let room = sector.capacity - packing[index].load;
    const members = smallestFirst(problem, [...packing[index].items])
      .reverse()
      .map((member) => {
        const gainOf = (item: number): number => items[item].demand - items[member].demand;
        while (waiting.length > 0 && gainOf(waiting[waiting.length - 1]) > room) waiting.pop();
        if (waiting.length === 0 || gainOf(waiting[waiting.length - 1]) <= 0) return member;
        const larger = waiting.pop() as number;
        room -= gainOf(larger);
        taken.add(larger);
        return larger;
      });
    return binOf(problem, members, 0, sector);
  });
  // An item that was turned out may fit in another sector.
  return withLatecomers(problem, fuller);
}

/**
 * The problem with only the dependants of a packing of `packed`, each seeded in its sector. A sector no longer
 * covers the other items for which they leave it no room, which tightens every bound.
 */
function admitting(whole: PackingProblem, packed: PackingProblem, packing: Packing): PackingProblem {
  const placed = carried(packing.slice(0, whole.sectors.length), packed, whole);
  const dependent = (item: number): boolean => isDependant(whole.items[item]);
  const isPlaced = new Uint8Array(whole.items.length);
  const sectors = whole.sectors.map((sector, index) => {
    for (const item of placed[index].items) isPlaced[item] = 1;
    const seeds = placed[index].items
      .filter(dependent)
      .concat(sector.seeds.filter((item) => !dependent(item)));
    return { ...sector, seeds };
  });
  const problem = restricted({ ...whole, sectors }, (item) => isPlaced[item] === 1 || !dependent(item));
  roomsOf(problem).each.forEach((room, index) => {
    const { covers } = problem.sectors[index];
    for (const item of covers) {
      if (problem.items[item].demand > room && !isDependant(problem.items[item])) covers.delete(item);
    }
  });
  return problem;
}

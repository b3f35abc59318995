/** A beam is wider than its arc. This takes a site's groups, whose arcs keep an overlap limit, on to beams that do. */
import type { Beam } from "../../model/result.ts";
import { WorkLimit } from "../../solver/core/work-limit.ts";
import { fitWidths, type Goal } from "../../solver/exact/widths.ts";
import { stopAt } from "../deadlines.ts";
import { linkedMast, linkedProblem } from "../links.ts";
import { hasCapacity, type Reach } from "../reach.ts";
import type { Group, Grouping } from "./grouping.ts";
import { asGroups, asStart } from "./solved.ts";

/** In steps of some 25 ns. A search that only spares a warning gets less. */
const WORK = { full: 12_000_000, quick: 600_000 };
/** Under `arcs`, how many limits are tried on the widths, from the site's own up. */
const MOST_LIMITS_TRIED = 4;

/** The fewest groups found whose full widths keep a limit, from a least cover. The bound is infinite where it is proven that none do. */
export function keepingWidths(
  reach: Reach,
  { groups: cover, lowerBound }: Grouping,
  limit: number,
  deadline: number,
): { groups?: Group[]; lowerBound: number } {
  const work = new WorkLimit(WORK.full, stopAt(deadline));
  const { groups, proven } = fitterOf(reach, cover, [])({ limit, least: lowerBound, most: Infinity }, work);
  // With a capacity, the installed antennas might do better with other clients.
  const isProven = proven && (reach.installed.length === 0 || !hasCapacity(reach.site));
  return { groups, lowerBound: isProven ? (groups?.length ?? Infinity) : lowerBound };
}

/** As many groups for the same clients, whose full widths overlap as little as is quickly found, from the site's limit up. */
export function overlappingLeast(reach: Reach, given: Group[], previous: Beam[], deadline: number): Group[] {
  const { maxOverlap = Infinity } = reach.site.rules;
  const count = given.length;
  const fitted = fitterOf(reach, given, previous);
  for (let limit = maxOverlap; limit < Math.min(count, maxOverlap + MOST_LIMITS_TRIED); limit++) {
    const { groups } = fitted(
      { limit, least: count, most: count },
      new WorkLimit(WORK.quick, stopAt(deadline)),
    );
    if (groups?.length === count) return groups;
  }
  return given;
}

/** `fitWidths` for a site's groups. Those that it gives have an edge, from which later steps may still turn them. */
function fitterOf(reach: Reach, given: Group[], previous: Beam[]) {
  const { rules } = reach.site;
  // Linked as under widths, so that narrow models are on offer.
  const site = { ...reach.site, rules: { ...rules, maxOverlap: 1, overlapOf: "widths" as const } };
  const same = (client: number): number => client;
  const linked = linkedMast({ ...reach, site }, { index: 0, numberOf: same, previous });
  const { problem } = linkedProblem([linked], new Uint8Array(reach.tolerances.length));
  const loose = given.map(({ clients, arc, fixed }) => ({ clients, arc, fixed }));
  const start = asStart(linked, 0, loose, same);
  const terms = { arcs: rules.maxOverlap ?? Infinity, margin: rules.margin ?? 0 };
  return (goal: Omit<Goal, keyof typeof terms>, work: WorkLimit): { groups?: Group[]; proven: boolean } => {
    const { groups, proven } = fitWidths(problem, start, { ...goal, ...terms }, work);
    const own = groups?.flatMap((group) => asGroups(site, linked, [group], same));
    return { groups: own?.map(({ placed: _, ...group }) => group), proven };
  };
}

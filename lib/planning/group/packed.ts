/** Decides who shares a beam where capacities, or fixed beams under an overlap limit, rule out the exact method. */

import { EDGE_SLACK, isCatalog, spanWithin } from "../../model/antenna.ts";
import { polarOf } from "../../model/geodesy.ts";
import type { AntennaSite } from "../../model/instance.ts";
import { commonDivisor } from "../../model/sum.ts";
import { sortedBy } from "../../solver/order.ts";
import { pack, packQuickly } from "../../solver/packing/pack.ts";
import {
  binOf,
  numberingOf,
  type Packing,
  type PackingProblem,
  type Shape,
} from "../../solver/packing/problem.ts";
import type { PackingTools } from "../../solver/packing/tools.ts";
import { stopAt } from "../deadlines.ts";
import { coveredBy, demandOf, type FixedBeam, modelCapacity, type Reach } from "../reach.ts";
import { forFurtherSolves, searchShard } from "./cuts.ts";
import { type Group, type Grouping, NoPlan } from "./grouping.ts";
import { solveWithHighs } from "./highs.ts";

const MOST_SIMPLEX_ITERATIONS = 30_000;

/**
 * The best grouping found with these fixed beams. `knownBound` counts them too. It has no more groups than
 * `known`, if that keeps the limits: one group for each fixed beam, and then the new ones.
 */
export async function packedGrouping(
  reach: Reach,
  fixed: FixedBeam[],
  knownBound: number,
  deadline: number,
  known?: Group[],
): Promise<Grouping> {
  const { site } = reach;
  const problem = problemFor(reach, fixed);
  const outcome = await pack(
    problem,
    { bound: knownBound, packing: known && packingOf(problem, known) },
    toolsFor(site, deadline),
  );
  if ("packing" in outcome) {
    const { packing, lowerBound, sweepCount } = outcome;
    return { groups: groupsIn(problem, packing, fixed), lowerBound, sweepCount };
  }
  const limits = `both the capacity and the overlap limit of ${site.rules.maxOverlap}`;
  throw new NoPlan(
    `${outcome.proven ? `No plan exists that keeps ${limits}` : `No plan was found that keeps ${limits}, though one may exist`}: ` +
      `the direction ${Number(outcome.crowded.toFixed(2))}° is too crowded. Raise --max-overlap or --capacity.`,
  );
}

/** A grouping with these fixed beams, and with at most `target` in all if that is quickly found. */
export function quickGroups(
  reach: Reach,
  fixed: FixedBeam[],
  target: number,
  deadline: number,
  unserved: number[] = [],
): Group[] | undefined {
  const problem = problemFor(reach, fixed);
  const packing = packQuickly(problem, target, new Set(unserved), toolsFor(reach.site, deadline));
  return packing && groupsIn(problem, packing, fixed);
}

function toolsFor(site: AntennaSite, deadline: number): PackingTools {
  const { rules } = forFurtherSolves(site);
  return {
    findCover: (points) => searchShard(points, rules, deadline).cover,
    solveBinary: (program) => solveWithHighs(program, { iterations: MOST_SIMPLEX_ITERATIONS, deadline }),
    shouldStop: stopAt(deadline),
  };
}

/** Every client that some beam could serve. */
export function problemFor({ site, tolerances }: Reach, fixed: FixedBeam[]): PackingProblem {
  const { antenna, rules } = site;
  const { azimuths, distances } = polarOf(site);
  const step = loadStep(site.clients.demands);
  const usable = (capacity: number): number =>
    step ? step * Math.floor((capacity * EDGE_SLACK) / step) : capacity * EDGE_SLACK;
  const models = (isCatalog(antenna) ? antenna.catalog : []).map((model) => ({
    width: Math.max(0, spanWithin(model.width, rules.margin)),
    range: model.range * EDGE_SLACK,
    capacity: usable(modelCapacity(site, model)),
  }));
  const anyWidth = [{ width: Infinity, capacity: usable(modelCapacity(site)) }];
  let latest: Shape[] = [];
  const shapesOf = (client: number): Shape[] => {
    if (tolerances[client] === 0) return [];
    if (!isCatalog(antenna)) return anyWidth;
    const able = models.filter(
      (model) =>
        distances[client] <= model.range &&
        demandOf(site, client) <= model.capacity &&
        (model.width > 0 || distances[client] === 0),
    );
    // Clients come by distance, so most can share the list of the one before.
    if (able.length !== latest.length || able.some((model, place) => model !== latest[place])) latest = able;
    return latest;
  };
  const isCovered = coveredBy(site, fixed);
  const clients: number[] = [];
  for (let client = 0; client < tolerances.length; client++) {
    if (tolerances[client] > 0 || isCovered[client]) clients.push(client);
  }
  const items = sortedBy(clients, (client) => -distances[client]).map((id) => ({
    id,
    azimuth: distances[id] > 0 ? azimuths[id] : undefined,
    demand: demandOf(site, id),
    shapes: shapesOf(id),
    tolerance: isCatalog(antenna) ? 360 : tolerances[id],
  }));
  const asItems = numberingOf(items);
  const sectors = fixed.map(({ behind, capacity, covers, served }) => ({
    behind,
    capacity: usable(capacity),
    covers: new Set(asItems(covers)),
    seeds: asItems(served),
  }));
  return { items, sectors, maxOverlap: rules.maxOverlap ?? Infinity };
}

/** The largest whole number that divides every demand, if there is one. Capacity past its last multiple is of no use. */
function loadStep(demands: Float64Array | undefined): number | undefined {
  if (!demands) return 1;
  const areWhole = demands.every((demand) => Number.isInteger(demand) && demand < 2 ** 31);
  return (areWhole && demands.reduce(commonDivisor, 0)) || undefined;
}

function groupsIn({ items }: PackingProblem, packing: Packing, fixed: FixedBeam[]): Group[] {
  return packing.map((bin, index) => ({
    clients: bin.items.map((item) => items[item].id).sort((a, b) => a - b),
    arc: bin.arc && [bin.arc[0], bin.arc[1]],
    fixed: fixed[index],
  }));
}

function packingOf(problem: PackingProblem, groups: Group[]): Packing {
  const asItems = numberingOf(problem.items);
  return groups.map(({ clients, arc }, index) =>
    binOf(problem, asItems(clients), arc?.[0], problem.sectors[index]),
  );
}

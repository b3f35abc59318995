/** Decides who shares a beam where capacities, or fixed beams under an overlap limit, rule out the exact method. */

import { EDGE_SLACK, isCatalog } from "../../model/antenna.ts";
import { polarOf } from "../../model/geodesy.ts";
import type { AntennaSite } from "../../model/instance.ts";

import { sortedBy } from "../../solver/order.ts";
import { type PackingTools, pack, packQuickly, workFor } from "../../solver/packing/pack.ts";
import { binOf, type Packing, type PackingProblem, type Shape } from "../../solver/packing/problem.ts";
import { placeBound } from "../../solver/packing/starts.ts";
import { demandOf, type FixedBeam, modelCapacity, type Reach } from "../reach.ts";
import { forFurtherSolves, searchShard, stopAt } from "./cuts.ts";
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
  const problem = problemFor(reach, fixed, deadline);
  const outcome = await pack(
    problem,
    { bound: knownBound, packing: known && packingOf(problem, known) },
    toolsFor(site, deadline),
  );
  if (outcome.packing) {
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
): Group[] | undefined {
  const problem = problemFor(reach, fixed, deadline);
  const packing = packQuickly(problem, target, toolsFor(reach.site, deadline));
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

/** All clients that a new beam can serve, and as many of those that only fixed beams can as find room there. */
export function problemFor(reach: Reach, fixed: FixedBeam[], deadline: number): PackingProblem {
  const { tolerances } = reach;
  const bound = new Set(fixed.flatMap(({ covers }) => covers.filter((client) => tolerances[client] === 0)));
  const ofBound = problemOf(reach, [...bound], fixed);
  const { packing } = placeBound(ofBound, () => workFor("quickSearch", ofBound, stopAt(deadline)));
  const placed = packing.map(({ items }) => items.map((item) => ofBound.items[item].id));
  const free = [...tolerances.keys()].filter((client) => tolerances[client] > 0);
  const seededBeams = fixed.map((beam, index) => ({
    ...beam,
    served: placed[index].concat(beam.served.filter((client) => !bound.has(client))),
  }));
  return problemOf(reach, free.concat(placed.flat()), seededBeams);
}

function problemOf({ site, tolerances }: Reach, clients: number[], fixed: FixedBeam[]): PackingProblem {
  const { antenna, rules } = site;
  const { azimuths, distances } = polarOf(site);
  const models = (isCatalog(antenna) ? antenna.catalog : []).map((model) => ({
    width: model.width * EDGE_SLACK,
    range: model.range * EDGE_SLACK,
    capacity: modelCapacity(site, model) * EDGE_SLACK,
  }));
  const shapesOf = (client: number): Shape[] => {
    if (tolerances[client] === 0) return [];
    if (!isCatalog(antenna))
      return [{ width: tolerances[client], capacity: modelCapacity(site) * EDGE_SLACK }];
    return models.filter(
      ({ range, capacity }) => distances[client] <= range && demandOf(site, client) <= capacity,
    );
  };
  const items = sortedBy(clients, (client) => -distances[client]).map((id) => ({
    id,
    azimuth: distances[id] > 0 ? azimuths[id] : undefined,
    demand: demandOf(site, id),
    shapes: shapesOf(id),
  }));
  const itemOf = new Int32Array(distances.length).fill(-1);
  items.forEach(({ id }, item) => {
    itemOf[id] = item;
  });
  const asItems = (some: number[]): number[] =>
    some.map((client) => itemOf[client]).filter((item) => item >= 0);
  const sectors = fixed.map(({ behind, capacity, covers, served }) => ({
    behind,
    capacity: capacity * EDGE_SLACK,
    covers: new Set(asItems(covers)),
    seeds: asItems(served),
  }));
  return { items, sectors, maxOverlap: rules.maxOverlap ?? Infinity };
}

function groupsIn({ items }: PackingProblem, packing: Packing, fixed: FixedBeam[]): Group[] {
  return packing.map((bin, index) => ({
    clients: bin.items.map((item) => items[item].id).sort((a, b) => a - b),
    arc: bin.arc && [bin.arc[0], bin.arc[1]],
    fixed: fixed[index],
  }));
}

function packingOf(problem: PackingProblem, groups: Group[]): Packing {
  const itemOf = new Map(problem.items.map(({ id }, item) => [id, item]));
  return groups.map(({ clients, arc }, index) =>
    binOf(
      problem,
      clients.flatMap((client) => itemOf.get(client) ?? []),
      arc?.[0],
      problem.sectors[index],
    ),
  );
}

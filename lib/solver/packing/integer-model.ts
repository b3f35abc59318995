/**
 * The packing problem as an integer programme. A new beam is named by its leader, so no two solutions differ
 * only in how their beams are numbered. One binary chooses each beam's window, and one puts each item on it.
 */
import type { WorkLimit } from "../work-limit.ts";
import { binOf, holds, isDependant, type Packing, type PackingProblem, type Sector } from "./problem.ts";
import { directionsOf, sectorWindows, type Window, windowsOf } from "./windows.ts";

export interface Constraint {
  terms: [variable: number, coefficient: number][];
  least: number;
  most: number;
}

/** Minimise the cost of a choice of binary variables. */
export interface BinaryProgram {
  costs: number[];
  constraints: Constraint[];
}

export interface BinaryOutcome {
  /** The best solution found, if any. */
  chosen?: boolean[];
  /** No solution costs less. Infinite when there is none. */
  bound: number;
}

export type BinarySolver = (program: BinaryProgram) => Promise<BinaryOutcome>;

export interface IntegerModel extends BinaryProgram {
  packingOf(chosen: boolean[]): Packing;
}

interface Host {
  leader?: number;
  sector?: Sector;
  windows: (Window & { variable: number })[];
  guests: { item: number; variable: number }[];
}

/** The fewest new beams, from `least` to `most`; or the fewest dependants left out, with any number of beams. */
export type Goal = { least: number; most: number } | "dependants";

/** Nothing if building the model exhausts the work. */
export function integerModel(problem: PackingProblem, goal: Goal, work: WorkLimit): IntegerModel | undefined {
  const { least, most } = goal === "dependants" ? { least: 0, most: Infinity } : goal;
  const beamCost = goal === "dependants" ? 0 : 1;
  const { items, sectors, maxOverlap } = problem;
  const limited = maxOverlap < most + sectors.length;
  const totalDemand = items.reduce((sum, { demand }) => sum + demand, 0);
  const costs: number[] = [];
  const constraints: Constraint[] = [];
  const constrain = (terms: Constraint["terms"], low: number, high: number): void => {
    work.spend(terms.length);
    constraints.push({ terms, least: low, most: high });
  };
  const each = (choices: { variable: number }[], coefficient: number): Constraint["terms"] =>
    choices.map(({ variable }) => [variable, coefficient]);
  const placements = items.map((): { variable: number }[] => []);

  function host(options: Window[], eligible: number[], leader?: number, sector?: Sector): Host {
    const windows = options.map((window) => ({ ...window, variable: costs.push(sector ? 0 : beamCost) - 1 }));
    const guests: Host["guests"] = [];
    for (const item of eligible) {
      const { azimuth } = items[item];
      const over = windows.filter(({ arc }) => azimuth === undefined || holds(arc, azimuth));
      if (over.length === 0 || work.exhausted) continue;
      const guest = { item, variable: costs.push(0) - 1 };
      guests.push(guest);
      placements[item].push(guest);
      constrain([[guest.variable, 1], ...each(over, -1)], -Infinity, 0);
    }
    if (leader === undefined) constrain(each(windows, 1), 0, 1);
    else placements[leader].push(...windows);

    const taken = leader === undefined ? 0 : items[leader].demand;
    const loads: Constraint["terms"] = guests.map(({ item, variable }) => [variable, items[item].demand]);
    for (const { capacity, variable } of windows) {
      loads.push([variable, taken - Math.min(capacity, totalDemand)]);
    }
    // Scaled, since the solver's tolerances are absolute and demands may be in any unit.
    const scale = loads.reduce((largest, [, load]) => Math.max(largest, Math.abs(load)), 0);
    if (scale > 0)
      constrain(
        loads.map(([variable, load]) => [variable, load / scale]),
        -Infinity,
        0,
      );
    return { leader, sector, windows, guests };
  }

  const free = [...items.keys()].filter((item) => !isDependant(items[item]));
  const standing = sectors.map((sector) =>
    host(sectorWindows(problem, sector, limited), [...sector.covers], undefined, sector),
  );
  const leading = free.map((leader, rank) =>
    host(windowsOf(problem, leader, work, limited), free.slice(rank + 1), leader),
  );
  const hosts = [...standing, ...leading];
  placements.forEach((choices, item) => {
    if (goal === "dependants" && isDependant(items[item])) choices.push({ variable: costs.push(1) - 1 });
    constrain(each(choices, 1), 1, 1);
  });
  constrain(
    each(
      leading.flatMap(({ windows }) => windows),
      1,
    ),
    least,
    most,
  );
  if (limited && !work.exhausted) {
    const windows = hosts.flatMap((one) => one.windows);
    for (const direction of directionsOf(items)) {
      constrain(
        each(
          windows.filter(({ arc }) => holds(arc, direction)),
          1,
        ),
        0,
        maxOverlap,
      );
    }
  }
  if (work.exhausted) return undefined;

  const packingOf = (chosen: boolean[]): Packing =>
    hosts.flatMap(({ leader, sector, windows, guests }) => {
      const window = windows.find(({ variable }) => chosen[variable]);
      if (!window && !sector) return [];
      const members = guests.filter(({ variable }) => chosen[variable]).map(({ item }) => item);
      return [
        binOf(problem, leader === undefined ? members : [leader, ...members], window?.arc?.[0], sector),
      ];
    });
  return { costs, constraints, packingOf };
}

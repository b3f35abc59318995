/**
 * One mast with hard edges as an integer programme, with capacities and a limit on arcs. A new beam is named by its
 * *leader*, the farthest of its clients, so no two solutions differ only in how their beams are numbered. One binary
 * chooses each beam's model and arc, and one puts each client on it.
 */
import { type Arc, arcWith, firstTurn, holds, isBefore, turn } from "../core/angles.ts";
import { linksServed } from "../core/link-set.ts";
import { type Aim, type Group, installedOn, type Mast, toleranceOf } from "../core/problem.ts";
import type { WorkLimit } from "../core/work-limit.ts";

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

export interface IntegerProgramme extends BinaryProgram {
  groupsOf(chosen: boolean[]): Group[];
}

/** One way to aim a beam. Without an arc it serves only clients on the mast. */
interface Window {
  arc: Arc | undefined;
  model: number;
}

interface Host {
  leader?: number;
  aim?: Aim;
  windows: (Window & { variable: number })[];
  guests: { link: number; variable: number }[];
}

/** The fewest new beams, from `least` to `most`, for some of the mast's links. Nothing if building it exhausts the work. */
export function integerProgramme(
  mast: Mast,
  links: number[],
  { least, most }: { least: number; most: number },
  work: WorkLimit,
): IntegerProgramme | undefined {
  const { bearings, distances, models, limits } = mast;
  const installed = installedOn(mast);
  const isLimited = limits.arcs < most + installed.length;
  const costs: number[] = [];
  const constraints: Constraint[] = [];
  const constrain = (terms: Constraint["terms"], low: number, high: number): void => {
    work.spend(terms.length);
    constraints.push({ terms, least: low, most: high });
  };
  const each = (choices: { variable: number }[], coefficient: number): Constraint["terms"] =>
    choices.map(({ variable }) => [variable, coefficient]);
  const seats = new Map(links.map((link): [number, { variable: number }[]] => [link, []]));
  const { loads } = models[0];
  const totalLoad = links.reduce((sum, link) => sum + loads[link], 0);

  function host(options: Window[], eligible: number[], leader?: number, aim?: Aim): Host {
    const windows = options.map((window) => ({ ...window, variable: costs.push(aim ? 0 : 1) - 1 }));
    const guests: Host["guests"] = [];
    for (const link of eligible) {
      const over = windows.filter(({ arc }) => Number.isNaN(bearings[link]) || holds(arc, bearings[link]));
      if (over.length === 0 || work.exhausted) continue;
      const guest = { link, variable: costs.push(0) - 1 };
      guests.push(guest);
      seats.get(link)?.push(guest);
      constrain([[guest.variable, 1], ...each(over, -1)], -Infinity, 0);
    }
    if (leader === undefined) constrain(each(windows, 1), 0, 1);
    else seats.get(leader)?.push(...windows);

    const taken = leader === undefined ? 0 : loads[leader];
    const terms: Constraint["terms"] = guests.map(({ link, variable }) => [variable, loads[link]]);
    for (const { model, variable } of windows)
      terms.push([variable, taken - Math.min(models[model].capacity, totalLoad)]);
    // Scaled, since the solver's tolerances are absolute and loads may be in any unit.
    const scale = terms.reduce((largest, [, load]) => Math.max(largest, Math.abs(load)), 0);
    if (scale > 0)
      constrain(
        terms.map(([variable, load]) => [variable, load / scale]),
        -Infinity,
        0,
      );
    return { leader, aim, windows, guests };
  }

  const free = links
    .filter((link) => toleranceOf(mast, link) >= 0)
    .sort((a, b) => distances[b] - distances[a]);
  const standing = installed.map((aim) => {
    const served = linksServed(mast, aim).filter((link) => seats.has(link));
    return host(installedWindows(mast, aim, served, isLimited), served, undefined, aim);
  });
  const leading = free.map((leader, rank) =>
    host(windowsOf(mast, free.slice(rank), isLimited, work), free.slice(rank + 1), leader),
  );
  const hosts = [...standing, ...leading];
  for (const choices of seats.values()) constrain(each(choices, 1), 1, 1);
  const windowsIn = (some: Host[]): Host["windows"] => some.flatMap(({ windows }) => windows);
  constrain(each(windowsIn(leading), 1), least, most);
  for (const direction of isLimited && !work.exhausted ? directionsOf(mast, links) : []) {
    const over = windowsIn(hosts).filter(({ arc }) => holds(arc, direction));
    constrain(each(over, 1), 0, limits.arcs);
  }
  if (work.exhausted) return undefined;

  const groupsOf = (chosen: boolean[]): Group[] =>
    hosts.flatMap(({ leader, aim, windows, guests }) => {
      const window = windows.find(({ variable }) => chosen[variable]);
      const members = guests.filter(({ variable }) => chosen[variable]).map(({ link }) => link);
      if (leader !== undefined) members.push(leader);
      const origin = window?.arc?.[0] ?? 0;
      const arc = members.reduce(
        (grown: Arc | undefined, link) => arcWith(grown, bearings[link], origin),
        undefined,
      );
      return window ? [{ mast: 0, clients: members.map((link) => mast.clients[link]), arc, aim }] : [];
    });
  return { costs, constraints, groupsOf };
}

/**
 * The ways to aim a new beam over the first of these links and some of the others. Those inside another of the same model
 * are left out, unless `all` asks for them: only an overlap limit makes them worth having.
 */
function windowsOf(mast: Mast, links: number[], all: boolean, work: WorkLimit): Window[] {
  const [leader] = links;
  const bearing = mast.bearings[leader];
  return mast.offered.flatMap((model): Window[] => {
    const width = mast.models[model].before[leader] + mast.models[model].after[leader];
    work.spend(links.length);
    if (width < 0 || work.exhausted) return [];
    if (Number.isNaN(bearing)) return [{ arc: undefined, model }];
    const near = directionsOf(mast, links).filter(
      (other) => Math.min(turn(bearing, other), turn(other, bearing)) <= width,
    );
    const windows: Window[] = [];
    for (let first = 0, last = 0, earlierEnd = -1; first < near.length; first++) {
      const fits = (index: number): boolean => turn(near[first], near[index % near.length]) <= width;
      for (last = Math.max(last, first); last + 1 < first + near.length && fits(last + 1); ) last++;
      for (let end = all ? first : Math.max(last, earlierEnd + 1); end <= last; end++) {
        const arc: Arc = [near[first], near[end % near.length]];
        if (holds(arc, bearing)) windows.push({ arc, model });
      }
      work.spend(all ? last - first : 1);
      if (!all && last + 1 === first + near.length) return windows.slice(-1);
      earlierEnd = last;
    }
    return windows;
  });
}

/** The same for an installed antenna, which has one aim but many arcs. */
function installedWindows(
  mast: Mast,
  { azimuth, width, model }: Aim,
  links: number[],
  all: boolean,
): Window[] {
  const behind = firstTurn(azimuth + 180);
  const directions = directionsOf(mast, links).sort((a, b) => (isBefore(behind, a, b) ? -1 : 1));
  const arcs = all
    ? directions.flatMap((start, first) =>
        directions.slice(width < 360 ? first : 0).map((end): Arc => [start, end]),
      )
    : directions.slice(0, 1).map((start): Arc => [start, directions[directions.length - 1]]);
  return [undefined, ...arcs].map((arc) => ({ arc, model }));
}

/** The distinct bearings, rising. */
function directionsOf({ bearings }: Mast, links: number[]): number[] {
  return [...new Set(links.map((link) => bearings[link]))]
    .filter((each) => !Number.isNaN(each))
    .sort((a, b) => a - b);
}

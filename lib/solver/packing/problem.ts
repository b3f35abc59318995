/**
 * Covering with capacities, on a circle of 360°. Items are numbered from the farthest to the nearest, so the
 * lowest-numbered item of a beam, its *leader*, decides which shapes the beam may take.
 */
export interface PackingProblem {
  items: Item[];
  /** Beams that are there in any case, and cost nothing. */
  sectors: Sector[];
  /** Most arcs over one direction. */
  maxOverlap: number;
}

export interface Item {
  /** The caller's own number for it. */
  id: number;
  /** Absent on the mast, where every beam passes. */
  azimuth: number | undefined;
  demand: number;
  /** The new beams that reach this far and can carry it. Empty when only a sector can serve it. */
  shapes: Shape[];
  /** None of them is wider than this. So items can share their shapes, where each would else need its own. */
  tolerance: number;
}

export interface Shape {
  width: number;
  capacity: number;
}

export interface Sector {
  /** Opposite its axis: its arc never runs through here. Absent when it covers every direction. */
  behind: number | undefined;
  capacity: number;
  /** The items that it can serve. */
  covers: Set<number>;
  /** Those of them that it should start out with, the most pressing first. */
  seeds: number[];
}

/** Clockwise from one item's azimuth to another's. */
export type Arc = readonly [start: number, end: number];

/** One beam's items. Immutable, so that a plan is saved by copying its list of bins. */
export interface Bin {
  readonly items: readonly number[];
  readonly load: number;
  /** Infinite while it is empty. */
  readonly leader: number;
  readonly arc: Arc | undefined;
  readonly sector: Sector | undefined;
}

/** Each sector's bin, in the order of the sectors, and then the new beams. */
export type Packing = Bin[];

export function turn(from: number, to: number): number {
  return to >= from ? to - from : to - from + 360;
}

export function spanOf(arc: Arc | undefined): number {
  return arc ? turn(arc[0], arc[1]) : 0;
}

export function holds(arc: Arc | undefined, azimuth: number): boolean {
  if (!arc) return false;
  return arc[0] <= arc[1] ? arc[0] <= azimuth && azimuth <= arc[1] : arc[0] <= azimuth || azimuth <= arc[1];
}

/** Whether only a sector can serve it. */
export function isDependant({ shapes }: Item): boolean {
  return shapes.length === 0;
}

export function widestOf(item: Item): number {
  return item.shapes.reduce((widest, shape) => Math.max(widest, widthOf(shape, item)), 0);
}

export function widthOf({ width }: Shape, { tolerance }: Item): number {
  return Math.min(width, tolerance);
}

/** The most that a new beam with this leader and span can carry; -1 when there is no such beam. */
export function capacityAt({ shapes, tolerance }: Item, span: number): number {
  if (span > tolerance) return -1;
  let most = -1;
  for (const { width, capacity } of shapes) if (width >= span && capacity > most) most = capacity;
  return most;
}

/** A bin of these items, whose arc starts at the first of them clockwise from `origin`. */
export function binOf(problem: PackingProblem, items: readonly number[], origin = 0, sector?: Sector): Bin {
  const from = sector?.behind ?? origin;
  let load = 0;
  let leader = Infinity;
  let arc: [number, number] | undefined;
  for (const item of items) {
    const { azimuth, demand } = problem.items[item];
    load += demand;
    if (item < leader) leader = item;
    if (azimuth === undefined) continue;
    arc ??= [azimuth, azimuth];
    if (isBefore(from, azimuth, arc[0])) arc[0] = azimuth;
    if (isBefore(from, arc[1], azimuth)) arc[1] = azimuth;
  }
  return { items, load, leader, arc, sector };
}

/** Whether `a` comes before `b` clockwise from `origin`. By comparisons alone, which rounding cannot upset. */
export function isBefore(origin: number, a: number, b: number): boolean {
  return a >= origin === b >= origin ? a < b : a >= origin;
}

/** The bin's arc, grown as little as it must to take in a direction. */
export function arcWith({ arc, sector }: Bin, azimuth: number | undefined): Arc | undefined {
  if (azimuth === undefined || holds(arc, azimuth)) return arc;
  if (!arc) return [azimuth, azimuth];
  const behind = sector?.behind;
  const before =
    behind !== undefined ? isBefore(behind, azimuth, arc[0]) : turn(azimuth, arc[0]) < turn(arc[1], azimuth);
  return before ? [azimuth, arc[1]] : [arc[0], azimuth];
}

/** What the bin could carry with this item in it; -1 when the item is out of its reach. */
export function capacityWith({ items }: PackingProblem, bin: Bin, item: number): number {
  if (bin.sector) return bin.sector.covers.has(item) ? bin.sector.capacity : -1;
  if (isDependant(items[item])) return -1;
  return capacityAt(items[Math.min(item, bin.leader)], spanOf(arcWith(bin, items[item].azimuth)));
}

export function isSound(
  { items }: PackingProblem,
  { sector, load, leader, arc, items: members }: Bin,
): boolean {
  if (sector) return load <= sector.capacity && members.every((item) => sector.covers.has(item));
  return members.length === 0 || load <= capacityAt(items[leader], spanOf(arc));
}

/** The bin with one item more, and perhaps one fewer. */
export function binWith(problem: PackingProblem, bin: Bin, item: number, leaving?: number): Bin {
  const items = bin.items.filter((member) => member !== leaving).concat(item);
  return binOf(problem, items, arcWith(bin, problem.items[item].azimuth)?.[0], bin.sector);
}

/** The starts of arcs that have more arcs over them than the limit allows. */
export function crowdedDirections(arcs: (Arc | undefined)[], maxOverlap: number): number[] {
  if (arcs.length <= maxOverlap) return [];
  const present = arcs.filter((arc) => arc !== undefined);
  const edges = present.flatMap(([start, end]) => [
    { azimuth: start, step: 1 },
    { azimuth: end, step: -1 },
  ]);
  edges.sort((a, b) => a.azimuth - b.azimuth || b.step - a.step);
  let over = present.filter(([start, end]) => end < start).length;
  const crowded = new Set<number>();
  for (const { azimuth, step } of edges) {
    over += step;
    if (step > 0 && over > maxOverlap) crowded.add(azimuth);
  }
  return [...crowded];
}

/** Whether the packing, which kept the overlap limit, still does with `bin` in place of the one at `index`. */
export function keepsLimit(
  { maxOverlap }: PackingProblem,
  packing: Packing,
  index: number,
  { arc }: Bin,
): boolean {
  if (!arc || packing.length < maxOverlap) return true;
  const met = packing.filter(
    (other, place) => place !== index && other.arc && (holds(arc, other.arc[0]) || holds(other.arc, arc[0])),
  );
  return crowdedDirections([arc, ...met.map((other) => other.arc)], maxOverlap).length === 0;
}

/** Whether the bins keep every limit, though they may lack items. */
export function isValid(problem: PackingProblem, packing: Packing): boolean {
  return packing.every((bin) => isSound(problem, bin)) && !isCrowded(problem, packing);
}

/** Whether sound bins hold every item and keep the overlap limit. */
export function isWhole(problem: PackingProblem, packing: Packing): boolean {
  return placedIn(packing) === problem.items.length && !isCrowded(problem, packing);
}

function isCrowded({ maxOverlap }: PackingProblem, packing: Packing): boolean {
  return (
    crowdedDirections(
      packing.map(({ arc }) => arc),
      maxOverlap,
    ).length > 0
  );
}

export function placedIn(packing: Packing): number {
  return packing.reduce((sum, bin) => sum + bin.items.length, 0);
}

export function unplacedIn({ items }: PackingProblem, packing: Packing): number[] {
  const isPlaced = new Uint8Array(items.length);
  for (const bin of packing) for (const item of bin.items) isPlaced[item] = 1;
  const unplaced: number[] = [];
  for (let item = 0; item < items.length; item++) if (!isPlaced[item]) unplaced.push(item);
  return unplaced;
}

/** The same problem with only some of its items. */
export function restricted(problem: PackingProblem, keeps: (item: number) => boolean): PackingProblem {
  const items: Item[] = [];
  const renumbered = new Int32Array(problem.items.length);
  problem.items.forEach((item, index) => {
    renumbered[index] = keeps(index) ? items.push(item) - 1 : -1;
  });
  const among = (some: number[]): number[] =>
    some.map((item) => renumbered[item]).filter((item) => item >= 0);
  const sectors = problem.sectors.map((sector) => ({
    ...sector,
    covers: new Set(among([...sector.covers])),
    seeds: among(sector.seeds),
  }));
  return { ...problem, items, sectors };
}

/** Turns the caller's ids into item numbers, leaving out those that the problem lacks. */
export function numberingOf(items: Item[]): (ids: readonly number[]) => number[] {
  const itemOf = new Int32Array(items.reduce((size, { id }) => Math.max(size, id + 1), 0)).fill(-1);
  items.forEach(({ id }, item) => {
    itemOf[id] = item;
  });
  return (ids) => ids.map((id) => itemOf[id] ?? -1).filter((item) => item >= 0);
}

/** A packing of one problem as one of another, which has the same sectors and more or fewer of the items. */
export function carried(packing: Packing, from: PackingProblem, to: PackingProblem): Packing {
  if (from === to) return packing;
  const numbered = numberingOf(to.items);
  return packing.map(({ items, arc }, index) =>
    binOf(to, numbered(items.map((item) => from.items[item].id)), arc?.[0], to.sectors[index]),
  );
}

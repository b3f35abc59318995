/**
 * The one problem that the solver takes. A *link* is a mast and a client that it could serve. For each antenna model, a
 * link has the interval of azimuths at which that antenna serves the client, and the load that it puts on it. Ranges,
 * margins, hills and the caller's slack all end in those intervals, which are closed.
 *
 * Costs are whole numbers, 0 or more. Where beams are counted, each costs 1 and every mast 0.
 */
import { type Arc, offset } from "./angles.ts";

export interface Clients {
  /** For each client, what a plan loses by leaving it out. */
  worths: Float64Array;
  /** 1 where a mast outside the problem could serve it too. No bound counts on it, so separate problems' bounds add up. */
  elsewhere: Uint8Array;
  /** Where it is served today: a mast, and an index into that mast's `today`. Either may be -1. */
  formerMasts: Int32Array;
  formerBeams: Int32Array;
}

export interface Problem extends Clients {
  masts: Mast[];
  /** A client's links are those from `firstOf[client]` up to `firstOf[client + 1]` in the two columns, by rising mast. */
  firstOf: Int32Array;
  linkMasts: Int32Array;
  linkNumbers: Int32Array;
}

/** Its links are numbered from 0 by rising bearing, and held by column. It has at most one to each client. */
export interface Mast {
  clients: Int32Array;
  /** In [0, 360). NaN on the mast, where every beam passes. Those links come last. */
  bearings: Float64Array;
  distances: Float64Array;
  models: Model[];
  /** The indices of the models that can be bought. The others are only those of today's beams. */
  offered: number[];
  /** Installed antennas, which stand in every plan, and then the previous plan's beams, which may. */
  today: Aim[];
  limits: Limits;
  /** Paid once if it has any beam. */
  cost: number;
  /** Whether each model serves all its links over one angle, centred on its axis. The paper's methods need that. */
  hasHardEdges: boolean;
}

export interface Model {
  cost: number;
  /** Infinite when it has none. */
  capacity: number;
  /** As built. Of a free model, the least. */
  width: number;
  /**
   * Only on a model whose width is free, as a power law's is: what its width has on each side beyond the angle that it
   * serves. Its intervals are those of the widest beam that reaches each link.
   */
  margin: number | undefined;
  /** By link: its azimuth may be this far anticlockwise, and clockwise, of the bearing. Both are -1 where it cannot serve. */
  before: Float64Array;
  after: Float64Array;
  loads: Float64Array;
  /** The greatest of its `before` and `after`. */
  widest: number;
}

/** Each is infinite where there is none. */
export interface Limits {
  /** Most beams over one direction, by their clients' arcs and by their full widths. */
  arcs: number;
  widths: number;
  /** Beams that come within `guard` degrees of each other need different channels. */
  channels: number;
  guard: number;
}

/** An antenna on a mast, and where it points. */
export interface Aim {
  mast: number;
  model: number;
  /** In [0, 360). */
  azimuth: number;
  width: number;
  /** Of a free model: the angle that it serves on each side of its axis. */
  half: number;
  /** Of a free model's beam of today, which is built for a range. Otherwise infinite. */
  range: number;
  /** Its place among its mast's beams of today, or -1. */
  today: number;
  isInstalled: boolean;
  /** One that an installed antenna must keep, or 0. */
  channel: number;
}

/** The clients who share a beam. Solutions are given to the solver, and come back, as lists of these. */
export interface Group {
  mast: number;
  clients: number[];
  /** Absent when none of them has a bearing. */
  arc?: Arc;
  /** The solver aims a group that has none: from `edge` on, where that is given. */
  aim?: Aim;
  edge?: number;
}

export interface AimedGroup extends Group {
  aim: Aim;
}

export function problemOf(clients: Clients, masts: Mast[]): Problem {
  const { worths, elsewhere, formerMasts, formerBeams } = clients;
  const firstOf = new Int32Array(worths.length + 1);
  for (const mast of masts)
    for (let link = 0; link < mast.clients.length; link++) firstOf[mast.clients[link] + 1]++;
  for (let client = 0; client < worths.length; client++) firstOf[client + 1] += firstOf[client];
  const cursors = firstOf.slice();
  const linkMasts = new Int32Array(firstOf[worths.length]);
  const linkNumbers = new Int32Array(linkMasts.length);
  for (const [index, mast] of masts.entries()) {
    for (let link = 0; link < mast.clients.length; link++) {
      const place = cursors[mast.clients[link]]++;
      linkMasts[place] = index;
      linkNumbers[place] = link;
    }
  }
  return { worths, elsewhere, formerMasts, formerBeams, masts, firstOf, linkMasts, linkNumbers };
}

/** The mast's link to a client, or -1. */
export function linkBetween(
  { firstOf, linkMasts, linkNumbers }: Problem,
  mast: number,
  client: number,
): number {
  for (let low = firstOf[client], high = firstOf[client + 1] - 1; low <= high; ) {
    const middle = (low + high) >> 1;
    if (linkMasts[middle] === mast) return linkNumbers[middle];
    if (linkMasts[middle] < mast) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

export function newAim(masts: Mast[], mast: number, model: number, azimuth: number, half: number): Aim {
  const width = widthOf(masts[mast].models[model], half);
  return { mast, model, azimuth, width, half, range: Infinity, today: -1, isInstalled: false, channel: 0 };
}

/** A free beam with a negative `half` serves only clients on the mast, and needs no margin. */
export function widthOf({ width, margin }: Model, half: number): number {
  return margin === undefined || half < 0 ? width : Math.min(360, Math.max(width, 2 * (half + margin)));
}

/** The comparisons are written so that a bearing of NaN passes them. */
export function serves(mast: Mast, aim: Aim, link: number): boolean {
  const { before, after, margin } = mast.models[aim.model];
  if (after[link] < 0) return false;
  const aside = offset(aim.azimuth, mast.bearings[link]);
  if (margin === undefined) return !(aside > after[link] || aside < -before[link]);
  const reaches = aim.today < 0 ? after[link] >= aim.half : mast.distances[link] <= aim.range;
  return reaches && !(Math.abs(aside) > aim.half);
}

/** No link further than this from the aim's azimuth is served by it. */
export function spreadOf(mast: Mast, aim: Aim): number {
  const model = mast.models[aim.model];
  return model.margin === undefined ? model.widest : Math.max(0, aim.half);
}

/** The longest interval of azimuths in which a new beam serves the link. It is negative when none does. */
export function toleranceOf({ models, offered }: Mast, link: number): number {
  let most = -1;
  for (const model of offered) most = Math.max(most, models[model].before[link] + models[model].after[link]);
  return Math.min(most, 360 * (1 + 1e-9));
}

export function installedOn(mast: Mast): Aim[] {
  return mast.today.filter(({ isInstalled }) => isInstalled);
}

/** The greatest whole number that divides every cost. It is 0 when nothing costs anything. */
export function unitOf({ masts }: Problem): number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  return masts.flatMap((mast) => [mast, ...mast.models]).reduce((unit, { cost }) => divisor(unit, cost), 0);
}

/** What a free beam counts as, where a gain is divided by its cost. */
export const NEARLY_FREE = 1e-6;

export function hasMastCosts({ masts }: Problem): boolean {
  return masts.some(({ cost }) => cost > 0);
}

/** The same problem, with its new beams counted. */
export function counted(problem: Problem): Problem {
  const masts = problem.masts.map((mast) => {
    const installed = new Set(installedOn(mast).map(({ model }) => model));
    const models = mast.models.map((model, index) => ({ ...model, cost: installed.has(index) ? 0 : 1 }));
    return { ...mast, cost: 0, models };
  });
  return { ...problem, masts };
}

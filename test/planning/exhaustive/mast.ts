/**
 * What one mast pays to serve each set of clients, by trying every way to split the set among beams. Sets of clients
 * and of directions are bit masks.
 */
import { canBeTurned, clockwise, TOUCH } from "./turning.ts";

const SLACK = 1 + 1e-9;

export const bitsOf = (set) => [...Array(32 - Math.clz32(set)).keys()].filter((bit) => (set >> bit) & 1);

export function subsetsOf(set) {
  const subsets = [0];
  for (let subset = set; subset > 0; subset = (subset - 1) & set) subsets.push(subset);
  return subsets;
}

export function memoised(compute) {
  const known = [];
  return (key) => {
    known[key] ??= compute(key);
    return known[key];
  };
}

/** Every arc that could serve a set: one for each gap between its directions. `under` are the directions that it lies over. */
function arcsOver(views) {
  const directionsOf = (some) => [
    ...new Set(some.filter((view) => view?.distance > 0).map(({ azimuth }) => azimuth)),
  ];
  const directions = directionsOf(views);
  return memoised((set) => {
    const members = bitsOf(set).map((client) => views[client]);
    const load = members.reduce((total, { demand }) => total + demand, 0);
    const far = Math.max(...members.map(({ distance }) => distance));
    const served = directionsOf(members).sort((a, b) => a - b);
    if (served.length === 0) return [{ load, far, span: 0, under: 0 }];
    return served.map((first, place) => {
      const span = clockwise(first, served.at(place - 1));
      const under = directions.reduce(
        (all, at, bit) => (clockwise(first, at) <= span ? all | (1 << bit) : all),
        0,
      );
      return { load, far, first, span, under };
    });
  });
}

/** The new beams that serve an arc. Of a power law only the narrowest counts, as any wider one holds it. */
function newBeamsFor({ load, far, first, span, under }, rules, priceOf) {
  const { antenna, capacity = Infinity, margin = 0 } = rules;
  const needed = first === undefined ? 0 : Math.min(360, span + 2 * margin);
  const lawModel = () => {
    const { exponent = 2, minWidth = 0, maxWidth = 360 } = antenna;
    const width = Math.max(needed, minWidth);
    return width > maxWidth * SLACK
      ? []
      : [{ width, range: antenna.range * (antenna.width / width) ** (1 / exponent) }];
  };
  return (antenna.catalog ?? lawModel())
    .filter((model) => needed <= model.width * SLACK && far <= model.range * SLACK)
    .filter((model) => load <= (model.capacity ?? capacity) * SLACK)
    .map((model) => {
      const { width } = model;
      const isFree = first === undefined || width === 360;
      const [start, play] = isFree
        ? [0, width < 360 ? 360 : 0]
        : [first + span + margin - width, width - needed];
      return { price: priceOf(model), under, beam: { start, play, width } };
    });
}

/** An installed antenna serves up to its edges. */
function installedServes(antenna, { load, far, first, span }, rules) {
  const { azimuth, width, range, model } = antenna;
  const listed = rules.antenna.catalog?.find(({ name }) => name === model);
  const inside = clockwise(azimuth - width / 2 - TOUCH, first);
  return (
    far <= range * SLACK &&
    load <= (antenna.capacity ?? listed?.capacity ?? rules.capacity ?? Infinity) * SLACK &&
    (first === undefined || width === 360 || inside + span <= width + 2 * TOUCH)
  );
}

export function standing({ azimuth, width, channel }) {
  return { start: azimuth - width / 2, play: 0, width, channel };
}

/** `depths[k]` are the directions under more than k arcs. Nothing, if one more arc would pass the limit. */
function deepened(depths, under) {
  if (depths.at(-1) & under) return undefined;
  return depths.map((deep, depth) => deep | (depth === 0 ? under : depths[depth - 1] & under));
}

/**
 * `views` has each client's azimuth, distance and demand, or nothing for one that may not use this mast. `rules` are the
 * mast's settings, and its `installed` antennas. `least(set)` is Infinity where the limits allow no plan.
 */
export function mastOracle(views, rules, priceOf) {
  const { installed = [], maxOverlap = 0, overlapOf, channels } = rules;
  const arcsOf = arcsOver(views);
  const mustTurn = overlapOf === "widths" || channels !== undefined;
  const turnings = new Map();

  // The installed antennas take their turns first. The last turn is that of the new beams, and repeats.
  const NEW = installed.length;
  const ways = [
    ...installed.map((antenna) => (set) => {
      if (set === 0) return [{ price: 0, under: 0 }];
      const arcs = arcsOf(set).filter((arc) => installedServes(antenna, arc, rules));
      return arcs.map(({ under }) => ({ price: 0, under }));
    }),
    (set) => arcsOf(set).flatMap((arc) => newBeamsFor(arc, rules, priceOf)),
  ].map(memoised);

  /** Each next step, cheapest first by its own price and the least for the rest. That is a bound, as the two may clash. */
  const steps = ways.map((waysFor, turn) =>
    memoised((left) => {
      // New beams come in no order, so the next may as well take the first client that is left.
      const parts = subsetsOf(left).filter((part) => turn < NEW || part & left & -left);
      const next = Math.min(turn + 1, NEW);
      return parts
        .flatMap((part) =>
          waysFor(part).map((way) => ({
            way,
            next,
            rest: left ^ part,
            bound: way.price + least[next](left ^ part),
          })),
        )
        .filter(({ bound }) => bound < Infinity)
        .sort((a, b) => a.bound - b.bound);
    }),
  );

  /** By branch and bound, with the installed antennas before this turn idle. */
  const least = ways.map((_, firstTurn) =>
    memoised((set) => {
      if (set === 0) return 0;
      // Serving one client more never costs less.
      const floor = Math.max(...bitsOf(set).map((client) => least[firstTurn](set ^ (1 << client))));
      let best = Infinity;
      function extend(turn, left, spent, depths, beams) {
        if (left === 0) best = spent;
        for (const { way, next, rest, bound } of left === 0 ? [] : steps[turn](left)) {
          if (best <= floor || spent + bound >= best) return;
          const deeper = deepened(depths, way.under);
          const more = way.beam && mustTurn ? [...beams, way.beam] : beams;
          if (deeper && (more === beams || canBeTurned(more, rules, turnings)))
            extend(next, rest, spent + way.price, deeper, more);
        }
      }
      if (floor < Infinity) extend(firstTurn, set, 0, Array(maxOverlap).fill(0), installed.map(standing));
      return best;
    }),
  );

  const reachedIn = (turns) =>
    views.reduce(
      (set, view, client) =>
        view && turns.some((waysFor) => waysFor(1 << client).length > 0) ? set | (1 << client) : set,
      0,
    );
  const reachable = reachedIn(ways);
  return {
    /** The clients that some beam could serve if it were alone, and those that a new one could. */
    reachable,
    reachableAnew: reachedIn([ways[NEW]]),
    least: (set) => (set & ~reachable ? Infinity : least[0](set)),
  };
}

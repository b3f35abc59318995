/**
 * The oracle for margins and width limits: every set of beams whose edges lie on a grid of 15°, judged from the
 * definitions. Where azimuths, widths and margins are all on that grid, some least plan is too.
 */
const STEP = 15;
const CELLS = 360 / STEP;
const clockwise = (from, to) => (((to - from) % 360) + 360) % 360;
const steps = (count) => Array.from({ length: count }, (_, step) => step * STEP);

function modelsOf({ catalog, width, range, minWidth }) {
  const widths = steps(CELLS + 1).filter((each) => each >= minWidth);
  return catalog ?? widths.map((each) => ({ width: each, range: range * Math.sqrt(width / each) + 1e-6 }));
}

function covers({ start, width, range }, { azimuth, distance }, margin) {
  const inside = clockwise(start, azimuth);
  return (
    distance === 0 || (distance <= range && (width === 360 || (inside >= margin && inside <= width - margin)))
  );
}

export function isReachable(antenna, client, margin) {
  return modelsOf(antenna).some((model) =>
    covers({ ...model, start: client.azimuth - margin }, client, margin),
  );
}

/** The fewest beams, installed ones included, for all clients that any beam covers; Infinity when there is no plan. */
export function leastOnGrid({ antenna, sites: [{ clients, installed }] }, settings) {
  const { margin = 0, capacity = Infinity, maxOverlap = Infinity, overlapOf } = settings;
  // Without a capacity, widths that keep the limit leave a way for the arcs to keep it too.
  const countsArcs = maxOverlap < Infinity && (overlapOf !== "widths" || capacity < Infinity);
  const setOf = (isIn) =>
    clients.reduce((set, client, index) => (isIn(client) ? set | (1 << index) : set), 0);
  const withCover = (beam, inset) => ({ ...beam, set: setOf((client) => covers(beam, client, inset)) });
  const standing = installed.map((beam) => withCover({ ...beam, start: beam.azimuth - beam.width / 2 }, 0));
  const possible = modelsOf(antenna).flatMap((model) =>
    steps(CELLS).map((start) => withCover({ ...model, start }, margin)),
  );

  /** The depths under the widths, and then under the arcs, with this beam too; nothing if they break the limit. */
  function deepened(depths, { start, width }, set) {
    const offsets = clients.flatMap(({ azimuth, distance }, index) =>
      set & (1 << index) && distance > 0 ? clockwise(start, azimuth) : [],
    );
    const deeper = depths.map((depth, cell) => {
      const offset = clockwise(start, cell * STEP);
      if (cell < CELLS) return depth + Number(overlapOf === "widths" && offset < width);
      return depth + Number(countsArcs && offset >= Math.min(...offsets) && offset <= Math.max(...offsets));
    });
    return deeper.every((depth) => depth <= maxOverlap) ? deeper : undefined;
  }
  function subsetsOf(set) {
    if (capacity === Infinity && !countsArcs) return [set];
    const subsets = [0];
    for (let subset = set; subset > 0; subset = (subset - 1) & set) subsets.push(subset);
    return subsets.filter((subset) => clients.filter((_, index) => subset & (1 << index)).length <= capacity);
  }

  const failed = new Set();
  function isEnough(left, turn, spare, depths) {
    const isNew = turn === standing.length;
    if (isNew && (left === 0 || spare === 0)) return left === 0;
    const key = `${left} ${turn} ${spare} ${depths.join("")}`;
    if (failed.has(key)) return false;
    failed.add(key);
    const first = isNew ? left & -left : 0;
    return (isNew ? possible.filter(({ set }) => set & first) : [standing[turn]]).some((beam) =>
      subsetsOf(beam.set & left).some((set) => {
        const deeper = (set & first) === first && deepened(depths, beam, set);
        return deeper && isEnough(left & ~set, isNew ? turn : turn + 1, spare - Number(isNew), deeper);
      }),
    );
  }
  const everyone = [...standing, ...possible].reduce((all, { set }) => all | set, 0);
  for (let spare = 0; spare <= clients.length; spare++) {
    if (isEnough(everyone, 0, spare, new Array(2 * CELLS).fill(0))) return installed.length + spare;
  }
  return Infinity;
}

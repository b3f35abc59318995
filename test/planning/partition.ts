/**
 * The oracle: every way to split a site's clients among beams, judged from the definitions. It imports nothing.
 * Sets of clients and of directions are bit masks.
 */

const clockwise = (from, to) => (((to - from) % 360) + 360) % 360;
const SLACK = 1e-9;

/** The fewest beams that serve every client, installed ones included; Infinity when there is no plan. */
export function leastByPartition(instance, settings) {
  return oracleFor(instance, settings).least(2 ** instance.sites[0].clients.length - 1);
}

/** Takes up to 12 clients, 3 installed beams and an overlap limit of 3. */
export function oracleFor(
  { antenna, sites: [{ clients, installed }] },
  { capacity = Infinity, maxOverlap = Infinity },
) {
  const directions = [
    ...new Set(clients.filter(({ distance }) => distance > 0).map(({ azimuth }) => azimuth)),
  ];
  directions.sort((a, b) => a - b);
  const sets = [{ load: 0, far: 0, facing: 0 }];
  for (const { azimuth, distance, demand = 1 } of clients) {
    const bit = distance > 0 ? 1 << directions.indexOf(azimuth) : 0;
    for (const { load, far, facing } of sets.slice()) {
      sets.push({ load: load + demand, far: Math.max(far, distance), facing: facing | bit });
    }
  }

  /** An arc leaves out one gap between the directions that it serves. It lies over all that are not in that gap. */
  const arcsOver = memoised((facing) => {
    const served = [...directions.keys()].filter((direction) => facing & (1 << direction));
    if (served.length === 0) return [{ span: 0, under: 0 }];
    return served.map((first, place) => {
      const last = served.at(place - 1);
      const between = (low, high) => (2 << high) - (1 << low);
      const under =
        first <= last ? between(first, last) : between(first, directions.length - 1) | between(0, last);
      return { start: directions[first], span: clockwise(directions[first], directions[last]), under };
    });
  });

  function newBeamFits({ load, far }, { span }) {
    if (antenna.catalog) {
      return antenna.catalog.some(
        (model) =>
          far <= model.range && span <= model.width + SLACK && load <= (model.capacity ?? capacity) + SLACK,
      );
    }
    const { width, range, exponent = 2, minWidth = 0, maxWidth = 360 } = antenna;
    const widest = Math.min(maxWidth, width * (range / far) ** exponent);
    return Math.max(span, minWidth) <= widest + SLACK && load <= capacity + SLACK;
  }
  const installedFits = (beam) => {
    const most =
      beam.capacity ?? antenna.catalog?.find(({ name }) => name === beam.model)?.capacity ?? capacity;
    return ({ load, far }, { start, span }) =>
      far <= beam.range &&
      load <= most + SLACK &&
      (start === undefined ||
        beam.width === 360 ||
        clockwise(beam.azimuth - beam.width / 2, start) + span <= beam.width + SLACK);
  };

  // The installed beams take their turns first. The last turn is that of the new beams, and repeats.
  const NEW = installed.length;
  const ways = [...installed.map(installedFits), newBeamFits].map((fits) =>
    memoised((set) => arcsOver(sets[set].facing).filter((arc) => fits(sets[set], arc))),
  );
  /** New beams are alike, so the next one may as well take the first client that is left. */
  const mayTake = (turn, set, left) => (turn < NEW || set & left & -left) && ways[turn](set).length > 0;

  /** The fewest new beams for those left from this turn on, with no overlap limit. */
  const unlimited = ways.map((_, turn) =>
    memoised((left) => {
      if (left === 0) return 0;
      let best = turn < NEW ? unlimited[turn + 1](left) : Infinity;
      for (let set = left; set > 0; set = (set - 1) & left) {
        if (!mayTake(turn, set, left)) continue;
        best = Math.min(best, turn < NEW ? unlimited[turn + 1](left ^ set) : 1 + unlimited[NEW](left ^ set));
      }
      return best;
    }),
  );

  const tooFew = new Map();
  /** Whether `beams` new ones will do. `once`, `twice` and `thrice` are the directions under that many arcs so far. */
  function suffice(beams, left, turn, once, twice, thrice) {
    if (left === 0) return true;
    if (unlimited[turn](left) > beams) return false;
    const key = (((thrice * 4096 + twice) * 4096 + once) * 4096 + left) * 4 + turn;
    if (tooFew.get(key) >= beams) return false;
    const full = [once, twice, thrice][maxOverlap - 1];
    const [rest, next] = turn < NEW ? [beams, turn + 1] : [beams - 1, NEW];
    for (let set = left; set > 0; set = (set - 1) & left) {
      if (!mayTake(turn, set, left)) continue;
      for (const { under } of ways[turn](set)) {
        if (under & full) continue;
        if (suffice(rest, left ^ set, next, once | under, twice | (once & under), thrice | (twice & under)))
          return true;
      }
    }
    if (turn < NEW && suffice(beams, left, next, once, twice, thrice)) return true;
    tooFew.set(key, beams);
    return false;
  }

  /** The fewest new beams for a set, from this turn on. */
  function leastNew(set, turn) {
    if (maxOverlap === Infinity) return unlimited[turn](set);
    for (let beams = unlimited[turn](set); beams <= clients.length; beams++) {
      if (suffice(beams, set, turn, 0, 0, 0)) return beams;
    }
    return Infinity;
  }
  const servedAlone = (turns) =>
    clients.reduce(
      (set, _, client) => (turns.some((waysFor) => waysFor(1 << client).length) ? set | (1 << client) : set),
      0,
    );

  return {
    /** The clients that some beam could serve, and those that a new one could. */
    reachable: servedAlone(ways),
    reachableAnew: servedAlone([ways[NEW]]),
    least: (set) => installed.length + leastNew(set, 0),
    leastOnBareMast: (set) => leastNew(set, NEW),
  };
}

function memoised(compute) {
  const known = [];
  return (key) => {
    known[key] ??= compute(key);
    return known[key];
  };
}

/**
 * Whether the beams of one mast can be turned so that their widths keep the overlap limit, and channels can be found
 * for them. It is exact for any angles, and needs no grid.
 *
 * A beam is `{ start, play, width, channel? }`. Its anticlockwise edge may stand anywhere from `start` to
 * `start + play`. Only an installed one comes with a channel.
 */

/** Degrees that are put down to rounding. */
export const TOUCH = 1e-7;

export const clockwise = (from, to) => (((to - from) % 360) + 360) % 360;

/** Edges that only touch do not overlap. */
function comeWithin(gap, a, b) {
  const offset = clockwise(a.start, b.start);
  return offset < a.width + gap - TOUCH || 360 - offset < b.width + gap - TOUCH;
}

/** The most beams lie over a direction just inside some beam's anticlockwise edge. */
function keepsWidths(beams, { overlapOf, maxOverlap }) {
  const over = (direction) => beams.filter(({ start, width }) => clockwise(start, direction) < width).length;
  return overlapOf !== "widths" || beams.every(({ start }) => over(start + TOUCH) <= maxOverlap);
}

/** Installed antennas that come with their channels may clash with each other. */
function hasChannels(beams, { channels, guard = 0 }) {
  if (channels === undefined) return true;
  const canTune = (tuned, [beam, ...rest]) => {
    if (!beam) return true;
    for (let channel = 1; channel <= channels; channel++) {
      const isTaken = tuned.some((other) => other.channel === channel && comeWithin(guard, beam, other));
      if (!isTaken && canTune([...tuned, { ...beam, channel }], rest)) return true;
    }
    return false;
  };
  return canTune(
    beams.filter(({ channel }) => channel),
    beams.filter(({ channel }) => !channel),
  );
}

/** As they stand, with each edge at its `start`. */
export function keepLimits(beams, rules) {
  return keepsWidths(beams, rules) && hasChannels(beams, rules);
}

/**
 * Beams only ever turn clockwise. While some of them break a limit together, every solution has two of those apart
 * that are now too close, so one of the two must turn at least until it clears the other. Trying each such turn
 * therefore passes no solution by.
 */
export function canBeTurned(beams, rules, known = new Map()) {
  const key = beams
    .map(({ start, play, width, channel }) =>
      [Math.round(start / TOUCH), Math.round(play / TOUCH), width, channel].join(),
    )
    .sort()
    .join(" ");
  if (!known.has(key)) known.set(key, keepLimits(beams, rules) || someTurnHelps(beams, rules, known));
  return known.get(key);
}

function someTurnHelps(beams, rules, known) {
  const [keeps, gap] = keepsWidths(beams, rules) ? [hasChannels, rules.guard ?? 0] : [keepsWidths, 0];
  const clash = beams.reduce((some, beam) => {
    const fewer = some.filter((other) => other !== beam);
    return keeps(fewer, rules) ? some : fewer;
  }, beams);
  // What a few cannot do by themselves, they cannot do among the others.
  if (clash.length < beams.length && !canBeTurned(clash, rules, known)) return false;
  const helpsToClear = (beam, other) => {
    if (beam === other || !comeWithin(gap, beam, other)) return false;
    const turn = clockwise(beam.start, other.start + other.width + gap);
    if (turn < TOUCH || turn > beam.play + TOUCH) return false;
    const turned = { ...beam, start: beam.start + turn, play: beam.play - turn };
    return canBeTurned(beams.with(beams.indexOf(beam), turned), rules, known);
  };
  return clash.some((beam) => clash.some((other) => helpsToClear(beam, other)));
}

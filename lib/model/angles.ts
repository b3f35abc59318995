/** In a degree. */
export const RADIANS = Math.PI / 180;

/** The same direction in [0, period). */
export function wrap(angle: number, period = 360): number {
  if (angle >= 0 && angle < period) return angle + 0;
  const wrapped = ((angle % period) + period) % period;
  return wrapped < period ? wrapped : 0;
}

/** Degrees from one azimuth clockwise to another, from 0 up to a full turn. */
export function clockwise(from: number, to: number): number {
  const turn = wrap(to) - wrap(from);
  return turn < 0 ? turn + 360 : turn;
}

/** The smaller angle between two azimuths, in [0, 180]. */
export function separation(a: number, b: number): number {
  const turn = wrap(Math.abs(a - b));
  return turn > 180 ? 360 - turn : turn;
}

/** The same longitude, within half a turn of `near`. */
export function wrapLongitude(lon: number, near = 0): number {
  return lon - 360 * Math.round((lon - near) / 360);
}

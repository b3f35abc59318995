/** Directions in degrees, clockwise from north. */

/** Clockwise from one client's bearing to another's. */
export type Arc = readonly [start: number, end: number];

/** The same direction in [0, 360). */
export function firstTurn(angle: number): number {
  const turned = angle - 360 * Math.floor(angle / 360);
  return turned < 360 ? turned : 0;
}

/** Clockwise from one direction of the first turn to another. */
export function turn(from: number, to: number): number {
  return to >= from ? to - from : to - from + 360;
}

/** How far one direction of the first turn lies clockwise of another, from −180 to 180. */
export function offset(direction: number, from: number): number {
  const apart = direction - from;
  return apart > 180 ? apart - 360 : apart < -180 ? apart + 360 : apart;
}

export function holds(arc: Arc | undefined, bearing: number): boolean {
  if (!arc) return false;
  return arc[0] <= arc[1] ? arc[0] <= bearing && bearing <= arc[1] : arc[0] <= bearing || bearing <= arc[1];
}

/** Whether `a` comes before `b` clockwise from `origin`. By comparisons alone, which rounding cannot upset. */
export function isBefore(origin: number, a: number, b: number): boolean {
  return a >= origin === b >= origin ? a < b : a >= origin;
}

/** The arc grown to take in a bearing, without running through `origin`. */
export function arcWith(arc: Arc | undefined, bearing: number, origin: number): Arc | undefined {
  if (Number.isNaN(bearing) || holds(arc, bearing)) return arc;
  if (!arc) return [bearing, bearing];
  return isBefore(origin, bearing, arc[0]) ? [bearing, arc[1]] : [arc[0], bearing];
}

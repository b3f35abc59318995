/** The units that a header, a cell or a flag may name. */

/** The factor to metres or to degrees, by a unit's squashed name. A factor's first name is the one to show. */
export type Units = ReadonlyMap<string, number>;

function unitsOf(factors: Record<string, number>): Units {
  const entries = Object.entries(factors);
  return new Map(
    entries.flatMap(([names, factor]) => names.split(" ").map((name) => [name, factor] as const)),
  );
}

export const LENGTH = unitsOf({
  "metres m metre meter meters": 1,
  "km kms kilometre kilometres kilometer kilometers": 1000,
  "miles mi mile": 1609.344,
  "feet ft foot": 0.3048,
  "yards yd yard": 0.9144,
  "nmi nm": 1852,
});
export const ANGLE = unitsOf({
  "degrees deg degree dd dms ddm dm dec decimal true t wgs84 wgs n e x y": 1,
  "radians rad radian": 180 / Math.PI,
});
export const SECONDS = unitsOf({ "seconds s sec": 1 });
/** Demand and capacity are in any unit, so long as it is the same one. */
export const LOAD = unitsOf({ "mbps mbit mbits mbit/s": 1 });

export function unitName(units: Units | undefined, scale: number): string | undefined {
  if (!units || units === LOAD) return undefined;
  for (const [name, factor] of units) if (factor === scale) return name;
  return undefined;
}

/** Where a compass points, by the World Magnetic Model. */
import { calculateMagneticField } from "magvar";
import type { LatLon } from "../model/instance.ts";
import { MAGNETIC_DATES } from "../model/settings.ts";
import type { Compass } from "./compass.ts";

/** Nanotesla. The model calls a compass unreliable where the horizontal field is weaker, as it is near the magnetic poles. */
const WEAKEST_FIELD = 2000;

export function compassAt({ lat, lon }: LatLon, date: string = MAGNETIC_DATES.usual): Compass | undefined {
  const { declination, h } = calculateMagneticField(decimalYear(date), lat, lon);
  return h < WEAKEST_FIELD ? undefined : { declination: declination + 0, date };
}

function decimalYear(date: string): number {
  const year = Number(date.slice(0, 4));
  const start = Date.UTC(year, 0);
  return year + (Date.parse(date) - start) / (Date.UTC(year + 1, 0) - start);
}

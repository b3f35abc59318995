/** What a compass reads, by the World Magnetic Model. */
import { calculateMagneticField } from "magvar";
import { wrap } from "../model/angles.ts";
import type { LatLon } from "../model/instance.ts";
import { MAGNETIC_DATES } from "../model/settings.ts";
import { rounded } from "./text.ts";

export interface Compass {
  /** Degrees by which magnetic north lies east of true north. */
  declination: number;
  /** As YYYY-MM-DD. */
  date: string;
}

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

/** To a tenth of a degree, which is finer than the model or a compass. */
export function magnetic(azimuth: number, { declination }: Compass): number {
  return rounded(wrap(azimuth - declination), 1) % 360;
}

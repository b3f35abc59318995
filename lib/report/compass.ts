/** What a compass reads. Both the writer and the browser load this module. */
import { wrap } from "../model/angles.ts";
import { rounded } from "./text.ts";

export interface Compass {
  /** Degrees by which magnetic north lies east of true north. */
  declination: number;
  /** As YYYY-MM-DD. */
  date: string;
}

/** To a tenth of a degree, which is finer than the model or a compass. */
export function magnetic(azimuth: number, { declination }: Compass): number {
  return rounded(wrap(azimuth - declination), 1) % 360;
}

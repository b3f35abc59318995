/** Every length on the page goes through here, in the units that the reader has chosen. */
import { lengthIn, MEASURES, raiseIn, reasonIn, roundLengthIn } from "../../../model/units.ts";
import { chosen } from "./live.ts";
import { roundNumbers } from "./shapes.ts";

export function length(metres: number): string {
  return lengthIn(chosen.units, metres);
}

export function moreHeight(metres: number): string {
  return raiseIn(chosen.units, metres);
}

export function whyUnserved({ reason = "" }: { reason?: string }): string {
  return reasonIn(chosen.units, reason);
}

export function roundLength(metres: number): string {
  return roundLengthIn(chosen.units, metres);
}

/** The metres in lengths that are round in the chosen units, falling from the greatest that is at most `limit`. */
export function roundLengths(limit: number, count = 1): number[] {
  const { short, long } = MEASURES[chosen.units];
  const inUnit = (unit: number, most: number): number[] =>
    roundNumbers(most / unit, count).map((n) => n * unit);
  return [
    ...inUnit(long.metres, limit).filter((metres) => metres >= long.metres),
    ...inUnit(short.metres, Math.min(limit, 0.9 * long.metres)),
  ].slice(0, count);
}

/** Lengths as people read them, in the terminal and on the page. Files keep to metres. */
import { tidied } from "./sum.ts";
import { figure, figuresApart } from "./wording.ts";

export const UNITS = ["metric", "imperial"] as const;
export type Units = (typeof UNITS)[number];

/** The short and the long unit of each system, with its length in metres. */
export const MEASURES: Record<Units, Record<"short" | "long", { symbol: string; metres: number }>> = {
  metric: { short: { symbol: "m", metres: 1 }, long: { symbol: "km", metres: 1000 } },
  imperial: { short: { symbol: "ft", metres: 0.3048 }, long: { symbol: "mi", metres: 1609.344 } },
};

/** Metres as they are, or else whole feet up to a mile and hundredths of a mile beyond. */
export function lengthIn(units: Units, metres: number): string {
  if (units === "metric") return `${figure(metres)} m`;
  const { short, long } = MEASURES.imperial;
  const miles = metres / long.metres;
  return miles < 1
    ? `${figure(Math.round(metres / short.metres))} ft`
    : `${figure(Number(miles.toFixed(2)))} mi`;
}

/** For scales and rings, whose lengths are round in one unit or the other. */
export function roundLengthIn(units: Units, metres: number): string {
  const { short, long } = MEASURES[units];
  const isShort = (value: number): boolean => Number(value.toPrecision(3)) === Number(value.toPrecision(9));
  const unit = metres >= long.metres && isShort(metres / long.metres) ? long : short;
  return `${figure(metres / unit.metres)} ${unit.symbol}`;
}

/** A height that must be gained. It is rounded up, so that it is enough. */
export function raiseIn(units: Units, metres: number): string {
  if (units === "metric") return `${figure(metres)} m`;
  return `${figure(Math.ceil(tidied(metres / MEASURES.imperial.short.metres)))} ft`;
}

const OUT_OF_RANGE = /^([\d,.]+) m away, beyond the longest range of ([\d,.]+) m/;
const HIDDEN =
  /(?<=hidden by the ground )([\d,.]+) m( from the mast, [^;]*; its antenna would have to be )([\d,.]+) m/;

/** Why a client is unreachable, which the result says in metres. The id of another mast in it stays as it is. */
export function reasonIn(units: Units, reason: string): string {
  if (units === "metric") return reason;
  const metres = (text: string): number => Number(text.replaceAll(",", ""));
  return reason
    .replace(OUT_OF_RANGE, (_, distance: string, range: string) => {
      const [away, longest] = imperialApart(metres(distance), metres(range));
      return `${away} away, beyond the longest range of ${longest}`;
    })
    .replace(
      HIDDEN,
      (_, obstacle: string, between: string, raise: string) =>
        lengthIn(units, metres(obstacle)) + between + raiseIn(units, metres(raise)),
    );
}

/** Two lengths that differ must not read the same, as 5,280 ft and 1 mi would. */
function imperialApart(longer: number, shorter: number): string[] {
  const { short, long } = MEASURES.imperial;
  if (shorter < long.metres && longer > 1.01 * long.metres)
    return [lengthIn("imperial", longer), lengthIn("imperial", shorter)];
  const [{ metres, symbol }, decimals] = shorter < long.metres ? [short, 0] : [long, 2];
  return figuresApart(longer / metres, shorter / metres, decimals).map((value) => `${value} ${symbol}`);
}

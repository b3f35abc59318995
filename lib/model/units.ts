/** Lengths as people read them, in the terminal and on the page. Files keep to metres. */
import { figure } from "./wording.ts";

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

/** Why a client is unreachable, which the result says in metres. The id of another mast in it stays as it is. */
export function reasonIn(units: Units, reason: string): string {
  if (units === "metric") return reason;
  return reason.replace(/(?<=^| )(\d[\d,.]*) m(?= away| from the mast| higher|;|$)/g, (_, metres: string) =>
    lengthIn(units, Number(metres.replaceAll(",", ""))),
  );
}

/** The values of flags, as people type them. */
import { InvalidArgumentError } from "commander";
import { LETTER_O, parsePosition } from "../input/tables/degrees.ts";
import { isDoubtful, parsePrice, parseNumber as parseSpelling, tidyNumber } from "../input/tables/numbers.ts";
import { LENGTH } from "../input/tables/units.ts";
import { flag } from "../input/user-text.ts";
import type { LatLon } from "../model/instance.ts";

export function parseNumber(text: string): number {
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())) {
    throw new InvalidArgumentError("Give a plain number, such as 2.5, with no unit.");
  }
  return Number(text);
}

export function countUpTo(most: number, range = ` from 1 to ${most}`): (text: string) => number {
  return (text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number${range}.`);
  };
}

export function parseAmount(text: string): number {
  const amount = parsePrice(text);
  if (Number.isNaN(amount)) throw new InvalidArgumentError("Give one amount, such as 1200 or 1,200.50.");
  return amount;
}

/** In metres, from `5,000`, `3km` or `1,5 mi`. */
export function parseLength(text: string): number {
  const [, digits, unit] = /^(.*?) ?([a-z]*)$/i.exec(tidyNumber(text)) as string[];
  const scale = LENGTH.get(unit.toLowerCase() || "m") ?? Number.NaN;
  if (scale >= 1000 && isDoubtful(digits) && digits.includes(",")) {
    const readings = [".", ""].map((mark) => digits.replace(",", mark) + unit);
    throw new InvalidArgumentError(`Write ${readings.join(" or ")}, whichever you mean.`);
  }
  const metres = parseSpelling(digits, ".") * scale;
  if (Number.isNaN(metres))
    throw new InvalidArgumentError(
      "Give metres, such as 5000, or a length in km, mi, ft, yd or nmi, such as 3km.",
    );
  // 1.1km is 1100 m, and not a hair more.
  return scale === 1 ? metres : Number(metres.toPrecision(15));
}

export function parseSite(text: string): LatLon {
  const position = parsePosition(text);
  if (position && Math.abs(position.lat) <= 90 && Math.abs(position.lon) <= 180) return position;
  if (/\.[a-z]{2,}\w*$/i.test(text))
    throw new InvalidArgumentError(`Give ${flag("--sites", text)} for a file of masts.`);
  if (parsePosition(text.replace(LETTER_O, "E")) && LETTER_O.test(text))
    throw new InvalidArgumentError("O could be east or west. Write E or W.");
  throw new InvalidArgumentError(
    "Give the latitude and then the longitude, as in 40.686,-73.9175 for New York.",
  );
}

export function parseColumn(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, field, header] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!field) throw new InvalidArgumentError("Give a field and its column's header, such as lat=Breite.");
  return { ...earlier, [field.trim()]: header };
}

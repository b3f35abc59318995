/** KML's `coordinates` should be tuples of `lon,lat[,alt]` parted by spaces. Tools write them in other ways too. */
import type { Point } from "./shapes.ts";

const NOWHERE: Point = [Number.NaN, Number.NaN];
/** Two or three numbers with decimal commas: `21,1125,52,1075,0`. */
const DECIMAL_COMMAS = /^(-?\d+),(\d+),(-?\d+),(\d+)(,-?\d+(,\d+)?)?$/;
/** The same, parted by spaces or semicolons: `21,1125 52,1075`. */
const SPACED_DECIMAL_COMMAS = /^(-?\d+),(\d+)[,;]?[\s;]\s*(-?\d+),(\d+)([,;]?[\s;]\s*-?\d+(,\d+)?)?$/;

/** A pin's position. Several are kept as several, so that the placemark is rejected for them. */
export function readPin(content: string): Point[] {
  const spaced = SPACED_DECIMAL_COMMAS.exec(content);
  return spaced ? [joinDecimals(spaced)] : [...readPath(content.replaceAll(";", ","))];
}

export function* readPath(content: string): Iterable<Point> {
  const tidy = /\s,|,\s/.test(content) ? content.replace(/\s+/g, " ").replace(/ ?, ?/g, ",") : content;
  if (/\s/.test(tidy) && tidy.includes(",")) {
    for (const [tuple] of tidy.matchAll(/\S+/g)) yield readTuple(tuple);
    return;
  }
  const numbers = tidy.replace(/,$/, "").split(/[\s,]+/);
  if (numbers.length < 6 || DECIMAL_COMMAS.test(tidy)) {
    yield readTuple(tidy.includes(",") ? tidy : numbers.length <= 3 ? numbers.join(",") : "");
    return;
  }
  // Where only commas or only spaces part the numbers, a ring shows their grouping by ending where it starts.
  const closes = (size: number) =>
    numbers.length % size === 0 && numbers.at(-size) === numbers[0] && numbers.at(1 - size) === numbers[1];
  const size = [3, 2].find(closes);
  if (!size) yield NOWHERE;
  else for (let at = 0; at < numbers.length; at += size) yield [Number(numbers[at]), Number(numbers[at + 1])];
}

function readTuple(tuple: string): Point {
  const [x, y, , excess] = tuple.split(",");
  if (!excess) return x && y ? [Number(x), Number(y)] : NOWHERE;
  const parts = DECIMAL_COMMAS.exec(tuple);
  return parts ? joinDecimals(parts) : NOWHERE;
}

function joinDecimals([, x, xFraction, y, yFraction]: string[]): Point {
  return [Number(`${x}.${xFraction}`), Number(`${y}.${yFraction}`)];
}

import { quote } from "../user-text.ts";
import { BadRow } from "./bad-row.ts";
import { type Axis, parseAngle } from "./degrees.ts";
import type { Column } from "./headers.ts";
import { parseNumber } from "./numbers.ts";

/** In degrees, from a cell of that column. `axis` is that of the hemispheres that the text may name. */
export function angleIn(text: string, column: Column, axis?: Axis): number {
  // To a number a space groups digits and an E starts an exponent. In an angle they come after the degrees.
  const isDecimal = !/[ '’]|^\d+E\d\d/.test(text);
  const decimal = isDecimal ? parseNumber(text, text.includes(",") ? "," : ".") : Number.NaN;
  if (!Number.isNaN(decimal)) return decimal * column.scale;
  const angle = parseAngle(text);
  if (!angle) throw new BadRow(`${column.header} ${quote(text)} is not an angle`);
  if (angle.axis && angle.axis !== axis) {
    const hint = axis ? "; latitude and longitude look swapped" : "";
    throw new BadRow(`${column.header} ${quote(text)} has the wrong compass letter${hint}`);
  }
  return angle.degrees;
}

/** Reads a plain decimal where it stands among character codes. Slicing it out for `Number` would take most of a table's time. */
import type { DecimalMark } from "./raw-table.ts";

const MINUS = 45;
const ZERO = 48;
/** Whole numbers up to `MAX_SAFE_INTEGER` are exact as doubles, and so are these powers of ten. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The double that `Number` would give, or NaN for anything but digits with a minus and a mark. */
export function readDecimal(
  codes: Buffer,
  start: number,
  end: number,
  mark: DecimalMark | undefined,
): number {
  const markCode = mark ? mark.charCodeAt(0) : -1;
  const first = codes[start] === MINUS ? start + 1 : start;
  let digits = 0;
  let point = -1;
  for (let at = first; at < end; at++) {
    const digit = codes[at] - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (codes[at] === markCode && point < 0) point = at;
    else return Number.NaN;
  }
  const places = point < 0 ? 0 : end - point - 1;
  const hasDigits = end - first > (point < 0 ? 0 : 1);
  if (!hasDigits || places >= POWERS_OF_TEN.length) return Number.NaN;
  // The quotient of two exact doubles is correctly rounded. Longer numbers are left to `Number`.
  const size = Number.isSafeInteger(digits)
    ? digits / POWERS_OF_TEN[places]
    : Number(codes.toString("latin1", first, end).replace(",", "."));
  if (size === Infinity) return Number.NaN;
  return first > start ? 0 - size : size;
}

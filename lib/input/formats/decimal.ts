/** Reads a plain decimal where it stands among character codes. Slicing it out for `Number` would take most of a table's time. */
import type { DecimalMark } from "./raw-table.ts";

const MINUS = 45;
const ZERO = 48;
/** Whole numbers below ten times this are exact as doubles, and so are these powers of ten. */
const HEAD_FULL = 1e14;
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The double that `Number` would give, or NaN for anything but digits with a minus and a mark, and in rare hard cases. */
export function readDecimal(
  codes: Uint8Array,
  start: number,
  end: number,
  mark: DecimalMark | undefined,
): number {
  const markCode = mark ? mark.charCodeAt(0) : -1;
  const first = codes[start] === MINUS ? start + 1 : start;
  // The first fifteen significant digits, and those after them.
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let point = -1;
  for (let at = first; at < end; at++) {
    const code = codes[at];
    const digit = code - ZERO;
    if (digit < 0 || digit > 9) {
      if (code !== markCode || point >= 0) return Number.NaN;
      point = at;
    } else if (head < HEAD_FULL) {
      head = head * 10 + digit;
    } else {
      tail = tail * 10 + digit;
      tailDigits++;
    }
  }
  const places = point < 0 ? 0 : end - point - 1;
  const hasDigits = end - first > (point < 0 ? 0 : 1);
  if (!hasDigits || places > 22 || tailDigits > Math.min(places, 15)) return Number.NaN;
  const scale = POWERS_OF_TEN[places - tailDigits];
  // The quotient of two exact doubles is correctly rounded.
  const size = tail === 0 ? head / scale : divide(head, tail / POWERS_OF_TEN[tailDigits], scale);
  return first > start ? 0 - size : size;
}

/** (whole + fraction) / divisor, correctly rounded, or NaN when it falls too near halfway between two doubles to tell. */
function divide(whole: number, fraction: number, divisor: number): number {
  const quotient = whole / divisor;
  const product = quotient * divisor;
  // Dekker's method: the products of half-length factors are exact, and so give what `product` lost.
  const q = upperHalf(quotient);
  const d = upperHalf(divisor);
  const lost = q * d - product + q * (divisor - d) + (quotient - q) * d + (quotient - q) * (divisor - d);
  const rest = whole - product - lost + fraction;
  const low = quotient + (rest - 1e-12) / divisor;
  return low === quotient + (rest + 1e-12) / divisor ? low : Number.NaN;
}

function upperHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}

/** Numbers as people write them: with either decimal mark, and with their digits grouped. */
import type { DecimalMark } from "../formats/raw-table.ts";

/** 1,234 and 1.234 are each a little over one in some countries, and over a thousand in others. */
const DOUBTFUL = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const SPELLINGS: Record<DecimalMark, RegExp> = {
  ".": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:(?:,\d{2,3})*,\d{3}|(?:[ '’]\d{3})+))(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ",": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
};

/** Without odd spaces, minus signs and widths, or the apostrophe that makes a spreadsheet keep a number as text. */
export function tidyNumber(text: string): string {
  const narrow = text.replace(/[！-～]/g, (wide) => wide.normalize("NFKC"));
  return narrow.replace(/\s+/g, " ").trim().replace(/^'/, "").replace(/^[−–]/, "-");
}

export function isDoubtful(text: string): boolean {
  return DOUBTFUL.test(text);
}

/** The decimal mark that a number's spelling shows, if only one reading is possible. */
export function markShownBy(text: string): DecimalMark | undefined {
  const [point, comma] = [SPELLINGS["."].test(text), SPELLINGS[","].test(text)];
  return point === comma ? undefined : point ? "." : ",";
}

/** NaN for what is no finite number. `mark` settles only a spelling that could be read either way. */
export function parseNumber(text: string, mark: DecimalMark): number {
  const used = markShownBy(text) ?? mark;
  if (!SPELLINGS[used].test(text)) return Number.NaN;
  const value = Number(text.replace(used === "." ? /[, '’]/g : /[. '’]/g, "").replace(",", "."));
  return Number.isFinite(value) ? value + 0 : Number.NaN;
}

const CURRENCY =
  /^(?:[A-Z]{0,3}\p{Sc}|[A-Z]{3}|[Kk]r\.?|Rp\.?|Rs\.?|R|Fr\.?|zł|Kč|Ft|lei|eur|euros?|usd|gbp|dollars?)$/u;

/**
 * An amount with its currency before or after it, as in `$1,200` or `1.200,50 €`, and NaN for anything else. Without
 * `mark`, a comma before three digits groups them, and a point does so only beside a currency.
 */
export function parsePrice(text: string, mark?: DecimalMark): number {
  const [, sign, before, digits, after] =
    /^(-?)(\D*?) ?([+-]?[.,]?\d(?:.*\d)?)(?:[.,]-{1,2})? ?(\D*)$/.exec(tidyNumber(text).slice(0, 100)) ?? [];
  const currencies = [before, after].filter(Boolean);
  if (!digits || !currencies.every((currency) => CURRENCY.test(currency))) return Number.NaN;
  const isGrouped = currencies.length > 0 && isDoubtful(digits);
  return parseNumber(sign + (isGrouped ? digits.replace(/[.,]/, "") : digits), mark ?? ".");
}

export function isMostly<Item>(items: Item[], fits: (item: Item) => unknown): boolean {
  return items.filter(fits).length > items.length / 2;
}

/** What a workbook's number format adds to a number's meaning. Rounding, colours and currencies add nothing. */

/** What a cell is read as. With both, it shows the text and is worth the number. */
export interface Shown {
  text?: string;
  value?: number;
}

export type NumberFormat = (value: number) => Shown;

const LONGEST = 100;
const TOKEN = /"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|am\/pm|./gis;
const UNIT = /^(k?m|mi|ft|yd|nmi?|(kilo)?met(er|re)s?|miles?|feet|yards?|rad)\.?$/i;
/** North and east change nothing. */
const HEMISPHERE = /^[°º\s]*([SW])[°º\s]*$/;
const DAY = 86_400_000;

/** The built-in formats that show a date or a time. A workbook gives only their numbers. */
export function builtInFormat(id: number): string {
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return "h:mm:ss";
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
    ? "yyyy-mm-dd"
    : "general";
}

/** `undefined` for a format that leaves every number as it is. `epoch` is day 0, in milliseconds. */
export function numberFormat(code: string, epoch: number): NumberFormat | undefined {
  const sections: string[][] = [[]];
  for (const token of (code.length <= LONGEST && code.match(TOKEN)) || []) {
    if (token === ";") sections.push([]);
    else sections[sections.length - 1].push(token);
  }
  // With conditions, as in [>999], the sections are not those of the signs.
  if (/\[[<>=]/.test(code)) return undefined;
  const [positive, negative] = sections.slice(0, 2).map((tokens) => sectionFormat(tokens, epoch));
  if (!positive && !negative) return undefined;
  return (value) => (value < 0 && negative ? negative : positive)?.(value) ?? { value };
}

function sectionFormat(tokens: string[], epoch: number): NumberFormat | undefined {
  const has = (pattern: RegExp) => tokens.some((token) => pattern.test(token));
  const isTime = has(/^([hs]|\[[hms]+\])$/i);
  if (has(/^[yd]$/i) || (!isTime && has(/^m$/i) && !has(/^[0#?]$/)))
    return (days) => ({ text: dateOf(epoch + days * DAY) });
  if (isTime) {
    const literals = tokens.filter((token) => /^["\\]|^W$/.test(token)).map(literalOf);
    const side = /\b[SW]\b/.exec(literals.join(" "))?.[0];
    return (days) => ({
      text: side ? `${sexagesimal(Math.abs(days) * 24)} ${side}` : sexagesimal(days * 24),
    });
  }

  const isDigit = (token: string) => /^([0#?]|general)$/i.test(token);
  const [first, last] = [tokens.findIndex(isDigit), tokens.findLastIndex(isDigit)];
  if (first < 0) return undefined;
  const [before, after] = [tokens.slice(0, first), tokens.slice(last + 1)].map((part) =>
    part.map(literalOf).join(""),
  );
  const digits = tokens.slice(first, last + 1);
  const isPlain = digits.every((token) => isDigit(token) || /^[.,]$/.test(token));

  const hemisphere = HEMISPHERE.exec(before + after)?.[1];
  // The letter is what the sheet shows, whichever sign the number has.
  if (hemisphere && isPlain) return (value) => ({ text: `${Math.abs(value).toFixed(12)} ${hemisphere}` });
  // Each comma after the digits divides by a thousand.
  const [, commas, unit] = /^\.?(,*)\s*(.*?)\s*$/s.exec(after) as string[];
  if (UNIT.test(unit) && isPlain)
    return (value) => ({ text: `${undoubted(value / 1000 ** commas.length)} ${unit}` });
  if (has(/^"?\\?[°º]/) && !isPlain) return (value) => ({ text: fill(tokens, value) });

  const isLabel = digits.filter((token) => token === "0").length > 1 || /\p{L}/u.test(before);
  if (!isLabel || has(/^[.,%e/]$/i)) return undefined;
  return (value) =>
    Number.isSafeInteger(value) && value >= 0 ? { text: fill(tokens, value), value } : { value };
}

function literalOf(token: string): string {
  if (/^(\[|[_*].)/s.test(token)) return "";
  return token.length === 1 ? token : token[0] === '"' ? token.slice(1, -1) : token.slice(1);
}

/** The digits of a number in a format's places, from the right: 520636 in `00°00'00` is 52°06'36. */
function fill(tokens: string[], value: number): string {
  const [whole, fraction] = String(Math.abs(value)).split(".");
  const point = tokens.indexOf(".");
  const isPlace = (token: string) => /^([0#?]|general)$/i.test(token);
  const places = tokens.flatMap((token, index) =>
    isPlace(token) && (point < 0 || index < point) ? [index] : [],
  );
  const shown = tokens.map((token, index) => (isPlace(token) || index === point ? "" : literalOf(token)));
  for (const [order, index] of places.entries()) {
    const end = Math.max(0, whole.length - (places.length - 1 - order));
    shown[index] =
      whole.slice(order === 0 ? 0 : Math.max(0, end - 1), end) || (tokens[index] === "0" ? "0" : "");
  }
  if (fraction) shown[places[places.length - 1]] += `.${fraction}`;
  const text = shown.join("").trim();
  // A section for negative numbers has its own minus or hemisphere.
  return value < 0 && !/^-|[SW]/.test(text) ? `-${text}` : text;
}

/** 1.234 could be a thousand and more, where the comma is the decimal mark. 1.2340 cannot. */
function undoubted(value: number): string {
  return String(value).replace(/\.\d{3}$/, "$&0");
}

/** Hours, minutes and seconds, which is how a spreadsheet keeps degrees that are typed as 52:06:36. */
function sexagesimal(hours: number): string {
  const microseconds = Math.round(Math.abs(hours) * 3.6e9);
  const two = (part: number) => `${part < 10 ? "0" : ""}${part}`;
  const [minutes, seconds] = [Math.floor(microseconds / 6e7), (microseconds % 6e7) / 1e6];
  return `${hours < 0 ? "-" : ""}${Math.floor(minutes / 60)}:${two(minutes % 60)}:${two(seconds)}`;
}

function dateOf(milliseconds: number): string {
  return new Date(Math.round(milliseconds)).toJSON()?.replace("T00:00:00.000Z", "") ?? "a date";
}

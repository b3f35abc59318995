/** Which header stands for which field, and in what unit. */
import { remembered, squash } from "../user-text.ts";
import { FIELDS, type Field, type Names } from "./fields.ts";
import type { Units } from "./units.ts";

export interface Column {
  index: number;
  header: string;
  /** What a bare number in it is multiplied by. */
  scale: number;
  units?: Units;
  /** 0 for a field's own name or a mapped one, and more for each less usual name. */
  rank: number;
  /** Whether a setting names it. */
  isMapped?: boolean;
  /** Its cell in a row of units beneath the header. */
  beneath?: string;
  /** The column that gives each row's unit, in place of `scale`. */
  unitIndex?: number;
}

/** Added to the rank of a header that has qualifiers. */
export const QUALIFIED = 1000;

/** Words that say whose a value is or how it is given, and not what it is. */
const OWNERS = /^(client|customer|subscriber|cpe|service|gps|geo|decimal|true)$/;

/** Words that say what a value is measured from, which is always the same. */
const REFERENCE = /[\W_](from|to)[\W_]+(the.|true.)?(site|mast|tower|hub|north)/i;

/** Squashed. */
export const wordsOf = remembered((header) =>
  header
    .slice(0, 100)
    .replaceAll("º", "°")
    .normalize("NFKC")
    .replace(/(acc(ount|t)?|cust(omer)?|client|subscriber)\W*#/i, "$1 no")
    .replace(/[a-z](?=[A-Z])|[A-Z](?=[A-Z][a-z]{2})/g, "$& ")
    .replace(/wgs\W?84/i, " wgs84")
    .replace(REFERENCE, " ")
    .split(/[^a-z0-9\u00c0-\u1fff\u3040-\ud7ff]+/i)
    .map(squash)
    .filter(Boolean),
);

/** The same with a space between each two, for patterns of whole words. */
export const phraseOf = remembered((text) => wordsOf(text).join(" "));

/** The factor of the last unit that a header names. */
export function scaleOf(header: string, units: Units | undefined): number | undefined {
  return units?.get(wordsOf(header).findLast((word) => units.has(word)) ?? "");
}

/** The columns that may hold a field, the likeliest first. `others` are names to try in place of its own. */
export function columnsFor(field: Field, headers: readonly string[], others?: Names): Column[] {
  const match = matcherOf(field, others);
  const columns: Column[] = [];
  for (const [index, header] of headers.entries()) {
    const found = match(header);
    if (found) columns.push({ index, header, ...found });
  }
  return columns.sort((a, b) => a.rank - b.rank);
}

/** The column that a setting names. */
export function mappedColumn(field: Field, wanted: string, headers: readonly string[]): Column | undefined {
  const { units } = FIELDS[field] as Names;
  const exact = headers.indexOf(wanted.trim());
  const index =
    exact >= 0 ? exact : headers.findIndex((header) => header && squash(header) === squash(wanted));
  if (index < 0) return undefined;
  const header = headers[index];
  return { index, header, units, scale: scaleOf(header, units) ?? 1, rank: 0, isMapped: true };
}

type Match = Pick<Column, "rank" | "scale" | "units">;
type Matcher = (header: string) => Match | undefined;

const matchers = new Map<Names, Matcher>();

function matcherOf(field: Field, others: Names = FIELDS[field]): Matcher {
  const known = matchers.get(others);
  if (known) return known;
  const names: Names = { ...FIELDS[field], ...others };
  const matcher = remembered((header) => {
    // A demand may be in any unit.
    const words = wordsOf(field === "demand" ? header.replace(/[([].*/, "") : header);
    const plain = matchWords(names, words);
    const unqualified = words.filter((word) => !names.qualifiers?.test(word));
    const match = plain ?? matchWords(names, unqualified);
    return match && { ...match, units: names.units, rank: match.rank + (plain ? 0 : QUALIFIED) };
  });
  matchers.set(others, matcher);
  return matcher;
}

/** A header is a name, perhaps with its owner before it and its unit after: `Customer distance in km`. */
function matchWords({ names, units }: Names, words: string[]): Match | undefined {
  const start = units && words.length > 1 && OWNERS.test(words[0]) ? 1 : 0;
  for (let end = words.length; end > start; end--) {
    const rank = names.indexOf(words.slice(start, end).join(""));
    if (rank < 0) continue;
    const factors = words
      .slice(end)
      .filter((word) => word !== "in")
      .map((word) => units?.get(word));
    // An unknown word may be a unit, or change the meaning: `Bearing (magnetic)`.
    if (factors.includes(undefined)) return undefined;
    return { rank, scale: factors.find((factor) => factor !== 1) ?? 1 };
  }
  // Some databases run the two together: DISTANCEKM. Two letters, since "latt" is not true latitude.
  const name =
    words.length === 1 &&
    names.find((name) => name.length > 2 && words[0].startsWith(name) && words[0].length > name.length + 1);
  const scale = name && units?.get(words[0].slice(name.length));
  return scale ? { rank: names.indexOf(name), scale } : undefined;
}

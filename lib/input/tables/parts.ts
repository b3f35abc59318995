/** Finds the columns that hold the rest of a coordinate. A header proposes one, and its cells must agree. */
import { quote, squash } from "../user-text.ts";
import { type Axis, withHemisphereLetters } from "./degrees.ts";
import { DEGREE_WORDS } from "./fields.ts";
import { type Column, wordsOf } from "./headers.ts";
import { isMostly } from "./numbers.ts";
import type { Table } from "./table.ts";

/** Indices of columns. */
export interface Parts {
  minutes?: number;
  seconds?: number;
  hemisphere?: number;
}

const MINUTES = /^(m|mm|mn|mins?|minut\w*|decmin\w*|mindec\w*)$/;
const SECONDS = /^(s|ss|sc|se[cgk]s?|se[cgk][ou]nd\w*)$/;
const HEMISPHERE =
  /^(h|hem\w*|emisfero|dir\w*|richtung|ref|card\w*|indicator|suffix|[ns](or)?[sn]\w{0,9}|northsouth|[ewo](or)?[ewo]\w{0,9}|eastwest)$/;
/** These need not stand beside the coordinate, nor repeat its name. */
const SURELY_HEMISPHERE = /^(hemis\w*|quadrant|ns|ew|northsouth|eastwest)$/;
/** A cell may hold the side of one coordinate, or those of both. */
const SIDES = { lat: /^([NS]) ?[EWO]?\.?$/i, lon: /^(?:[NS] ?)?([EWO])\.?$/i };
const DEGREES = new RegExp(`(?<=lat|lon|.{4})(${DEGREE_WORDS})$|^(${DEGREE_WORDS})(?=lat|lon)`);

/** A header with one spelling for each axis, and without the number that tells repeats apart. */
function keyOf(header: string): string {
  return squash(header.slice(0, 100))
    .replace(/latitud(ine|e)?/, "lat")
    .replace(/longitud(ine|e)?|long(?!ra[du])|lng/, "lon")
    .replace(/\d$/, "");
}

/** The compass letter that a cell of hemispheres has for this axis. */
export function sideIn(cell: string, axis: Axis): string | undefined {
  return SIDES[axis].exec(withHemisphereLetters(cell))?.[1];
}

export function partsOf(table: Table, column: Column, axis: Axis): Parts {
  const keys = table.layout.headers.map(keyOf);
  const stem = keys[column.index].replace(DEGREES, "");
  const taken = new Set([column.index]);
  /** What a header says beside the coordinate's name. */
  const restOf = (index: number) => (keys[index] ?? "").replace(stem, "");
  const ownWords = wordsOf(column.header);
  /** Registers spell out long names, as `COR_NB_MN_LAT` beside `COR_NB_DG_LAT`, in which one word tells the part. */
  function isNamed(index: number, part: RegExp): boolean {
    if (keys[index].includes(stem)) return part.test(restOf(index));
    const words = wordsOf(table.layout.headers[index]);
    const isOfAxis = words.some((word) => keyOf(word) === axis);
    return isOfAxis && words.some((word) => !ownWords.includes(word) && part.test(word));
  }

  /** A column named for the coordinate and the part, or else a neighbour that is named for the part or for nothing. */
  function find(part: RegExp, neighbours: number[], fits: (cell: string) => boolean): number | undefined {
    const named = [...keys.keys()].filter((index) => isNamed(index, part));
    const beside = neighbours.filter((index) => !restOf(index) || part.test(restOf(index)));
    const found = [...named, ...beside].find(
      (index) => index >= 0 && !taken.has(index) && isMostly(table.firstCells(index), fits),
    );
    if (found !== undefined) taken.add(found);
    return found;
  }

  const isSixtieths = (cell: string) => /^-?\d{1,2}([.,]\d+)?\W{0,3}$/.test(cell);
  const isWhole = () =>
    isMostly(table.firstCells(column.index), (cell) => /^\D{0,2}\d{1,3}([.,]0+)?\W{0,2}$/.test(cell));
  const next = (index: number) => (index + 1 < keys.length ? [index + 1] : []);
  const minutes = find(MINUTES, next(column.index), isSixtieths);
  if (minutes !== undefined && !isWhole()) return { hemisphere: hemisphereAfter(column.index) };
  const seconds = minutes === undefined ? undefined : find(SECONDS, next(minutes), isSixtieths);
  return { minutes, seconds, hemisphere: hemisphereAfter(seconds ?? minutes ?? column.index) };

  function hemisphereAfter(last: number): number | undefined {
    const isLetter = (cell: string) => sideIn(cell, axis) !== undefined;
    const sure = [...keys.keys()].filter((index) => SURELY_HEMISPHERE.test(keys[index]));
    const found =
      find(HEMISPHERE, [...next(last), column.index - 1], isLetter) ??
      sure.find((index) => isMostly(table.firstCells(index), isLetter));
    const fields = new Set(
      Object.values(table.layout.columns).flatMap((all) => all.map(({ index }) => index)),
    );
    const [other] = found === undefined ? next(last).filter((index) => !fields.has(index)) : [];
    const cells = other === undefined ? [] : table.firstCells(other);
    if (isMostly(cells, isLetter) && cells.some((cell) => /^([swo]|n ?w)/i.test(cell))) {
      const problem = `${quote(table.headerOf(other))} is not read, but looks like the hemisphere of ${quote(column.header)}`;
      table.warn(`${problem}. If it is, head it "hemisphere".`);
    }
    return found;
  }
}

/**
 * A number means nothing without its unit and what it is measured from, and a table may give either in a column of its
 * own. Such a side column is known by its header, or else by the words in its cells. A unit is read where it is sure
 * whose it is. Anything else that departs from our reading is named, with what was assumed.
 */
import { quote, remembered, squash } from "../user-text.ts";
import { BASES, type Basis } from "./bases.ts";
import type { Field } from "./fields.ts";
import { type Column, columnsFor, phraseOf, scaleOf } from "./headers.ts";
import { isMostly } from "./numbers.ts";
import type { Table, Unread } from "./table.ts";
import { ANGLE, LOAD, unitName } from "./units.ts";

/** Patterns for a squashed header. The rest of it names the column that is spoken of. */
const UNIT_WORD = /einheit|eenheid|unidade?|unit[ea]$|units?(ofmeasure(ment)?)?|uom|currency/;
const BASIS_WORD = /type|ref(erence)?|datum|mode|basis/;
const MOST_VALUES = 20;

/** A column that is read as numbers. */
interface Measured {
  field: Field;
  column: Column;
  basis?: Basis;
}

interface Side extends Unread {
  subjects: Measured[];
  /** Whether its header names them. Otherwise only its cells suggest them. */
  isNamed: boolean;
  /** Whether it can speak of only one column. */
  isSure: boolean;
}

/** Returns the other unread columns. */
export function heedSideColumns(table: Table): Unread[] {
  const hasDatum = Boolean(table.settings.crs ?? table.raw.map);
  const measured = table
    .chosen()
    .map(([field, column]): Measured => ({ field, column, basis: BASES[field] }))
    .filter(({ field, column }) =>
      isCoordinate(field) ? !hasDatum && BASES[field] : column.units || field === "cost",
    );
  const unread = table.unread();
  const sides = unread.map((each) => asSide(each, measured, unread));
  for (const each of measured) {
    const own = sides.filter(({ subjects }) => subjects.includes(each));
    for (const side of own) heed(table, side, each);
    if (each.basis) heedHeaders(table, each.column, each.basis, unread, own.length > 0);
  }
  return sides.filter(({ subjects }) => subjects.length === 0);
}

/** These settle their own units. */
const isCoordinate = (field: Field) => ["lat", "lon", "position", "x", "y"].includes(field);
/** Loads and prices are in any unit, so long as it is one. */
const isInAnyUnit = ({ column }: Measured) => !column.units || column.units === LOAD;
const scaleIn = (cell: string, { field, column }: Measured) =>
  isCoordinate(field) ? undefined : column.units?.get(squash(cell));

const meaningOf = remembered((header) => {
  const key = squash(header.slice(0, 100));
  return { key, isOfUnits: UNIT_WORD.test(key), subject: key.replace(UNIT_WORD, "").replace(BASIS_WORD, "") };
});

/** The bases that a cell's words speak of. */
const basesIn = remembered((cell) =>
  Object.values(BASES).filter(({ same, other }) => same.test(phraseOf(cell)) || other.test(phraseOf(cell))),
);

function asSide(side: Unread, measured: Measured[], unread: Unread[]): Side {
  const { key, isOfUnits, subject } = meaningOf(side.header);
  const named = measured.filter(({ field, column, basis }) => {
    if (basis?.header.test(key) || (field === "cost" && key === "currency")) return true;
    if (isCoordinate(field) || !(isOfUnits || (basis && subject !== key))) return false;
    return subject === squash(column.header) || columnsFor(field, [subject]).length > 0;
  });
  if (named.length > 0) return { ...side, subjects: named, isNamed: true, isSure: named.length === 1 };

  const numeric = unread.filter(({ isNumeric }) => isNumeric);
  const isOfUnread = subject && numeric.some(({ header }) => squash(header).startsWith(subject));
  const cells = isOfUnread || side.isNumeric ? [] : side.cells.slice(0, MOST_VALUES);
  const subjects = measured.filter((each) => {
    const { column, basis } = each;
    // M and MI are also a sex and a state, so a unit needs a header that says so, or to follow its number.
    const mayBeUnit = isOfUnits ? !scaleOf(column.header, column.units) : side.index === column.index + 1;
    const speaks = (cell: string) =>
      (mayBeUnit && scaleIn(cell, each)) || (basis && basesIn(cell).includes(basis));
    return isMostly(cells, speaks);
  });
  const isSure = subjects.length === 1 && !numeric.some(({ index }) => index === side.index - 1);
  return { ...side, subjects, isNamed: false, isSure };
}

function heed(table: Table, side: Side, each: Measured): void {
  const { field, column, basis } = each;
  const values = table.distinctCells(side.index, MOST_VALUES);
  const { isOfUnits } = meaningOf(side.header);
  const otherUnit = values.find((cell) => (scaleIn(cell, each) ?? column.scale) !== column.scale);
  if (otherUnit && isOfUnits && side.isSure && !scaleOf(column.header, column.units)) {
    column.unitIndex = side.index;
    table.use(field, column);
    table.use(`${field} unit`, { index: side.index });
    return;
  }
  const says = (cell: string) => `${quote(table.headerOf(side.index))} is not read, and says ${quote(cell)}`;
  if (isInAnyUnit(each)) {
    const [first, second] = new Map(values.map((cell) => [squash(cell) || cell, cell])).values();
    const assumption = `${quote(column.header)} is read as if all were in one unit`;
    if (second) table.warn(`${says(first)} and ${quote(second)}, but ${assumption}. Convert them.`);
    return;
  }
  const isUnknown = (cell: string) => !scaleIn(cell, each) && !basis?.same.test(phraseOf(cell));
  const unknown = side.isNamed || isOfUnits ? values.find(isUnknown) : undefined;
  const otherBasis = values.find((cell) => isOnOtherBasis(cell, basis)) ?? (isOfUnits ? undefined : unknown);
  const oddUnit = otherUnit ?? (isOfUnits ? unknown : undefined);
  if (basis && otherBasis) doubtBasis(table, says(otherBasis), column, basis);
  if (oddUnit) {
    const example = `${column.header} (${column.units === ANGLE ? "rad" : "ft"})`;
    const remedy = `Where it is not, put the unit after each value, or in the header, as in ${quote(example)}`;
    const unit = unitName(column.units, column.scale);
    table.warn(`${says(oddUnit)}, but ${quote(column.header)} is read in ${unit}. ${remedy}.`);
  }
}

export function isOnOtherBasis(text: string, basis?: Basis): boolean {
  const phrase = phraseOf(text);
  return Boolean(basis?.other.test(phrase) && !basis.same.test(phrase));
}

/** The basis may be told by the column's own header, by one such as `is_magnetic` over a yes, or by a correction. */
function heedHeaders(table: Table, column: Column, basis: Basis, unread: Unread[], isStated: boolean): void {
  const own = `${column.header} ${column.beneath ?? ""}`.trim();
  if (isOnOtherBasis(own, basis)) doubtBasis(table, `the header says ${quote(own)}`, column, basis);
  const mayNeedCorrection = !isStated && !basis.same.test(phraseOf(own));
  for (const { header, cells, isNumeric } of unread) {
    const isSet =
      isOnOtherBasis(header, basis) &&
      cells.some((cell) => /^(y|yes|true|x|1)$/i.test(cell)) &&
      new Set(cells).size <= 2;
    if (isSet || (mayNeedCorrection && isNumeric && basis.correction?.test(squash(header))))
      doubtBasis(table, `${quote(header)} is not read`, column, basis);
  }
}

function doubtBasis(table: Table, said: string, column: Column, { assumed, remedy }: Basis): void {
  table.warn(`${said}, but ${quote(column.header)} is read as ${assumed}. Where it is not, ${remedy}.`);
}

/** A field with no column takes its default unseen, so an unread column that may have been meant for it is named. */
import { closest, quote, some, squash } from "../user-text.ts";
import { BASES } from "./bases.ts";
import { FIELDS, type Field, type Names } from "./fields.ts";
import { phraseOf, scaleOf } from "./headers.ts";
import { heedSideColumns, isOnOtherBasis } from "./side-columns.ts";
import type { Table, Unread } from "./table.ts";
import { LENGTH, LOAD } from "./units.ts";

export interface Default {
  field: Field;
  /** Completes "so the height is …". */
  assumed?: string;
  /** For lengths: a column of such numbers may be it, whatever its header, where no header suggests it. */
  usual?: [least: number, most: number];
}

/** To be called once the columns are chosen, and before the rows are read. It heeds the side columns first. */
export function weighUnread(table: Table, defaults: Default[]): void {
  const unread = heedSideColumns(table);
  const { columns, mapping } = table.layout;
  for (const { field, assumed = "left to the settings", usual } of defaults) {
    if (mapping[field] !== undefined) continue;
    const [column] = columns[field] ?? [];
    const isUnfit = ({ header }: Unread) => isOnOtherBasis(header, BASES[field]);
    let likely = unread.filter(
      (each) => isSuggested(field, each) && !columns[field]?.some(({ index }) => index === each.index),
    );
    // A building's height may have to be added to that of the pole on its roof.
    if (column) likely = likely.filter((each) => usual && each.isNumeric && !isUnfit(each));
    const unfit = likely.filter(isUnfit);
    if (!column && usual && likely.length === unfit.length)
      likely = [...unfit, ...unread.filter((each) => !unfit.includes(each) && holdsLengths(each, usual))];
    if (likely.length === 0) continue;

    const fit = likely.find((each) => !unfit.includes(each));
    const names = `${some(likely.map(({ header }) => quote(header)))} ${likely.length > 1 ? "are" : "is"}`;
    const what = BASES[field] ? `${field} ${BASES[field].assumed}` : field;
    const offer = fit
      ? `Give ${table.mapping(field, fit.header)} if that holds the ${what}, or`
      : `Add a column for the ${what}, or give`;
    table.warn(
      `${names} not read, so the ${field} is ${column ? `${quote(column.header)} alone` : assumed}. ` +
        `${offer} ${table.mapping(field, column?.header ?? "")} if all is well.`,
    );
  }
}

function isSuggested(field: Field, { header, isNumeric }: Unread): boolean {
  const { hint } = FIELDS[field] as Names;
  const [key, name] = [squash(header), squash(field)];
  if (closest(header, [field]) || key.startsWith(name)) return true;
  return isNumeric && (key.includes(name) || Boolean(hint?.test(phraseOf(header))));
}

function holdsLengths({ header, cells, isNumeric }: Unread, [least, most]: [number, number]): boolean {
  if (!header || !isNumeric || scaleOf(header, LOAD) || /(^| )(id|no|nr|number)$/.test(phraseOf(header)))
    return false;
  const metres = cells.map(
    (cell) =>
      Number.parseFloat(cell.replace(",", ".")) *
      (scaleOf(cell.replace(/^[\d.,]+/, ""), LENGTH) ?? scaleOf(header, LENGTH) ?? 1),
  );
  return metres.filter((length) => length >= least && length <= most).length > 0.8 * metres.length;
}

/** Which columns name a client, and which names its site. */
import { LIMITS } from "../limits.ts";
import { quote, squash } from "../user-text.ts";
import type { Column } from "./headers.ts";
import type { Table } from "./table.ts";

/** An upload has at most half as many sites, so a column of them has repeated by then. */
const ROWS_SURVEYED = 2 * LIMITS.sites;

export interface Naming {
  /** A row's id is the first of these that is filled. */
  idColumns: Column[];
  siteColumn?: Column;
}

/** What a GIS numbers its rows with. */
export function isRowNumber({ header }: Column): boolean {
  return /^(object|f)id$/.test(squash(header));
}

/** `isSite` is absent when the clients are listed inside their site. */
export function namingOf(table: Table, isSite?: (name: string) => boolean): Naming {
  const naming = chooseNaming(table, isSite);
  for (const column of naming.idColumns) table.use("id, where the first is blank", column);
  if (naming.idColumns.length > 0) table.use("id", naming.idColumns[0]);
  if (naming.siteColumn) table.use("site", naming.siteColumn);
  return naming;
}

function chooseNaming(table: Table, isSite?: (name: string) => boolean): Naming {
  const idColumns = table.layout.columns.id ?? [];
  const candidates = isSite ? (table.layout.columns.site ?? []) : [];
  if (!isSite || candidates.length === 0) return { idColumns };
  // Only the name `site`, or a mapping, is sure. A `SITE_ID` may as well be each row's own id.
  if (candidates[0].rank === 0) return { idColumns, siteColumn: table.column("site") };
  const surveys = candidates.map((column) => ({ column, ...survey(table, column, isSite) }));
  const grouping = surveys.find(({ namesSites }) => namesSites) ?? surveys.find(({ repeats }) => repeats);
  if (grouping) return { idColumns, siteColumn: grouping.column };

  const { header } = candidates[0];
  const remedy = `Give ${table.mapping("site", header)} if it names their sites`;
  table.warn(`${quote(header)} differs from row to row, so it does not group them. ${remedy}.`);
  const isId = (column: Column) => squash(column.header).endsWith("id") && !isRowNumber(column);
  return { idColumns: [...idColumns.filter(isId), candidates[0], ...idColumns] };
}

/** Whether most of a column's values are known sites, and whether more repeat than slips would explain. */
function survey(table: Table, column: Column, isSite: (name: string) => boolean) {
  const known = new Map<string, boolean>();
  let [filled, naming] = [0, 0];
  table.sample(() => {
    const name = table.rows.text(column.index);
    if (!name) return;
    if (!known.has(name)) known.set(name, isSite(name));
    filled++;
    if (known.get(name)) naming++;
  }, ROWS_SURVEYED);
  return { namesSites: naming >= filled / 2, repeats: known.size < 0.9 * filled };
}

/** Whether a row's name says that it sums up the others. */
export function namesTotals(name: string): boolean {
  return /^(grand )?(totals?|sum|average):?$/i.test(name);
}

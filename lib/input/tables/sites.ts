import { InputError } from "../../model/errors.ts";
import { type Settings, siteSettingsSchema } from "../../model/settings.ts";
import { originOf, type RawTable } from "../formats/raw-table.ts";
import { checkLimit, containable } from "../limits.ts";
import type { Log } from "../log.ts";
import type { Draft } from "../parsed-file.ts";
import { sitesAsRead } from "../readings.ts";
import type { Origin, SettingsLayer } from "../settings/precedence.ts";
import { quote } from "../user-text.ts";
import { validate } from "../validate.ts";
import { BadRow } from "./bad-row.ts";
import { type Default, weighUnread } from "./defaults.ts";
import { doubtOtherPositions, suggestIds } from "./doubts.ts";
import type { Field } from "./fields.ts";
import type { Column } from "./headers.ts";
import { type Form, findLayout, type Layout, type Mapping } from "./layout.ts";
import { isRowNumber, namesTotals } from "./naming.ts";
import { noHeader } from "./no-header.ts";
import { GEOGRAPHIC_COLUMNS, positionReaders } from "./positions.ts";
import { Table, type TableSettings } from "./table.ts";

const SHAPE: Field[] = ["exponent", "minWidth", "maxWidth"];
const LAW: Field[] = ["width", "range", ...SHAPE];
const RULES: Field[] = ["capacity", "maxOverlap", "shards", "timeLimit", "algorithm"];

const FORM: Form = {
  fields: ["id", "site", "zone", ...GEOGRAPHIC_COLUMNS.flat(), ...LAW, ...RULES, "cost"],
  // Sites whose clients come by azimuth need no position, and may be listed for their settings alone.
  needs: [
    ...GEOGRAPHIC_COLUMNS,
    ...[...LAW, ...RULES].flatMap((rule): Field[][] => [
      ["id", rule],
      ["site", rule],
    ]),
  ],
  remedy:
    'Head the table of sites id, lat and lon, or map other names, as in --site-column lat=Y_POS (the "siteColumns" setting)',
  flag: "--site-column",
};

const WITH_HEIGHTS: Form = { ...FORM, fields: [...FORM.fields, "height"] };

const OPTIONAL = [...SHAPE, ...RULES].map((field) => ({ field }));
const COST: Default = { field: "cost" };
const HEIGHT: Default = { field: "height", assumed: "that of --mast-height", usual: [5, 200] };

interface UploadFacts {
  /** Whether a table of clients has the column that the `columns` setting gives for ids. */
  isIdTaken(): boolean;
  hasCosts: boolean;
}

/** A row that names a site but is wrong becomes a failed site, since its clients must not slip to a neighbour unseen. */
export function readSites(
  raw: RawTable,
  given: TableSettings,
  { isIdTaken, hasCosts }: UploadFacts,
  log: Log,
): Draft[] {
  const table = new Table(raw, layoutOf(raw, given, isIdTaken), given, log);
  table.warnOfMissing(ownMapping(given.settings));
  const readers = positionReaders(table, GEOGRAPHIC_COLUMNS);
  const { id = [], site = [] } = table.layout.columns;
  const nameColumns = [...new Set([...id.filter(({ rank }) => rank === 0), ...site, ...id])];
  const aliasColumns = nameColumns.slice(1).filter((column) => !isRowNumber(column));
  for (const column of aliasColumns) table.use("name", column);
  if (nameColumns.length > 0) table.use("id", nameColumns[0]);
  const settingColumns = [...LAW, ...RULES].flatMap((field) => {
    const column = table.column(field);
    return column ? [{ field, column }] : [];
  });
  const cost = hasCosts ? table.column("cost") : undefined;
  const heightColumn = table.column("height");
  weighUnread(table, [...OPTIONAL, ...(hasCosts ? [COST] : []), ...(given.hasHeights ? [HEIGHT] : [])]);
  for (const { assumption } of readers) if (assumption) table.warn(assumption);
  const telling = table
    .chosen()
    .flatMap(([field, column]) => (column.units || RULES.includes(field) ? [column] : []));
  const coordinates = new Float64Array(2);
  const drafts: Draft[] = [];
  const [lines, rows]: number[][] = [[], []];
  const dismissal = (name: string, row: number, why: string) => () =>
    log.reject(raw, row, `${quote(name)} is not taken for a site: ${why}, and nothing names it`);
  // A phrase alone on its line takes no number, so that the unnamed sites after it keep theirs.
  let phrases = 0;
  table.forEachRow(() => {
    const { row, width } = table.rows;
    const name = table.text(nameColumns);
    const origin = originOf(raw, row);
    const draft: Draft = { id: name || `site-${drafts.length + 1 - phrases}`, origin, installed: [] };
    draft.aliases = aliasColumns.map((column) => table.text([column])).filter(Boolean);
    if (cost) draft.cost = table.price(cost);
    try {
      if (readers.some((reader) => reader.read(coordinates, 0))) {
        draft.position = { lat: coordinates[0], lon: coordinates[1] };
      }
      const height = heightColumn ? table.amount(heightColumn) : Number.NaN;
      if (!Number.isNaN(height)) draft.height = height;
      draft.layer = readLayer(table, settingColumns, origin);
    } catch (error) {
      draft.fault =
        error instanceof BadRow
          ? new InputError({ ...origin, problem: error.reason, remedy: "Mend this site's row" })
          : containable(error);
    }
    if (raw.map && !draft.position && !draft.fault) throw new BadRow("has no position");
    if (!draft.position && !raw.headers) {
      if (!name) throw new BadRow(draft.fault?.fault.problem ?? "is not a site: it has no name and position");
      if (width === 1 && /\s/.test(name)) phrases++;
      if (isProse(table, telling)) draft.dismiss = dismissal(name, row, "it has no position");
    }
    lines.push(table.line);
    rows.push(row);
    checkLimit("sites", drafts.push(draft), raw.file);
  });
  // A spreadsheet's sums may well pass for a position.
  const last = drafts.at(-1);
  if (last?.id && !raw.headers && namesTotals(last.id))
    last.dismiss = dismissal(last.id, rows[rows.length - 1], "it looks like a row of totals");
  // A list of names alone is one of sites whose clients come by azimuth.
  if (drafts.every(({ dismiss }) => dismiss)) for (const draft of drafts) draft.dismiss = undefined;
  table.record("sites", { rows, ...sitesAsRead(drafts, lines) }, readers);
  if (drafts.length === 0) throw log.nothingUsable(raw.file, [raw], FORM.flag);
  doubtOtherPositions(table, readers);
  if (nameColumns.length === 0) suggestIds(table, drafts[0].id as string);
  return drafts;
}

/** Whether this row has nothing where its numbers belong, or the header again, or the rest of a sentence. */
function isProse(table: Table, columns: Column[]): boolean {
  const filled = columns.filter((column) => table.text([column]));
  const cells = filled.map((column) => table.text([column]));
  const hasWord = (cell: string) => /\p{L}{3}/u.test(cell);
  if (filled.every(({ header }, at) => cells[at] === header)) return true;
  // "#N/A" or "unknown" in each cell is a mast whose position is missing.
  return (
    cells.every(hasWord) &&
    (cells.some((cell) => /\s/.test(cell)) || (filled.length === 1 && Boolean(table.layout.columns.lon)))
  );
}

function ownMapping({ siteColumns: { name, ...others } = {} }: Settings): Mapping {
  return name === undefined ? others : { ...others, site: name };
}

/**
 * The `columns` setting is for the clients' table, and may swap its columns. Here it serves where the usual names do
 * not, and for an id that no table of clients has.
 */
function layoutOf(raw: RawTable, { settings, hasHeights }: TableSettings, isIdTaken: () => boolean): Layout {
  const { columns = {} } = settings;
  const own = ownMapping(settings);
  const usual = findLayout(raw, FORM, own);
  const isPlaced = GEOGRAPHIC_COLUMNS.some((set) => set.every((field) => usual?.columns[field]));
  const isNamed = usual?.columns.id ?? usual?.columns.site;
  const id = columns.id && !(isNamed && isIdTaken()) ? { id: columns.id } : {};
  const layout = findLayout(raw, hasHeights ? WITH_HEIGHTS : FORM, { ...(isPlaced ? id : columns), ...own });
  if (!layout) throw noHeader(raw, FORM);
  return layout;
}

function readLayer(table: Table, columns: { field: Field; column: Column }[], origin: Origin): SettingsLayer {
  if (columns.length === 0) return { settings: {}, ...origin };
  const [antenna, settings]: Record<string, unknown>[] = [{}, {}];
  const headers: Record<string, string> = {};
  for (const { field, column } of columns) {
    if (!column.isMapped) headers[field] = column.header;
    const text = table.text([column]);
    const value = field === "algorithm" ? text.toLowerCase() : table.number(column);
    if (text) (LAW.includes(field) ? antenna : settings)[field] = value;
  }
  if (Object.keys(antenna).length > 0) settings.antenna = antenna;
  const placeOf = (path: readonly PropertyKey[]) => `${origin.place}, ${String(path.at(-1))}`;
  return { settings: validate(siteSettingsSchema, settings, origin.file, placeOf), ...origin, headers };
}

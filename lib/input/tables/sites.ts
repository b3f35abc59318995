import { InputError } from "../../model/errors.ts";
import { siteSettingsSchema } from "../../model/settings.ts";
import { originOf, type RawTable } from "../formats/raw-table.ts";
import { checkLimit, containable } from "../limits.ts";
import type { Log } from "../log.ts";
import type { Draft, ParsedFile } from "../parsed-file.ts";
import type { Origin, SettingsLayer } from "../settings/precedence.ts";
import { validate } from "../validate.ts";
import type { Column, Field } from "./headers.ts";
import { type Form, findLayout, type Layout, noHeader, warnOfNearMisses } from "./layout.ts";
import { GEOGRAPHIC_COLUMNS, positionReaders } from "./positions.ts";
import { BadRow, Table } from "./table.ts";

const LAW: Field[] = ["width", "range", "exponent", "minWidth", "maxWidth"];
const RULES: Field[] = ["capacity", "maxOverlap", "shards", "timeLimit", "algorithm"];

const FORM: Form = {
  fields: ["id", "site", ...GEOGRAPHIC_COLUMNS.flat(), ...LAW, ...RULES],
  // Sites whose clients come by azimuth need no position, and may be listed for their settings alone.
  needs: [
    ...GEOGRAPHIC_COLUMNS,
    ...[...LAW, ...RULES].flatMap((rule): Field[][] => [
      ["id", rule],
      ["site", rule],
    ]),
  ],
  remedy: "Head the table of sites id, lat and lon",
};

/** A row that names a site but is wrong becomes a failed site, since its clients must not slip to a neighbour unseen. */
export function readSites(raw: RawTable, parsed: ParsedFile, log: Log): Draft[] {
  const table = new Table(raw, layoutOf(raw, parsed), parsed.settings, log);
  warnOfNearMisses(raw, table.layout, ["exponent", "minWidth", "maxWidth", ...RULES], log);
  const readers = positionReaders(table, parsed, GEOGRAPHIC_COLUMNS);
  const { id = [], site = [] } = table.layout.columns;
  const nameColumns = [...id.filter(({ rank }) => rank === 0), ...site, ...id];
  const settingColumns = [...LAW, ...RULES].flatMap((field) => {
    const column = table.column(field);
    return column ? [{ field, column }] : [];
  });
  const coordinates = new Float64Array(2);
  const drafts: Draft[] = [];
  table.forEachRow(() => {
    const { row, width } = table.rows;
    const name = table.text(nameColumns);
    const origin = originOf(raw, row);
    const draft: Draft = { id: name || `site-${drafts.length + 1}`, origin, installed: [] };
    try {
      if (readers.some((reader) => reader.read(coordinates, 0))) {
        draft.position = { lat: coordinates[0], lon: coordinates[1] };
      }
      draft.layer = readLayer(table, settingColumns, origin);
    } catch (error) {
      draft.fault =
        error instanceof BadRow
          ? new InputError({ ...origin, problem: error.reason, remedy: "Mend this site's row" })
          : containable(error);
    }
    const isNote = !draft.position && !raw.headers && (width === 1 ? !name || /\s/.test(name) : !name);
    if (isNote) throw new BadRow("is not a site: it has no name and position");
    checkLimit("sites", drafts.push(draft), raw.file);
  });
  if (drafts.length === 0) throw log.nothingUsable(raw.file, [raw]);
  return drafts;
}

/** The mapping is for the clients' table, and may swap its columns: here it serves only where usual names do not. */
function layoutOf(raw: RawTable, { settings }: ParsedFile): Layout {
  const usual = findLayout(raw, FORM);
  if (usual && GEOGRAPHIC_COLUMNS.some((set) => set.every((field) => usual.columns[field]))) return usual;
  const layout = findLayout(raw, FORM, settings.columns);
  if (!layout) throw noHeader(raw, FORM);
  return layout;
}

function readLayer(table: Table, columns: { field: Field; column: Column }[], origin: Origin): SettingsLayer {
  const [antenna, settings]: Record<string, unknown>[] = [{}, {}];
  for (const { field, column } of columns) {
    const text = table.text([column]);
    const value = field === "algorithm" ? text.toLowerCase() : table.number(column);
    if (text) (LAW.includes(field) ? antenna : settings)[field] = value;
  }
  if (Object.keys(antenna).length > 0) settings.antenna = antenna;
  const placeOf = (path: readonly PropertyKey[]) => `${origin.place}, ${String(path.at(-1))}`;
  return { settings: validate(siteSettingsSchema, settings, origin.file, placeOf), ...origin };
}

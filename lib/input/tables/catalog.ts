/** A catalog of antennas as a table: a row for each model. */
import type { CatalogModel } from "../../model/antenna.ts";
import type { UnderstoodRow } from "../../model/reading.ts";
import { type Settings, settingsSchema } from "../../model/settings.ts";
import { HIDDEN, originOf, type RawTable } from "../formats/raw-table.ts";
import { faultOfRow, type Log } from "../log.ts";
import { checked, type SettingsLayer } from "../settings/precedence.ts";
import { quote } from "../user-text.ts";
import { type Path, validate } from "../validate.ts";
import { weighUnread } from "./defaults.ts";
import { ANTENNA_NAMES, type Field } from "./fields.ts";
import { type Form, findLayout, type Mapping } from "./layout.ts";
import { namesTotals } from "./naming.ts";
import { noHeader } from "./no-header.ts";
import { Table } from "./table.ts";

/** The fields of a model, besides its name. */
const NUMBERS = ["width", "range", "capacity"] as const satisfies (Field & keyof CatalogModel)[];

const FORM: Form = {
  fields: ["model", "id", ...NUMBERS, "cost", "azimuth", "lat"],
  needs: [
    ["model", "width", "range"],
    ["id", "width", "range"],
  ],
  remedy:
    "Head a catalog name, width and range, map other names, as in --catalog-column width=Opening " +
    '(the "catalogColumns" setting), or give settings as JSON',
  flag: "--catalog-column",
  otherNames: ANTENNA_NAMES,
};

function mappingOf({ catalogColumns: { name, ...others } = {} }: Settings): Mapping {
  return name === undefined ? others : { ...others, model: name };
}

/** Installed antennas and masts have widths and ranges too, but also a direction or a position. */
export function holdsCatalog(table: RawTable, settings: Settings): boolean {
  const layout = table.map ? undefined : findLayout(table, FORM, mappingOf(settings));
  return layout !== undefined && !layout.columns.azimuth && !layout.columns.lat;
}

/** A bad row is an error, as in any settings: a plan without one of its models would be another plan. */
export function readCatalog(raw: RawTable, settings: Settings, log: Log): SettingsLayer {
  const { decimal, minimize } = settings;
  const layout = findLayout(raw, FORM, mappingOf(settings));
  if (!layout) throw noHeader(raw, FORM);
  const table = new Table(raw, layout, { settings: { decimal } }, log);
  table.warnOfMissing(layout.mapping);
  const names = [...(layout.columns.model ?? []), ...(layout.columns.id ?? [])];
  const columns = NUMBERS.map((field) => ({ field, column: table.column(field) }));
  // A file that is read later may yet ask for the least cost.
  const cost = minimize === "cost" ? table.column("cost") : layout.columns.cost?.[0];
  weighUnread(
    table,
    minimize === "cost" ? [{ field: "capacity" }, { field: "cost" }] : [{ field: "capacity" }],
  );
  const catalog: UnderstoodRow[] = [];
  const places: string[] = [];
  table.forEachRow(() => {
    const name = table.text(names);
    const { place } = originOf(raw, table.rows.row);
    if (!raw.headers && (table.rows.width === 1 || namesTotals(name))) {
      log.warn(`${raw.file}, ${place}: ${quote(name || table.rows.text(0))} is not taken for a model.`);
      return;
    }
    const model: UnderstoodRow = { name };
    for (const { field, column } of columns)
      if (column && table.text([column])) model[field] = table.number(column);
    if (cost) model.cost = table.price(cost);
    catalog.push(model);
    places.push(place);
  });
  table.use("name", names[0]);
  table.record("catalog", { size: catalog.length, understood: (at) => catalog[at] });
  const [unread] = [...log.rejected([raw])].filter(({ reason }) => reason !== HIDDEN);
  if (unread) throw faultOfRow(unread, "Mend this model's row, or remove it");
  if (catalog.length === 0) throw log.nothingUsable(raw.file, [raw], FORM.flag);
  const placeOf = ([, , index, field]: Path) => `${places[index as number]}, ${String(field)}`;
  return checked({
    settings: validate(settingsSchema, { antenna: { catalog } }, raw.file, placeOf),
    file: raw.file,
  });
}

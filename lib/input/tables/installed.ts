import { InputError } from "../../model/errors.ts";
import { type InstalledEntry, installedBeamSchema } from "../../model/instance-schema.ts";
import type { UnderstoodRow } from "../../model/reading.ts";
import type { Settings } from "../../model/settings.ts";
import { originOf, type RawTable } from "../formats/raw-table.ts";
import type { Log } from "../log.ts";
import type { Draft } from "../parsed-file.ts";
import { validate } from "../validate.ts";
import { BadRow } from "./bad-row.ts";
import { type Default, weighUnread } from "./defaults.ts";
import { ANTENNA_NAMES, type Field } from "./fields.ts";
import type { Column } from "./headers.ts";
import { type Form, findLayout } from "./layout.ts";
import { noHeader } from "./no-header.ts";
import { Table } from "./table.ts";

const FORM: Form = {
  fields: ["site", "beam", "azimuth", "width", "range", "model", "capacity", "channel"],
  needs: [
    ["width", "range"],
    ["azimuth", "model"],
  ],
  remedy:
    "Head the table of installed antennas site, beam, azimuth, width and range, as in beams.csv, " +
    'or map other names, as in --installed-column range=Cover (the "installedColumns" setting)',
  flag: "--installed-column",
  otherNames: ANTENNA_NAMES,
};

const DEFAULTS: Default[] = [
  { field: "width", assumed: "that of the model" },
  { field: "range", assumed: "that of the model" },
  { field: "capacity" },
];

const TEXTS: Field[] = ["site", "beam", "model"];

export const NO_AZIMUTH = "azimuth is missing, and only an antenna of 360° needs none";
const OMNI = /^omni/i;
/** What stands for no azimuth. */
const NONE = /^(omni.*|n\/?a|none|null|all|[-–—]+)$/i;

/** Adds each row to the site that `siteNamed` gives, which throws a `BadRow` if there is none. */
export function readInstalled(
  raw: RawTable,
  settings: Settings,
  log: Log,
  siteNamed: (name: string) => Draft,
): void {
  const layout = findLayout(raw, FORM, settings.installedColumns);
  if (!layout) throw noHeader(raw, FORM);
  // Our own beams.csv has decimal points, so the setting for the clients' table must not apply.
  const isOurs = layout.headers.join().startsWith("site,beam,azimuth,") && layout.open().delimiter === ",";
  const table = new Table(raw, layout, { settings: isOurs ? { decimal: "." } : settings }, log);
  table.warnOfMissing(layout.mapping);
  const [azimuth, width, range, capacity] = (["azimuth", "width", "range", "capacity"] as const).map(
    (field) => table.column(field),
  );
  for (const field of settings.channels ? [...TEXTS, "channel" as const] : TEXTS) {
    const [column] = layout.columns[field] ?? [];
    if (column) table.use(field, column);
  }
  weighUnread(table, DEFAULTS);
  const text = (field: Field) => unguard(table.text(layout.columns[field])) || undefined;
  const number = (column?: Column) => (column && table.text([column]) ? table.number(column) : undefined);
  const read: UnderstoodRow[] = [];
  const rows: number[] = [];
  table.forEachRow(() => {
    const { row } = table.rows;
    const [aim = "", opening = ""] = [text("azimuth"), text("width")];
    const given = {
      id: text("beam"),
      azimuth: NONE.test(aim) ? undefined : number(azimuth),
      width: OMNI.test(opening || aim) ? 360 : number(width),
      range: number(range),
      model: text("model"),
      capacity: number(capacity),
    };
    if (given.azimuth === undefined && (given.width ?? 360) < 360)
      throw azimuth ? new BadRow(NO_AZIMUTH) : noHeader(raw, FORM);
    const beam = checkedBeam(given);
    const reject = (reason: string) => log.reject(raw, row, reason);
    const { installed } = siteNamed(text("site") ?? "");
    installed.push({ ...beam, origin: originOf(raw, row), channelCell: text("channel"), reject });
    read.push({ line: table.line, site: text("site"), ...beam });
    rows.push(row);
  });
  table.record("installed", { rows, size: read.length, understood: (at) => read[at] });
  if (read.length === 0 && log.rejected([raw]).length > 0)
    throw log.nothingUsable(raw.file, [raw], FORM.flag);
}

/** Takes off the apostrophe with which beams.csv keeps a name from becoming a formula. */
function unguard(text: string): string {
  return text.replace(/^'(?='*[=+\-@\t\r])/, "");
}

function checkedBeam(beam: Partial<InstalledEntry>): InstalledEntry {
  const blank = (["width", "range"] as const).find((field) => beam[field] === undefined);
  if (blank && !beam.model) throw new BadRow(`${blank} is blank`);
  try {
    return validate(installedBeamSchema, beam, "");
  } catch (error) {
    throw error instanceof InputError ? new BadRow(`${error.fault.place} ${error.fault.problem}`) : error;
  }
}

import { InputError } from "../../model/errors.ts";
import { type InstalledEntry, installedBeamSchema } from "../../model/instance-schema.ts";
import type { UnderstoodRow } from "../../model/reading.ts";
import type { Settings } from "../../model/settings.ts";
import { originOf, type RawTable } from "../formats/raw-table.ts";
import type { Log } from "../log.ts";
import type { Draft } from "../parsed-file.ts";
import { validate } from "../validate.ts";
import { BadRow } from "./bad-row.ts";
import type { Field } from "./fields.ts";
import { type Form, findLayout } from "./layout.ts";
import { noHeader } from "./no-header.ts";
import { Table } from "./table.ts";

const FORM: Form = {
  fields: ["site", "beam", "azimuth", "width", "range", "model", "capacity", "channel"],
  needs: [
    ["azimuth", "width", "range"],
    ["azimuth", "model"],
  ],
  remedy: "Head the table of installed antennas site, beam, azimuth, width and range, as in beams.csv",
};

/** Adds each row to the site that `siteNamed` gives, which throws a `BadRow` if there is none. */
export function readInstalled(
  raw: RawTable,
  settings: Settings,
  log: Log,
  siteNamed: (name: string) => Draft,
): void {
  const layout = findLayout(raw, FORM);
  if (!layout) throw noHeader(raw, FORM);
  // Our own beams.csv has decimal points, so the setting for the clients' table must not apply.
  const isOurs = layout.headers.join().startsWith("site,beam,azimuth,") && layout.open().delimiter === ",";
  const table = new Table(raw, layout, { settings: isOurs ? { decimal: "." } : settings }, log);
  const text = (field: Field) => unguard(table.text(layout.columns[field])) || undefined;
  const number = (field: Field) => {
    const column = table.column(field);
    return column && table.text([column]) ? table.number(column) : undefined;
  };
  const read: UnderstoodRow[] = [];
  table.forEachRow(() => {
    const [azimuth, width, range, capacity] = (["azimuth", "width", "range", "capacity"] as const).map(
      number,
    );
    const beam = checkedBeam({ id: text("beam"), azimuth, width, range, model: text("model"), capacity });
    const origin = originOf(raw, table.rows.row);
    siteNamed(text("site") ?? "").installed.push({ ...beam, origin, channelCell: text("channel") });
    read.push({ line: table.line, site: text("site"), ...beam });
  });
  for (const field of [
    "site",
    "beam",
    "model",
    ...(settings.channels ? (["channel"] as const) : []),
  ] as const) {
    const [column] = layout.columns[field] ?? [];
    if (column) table.use(field, column);
  }
  log.readings.add(
    raw.file,
    "installed",
    { raw, size: read.length, understood: (at) => read[at] },
    table.describe(),
  );
  if (read.length === 0 && log.rejected([raw]).length > 0) throw log.nothingUsable(raw.file, [raw]);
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

/** `beamplan inspect`: how each file is read. */

import { isElevation } from "../input/file-names.ts";
import { inspectUpload } from "../input/inspect.ts";
import { some } from "../input/user-text.ts";
import {
  type ColumnReading,
  describeArea,
  describeContents,
  describeField,
  factsOf,
  firstRowsOf,
  type Reading,
} from "../model/reading.ts";
import { capitalized, counted } from "../model/wording.ts";
import { describeProblems } from "./problems.ts";
import { type Column, firstFew, printable, table } from "./terminal.ts";
import { loadUpload, type UploadFlags } from "./upload.ts";

const MOST_FILES = 20;
const MOST_ERRORS = 10;

const COLUMNS: Column<ColumnReading>[] = [
  { title: "Column", cell: ({ header }) => header, align: "left" },
  { title: "Read as", cell: describeField, align: "left" },
];

export async function runInspect(paths: string[], flags: UploadFlags & { json?: boolean }): Promise<void> {
  // Elevation files that are given alone are meant as terrain.
  const isTerrain = paths.length > 0 && paths.every(isElevation) && flags.terrain === undefined;
  const inspection = await inspectUpload(
    await loadUpload(paths, isTerrain ? { ...flags, terrain: [] } : flags),
  );
  const { readings, rejected, warnings, errors, missing } = inspection;
  if (flags.json) console.log(JSON.stringify(inspection, null, 2));
  else {
    const sections = await Promise.all(readings.slice(0, MOST_FILES).map(describeReading));
    if (readings.length > MOST_FILES)
      sections.push(`… and ${counted(readings.length - MOST_FILES, "more table")}: add --json for all.`);
    for (const { files, cell, area } of inspection.terrain?.slice(0, MOST_FILES) ?? [])
      sections.push(printable(`${some(files)}: terrain with cells of ${cell} m, at ${describeArea(area)}`));
    if (missing.length > 0)
      sections.push(missing.map((lack) => printable(`Before it can be planned: ${lack}`)).join("\n"));
    if (sections.length > 0) console.log(sections.join("\n\n"));
    for (const line of describeProblems({ sites: [], rejected, warnings })) console.error(line);
  }
  const lines = errors.map((error) => printable(`error: ${error}`));
  for (const line of firstFew(lines, MOST_ERRORS, (rest) => `… and ${counted(rest, "more error")}`))
    console.error(line);
  if (errors.length > 0) process.exitCode = 2;
}

async function describeReading(reading: Reading): Promise<string> {
  const [titles, ...rows] = firstRowsOf(reading);
  const rowColumns = titles.map(
    (title, index): Column<string[]> => ({
      title: capitalized(title),
      cell: (row) => row[index],
      align: reading.firstRows.some((row) => typeof row[title] === "string") ? "left" : undefined,
    }),
  );
  const parts = [
    await table(COLUMNS, reading.columns),
    factsOf(reading).map(([label, fact]) => `${`${label}:`.padEnd(13)}${printable(fact)}`),
    await table(rowColumns, rows),
  ];
  const body = parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => `  ${line}`).join("\n"));
  return [printable(`${reading.file}: ${describeContents(reading)}`), ...body].join("\n\n");
}

/** Tells a file's format from its content, and loads the reader for only that one. */
import { InputError } from "../../model/errors.ts";
import { type Budget, checkLimit } from "../limits.ts";
import type { Log } from "../log.ts";
import { baseOf, isLitter, type Role, roleOf } from "../names.ts";
import type { Sheet } from "../sheet.ts";
import { type Contents, contentsOf } from "../source.ts";
import type { InputFile } from "../upload.ts";
import { quote } from "../words.ts";
import { isWorkbook, isZip } from "./archives.ts";
import { csvSheet } from "./csv.ts";
import { jsonContents } from "./instance.ts";
import { parseJson } from "./json.ts";
import { decodeText } from "./text.ts";

export interface Reading {
  role: Role;
  encoding?: string;
  budget: Budget;
  log: Log;
  /** Whether a sheet has the columns of clients. */
  holdsClients(sheet: Sheet): boolean;
}

export async function readContents(file: InputFile, reading: Reading): Promise<Contents> {
  const { role, encoding, log } = reading;
  if (isZip(file)) {
    const { listZip } = await import("./zip.ts");
    if (isWorkbook(listZip(file))) return readWorkbook(file, reading);
    if (/\.kmz$/i.test(file.name)) return contentsOf(role, ...(await readKmz(file, reading, 1)));
    throw new InputError({
      file: file.name,
      problem: "is not an xlsx workbook",
      remedy: "Save it as .xlsx or CSV",
    });
  }
  const text = decodeText(file, { encoding, warn: (message) => log.warn(message) });
  const opening = /\S.?/s.exec(text)?.[0];
  if (!opening)
    throw new InputError({ file: file.name, problem: "is empty", remedy: "Check that it is the right file" });
  const isTable = /\.(csv|tsv)$/i.test(file.name);
  if (/\.(geo)?json$/i.test(file.name) || (!isTable && /^[{[]/.test(opening))) {
    return jsonContents(await parseJson(file.name, text), role);
  }
  if (/\.kml$/i.test(file.name) || opening === "<?" || (!isTable && opening[0] === "<")) {
    if (!/<(\w+:)?(kml|Document|Folder|Placemark)[\s>]/.test(text)) {
      throw new InputError({
        file: file.name,
        problem: "is XML or HTML, but not KML",
        remedy: "Save it as CSV, xlsx or KML",
      });
    }
    return contentsOf(role, await readMap(file.name, text, new Set(), log));
  }
  return contentsOf(role, csvSheet(file, text));
}

/** A workbook may hold everything: sheets named as files would be are the sites and the installed antennas. */
async function readWorkbook(
  file: InputFile,
  { role, budget, log, holdsClients }: Reading,
): Promise<Contents> {
  const { readXlsx } = await import("./xlsx.ts");
  const worksheets = await readXlsx(file, budget);
  const sheetsFor = (wanted: Role) =>
    worksheets.filter(({ title }) => roleOf(title) === wanted).map(({ sheet }) => sheet);
  const [first] = worksheets;
  if (!first)
    throw new InputError({ file: file.name, problem: "is empty", remedy: "Check that it is the right file" });
  if (role !== "clients") return contentsOf(role, sheetsFor(role)[0] ?? first.sheet);

  const others = sheetsFor("clients");
  const clients = others.filter(holdsClients);
  if (clients.length === 0) return contentsOf(role, others[0] ?? first.sheet);
  for (const sheet of others) {
    if (!clients.includes(sheet))
      log.warn(`${sheet.file}: passed over, since it has no columns for positions.`);
  }
  return { drafts: [], sheets: { clients, sites: sheetsFor("sites"), installed: sheetsFor("installed") } };
}

/** Every map in the archive is read, so links among them need no following. */
async function readKmz(file: InputFile, reading: Reading, depth: number): Promise<Sheet[]> {
  checkLimit("archiveDepth", depth, file.name);
  const { unzip } = await import("./zip.ts");
  const entries = unzip(file, reading.budget, (name) => /\.(kml|kmz|xml)$/i.test(name) && !isLitter(name));
  reading.budget.spend("files", entries.length, file.name);
  const present = new Set(entries.map(({ name }) => baseOf(name)));
  const sheets: Sheet[] = [];
  for (const { name, bytes } of entries) {
    const inner = { name: `${file.name}/${name}`, bytes };
    if (isZip(inner)) sheets.push(...(await readKmz(inner, reading, depth + 1)));
    else sheets.push(await readMap(inner.name, decodeText(inner), present, reading.log));
  }
  const filled = sheets.filter(({ size }) => size > 0);
  if (filled.length > 0 || depth > 1) return filled;
  throw noPlacemarks(file.name);
}

async function readMap(file: string, text: string, beside: Set<string>, log: Log): Promise<Sheet> {
  const { readKml } = await import("./kml.ts");
  const { sheet, links } = readKml(file, text);
  if (sheet.size === 0 && beside.size === 0) throw noPlacemarks(file);
  for (const link of links) {
    const isInside =
      !link.includes("://") && beside.has(baseOf(link.replaceAll("%20", " ").replaceAll("\\", "/")));
    if (!isInside)
      log.warn(`${file}: the link to ${quote(link)} is not followed. Add that map to the upload.`);
  }
  return sheet;
}

function noPlacemarks(file: string): InputError {
  const remedy = "Save the places themselves as KML or KMZ: links that lead out of the file are not followed";
  return new InputError({ file, problem: "has no placemarks", remedy });
}

/** Tells a file's format from its content, and loads the reader for only that one. */
import { InputError } from "../../model/errors.ts";
import { baseOf, isLitter, type Role, roleOf } from "../file-names.ts";
import { type Allowance, checkLimit } from "../limits.ts";
import type { Log } from "../log.ts";
import { type Contents, contentsOf } from "../parsed-file.ts";
import type { InputFile } from "../upload.ts";
import { quote } from "../user-text.ts";
import { isWorkbook, isZip } from "./archives.ts";
import { csvTable } from "./csv.ts";
import { jsonContents } from "./instance.ts";
import { parseJson } from "./json.ts";
import type { RawTable } from "./raw-table.ts";
import { decodeText } from "./text.ts";

export interface Reading {
  role: Role;
  encoding?: string;
  allowance: Allowance;
  log: Log;
  /** Whether a table has the columns of clients. */
  holdsClients(raw: RawTable): boolean;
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
  return contentsOf(role, csvTable(file, text));
}

/** A workbook may hold everything: sheets named as files would be are the sites and the installed antennas. */
async function readWorkbook(
  file: InputFile,
  { role, allowance, log, holdsClients }: Reading,
): Promise<Contents> {
  const { readXlsx } = await import("./xlsx.ts");
  const worksheets = await readXlsx(file, allowance);
  const tablesFor = (wanted: Role) =>
    worksheets.filter(({ title }) => roleOf(title) === wanted).map(({ raw }) => raw);
  const [first] = worksheets;
  if (!first)
    throw new InputError({ file: file.name, problem: "is empty", remedy: "Check that it is the right file" });
  if (role !== "clients") return contentsOf(role, tablesFor(role)[0] ?? first.raw);

  const others = tablesFor("clients");
  const clients = others.filter(holdsClients);
  if (clients.length === 0) return contentsOf(role, others[0] ?? first.raw);
  for (const raw of others) {
    if (!clients.includes(raw)) log.warn(`${raw.file}: passed over, since it has no columns for positions.`);
  }
  return { drafts: [], tables: { clients, sites: tablesFor("sites"), installed: tablesFor("installed") } };
}

/** Every map in the archive is read, so links among them need no following. */
async function readKmz(file: InputFile, reading: Reading, depth: number): Promise<RawTable[]> {
  checkLimit("archiveDepth", depth, file.name);
  const { unzip } = await import("./zip.ts");
  const entries = unzip(file, reading.allowance, (name) => /\.(kml|kmz|xml)$/i.test(name) && !isLitter(name));
  reading.allowance.spend("files", entries.length, file.name);
  const present = new Set(entries.map(({ name }) => baseOf(name)));
  const tables: RawTable[] = [];
  for (const { name, bytes } of entries) {
    const inner = { name: `${file.name}/${name}`, bytes };
    if (isZip(inner)) tables.push(...(await readKmz(inner, reading, depth + 1)));
    else tables.push(await readMap(inner.name, decodeText(inner), present, reading.log));
  }
  const filled = tables.filter(({ size }) => size > 0);
  if (filled.length > 0 || depth > 1) return filled;
  throw noPlacemarks(file.name);
}

async function readMap(file: string, text: string, beside: Set<string>, log: Log): Promise<RawTable> {
  const { readKml } = await import("./kml.ts");
  const { raw, links } = readKml(file, text);
  if (raw.size === 0 && beside.size === 0) throw noPlacemarks(file);
  for (const link of links) {
    const isInside =
      !link.includes("://") && beside.has(baseOf(link.replaceAll("%20", " ").replaceAll("\\", "/")));
    if (!isInside)
      log.warn(`${file}: the link to ${quote(link)} is not followed. Add that map to the upload.`);
  }
  return raw;
}

function noPlacemarks(file: string): InputError {
  const remedy = "Save the places themselves as KML or KMZ: links that lead out of the file are not followed";
  return new InputError({ file, problem: "has no placemarks", remedy });
}

/** Tells a file's format from its content, and loads the reader for only that one. */
import { InputError } from "../../model/errors.ts";
import { baseOf, isLitter, type Role } from "../file-names.ts";
import { checkLimit, type Quota } from "../limits.ts";
import { emptyFile, type Log } from "../log.ts";
import { type Contents, contentsOf } from "../parsed-file.ts";
import type { InputFile } from "../upload.ts";
import { quote } from "../user-text.ts";
import { isShapefile, isWorkbook, isZip, type Unpacked } from "./archives.ts";
import { csvTable } from "./csv.ts";
import { jsonContents } from "./instance.ts";
import { readJson } from "./json.ts";
import { contentsOfParts, type Part, type Recognizer } from "./parts.ts";
import { asBuffer, openText, type Text } from "./text.ts";

export interface ReadContext extends Recognizer {
  role: Role;
  encoding?: string;
  /** Whether the flags or the settings give masts. */
  hasMasts: boolean;
  quota: Quota;
  log: Log;
}

type Tables = Contents["tables"];

/** Enough of a text's start to show its format, past any comments. */
const HEAD = 2 ** 16;

export async function readContents(file: Unpacked, context: ReadContext): Promise<Contents> {
  const { name } = file;
  const { role, encoding, log } = context;
  const parts = await readParts(file, context);
  if (parts) return contentsOfParts(name, parts, role, context, log);
  if (isZip(file)) {
    if (/\.kmz$/i.test(name)) return mapContents(name, await readKmz(file, context, 1));
    throw new InputError({
      file: name,
      problem: "is not an xlsx workbook",
      remedy: "Save it as .xlsx or CSV",
    });
  }
  if (isShapefile(file)) {
    const { shapefileTable } = await import("./maps/shapefile.ts");
    return contentsOf(role, shapefileTable(file, role, encoding, log));
  }

  const text = openText(file, { encoding, warn: (message) => log.warn(message) });
  const head = headOf(text);
  if (!head) throw emptyFile(name);
  if (isJson(name, head)) {
    return readJson(name, text, (value) =>
      jsonContents({ file: name, value, encoding: text.encoding }, role, log),
    );
  }
  const isXml =
    /\.(kml|gpx)$/i.test(name) || head.startsWith("<?") || (!isTableName(name) && head[0] === "<");
  if (!isXml) return contentsOf(role, csvTable(name, text));
  if (/<(\w+:)?gpx[\s>]/.test(head))
    return contentsOf(role, (await import("./maps/gpx.ts")).gpxTable(name, text, role, log));
  if (/<(\w+:)?(kml|Document|Folder|Placemark)[\s>]/.test(head)) {
    return mapContents(name, [await readMap(name, text, new Set(), context)]);
  }
  throw new InputError({
    file: name,
    problem: "is XML or HTML, but not KML or GPX",
    remedy: "Save it as CSV, xlsx or KML",
  });
}

export function headOf(text: Text): string {
  const { start } = text;
  return start < 0 ? "" : text.slice(start, Math.min(start + HEAD, text.bytes.length)).trimStart();
}

const isTableName = (name: string) => /\.(csv|tsv)$/i.test(name);

export function isJson(name: string, head: string): boolean {
  return /\.(geo)?json$/i.test(name) || (!isTableName(name) && /^[{[]/.test(head));
}

/** The sheets of a workbook or the layers of a GeoPackage, and `undefined` for any other file. */
export async function readParts(
  file: InputFile,
  { quota, log }: Pick<ReadContext, "quota" | "log">,
): Promise<Part[] | undefined> {
  if (asBuffer(file.bytes).toString("latin1", 0, 16) === "SQLite format 3\0") {
    return (await import("./maps/geopackage.ts")).readGeoPackage(file, log);
  }
  if (!isZip(file) || !isWorkbook((await import("./zip.ts")).listZip(file))) return undefined;
  return (await import("./workbook/xlsx.ts")).readXlsx(file, quota);
}

/** Every map in the archive is read, so links among them need no following. */
async function readKmz(file: InputFile, context: ReadContext, depth: number): Promise<Tables[]> {
  checkLimit("archiveDepth", depth, file.name);
  const { admit, extract } = await import("./zip.ts");
  const entries = admit(file, context.quota, (name) => /\.(kml|kmz|xml)$/i.test(name) && !isLitter(name));
  context.quota.spend("files", entries.size, file.name);
  const present = new Set([...entries.keys()].map(baseOf));
  const maps: Tables[] = [];
  for (const entry of entries.values()) {
    const inner = { ...extract(file, entry), name: `${file.name}/${entry.name}` };
    if (isZip(inner)) maps.push(...(await readKmz(inner, context, depth + 1)));
    else
      maps.push(await readMap(inner.name, openText(inner, { encoding: context.encoding }), present, context));
  }
  return maps;
}

async function readMap(
  file: string,
  text: Text,
  beside: Set<string>,
  { role, hasMasts, log }: ReadContext,
): Promise<Tables> {
  const { tables, links } = (await import("./maps/kml.ts")).readKml(file, text, role, hasMasts, log);
  for (const link of links) {
    const isInside =
      !link.includes("://") && beside.has(baseOf(link.replaceAll("%20", " ").replaceAll("\\", "/")));
    if (!isInside)
      log.warn(`${file}: the link to ${quote(link)} is not followed. Add that map to the upload.`);
  }
  return tables;
}

function mapContents(file: string, maps: Tables[]): Contents {
  const all = (role: Role) => maps.flatMap((tables) => tables[role]);
  const tables = { clients: all("clients"), sites: all("sites"), installed: all("installed") };
  if (Object.values(tables).some(({ length }) => length > 0)) return { drafts: [], tables };
  const remedy = "Save the places themselves as KML or KMZ: links that lead out of the file are not followed";
  throw new InputError({ file, problem: "has no placemarks", remedy });
}

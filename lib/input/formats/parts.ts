/** A workbook's sheets and a GeoPackage's layers take their roles from their titles, as a folder's files do. */
import { isCatalogName, type Role, roleOf } from "../file-names.ts";
import { emptyFile, type Log } from "../log.ts";
import { type Contents, contentsOf } from "../parsed-file.ts";
import type { RawTable } from "./raw-table.ts";

export interface Part {
  title: string;
  table(role: Role): RawTable;
  /** Why it is read only if it is named for a role, or if no other part will do. */
  unfit?: string;
  /** To be given if it is read. */
  warnings?: string[];
}

/** What tells tables apart by their columns. */
export interface Recognizer {
  holdsClients(table: RawTable): boolean;
  holdsCatalog(table: RawTable): boolean;
}

export function contentsOfParts(
  file: string,
  parts: Part[],
  role: Role,
  recognizer: Recognizer,
  log: Log,
): Contents {
  if (parts.length === 0) throw emptyFile(file);
  const take = (part: Part, role: Role) => {
    const table = part.table(role);
    if (part.unfit) log.warn(`${table.file}: read, although ${part.unfit}.`);
    for (const warning of part.warnings ?? []) log.warn(warning);
    return table;
  };
  const named = (wanted: Role) => parts.filter(({ title }) => roleOf(title) === wanted);
  const likeliest = (among: Part[]) => among.find(({ unfit }) => !unfit) ?? among[0];
  if (role !== "clients") return contentsOf(role, take(likeliest(named(role)) ?? likeliest(parts), role));

  const catalog = parts.find(
    (part) => isCatalogName(part.title) && recognizer.holdsCatalog(part.table(role)),
  );
  const others = named(role).filter((part) => part !== catalog);
  const placed = others.filter((part) => recognizer.holdsClients(part.table(role)));
  const fit = placed.filter(({ unfit }) => !unfit);
  const clients = fit.length > 0 ? fit : placed;
  const catalogs = { catalog: catalog && take(catalog, role) };
  if (clients.length === 0) {
    const rest = parts.filter((part) => part !== catalog);
    return { ...contentsOf(role, take(likeliest(others) ?? likeliest(rest) ?? parts[0], role)), ...catalogs };
  }
  const tables = {
    clients: clients.map((part) => take(part, role)),
    sites: named("sites").map((part) => take(part, "sites")),
    installed: named("installed").map((part) => take(part, "installed")),
  };
  const { source } = tables.clients[0];
  for (const part of others.filter((other) => !clients.includes(other))) {
    const { file: name, source: own } = part.table(role);
    const reason = placed.includes(part) ? part.unfit : "it has no columns for positions";
    log.warn(`${name}: passed over, since ${reason}.`);
    source.notes = [...(source.notes ?? []), `${own.part} (${reason})`];
  }
  return { drafts: [], tables, ...catalogs };
}

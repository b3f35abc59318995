/** The JSON instance, and plain lists of objects. */
import { InputError } from "../../model/errors.ts";
import { instanceOutlineSchema, siteOutlineSchema } from "../../model/instance-schema.ts";
import type { Role } from "../file-names.ts";
import { checkLimit, containable } from "../limits.ts";
import type { Log } from "../log.ts";
import { type Contents, contentsOf, type Draft, type PointColumns } from "../parsed-file.ts";
import { checked } from "../settings/precedence.ts";
import { quote } from "../user-text.ts";
import { formatPath, type Path, validate } from "../validate.ts";
import { arrayOf, forSchema, isList, isObject, itemsOf, placesIn } from "./json.ts";
import { geoJsonTable, isGeoJson } from "./maps/geojson.ts";
import type { RawTable } from "./raw-table.ts";
import { Records } from "./records.ts";

export interface JsonDocument {
  file: string;
  value: unknown;
  /** Absent for a value that was never text. */
  encoding?: string;
}

export function jsonContents(document: JsonDocument, role: Role, log: Log): Contents {
  const { file, value, encoding } = document;
  if (isGeoJson(value)) {
    return contentsOf(
      role,
      geoJsonTable(file, value, { role, log, source: { format: "GeoJSON", encoding } }),
    );
  }
  if (isList(value)) {
    const tables = listAt(document, [], value, (item) => Boolean(item.antenna ?? item.clients));
    return tables ? contentsOf(role, ...tables) : { ...contentsOf(), drafts: readSites(document, [], value) };
  }
  if (isObject(value) && "version" in value && "rejected" in value) {
    const remedy = "Give the clients here, and an earlier result with --previous";
    throw new InputError({ file, problem: "is a result, not an instance", remedy });
  }
  const { sites, clients, installed, points, ...settings } = validate(
    instanceOutlineSchema,
    forSchema(value),
    file,
  );
  const lists = value as Record<string, unknown>;
  const drafts = sites ? readSites(document, ["sites"], lists.sites) : [];
  if (points) {
    const other = Object.entries({ clients, installed }).find(([, list]) => list)?.[0];
    if (other) throw mixedKinds(file, [other]);
    drafts.push({ origin: { file }, points: readPoints(file, lists.points, ["points"]), installed: [] });
  }
  const tables = {
    clients: listAt(document, ["clients"], lists.clients) ?? [],
    sites: [],
    installed: listAt(document, ["installed"], lists.installed) ?? [],
  };
  return { layer: checked({ settings, file }), drafts, tables };
}

/** A list of objects as one table, or as none if it is empty. `undefined` if an item shows it to be a list of sites. */
function listAt(
  { file, encoding }: JsonDocument,
  path: Path,
  list: unknown,
  isSite?: (item: Record<string, unknown>) => boolean,
): RawTable[] | undefined {
  const records = new Records(file, placesIn(path));
  for (const [item, line] of itemsOf(list)) {
    const fields = isObject(item) ? item : undefined;
    if (fields && isSite?.(fields)) return undefined;
    if (!records.add(fields ?? {}, line)) records.store.reject(fields ? "is empty" : "is not an object");
  }
  return records.store.size > 0 ? [records.table({ format: "JSON", encoding })] : [];
}

function readSites(document: JsonDocument, path: Path, list: unknown): Draft[] {
  const drafts: Draft[] = [];
  let rows = 0;
  for (const [site] of itemsOf(list, true)) {
    const draft = readSite(document, site, [...path, drafts.length]);
    checkLimit("sites", drafts.push(draft), document.file);
    rows += (draft.clients?.size ?? 0) + (draft.points?.x.length ?? 0);
    checkLimit("rows", rows, document.file);
  }
  return drafts;
}

/** A site with a fault keeps its id, position and clients, so that those clients are still accounted for. */
function readSite(document: JsonDocument, value: unknown, path: Path): Draft {
  const { file } = document;
  const origin = { file, place: formatPath(path) };
  const given = isObject(value) ? value : {};
  const isNamed = typeof given.id === "string" || typeof given.id === "number";
  const draft: Draft = {
    id: (isNamed && String(given.id)) || `site-${(path.at(-1) as number) + 1}`,
    origin,
    clients: listAt(document, [...path, "clients"], given.clients)?.[0],
    installed: [],
  };
  const { lat, lon } = given;
  if (typeof lat === "number" && typeof lon === "number" && Math.abs(lat) <= 90 && Math.abs(lon) <= 180) {
    draft.position = { lat, lon };
  }
  try {
    const whole = isList(given.installed) ? { ...given, installed: arrayOf(given.installed) } : value;
    const site = validate(siteOutlineSchema, forSchema(whole), file, (inner) =>
      formatPath([...path, ...inner]),
    );
    const { id: _id, lat: _lat, lon: _lon, cost, height, clients, installed, points, ...settings } = site;
    if (!draft.position && (site.lat ?? site.lon) !== undefined) {
      const problem = `has no ${site.lat === undefined ? "lat" : "lon"}`;
      throw new InputError({ ...origin, problem, remedy: "Give both lat and lon, or neither" });
    }
    if (points && (clients ?? installed))
      throw mixedKinds(file, [...path, clients ? "clients" : "installed"]);
    draft.cost = cost;
    draft.height = height;
    draft.points = points && readPoints(file, given.points, [...path, "points"]);
    draft.installed = (installed ?? []).map((beam, index) => ({
      ...beam,
      origin: { file, place: formatPath([...path, "installed", index]) },
    }));
    draft.layer = checked({ settings, ...origin });
  } catch (error) {
    draft.fault = containable(error);
  }
  return draft;
}

function mixedKinds(file: string, path: Path): InputError {
  const problem = "is for antennas, but points are for rectangles";
  return new InputError({ file, place: formatPath(path), problem, remedy: "Keep only one of them" });
}

/** A result names points by their index, so none may be left out. */
function readPoints(file: string, list: unknown, path: Path): PointColumns {
  const [xs, ys]: number[][] = [[], []];
  for (const [point] of itemsOf(list)) {
    const isPair = Array.isArray(point) && point.length === 2 && point.every(Number.isFinite);
    if (!isPair || point[1] < 0) {
      const shown = Array.isArray(point) ? `[${point.slice(0, 4).map(quote).join(", ")}]` : quote(point);
      throw new InputError({
        file,
        place: formatPath([...path, xs.length]),
        problem: `${shown} is not a point${isPair ? " above the base line" : ""}`,
        remedy: "Give [x, y], two numbers with y at least 0",
      });
    }
    checkLimit("rows", xs.push(point[0]), file);
    ys.push(point[1] + 0);
  }
  return { x: new Float64Array(xs), y: new Float64Array(ys) };
}

/** The JSON instance, and plain lists of objects. */
import { InputError } from "../../model/errors.ts";
import { instanceOutlineSchema, siteOutlineSchema } from "../../model/instance-schema.ts";
import type { Role } from "../file-names.ts";
import { checkLimit, containable } from "../limits.ts";
import { type Contents, contentsOf, type Draft, type PointColumns } from "../parsed-file.ts";
import { checked } from "../settings/precedence.ts";
import { quote } from "../user-text.ts";
import { formatPath, type Path, validate } from "../validate.ts";
import { geoJsonTable, isGeoJson } from "./geojson.ts";
import { isObject, type JsonDocument, locateIn, withoutNulls } from "./json.ts";
import { type RawTable, recordTable } from "./raw-table.ts";

export function jsonContents(document: JsonDocument, role: Role): Contents {
  const { file, value } = document;
  if (isGeoJson(value)) return contentsOf(role, geoJsonTable(document));
  if (Array.isArray(value) && value.some((item) => isObject(item) && (item.antenna ?? item.clients))) {
    checkLimit("sites", value.length, file);
    return { ...contentsOf(), drafts: value.map((site, index) => readSite(document, site, [index])) };
  }
  if (Array.isArray(value)) return contentsOf(role, ...listAt(document, [], value));
  if (isObject(value) && "version" in value && "rejected" in value) {
    const remedy = "Give the clients here, and an earlier result with --previous";
    throw new InputError({ file, problem: "is a result, not an instance", remedy });
  }
  const {
    sites = [],
    clients,
    installed,
    points,
    ...settings
  } = validate(instanceOutlineSchema, withoutNulls(value), file);
  checkLimit("sites", sites.length, file);
  const drafts = sites.map((site, index) => readSite(document, site, ["sites", index]));
  if (points) {
    const other = Object.entries({ clients, installed }).find(([, list]) => list)?.[0];
    if (other) throw mixedKinds(file, [other]);
    drafts.push({ origin: { file }, points: readPoints(file, points, ["points"]), installed: [] });
  }
  const tables = {
    clients: listAt(document, ["clients"], clients),
    sites: [],
    installed: listAt(document, ["installed"], installed),
  };
  return { layer: checked({ settings, file }), drafts, tables };
}

function listAt(document: JsonDocument, path: Path, list: unknown): RawTable[] {
  return Array.isArray(list) && list.length > 0
    ? [recordTable(document.file, list, locateIn(document, path))]
    : [];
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
    clients: listAt(document, [...path, "clients"], given.clients)[0],
    installed: [],
  };
  const { lat, lon } = given;
  if (typeof lat === "number" && typeof lon === "number" && Math.abs(lat) <= 90 && Math.abs(lon) <= 180) {
    draft.position = { lat, lon };
  }
  try {
    const site = validate(siteOutlineSchema, withoutNulls(value), file, (inner) =>
      formatPath([...path, ...inner]),
    );
    const { id: _id, lat: _lat, lon: _lon, clients, installed, points, ...settings } = site;
    if (!draft.position && (site.lat ?? site.lon) !== undefined) {
      const problem = `has no ${site.lat === undefined ? "lat" : "lon"}`;
      throw new InputError({ ...origin, problem, remedy: "Give both lat and lon, or neither" });
    }
    if (points && (clients ?? installed))
      throw mixedKinds(file, [...path, clients ? "clients" : "installed"]);
    draft.points = points && readPoints(file, points, [...path, "points"]);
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
function readPoints(file: string, list: unknown[], path: Path): PointColumns {
  checkLimit("rows", list.length, file);
  const points = { x: new Float64Array(list.length), y: new Float64Array(list.length) };
  for (let index = 0; index < list.length; index++) {
    const point = list[index];
    const isPair = Array.isArray(point) && point.length === 2 && point.every(Number.isFinite);
    if (!isPair || point[1] < 0) {
      const shown = Array.isArray(point) ? `[${point.slice(0, 4).map(quote).join(", ")}]` : quote(point);
      throw new InputError({
        file,
        place: formatPath([...path, index]),
        problem: `${shown} is not a point${isPair ? " above the base line" : ""}`,
        remedy: "Give [x, y], two numbers with y at least 0",
      });
    }
    points.x[index] = point[0];
    points.y[index] = point[1] + 0;
  }
  return points;
}

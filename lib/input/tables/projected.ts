/** Eastings and northings, in one projection or in the UTM zone that each row names. */

import { wrapLongitude } from "../../model/angles.ts";
import { InputError } from "../../model/errors.ts";
import type { LatLon } from "../../model/instance.ts";
import { isDegrees, loadProjection, type Projection } from "../../model/projection.ts";
import type { Settings } from "../../model/settings.ts";
import { originOf, type RawTable } from "../formats/raw-table.ts";
import type { Log } from "../log.ts";
import type { ParsedFile } from "../parsed-file.ts";
import { quote, squash } from "../user-text.ts";
import { BadRow } from "./bad-row.ts";
import type { Column } from "./headers.ts";
import { type Form, findLayout } from "./layout.ts";
import { parsePoint } from "./points.ts";
import type { Table } from "./table.ts";

/** Zones differ only in their central meridian and their false northing, so any one serves for all. */
const ANY_ZONE = "EPSG:32631";
const FALSE_EASTING = 500_000;
const SOUTHERN_EQUATOR = 10_000_000;
/** The northings of the band S, from 32° to 40° north. */
const BAND_S = [3_540_000, 4_435_000];
const ZONE = /^(?:utm|zone)? ?(-)?0?([1-9]|[1-5]\d|60) ?([C-HJ-NP-X]|north|south)?$/i;
const SAMPLE_SIZE = 1000;

const FORM: Form = {
  fields: ["lat", "lon", "position", "x", "y", "east", "north", "zone"],
  needs: [["lat", "lon"], ["x", "y"], ["east", "north"], ["position"]],
  remedy: "",
  flag: "--column",
};

/** The projections that a file's own cells call for. They are loaded first, since rows are read with no waiting. */
export async function loadNamedProjections(
  { file, tables, settings, projection }: ParsedFile,
  log: Log,
): Promise<Map<string, Projection>> {
  const projections = new Map<string, Projection>();
  const named = projection
    ? []
    : [...tables.clients, ...tables.sites].flatMap((raw) => namedIn(raw, settings));
  for (const crs of new Set(named)) {
    const loaded = await loadProjection(crs, file);
    if (loaded.warning) log.warn(loaded.warning);
    projections.set(crs, loaded);
  }
  return projections;
}

function namedIn(raw: RawTable, { columns, siteColumns }: Settings): string[] {
  const layout = raw.map ? undefined : findLayout(raw, FORM, { ...siteColumns, ...columns });
  const { zone, position, x, east } = layout?.columns ?? {};
  const names = new Set(zone && (x ?? east) ? [ANY_ZONE] : []);
  const rows = position && layout?.open();
  for (let count = 0; position && count < SAMPLE_SIZE && rows?.next(); count++) {
    const crs = parsePoint(rows.text(position[0].index))?.crs;
    if (crs && !isDegrees(crs)) names.add(crs);
  }
  return [...names];
}

interface Utm {
  zone: number;
  isSouth: boolean;
  /** Whether its datum is over 3 m from WGS 84. The shift then differs from zone to zone. */
  isShifted: boolean;
}

/** Told by where the projection's origin lands, which is the same however the projection was written. */
function utmOf({ unproject }: Projection): Utm | undefined {
  for (const isSouth of [false, true]) {
    const { lat, lon } = unproject(FALSE_EASTING, isSouth ? SOUTHERN_EQUATOR : 0);
    const zone = Math.round((lon + 183) / 6);
    const miss = Math.hypot(lat, lon + 183 - 6 * zone);
    if (miss < 0.02) return { zone, isSouth, isShifted: miss > 3e-5 };
  }
  return undefined;
}

export interface Unprojection {
  name: string;
  unproject(x: number, y: number): LatLon;
}

/** How to unproject each row in its own zone, if the table has a column of UTM zones. */
export function byZone(table: Table): Unprojection | undefined {
  const [column] = table.layout.columns.zone ?? [];
  const given = table.projection;
  const base = given ?? table.projections.get(ANY_ZONE);
  const home = column && base && utmOf(base);
  if (!home || !holdsZones(table, column, given && home)) return undefined;
  const letterAt = table.layout.headers.findIndex((header) =>
    /^(utm|zone|lat)?(band|letter|hem|hemisphere|ns)$/.test(squash(header)),
  );
  table.use("zone", column);
  if (letterAt >= 0) table.use("zone letter", { index: letterAt });

  function unproject(x: number, y: number): LatLon {
    const { zone: homeZone, isSouth: isHomeSouth, isShifted } = home as Utm;
    const text = table.text([column]);
    if (!text && given) return given.unproject(x, y);
    const [, minus, digits, own] = ZONE.exec(text) ?? [];
    if (!digits) throw new BadRow(`${column.header} ${quote(text)} is not a UTM zone`);
    const zone = Number(digits);
    const letter = minus ? "south" : (own ?? (letterAt < 0 ? "" : table.rows.text(letterAt)));
    const isSouth = isSouthern(letter, y) ?? (given ? isHomeSouth : askForHemisphere(table, text, zone));
    if (isShifted && zone !== homeZone)
      throw new BadRow(`is in zone ${zone}, but --crs has the datum shift of zone ${homeZone} only`);
    const northing = y + SOUTHERN_EQUATOR * (Number(isHomeSouth) - Number(isSouth));
    const { lat, lon } = (base as Projection).unproject(x, northing);
    const turned = lon + 6 * (zone - homeZone);
    return { lat, lon: wrapLongitude(turned) };
  }
  return { name: `UTM, in the zone that ${quote(column.header)} names`, unproject };
}

/** A `zone` may as well be a district for sales, so beside a given projection its numbers must be near that one's. */
function holdsZones(table: Table, column: Column, given: Utm | undefined): boolean {
  const cells = table.firstCells(column.index);
  const zones = cells.map((cell) => ZONE.exec(cell)).filter((zone) => zone !== null);
  if (column.rank === 0) return cells.length > 0;
  if (zones.length <= cells.length / 2) return false;
  const isLikely = ([, , digits, letter = ""]: string[]) =>
    !given || /^[ns]/i.test(letter) || Math.abs(Number(digits) - given.zone) <= 2;
  if (zones.every(isLikely)) return true;
  const remedy = `If it holds their UTM zones, give ${table.mapping("zone", column.header)} to read it`;
  table.warn(`${quote(column.header)} is not read, and every row is in zone ${given?.zone}. ${remedy}.`);
  return false;
}

/** The letter is a hemisphere or a band of latitude. They disagree only for S, which may be either. */
function isSouthern(letter: string, northing: number): boolean | undefined {
  if (/^(south|[C-M])$/i.test(letter)) return true;
  if (/^s$/i.test(letter)) return northing < BAND_S[0] || northing > BAND_S[1] ? true : undefined;
  return /^(north|[N-X])$/i.test(letter) ? false : undefined;
}

function askForHemisphere({ raw, rows }: Table, text: string, zone: number): never {
  throw new InputError({
    ...originOf(raw, rows.row),
    problem: `the zone ${quote(text)} could be north or south of the equator`,
    remedy: `Give --crs EPSG:${32600 + zone} for north, or --crs EPSG:${32700 + zone} for south`,
  });
}

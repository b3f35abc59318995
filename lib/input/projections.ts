/** Which projection each table of a file is read in. */
import { isDegrees, loadProjection, type Projection } from "../model/projection.ts";
import type { MapFrame, RawTable } from "./formats/raw-table.ts";
import { containable } from "./limits.ts";
import type { Log } from "./log.ts";
import { type ParsedFile, tablesOf } from "./parsed-file.ts";
import { loadNamedProjections } from "./tables/projected.ts";

const SAMPLE_SIZE = 1000;
/** Degrees: about 3 m. */
const SAME_PLACE = 3e-5;

/** The flag beats what a map declares, and that beats a settings file. */
export async function settleProjections(file: ParsedFile, flag: string | undefined, log: Log): Promise<void> {
  const { crs } = file.settings;
  const given = await load(crs, file.file);
  let isGivenUsed = file.drafts.length > 0;
  for (const table of tablesOf(file)) {
    const { map } = table;
    if (!map) {
      isGivenUsed = true;
      continue;
    }
    // The setting may be there for the other files of the upload, so it is taken only for numbers that can be in it.
    const points = firstPoints(table);
    const isInDegrees = points.filter(canBeDegrees).length >= points.length / 2;
    const suits = isInDegrees === (given?.isGeographic ?? true);
    const mayOverrule = flag !== undefined || (!map.crs && !isInDegrees);
    if (crs && suits && mayOverrule && !map.isFixed) {
      await warnOfOverruling(table.file, map, given, points[0], log);
      Object.assign(map, { crs, projection: given });
    } else {
      map.projection = await load(map.crs, table.file);
    }
    if (map.projection?.warning) log.warn(map.projection.warning);
  }
  if (isGivenUsed && given?.warning) log.warn(given.warning);
  file.projection = given;
  file.projections = await loadNamedProjections(file, log);
}

async function load(crs: string | undefined, file: string): Promise<Projection | undefined> {
  return crs && !isDegrees(crs) ? loadProjection(crs, file) : undefined;
}

function firstPoints({ readings: [open] }: RawTable): number[][] {
  const rows = open();
  const points: number[][] = [];
  for (let count = 0; count < SAMPLE_SIZE && rows.next(); count++) {
    if (rows.isTyped(0)) points.push([rows.plainNumber(0, "."), rows.plainNumber(1, ".")]);
  }
  return points;
}

function canBeDegrees([x, y]: number[]): boolean {
  return Math.abs(x) <= 180 && Math.abs(y) <= 180;
}

async function warnOfOverruling(
  file: string,
  { crs }: MapFrame,
  given: Projection | undefined,
  point: number[] | undefined,
  log: Log,
): Promise<void> {
  if (!crs || !point) return;
  const [x, y] = point;
  try {
    const declared = await load(crs, file);
    const [a, b] = [declared, given].map((projection) => projection?.unproject(x, y) ?? { lat: y, lon: x });
    if (Math.hypot(a.lat - b.lat, a.lon - b.lon) < SAME_PLACE) return;
    const [own, used] = [declared, given].map((projection) => projection?.name ?? "WGS 84");
    log.warn(`${file}: says that it is in ${own}, but is read in ${used}, as --crs says.`);
  } catch (error) {
    // That the map's own is not known is the usual reason for the flag.
    containable(error);
  }
}

/** Coordinates on another system than WGS 84. This file is light: the tables of systems load only when one is needed. */

import { crsCode, type Projection } from "./crs/system.ts";
import { InputError } from "./errors.ts";

export type { Projection };

/** Latitude and longitude on WGS 84, or on a datum within a metre or two of it. */
const DEGREES = [4326, 4979, 4269, 4258, 4283, 7844];
const DEGREES_BY_NAME = /^(wgs ?84|.*\bcrs:?84|GEOGCS\["(GCS_WGS_1984|WGS 84)",.*"degree".*)$/is;

export function isDegrees(crs: string): boolean {
  return DEGREES.includes(crsCode(crs)) || DEGREES_BY_NAME.test(crs.trim().slice(0, 1000));
}

/** `crs` is an EPSG or Esri code, a PROJ string or WKT. `file` is whose it is, for messages. */
export async function loadProjection(crs: string, file: string): Promise<Projection> {
  const { projectionOf } = await import("./crs/convert.ts");
  const projection = projectionOf(crs.trim(), file);
  if (projection) return projection;
  throw new InputError({
    file,
    problem: `the projection ${JSON.stringify(crs.length > 60 ? `${crs.slice(0, 57)}...` : crs)} is not known`,
    remedy:
      "Give --crs the EPSG code of a grid with no heights, such as EPSG:27700, or a PROJ string that needs no grid file",
  });
}

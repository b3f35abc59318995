/** WKT as proj4 needs it: with its datum's shift, and with Esri's spellings of some methods put right. */

import parse from "wkt-parser";
import { RADIANS } from "../angles.ts";
import { shiftOf } from "./registry.ts";

/** The fields of proj4's definition that are read or mended here. Angles are radians. */
export interface Definition {
  projName: string;
  a?: number;
  axis?: string;
  to_meter?: number;
  datumCode?: string;
  datum_params?: unknown[];
  lat0?: number;
  lat1?: number;
  lat_ts?: number;
  long0?: number;
  rectified_grid_angle?: number;
}

function parameter(wkt: string, name: string): number {
  return Number(new RegExp(`PARAMETER\\["${name}",([^\\]]+)`, "i").exec(wkt)?.[1]);
}

const skew = (projName: string) => (_: Definition, wkt: string) => ({
  projName,
  rectified_grid_angle: parameter(wkt, "XY_Plane_Rotation") * RADIANS,
});

/** What proj4 would refuse or silently misread, by the method's name. */
const MENDS: Record<string, (definition: Definition, wkt: string) => Partial<Definition>> = {
  Mercator: ({ lat1 }) => ({ lat0: 0, lat_ts: lat1 }),
  Stereographic: () => ({ projName: "stere" }),
  Stereographic_North_Pole: ({ lat1 }) => ({ projName: "stere", lat0: Math.PI / 2, lat_ts: lat1 }),
  Stereographic_South_Pole: ({ lat_ts }) => ({ lat0: -Math.PI / 2, lat_ts }),
  Rectified_Skew_Orthomorphic_Natural_Origin: skew("Hotine_Oblique_Mercator"),
  Rectified_Skew_Orthomorphic_Center: skew("Hotine_Oblique_Mercator_Azimuth_Center"),
  New_Zealand_Map_Grid: () => ({ long0: 173 * RADIANS }),
  // Unturned, its axes point south and then west.
  Krovak: (_, wkt) => ({ axis: parameter(wkt, "XY_Plane_Rotation") === 0 ? "swu" : "enu" }),
};

/** Datums nearer than this to WGS 84, in metres, are taken as it, as they are when given in degrees. */
const NEGLIGIBLE_SHIFT = 3;

export function definitionOf(wkt: string): Definition {
  const definition = parse(wkt) as Definition;
  const shift = definition.datum_params ? undefined : shiftOf(wkt);
  if (shift) {
    const isNegligible = Math.hypot(...shift.slice(0, 3)) < NEGLIGIBLE_SHIFT;
    Object.assign(definition, { datumCode: "none", datum_params: isNegligible ? [0, 0, 0] : shift });
  }
  // The order of the axes is never taken from WKT: files hold the easting first, whatever it says.
  const axis = /south.orientated/i.test(definition.projName) ? "wsu" : "enu";
  const projName = axis === "wsu" ? "tmerc" : definition.projName;
  return { ...definition, axis, projName, ...MENDS[projName]?.(definition, wkt) };
}

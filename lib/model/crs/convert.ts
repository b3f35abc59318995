/** From a code, a PROJ string or WKT to the conversions that proj4 makes of it. */
import proj4 from "proj4";
import { type Registered, shiftOf, systemOf } from "./registry.ts";
import { crsCode, type Projection } from "./system.ts";
import { type Definition, definitionOf } from "./wkt.ts";

/** The semi-major axis of WGS 84 and GRS 80. Datums on other ellipsoids lie tens to hundreds of metres away. */
const MODERN_AXIS = 6_378_137;
/** The mean shift over the contiguous United States, in place of grid files. */
const NAD27 = "+ellps=clrk66 +towgs84=-8,160,176";
/** Datums whose published shifts differ by more than 20 m from region to region, or from source to source. */
const REGIONAL_DATUMS = new RegExp(
  "NAD ?27|North American (Datum )?1927|European (Datum )?1950|Pulkovo 1942|Beijing 1954|South American (Datum )?19[56]|" +
    "Provisional S|Arc 19[56]0|Indian 19|Kalianpur 1937|Palestine 1923|Hanoi 1972|WGS ?(19)?72 ?(BE|TBE|Transit)|IG05|" +
    "Aratu|Camacupa|Chos Malal|Chua|FD ?1958|Guam 1963|Katanga|Locodjo|Nuku Hiva|Point 58|Sapper Hill|Solomon 1968|Tete",
);
/** The code that closes a WKT, and so is the whole system's. */
const OWN_CODE = /(?:AUTHORITY|ID)\["(?:EPSG|ESRI)",\s*"?(\d+)"?\]\s*\]$/;

/** `undefined` for a system that is not known, or that needs a grid file. `remedy` is for a doubtful datum, where --crs is none. */
export function projectionOf(crs: string, file: string, remedy?: string): Projection | undefined {
  const system = identify(crs);
  // A grid of datum shifts is a file that is not to be had here, and proj4 would carry on without it.
  if (!system || /\+nadgrids=(?!@null)/.test(system.text)) return undefined;
  const { name, text } = system;
  const source = open(system);
  if (!source || /^(geocent|identity)$/.test(source.projName)) return undefined;

  const isGeographic = source.projName === "longlat";
  const axes = axesOf(source.axis, isGeographic && /UNIT\["grad/i.test(text) ? 0.9 : 1);
  const converter = proj4(source as never, "EPSG:4326");
  return {
    name,
    isGeographic,
    hasOwnUnit: isGeographic || (source.to_meter ?? 1) !== 1,
    warning: doubtAbout(source, system, file, remedy),
    unproject(x, y) {
      const [lon, lat] = orNowhere(converter.forward, axes.toEastNorth(x, y));
      return { lat, lon };
    },
    project({ lat, lon }) {
      const [x, y] = axes.fromEastNorth(...orNowhere(converter.inverse, [lon, lat]));
      return { x, y };
    },
  };
}

/** In a unit of a projection's x and y. 1 where it is not known. */
export function metresIn(crs: string): number {
  const system = identify(crs);
  return (system && open(system)?.to_meter) ?? 1;
}

function identify(crs: string): Registered | undefined {
  const code = crsCode(crs);
  if (!Number.isNaN(code)) return systemOf(code);
  // PROJ has no term for a datum's code, so a GeoTIFF's is passed in one of our own.
  const base = systemOf(Number(/\+geogcs=(\d+)/.exec(crs)?.[1]));
  if (base) return { name: base.name, text: crs, base: base.text };
  const registered = !/TOWGS84/.test(crs) && systemOf(Number(OWN_CODE.exec(crs)?.[1]));
  return registered || { name: /^\w+\["([^"]+)/.exec(crs)?.[1].replaceAll("_", " ") ?? crs, text: crs };
}

function open({ text, base }: Registered): (Definition & { sphere?: boolean }) | undefined {
  try {
    const shift = base && shiftOf(base);
    const shifted = shift ? `${text} +towgs84=${shift}` : text.replace(/\+datum=NAD27/i, NAD27);
    const given = text.includes("[") ? definitionOf(text) : shifted;
    return new proj4.Proj(given as never) as never;
  } catch {
    return undefined;
  }
}

type Pair = [number, number];

/** proj4 takes an easting and a northing, in degrees if they are angles. */
function axesOf(axis: string | undefined, scale: number) {
  const factor = axis === "wsu" || axis === "swu" ? -scale : scale;
  const turn = (a: number, b: number, by: number): Pair =>
    axis === "swu" ? [b * by, a * by] : [a * by, b * by];
  return {
    toEastNorth: (x: number, y: number) => turn(x, y, factor),
    fromEastNorth: (east: number, north: number) => turn(east, north, 1 / factor),
  };
}

function orNowhere(convert: (pair: Pair) => Pair, pair: Pair): Pair {
  try {
    const [first, second] = convert(pair);
    return [first, second];
  } catch {
    return [Number.NaN, Number.NaN];
  }
}

function doubtAbout(
  { a = MODERN_AXIS, sphere, datum_params: shift }: Definition & { sphere?: boolean },
  { name, text, base = text }: Registered,
  file: string,
  remedy?: string,
): string | undefined {
  if (REGIONAL_DATUMS.test(base.replaceAll("_", " ")) && !/towgs84/i.test(text)) {
    return `${file}: the datum of ${name} has no one shift to WGS 84, so positions may be off by 10 m, and in places by 100 m or more. ${remedy ?? "If that matters, convert the file with a GIS, or give --crs a PROJ string with your region's +towgs84"}.`;
  }
  if (shift || sphere || Math.abs(a - MODERN_AXIS) < 1) return undefined;
  const what = text.startsWith("+") && name === text ? "the projection" : name;
  const better = what === name ? "a PROJ string with +towgs84" : "the grid's EPSG code, or add +towgs84";
  return `${file}: ${what} is on another datum than WGS 84, with no datum shift, so positions may be 100 m or more off. ${remedy ?? `Give --crs ${better}`}.`;
}

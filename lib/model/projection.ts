import { InputError } from "./errors.ts";
import type { LatLon } from "./instance.ts";

export interface Projection {
  /** To WGS 84. Gives NaN for a point that is not on the projection. */
  unproject(x: number, y: number): LatLon;
  /** From WGS 84. Gives NaN likewise. */
  project(position: LatLon): { x: number; y: number };
  /** Whether it says what x and y are measured in. Otherwise it takes metres. */
  hasOwnUnit: boolean;
}

/** Latitude and longitude on WGS 84, or on a datum within a metre or two of it. */
const DEGREES = [4326, 4979, 4269, 4258, 4283, 7844];

/** UTM on such datums, beside WGS 84's own zones, which proj4 knows: first code, last code, first zone. */
const UTM_SERIES: [first: number, last: number, zone: number, south?: "+south"][] = [
  [25828, 25838, 28], // ETRS89
  [26901, 26923, 1], // NAD83
  [28348, 28358, 48, "+south"], // GDA94
  [7846, 7859, 46, "+south"], // GDA2020
];

function epsgCode(crs: string): number {
  return Number(/^(?:.*epsg[:/ ]+(?:[\d.]*[:/])?)?(\d+)$/i.exec(crs.trim().slice(0, 100))?.[1]);
}

export function isDegrees(crs: string): boolean {
  return DEGREES.includes(epsgCode(crs)) || /^(wgs ?84|.*\bcrs:?84)$/i.test(crs.trim());
}

export async function loadProjection(crs: string, file: string): Promise<Projection> {
  const { default: proj4 } = await import("proj4");
  const code = epsgCode(crs);
  const series = UTM_SERIES.find(([first, last]) => code >= first && code <= last);
  const utm = series && `+proj=utm +zone=${code - series[0] + series[2]} ${series[3] ?? ""} +ellps=GRS80`;
  try {
    // A grid of datum shifts is a file that is not to be had here, and proj4 would carry on without it.
    if (/\+nadgrids=(?!@null)/.test(crs)) throw new Error("needs a grid");
    const converter = proj4(utm ?? (code ? `EPSG:${code}` : crs.trim()), "EPSG:4326");
    const unproject = (x: number, y: number) => {
      try {
        const [lon, lat] = converter.forward([x, y]);
        return { lat, lon };
      } catch {
        return { lat: Number.NaN, lon: Number.NaN };
      }
    };
    const project = ({ lat, lon }: LatLon) => {
      try {
        const [x, y] = converter.inverse([lon, lat]);
        return { x, y };
      } catch {
        return { x: Number.NaN, y: Number.NaN };
      }
    };
    return { unproject, project, hasOwnUnit: /\+units=(?!m\b)|\+to_meter|UNIT\[/i.test(crs) };
  } catch {
    throw new InputError({
      file,
      problem: `the projection ${JSON.stringify(crs.slice(0, 60))} is not known`,
      remedy: "Give --crs a UTM EPSG code, such as EPSG:32618, or a PROJ string that needs no grid file",
    });
  }
}

/** What is known of a coordinate system without the tables of them. */
import type { LatLon } from "../instance.ts";

export interface Projection {
  /** As a person knows it: `British National Grid (EPSG:27700)`. */
  name: string;
  /** To WGS 84. Gives NaN for a point that is not on the projection. */
  unproject(x: number, y: number): LatLon;
  /** From WGS 84. Gives NaN likewise. */
  project(position: LatLon): { x: number; y: number };
  /** Whether it says what x and y are measured in. Otherwise it takes metres. */
  hasOwnUnit: boolean;
  /** Whether x and y are a longitude and a latitude, on another datum. */
  isGeographic: boolean;
  /** Why its positions may be many metres off. It names the file. */
  warning?: string;
}

/** The number in `EPSG:27700`, `ESRI:102718`, a URN or a URL. NaN for anything else. */
export function crsCode(crs: string): number {
  return Number(/^(?:.*(?:epsg|esri)[:/ ]+(?:[\d.]*[:/])?)?(\d+)$/i.exec(crs.trim().slice(0, 100))?.[1]);
}

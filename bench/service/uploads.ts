/** Synthetic uploads for the service, as folders of files. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hgt } from "../elevation.ts";
import { hills } from "../landscape.ts";
import { HORNS, type Landscape, type Spot } from "../networks.ts";

const METRES_PER_DEGREE = 111_000;
/** Near the equator a degree is as long either way, and the flat landscape keeps its shape. */
const CORNER = { lat: 0.05, lon: 10.05 };

export function writeLandscape(folder: string, { masts, clients }: Landscape, settings: object = {}): void {
  const table = (prefix: string, spots: Spot[]): string => {
    const rows = spots.map(([east, north], index) => {
      const [lat, lon] = [CORNER.lat + north / METRES_PER_DEGREE, CORNER.lon + east / METRES_PER_DEGREE];
      return `${prefix}${index},${lat.toFixed(6)},${lon.toFixed(6)}\n`;
    });
    return `id,lat,lon\n${rows.join("")}`;
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "sites.csv"), table("mast-", masts));
  writeFileSync(join(folder, "clients.csv"), table("c", clients));
  writeFileSync(join(folder, "beamplan.json"), JSON.stringify({ antenna: HORNS, ...settings }));
}

/** Hills under a landscape of up to 100 km each way. */
export function writeHills(folder: string): void {
  const heightAt = (lat: number, lon: number): number =>
    200 + 100 * hills(METRES_PER_DEGREE * lon, METRES_PER_DEGREE * lat);
  mkdirSync(join(folder, "terrain"), { recursive: true });
  writeFileSync(join(folder, "terrain", "N00E010.hgt"), hgt(0, 10, 1201, heightAt));
}

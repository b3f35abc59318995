/** The shaded relief under the overview, as a small PNG that the page carries. */

import { gzipSync, zlibSync } from "fflate";
import { wrap } from "../../model/angles.ts";
import { InputError } from "../../model/errors.ts";
import { type AntennaSite, Frame, type LatLon } from "../../model/instance.ts";
import { type Area, sampleArea } from "../../terrain/relief.ts";
import type { InstanceOnTerrain } from "../../terrain/survey.ts";
import { utf8 } from "../text.ts";
import { base64 } from "./base64.ts";
import type { Relief } from "./page-data.ts";

const METRES_PER_DEGREE = 111_195;
const MOST_PIXELS = 400_000;
/** The overview is about this much wider than it is high. */
const ASPECT = 1.9;
const CLIENTS_SAMPLED = 20_000;
/** Fewer shades deflate better. 0 is kept for no data. */
const SHADE_STEP = 6;

/** Absent with no terrain, or where it has no heights that are cheap enough to read. */
export async function reliefOf({ sites, terrain }: InstanceOnTerrain): Promise<Relief | undefined> {
  const masts = sites.filter((site) => site.kind === "antenna").filter(({ position }) => position);
  if (!terrain || masts.length === 0) return undefined;
  const { area, width, height } = areaAround(masts);
  const pixel = Math.max(Math.sqrt((width * height) / MOST_PIXELS), terrain.surfaces[0].layer.cell / 3);
  const [columns, rows] = [width, height].map((metres) => Math.max(16, Math.round(metres / pixel)));
  const heights = await sampleArea(terrain, area, columns, rows).catch((error) => {
    // Damage where no path runs costs the picture, and not the plan.
    if (error instanceof InputError) return new Float32Array();
    throw error;
  });
  const known = heights.filter((each) => !Number.isNaN(each));
  if (known.length === 0) return undefined;
  const lowest = Math.round(known.reduce((least, each) => Math.min(least, each)));
  const highest = Math.round(known.reduce((most, each) => Math.max(most, each)));
  const png = greyPng(shade(heights, columns, lowest, highest), columns, rows);
  return { ...area, lowest, highest, png: base64(png) };
}

/** All the masts and nearly all the clients, with a margin. A few far strays would leave the rest a speck. */
function areaAround(masts: AntennaSite[]): { area: Area; width: number; height: number } {
  const origin = masts[0].position as LatLon;
  const stride = Math.ceil(masts.reduce((sum, { clients }) => sum + clients.ids.length, 1) / CLIENTS_SAMPLED);
  const clients = masts.flatMap((mast) => someClients(mast, stride));
  const extent = (of: (position: LatLon) => number): [middle: number, size: number] => {
    const sorted = Float64Array.from(clients, of).sort();
    const strays = Math.floor(sorted.length / 50);
    const all = Float64Array.from([
      ...masts.map(({ position }) => of(position as LatLon)),
      ...sorted.subarray(strays, sorted.length - strays),
    ]).sort();
    return [(all[0] + all[all.length - 1]) / 2, all[all.length - 1] - all[0]];
  };
  const [lat, lats] = extent((position) => position.lat);
  const [lon, lons] = extent((position) => origin.lon + wrap(position.lon - origin.lon + 180) - 180);
  const metresEast = METRES_PER_DEGREE * Math.cos((lat * Math.PI) / 180);
  const height = 1.3 * Math.max(500, lats * METRES_PER_DEGREE, (lons * metresEast) / ASPECT);
  const width = ASPECT * height;
  const [up, aside] = [
    Math.min(90 - Math.abs(lat), height / METRES_PER_DEGREE / 2),
    Math.min(180, width / metresEast / 2),
  ];
  const [north, south, west, east] = [lat + up, lat - up, lon - aside, lon + aside].map((degrees) =>
    Number(degrees.toFixed(6)),
  );
  return { area: { north, south, west, east }, width, height };
}

function someClients({ position, clients: { frames, coordinates } }: AntennaSite, stride: number): LatLon[] {
  const { lat, lon } = position as LatLon;
  return Array.from({ length: Math.ceil(frames.length / stride) }, (_, step) => {
    const [first, second] = coordinates.subarray(2 * step * stride);
    if (frames[step * stride] === Frame.geographic) return { lat: first, lon: second };
    const [turn, degrees] = [(first * Math.PI) / 180, second / METRES_PER_DEGREE];
    return {
      lat: lat + degrees * Math.cos(turn),
      lon: lon + (degrees * Math.sin(turn)) / Math.cos((lat * Math.PI) / 180),
    };
  });
}

/** Lit from the north-west, and lighter with height. Slopes are scaled by their own spread, so gentle land shows too. */
function shade(heights: Float32Array, columns: number, lowest: number, highest: number): Uint8Array {
  const facing = heights.map((_, at) => {
    const isInside = at % columns > 0 && at % columns < columns - 1;
    return (
      (isInside && heights[at + columns] - heights[at - columns] + heights[at + 1] - heights[at - 1]) || 0
    );
  });
  const sloped = facing.filter((rise) => rise !== 0);
  const spread = 2.5 * Math.sqrt(sloped.reduce((sum, rise) => sum + rise * rise, 0) / sloped.length) || 1;
  const shades = new Uint8Array(heights.length);
  for (let at = 0; at < shades.length; at++) {
    const light = facing[at] / Math.sqrt(spread * spread + facing[at] * facing[at]);
    const grey = 150 + 75 * light + (30 * (heights[at] - lowest)) / Math.max(1, highest - lowest);
    if (!Number.isNaN(grey)) shades[at] = SHADE_STEP * Math.floor(Math.min(255, grey) / SHADE_STEP);
  }
  return shades;
}

/** Grey 0 is transparent. Node's own deflate is not used, since its bytes differ between versions. */
function greyPng(shades: Uint8Array, columns: number, rows: number): Uint8Array {
  const word = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
  const chunk = (type: string, data: Iterable<number> = []): number[] => {
    const body = Uint8Array.from([...utf8(type), ...data]);
    // A gzip stream ends with the CRC-32 that PNG wants, low byte first, and then a length.
    return [...word(body.length - 4), ...body, ...gzipSync(body, { level: 0 }).slice(-8, -4).reverse()];
  };
  // Each line starts with the number of its filter, which is none.
  const lines = new Uint8Array((columns + 1) * rows);
  for (let row = 0; row < rows; row++)
    lines.set(shades.subarray(row * columns, (row + 1) * columns), row * (columns + 1) + 1);
  return Uint8Array.from([
    ...[0x89, ...utf8("PNG\r\n\x1a\n")],
    ...chunk("IHDR", [...word(columns), ...word(rows), 8, 0, 0, 0, 0]),
    ...chunk("tRNS", [0, 0]),
    ...chunk("IDAT", zlibSync(lines)),
    ...chunk("IEND"),
  ]);
}

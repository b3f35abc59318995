/** Synthetic hills, for the benchmark and the example. `node bench/landscape.ts` writes the example's file. */
import { writeFileSync } from "node:fs";
import { epsgKeys, geotiff } from "./elevation.ts";
import { here } from "./measure.ts";

/** From 0 to 1, and the same for the same whole numbers. */
function speck(x: number, y: number): number {
  let mixed = Math.imul(x, 0x27d4eb2d) ^ Math.imul(y, 0x165667b1);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 8) / 2 ** 24;
}

function smoothNoise(x: number, y: number): number {
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const ease = (share: number): number => share * share * (3 - 2 * share);
  const [u, v] = [ease(x - left), ease(y - top)];
  const along = (row: number): number => (1 - u) * speck(left, row) + u * speck(left + 1, row);
  return (1 - v) * along(top) + v * along(top + 1);
}

/** From 0 to about 1, at metres east and north: hills 3 km apart, with ever smaller ones on them. */
export function hills(east: number, north: number): number {
  let [x, y, sum] = [east / 3000, north / 3000, 0];
  for (let weight = 0.55; weight > 0.02; weight *= 0.45) {
    sum += weight * smoothNoise(x, y);
    // Each scale is turned, so that no grid shows.
    [x, y] = [1.6 * x - 1.2 * y + 7, 1.2 * x + 1.6 * y + 3];
  }
  return sum;
}

/** Latitude, longitude, and metres high and wide. The example's masts stand on the first seven, and the others are in the way. */
const KNOLLS = [
  [46.512, 8.104, 110, 750],
  [46.478, 8.185, 70, 700],
  [46.541, 8.201, 75, 700],
  [46.521, 8.137, 35, 500],
  [46.497, 8.158, 40, 500],
  [46.516, 8.192, 35, 500],
  [46.49, 8.108, 45, 500],
  [46.5195, 8.0935, 38, 330],
  [46.5485, 8.2045, 42, 280],
  [46.505, 8.135, 70, 450],
];

/** A valley that runs east and west between two ranges. */
function valley(lat: number, lon: number): number {
  const [east, north] = [(lon - 8.15) * 76_700, (lat - 46.51) * 111_160];
  const flank = 1 - Math.exp(-(((north - 900 * Math.sin(east / 3500)) / 7000) ** 4));
  const knolls = KNOLLS.map(([atLat, atLon, height, width]) => {
    const distance = Math.hypot((lon - atLon) * 76_700, (lat - atLat) * 111_160);
    return height * Math.exp(-((distance / width) ** 2));
  });
  return 600 + (150 + 450 * flank) * hills(east, north) + knolls.reduce((sum, each) => sum + each);
}

if (process.argv[1] === here("landscape.ts")) {
  const [north, west, cell] = [46.6, 7.92, 1 / 1200];
  const file = geotiff({
    columns: 560,
    rows: 216,
    sample: (column, row) => valley(north - row * cell, west + column * cell),
    place: [west, north, cell, cell],
    keys: epsgKeys(4326, true),
    stripRows: 72,
    deflate: true,
    predictor: true,
  });
  writeFileSync(here("../examples/valley/terrain/landscape.tif"), file);
}

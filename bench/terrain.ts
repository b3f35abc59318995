/** Sight lines on synthetic hills: round one mast beside `gdal_viewshed`, and for many masts over many tiles. */
import { linkSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { terrainAt } from "../lib/adapters/disk-terrain.ts";
import type { Result } from "../lib/model/result.ts";
import { totalSight } from "../lib/model/sight.ts";
import { openTerrain } from "../lib/terrain/terrain.ts";
import { MEASURED_CLI } from "./commands.ts";
import { epsgKeys, geotiff, hgt } from "./elevation.ts";
import { hills } from "./landscape.ts";
import { check, duration, figure, median, runProcess, section } from "./measure.ts";
import { seeded } from "./random.ts";
import { agreementOn, coldSightMs, gdalViewshed, HEIGHTS, hasGdal } from "./viewshed.ts";

const CELL = 30;
const CLIENTS = 1_000_000;
const [MASTS, CLIENTS_EACH] = [10_000, 20];
const RUNS = 5;

const heightAt = (east: number, north: number): number => 200 + 300 * hills(east, north);

export async function benchTerrain(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "beamplan-bench-"));
  try {
    await oneMast(folder);
    manyMasts(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function oneMast(folder: string): Promise<void> {
  const headers = ["Clients within", "Cells", "Sight lines", "gdal_viewshed", "Ratio", "Cells that agree"];
  const row = section(`One mast and ${figure(CLIENTS)} clients on terrain`, headers);
  for (const radius of [5000, 15_000, 30_000]) {
    const side = 2 * Math.ceil(radius / CELL) + 3;
    const path = join(folder, `hills-${radius}.tif`);
    const sample = (column: number, line: number): number => heightAt(CELL * column, -CELL * line);
    const form = { keys: epsgKeys(32632), tile: 256, deflate: true, predictor: true };
    writeFileSync(
      path,
      geotiff({ columns: side, rows: side, sample, place: [450_000, 5e6, CELL, CELL], ...form }),
    );
    const [grid] = (await openTerrain(terrainAt(path))).grids;
    // In turns, so that both meet the same load.
    const pairs = Array.from({ length: RUNS }, () => [
      coldSightMs(path, CLIENTS, radius),
      hasGdal() ? gdalViewshed(path, grid, side >> 1, side >> 1).ms : 0,
    ]);
    const [own, gdal] = [0, 1].map((which) => median(pairs.map((pair) => pair[which])));
    const least = gdal && Math.min(...(await agreementOn(path)).map(({ agreed }) => agreed));
    const beside = gdal ? [duration(gdal), own / gdal, `${figure(least)}%`] : ["not installed", "", ""];
    row(`${radius / 1000} km`, side * side, duration(own), ...beside);
  }
}

/** The tiles are links to one file, which the reader cannot know. */
function manyMasts(folder: string): void {
  const headers = ["Tiles", "MB of heights", "Hidden", "Time", "Peak MB", "With no terrain", "Its peak MB"];
  const row = section(
    `${figure(MASTS)} masts and ${figure(MASTS * CLIENTS_EACH)} clients on terrain`,
    headers,
  );
  const tile = hgt(0, 0, 1201, (lat, lon) => heightAt(111_000 * lon, 111_000 * lat));
  writeFileSync(join(folder, "tile"), tile);
  for (const side of [4, 10, 30]) {
    const input = join(folder, `network-${side}`);
    mkdirSync(join(input, "terrain"), { recursive: true });
    for (let place = 0; place < side * side; place++) {
      const name = `N${10 + Math.floor(place / side)}E0${10 + (place % side)}.hgt`;
      linkSync(join(folder, "tile"), join(input, "terrain", name));
    }
    writeNetwork(input, side);
    const heights = ["--mast-height", HEIGHTS.mast, "--client-height", HEIGHTS.client].map(String);
    const solve = [...MEASURED_CLI, "solve", input, "--width", "60", "--range", "3000", "--json"];
    const output = join(folder, "result.json");
    const [flat, onTerrain] = [
      runProcess([...solve, "--no-terrain"]),
      runProcess([...solve, ...heights], output),
    ];
    const sight = totalSight((JSON.parse(readFileSync(output, "utf8")) as Result).sites);
    check(sight?.unchecked === 0, "a path left the terrain");
    const costs = [onTerrain, flat].flatMap(({ ms, lastWords }) => [duration(ms), Number(lastWords)]);
    row(side * side, (side * side * tile.length) / 1e6, sight?.hidden ?? 0, ...costs);
  }
}

/** Masts at random over a square of degrees, each with clients within about 3 km that name it. */
function writeNetwork(folder: string, side: number): void {
  const { between } = seeded(side);
  const [sites, clients] = [["id,lat,lon"], ["site,lat,lon"]];
  for (let mast = 0; mast < MASTS; mast++) {
    const position = [0, 1].map(() => between(10.05, 9.95 + side));
    const near = (spread: number): string =>
      position.map((each) => (each + between(-spread, spread)).toFixed(5)).join();
    sites.push(`m${mast},${near(0)}`);
    for (let client = 0; client < CLIENTS_EACH; client++) clients.push(`m${mast},${near(0.02)}`);
  }
  writeFileSync(join(folder, "sites.csv"), sites.join("\n"));
  writeFileSync(join(folder, "clients.csv"), clients.join("\n"));
}

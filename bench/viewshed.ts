/**
 * Sight lines beside `gdal_viewshed`. Run as a process of its own, it times them cold, from opening the file.
 * `node bench/viewshed.ts FILE` says how far the two agree on a GeoTIFF of yours, which must be in metres.
 */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { terrainAt } from "../lib/adapters/disk-terrain.ts";
import { bearingBetween } from "../lib/model/geodesy.ts";
import { View } from "../lib/model/sight.ts";
import { apply, type Grid } from "../lib/terrain/grid.ts";
import { sightLines } from "../lib/terrain/sight.ts";
import { openTerrain } from "../lib/terrain/terrain.ts";
import { here, runProcess } from "./measure.ts";
import { seeded } from "./random.ts";

export const HEIGHTS = { mast: 15, client: 8 };
const CELLS_COMPARED = 2000;
/** Where the masts stand, as shares of the grid's width and height. */
const MASTS = [
  [0.5, 0.5],
  [0.25, 0.3],
  [0.8, 0.65],
];

export const hasGdal = (): boolean => !spawnSync("gdal_viewshed", ["--help"]).error;

/** One byte for each cell, which is not 0 where it is seen. GDAL's 0.75 is an earth of 4/3 the radius. */
export function gdalViewshed(
  path: string,
  { transform }: Grid,
  column: number,
  row: number,
): { ms: number; seen: Buffer } {
  const folder = mkdtempSync(join(tmpdir(), "beamplan-bench-"));
  try {
    const [x, y] = apply(transform, column, row);
    const options = [
      "-q",
      "-f",
      "ENVI",
      "-cc",
      0.75,
      "-oz",
      HEIGHTS.mast,
      "-tz",
      HEIGHTS.client,
      "-ox",
      x,
      "-oy",
      y,
    ];
    const { ms } = runProcess(["gdal_viewshed", ...options.map(String), path, join(folder, "seen")]);
    return { ms, seen: readFileSync(join(folder, "seen")) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** For each of three masts, as percentages of random cells: those on which the two agree, and those that are seen. */
export async function agreementOn(path: string): Promise<{ agreed: number; seen: number }[]> {
  const terrain = await openTerrain(terrainAt(path));
  const [[grid], [{ layer }]] = [terrain.grids, terrain.surfaces];
  const { uniform } = seeded(1);
  const shares = [];
  for (const [across, down] of MASTS) {
    const [column, row] = [Math.floor(across * grid.columns), Math.floor(down * grid.rows)];
    const mast = { ...layer.positionOf(column, row), height: HEIGHTS.mast };
    const cells = Array.from({ length: CELLS_COMPARED }, () =>
      Math.floor(uniform() * grid.columns * grid.rows),
    );
    const bearings = cells.map((cell) =>
      bearingBetween(mast, layer.positionOf(cell % grid.columns, Math.floor(cell / grid.columns))),
    );
    const { views } = await sightLines(terrain, mast, {
      azimuths: Float64Array.from(bearings, ({ azimuth }) => azimuth),
      distances: Float64Array.from(bearings, ({ distance }) => distance),
      heights: new Float64Array(cells.length).fill(HEIGHTS.client),
    });
    const { seen } = gdalViewshed(path, grid, column, row);
    const percent = (holds: (cell: number, at: number) => boolean) =>
      (100 * cells.filter(holds).length) / cells.length;
    shares.push({
      agreed: percent((cell, at) => seen[cell] > 0 === (views[at] !== View.hidden)),
      seen: percent((cell) => seen[cell] > 0),
    });
  }
  return shares;
}

/** Milliseconds for clients spread evenly within a radius of the grid's middle. */
export function coldSightMs(path: string, clients: number, radius: number): number {
  return Number(
    runProcess([process.execPath, here("viewshed.ts"), path, String(clients), String(radius)]).lastWords,
  );
}

async function timeSightLines(path: string, clients: number, radius: number): Promise<number> {
  const { uniform } = seeded(1);
  const targets = {
    azimuths: new Float64Array(clients).map(() => 360 * uniform()),
    distances: new Float64Array(clients).map(() => radius * Math.sqrt(uniform())),
    heights: new Float64Array(clients).fill(HEIGHTS.client),
  };
  const start = performance.now();
  const terrain = await openTerrain(terrainAt(path));
  const [{ columns, rows }] = terrain.grids;
  const middle = terrain.surfaces[0].layer.positionOf(columns >> 1, rows >> 1);
  await sightLines(terrain, { ...middle, height: HEIGHTS.mast }, targets);
  return performance.now() - start;
}

if (process.argv[1] === here("viewshed.ts")) {
  const [path, clients, radius] = process.argv.slice(2);
  if (clients) console.error(await timeSightLines(path, Number(clients), Number(radius)));
  else console.table(await agreementOn(path));
}

/** The ground of a whole area, coarsely, for a map. */
import type { Area } from "../model/reading.ts";
import { coarsened, overlap, piecesUnder } from "./grid.ts";
import type { Layer } from "./layer.ts";
import { inGroundOrder } from "./order.ts";
import type { Surface } from "./surface.ts";
import { openTerrain, type Terrain } from "./terrain.ts";

export type { Area };

/** A map must not cost more than the plan, so a layer that would take more cells than this is left out of it. */
const MOST_CELLS = 120_000_000;
/** Pixels are projected exactly at the corners of patches this wide. */
const PATCH = 16;
const METRES_PER_DEGREE = 111_195;

/** The height at the middle of each pixel, row by row from the north. NaN where there is none. `east` is over `west`, also across the antimeridian. */
export async function sampleArea(
  whole: Terrain,
  area: Area,
  columns: number,
  rows: number,
): Promise<Float32Array> {
  const pixel = ((area.north - area.south) / rows) * METRES_PER_DEGREE;
  const cells = new Map(
    whole.surfaces.flatMap(({ layer }) => layer.placements.map(({ grid }) => [grid, layer.cell] as const)),
  );
  const grids = whole.grids.map((grid) => coarsened(grid, pixel / (cells.get(grid) as number)));
  const { surfaces, blocks } = grids.every((grid) => cells.has(grid))
    ? whole
    : await openTerrain(whole.files, grids);
  const positionOf = (x: number, y: number) => ({
    lat: area.north - ((y + 0.5) / rows) * (area.north - area.south),
    lon: area.west + ((x + 0.5) / columns) * (area.east - area.west),
  });

  const heights = new Float32Array(columns * rows).fill(Number.NaN);
  const paint = (surface: Surface, column: number, row: number): void => {
    const [a, b, c, d] = [0, 1, 2, 3].map((corner) =>
      surface.layer.placeOf(positionOf(column + PATCH * (corner & 1), row + PATCH * (corner >> 1))),
    );
    for (let y = row; y < Math.min(rows, row + PATCH); y++) {
      for (let x = column; x < Math.min(columns, column + PATCH); x++) {
        if (!Number.isNaN(heights[y * columns + x])) continue;
        const u = (x - column) / PATCH;
        const v = (y - row) / PATCH;
        heights[y * columns + x] = surface.heightAt(
          (1 - v) * ((1 - u) * a[0] + u * b[0]) + v * ((1 - u) * c[0] + u * d[0]),
          (1 - v) * ((1 - u) * a[1] + u * b[1]) + v * ((1 - u) * c[1] + u * d[1]),
        );
      }
    }
  };

  const pieces = piecesUnder({ column: 0, row: 0, columns, rows }, { columns: PATCH, rows: PATCH });
  const patches = pieces.map(([x, y]) => [PATCH * x, PATCH * y] as const);
  const order = inGroundOrder(patches.map((corner) => positionOf(...corner)));
  let cellsLeft = MOST_CELLS;
  for (const surface of surfaces) {
    const cost = cellsWithin(surface.layer, area);
    if (!(cost > 0 && cost <= cellsLeft)) continue;
    cellsLeft -= cost;
    for (const patch of order) await blocks.answer(() => paint(surface, ...patches[patch]));
  }
  return heights;
}

function cellsWithin(layer: Layer, { north, south, west, east }: Area): number {
  const corners = [north, south].flatMap((lat) => [west, east].map((lon) => layer.placeOf({ lat, lon })));
  const [xs, ys] = [corners.map(([x]) => x), corners.map(([, y]) => y)];
  const [column, row] = [Math.min(...xs), Math.min(...ys)];
  const window = { column, row, columns: Math.max(...xs) - column, rows: Math.max(...ys) - row };
  return layer.placements.reduce((sum, placement) => {
    const shared = overlap(placement, window);
    return shared ? sum + shared.columns * shared.rows : sum;
  }, 0);
}

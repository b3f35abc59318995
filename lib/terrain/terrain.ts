/** Elevation files of any form, as one surface. */
import { InputError } from "../model/errors.ts";
import type { LatLon } from "../model/instance.ts";
import { isDegrees, loadProjection } from "../model/projection.ts";
import type { Area } from "../model/reading.ts";
import type { TerrainFile } from "./file.ts";
import { GridReader } from "./formats/grids.ts";
import { type Affine, apply, type Grid } from "./grid.ts";
import { type Lattice, Layer } from "./layer.ts";
import { Blocks, Surface } from "./surface.ts";

/** A path keeps its mast's side of the antimeridian, so its longitudes can pass ±180° by this much. */
const OVERRUN = 20;
const DEGREES: Lattice = {
  project: ({ lat, lon }) => ({ x: lon, y: lat }),
  unproject: (lon, lat) => ({ lat: Math.max(-90, Math.min(90, lat)), lon }),
};

export interface Terrain {
  files: TerrainFile[];
  grids: Grid[];
  /** The finest first. The first that has a height for a place gives it. */
  surfaces: Surface[];
  blocks: Blocks;
  /** Doubts about how the files were read. */
  warnings: string[];
}

/** Reads the files' headers, unless their `grids` are known from an earlier time. */
export async function openTerrain(files: TerrainFile[], known?: Grid[]): Promise<Terrain> {
  const reader = new GridReader(files);
  const grids = known ?? (await reader.list());
  const layers: Layer[] = [];
  const warnings: string[] = [];
  const projections = new Map<string, Lattice>();
  // Which of two equally fine files wins must not depend on the folders that they lie in.
  for (const grid of grids.toSorted(
    (a, b) => Number(baseOf(a.name) > baseOf(b.name)) - Number(baseOf(a.name) < baseOf(b.name)),
  )) {
    const projection = projections.get(grid.crs) ?? (await projectionOf(grid));
    if (!projections.has(grid.crs) && projection.warning) warnings.push(projection.warning);
    projections.set(grid.crs, projection);
    for (const transform of projection === DEGREES ? turnsOf(grid) : [grid.transform]) {
      if (layers.some((layer) => layer.admit(grid, transform))) continue;
      const layer = new Layer(grid, transform, projection);
      if (!(layer.cell > 0)) throw misplaced(grid);
      layer.admit(grid, transform);
      layers.push(layer);
    }
  }
  layers.sort((a, b) => Number(a.cell.toPrecision(3)) - Number(b.cell.toPrecision(3)));
  const blocks = new Blocks(reader, layers);
  const doubtful = layers.find((layer) => layer.isInFeet && layer.placements[0].grid.unitIsAssumed);
  if (doubtful) {
    const remedy = "If they are feet, say so with `gdal_edit.py -units ft FILE`";
    const { name } = doubtful.placements[0].grid;
    warnings.push(
      `${baseOf(name)}: its grid is in feet, but it names no unit for its heights, which are read as metres. ${remedy}.`,
    );
  }
  return {
    files,
    grids,
    blocks,
    warnings,
    surfaces: layers.map((layer, index) => new Surface(layer, index, blocks)),
  };
}

/** Metres above the sea, or NaN where the terrain has no height. */
export async function groundAt({ surfaces, blocks }: Terrain, position: LatLon): Promise<number> {
  let height = Number.NaN;
  for (const surface of surfaces) {
    if (surface.layer.distanceFrom(position) > 0) continue;
    const ask = (): void => {
      height = surface.heightAt(...surface.layer.placeOf(position));
    };
    ask();
    await blocks.supply(ask);
    if (!Number.isNaN(height)) break;
  }
  return height;
}

/** The files that lie on one lattice, as they were understood. */
export interface TerrainReading {
  files: string[];
  /** Metres across a cell. */
  cell: number;
  area: Area;
}

export function describeTerrain({ surfaces }: Terrain): TerrainReading[] {
  return surfaces.map((surface) => ({
    files: [...new Set(surface.layer.placements.map(({ grid }) => grid.name))],
    cell: Number(surface.layer.cell.toPrecision(3)),
    area: areaOf({ surfaces: [surface] }),
  }));
}

/** Roughly, the bounds of all its files. */
export function areaOf({ surfaces }: Pick<Terrain, "surfaces">): Area {
  const points = surfaces.flatMap(({ layer }) => layer.outline());
  const [lats, lons] = [points.map(({ lat }) => lat), points.map(({ lon }) => lon)];
  const [west, east] = [Math.max(-180, Math.min(...lons)), Math.min(180, Math.max(...lons))];
  return { south: Math.min(...lats), north: Math.max(...lats), west, east };
}

function baseOf(name: string): string {
  return name.slice(name.lastIndexOf("/") + 1);
}

async function projectionOf({ crs, name }: Grid): Promise<Lattice> {
  if (isDegrees(crs)) return DEGREES;
  try {
    return await loadProjection(crs, baseOf(name));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError({ ...error.fault, remedy: "Reproject it with `gdalwarp -t_srs EPSG:4326 IN OUT`" });
  }
}

/** A grid in degrees, at each whole turn of the earth where a path could meet it. */
function turnsOf(grid: Grid): Affine[] {
  const { transform, columns, rows } = grid;
  const [first, last] = [apply(transform, 0, 0), apply(transform, columns - 1, rows - 1)];
  if (![first, last].every(([lon, lat]) => Math.abs(lon) <= 361 && Math.abs(lat) <= 91))
    throw misplaced(grid);
  const [west, east] = [Math.min(first[0], last[0]), Math.max(first[0], last[0])];
  return [0, -360, 360]
    .filter((turn) => west + turn < 180 + OVERRUN && east + turn > -180 - OVERRUN)
    .map((turn) => transform.with(0, transform[0] + turn) as Affine);
}

function misplaced({ name, transform }: Grid): InputError {
  return new InputError({
    file: name,
    problem: `its corner, at ${transform[0]}, ${transform[3]}, is not a place in the projection that it names`,
    remedy: "Give it the right one, as with `gdal_translate -a_srs EPSG:32611 IN OUT`",
  });
}

/** Puts each grid on the earth, in the layer of its lattice. */
import { isDegrees } from "../model/projection.ts";
import { REMEDIES, Unusable } from "./faults.ts";
import { type Affine, apply, type Grid } from "./grid.ts";
import { type Lattice, Layer } from "./layer.ts";
import { baseOf, isNamedAsHeights } from "./names.ts";

/** A path keeps its mast's side of the antimeridian, so its longitudes can pass ±180° by this much. */
const OVERRUN = 20;
const DEGREES: Lattice = {
  project: ({ lat, lon }) => ({ x: lon, y: lat }),
  unproject: (lon, lat) => ({ lat: Math.max(-90, Math.min(90, lat)), lon }),
};

interface Arrangement {
  /** The finest first. */
  layers: Layer[];
  /** The grids that have no place. */
  refused: Map<Grid, Unusable>;
  /** About the projections. */
  doubts: string[];
}

export async function arrange(grids: Grid[]): Promise<Arrangement> {
  const layers: Layer[] = [];
  const refused = new Map<Grid, Unusable>();
  const projections = new Map<string, Lattice | undefined>();
  for (const grid of grids.toSorted(byPrecedence)) {
    if (!projections.has(grid.crs)) projections.set(grid.crs, await latticeOf(grid));
    const projection = projections.get(grid.crs);
    if (!projection) {
      const problem = `the projection ${JSON.stringify(grid.crs.slice(0, 60))} is not known`;
      refused.set(grid, new Unusable(grid, problem, REMEDIES.reproject));
    } else if (!place(grid, projection, layers)) {
      const problem = `its corner, at ${grid.transform[0]}, ${grid.transform[3]}, is not a place in the projection that it names`;
      refused.set(grid, new Unusable(grid, problem, REMEDIES.assign));
    }
  }
  layers.sort((a, b) => Number(a.cell.toPrecision(3)) - Number(b.cell.toPrecision(3)));
  return {
    layers,
    refused,
    doubts: [...projections.values()].flatMap((projection) => projection?.warning ?? []),
  };
}

/** Which of two equally fine files wins must not depend on the folders that they lie in. */
function byPrecedence(a: Grid, b: Grid): number {
  const [first, second] = [a, b].map(({ name }) => `${isNamedAsHeights(name) ? 0 : 1}${baseOf(name)}`);
  return Number(first > second) - Number(first < second);
}

async function latticeOf({ crs, name }: Grid): Promise<Lattice | undefined> {
  if (isDegrees(crs)) return DEGREES;
  return (await import("../model/crs/convert.ts")).projectionOf(crs, baseOf(name), REMEDIES.shiftDatum);
}

/** False if its coordinates are nowhere on the earth. */
function place(grid: Grid, projection: Lattice, layers: Layer[]): boolean {
  const transforms = projection === DEGREES ? turnsOf(grid) : [grid.transform];
  for (const transform of transforms) {
    if (layers.some((layer) => layer.admit(grid, transform))) continue;
    const layer = new Layer(grid, transform, projection);
    if (!(layer.cell > 0)) return false;
    layer.admit(grid, transform);
    layers.push(layer);
  }
  return transforms.length > 0;
}

/** A grid in degrees, at each whole turn of the earth where a path could meet it. */
function turnsOf({ transform, columns, rows }: Grid): Affine[] {
  const [first, last] = [apply(transform, 0, 0), apply(transform, columns - 1, rows - 1)];
  if (![first, last].every(([lon, lat]) => Math.abs(lon) <= 361 && Math.abs(lat) <= 91)) return [];
  const [west, east] = [Math.min(first[0], last[0]), Math.max(first[0], last[0])];
  return [0, -360, 360]
    .filter((turn) => west + turn < 180 + OVERRUN && east + turn > -180 - OVERRUN)
    .map((turn) => transform.with(0, transform[0] + turn) as Affine);
}

/**
 * A *layer* is all the grids whose samples lie on one lattice. It is read as a single grid, so there is no seam
 * between them. Positions in it are columns and rows, which are whole at the samples.
 */
import { bearingBetween } from "../model/geodesy.ts";
import type { LatLon } from "../model/instance.ts";
import type { Projection } from "../model/projection.ts";
import { type Affine, apply, type Grid, invert, overlap, piecesUnder, type Window } from "./grid.ts";

/** A grid, with the column and row of the layer at which it starts. */
export interface Placement extends Window {
  grid: Grid;
}

export type Lattice = Pick<Projection, "project" | "unproject" | "warning">;

/** Cells by which a grid may miss the lattice and still be on it, since headers round their numbers. */
const MISFIT = 0.01;
/** Placements are indexed by squares of this many cells. */
const SQUARE = { columns: 4096, rows: 4096 };

export class Layer {
  readonly crs: string;
  readonly placements: Placement[] = [];
  /** Metres across a cell. */
  readonly cell: number;
  readonly #projection: Lattice;
  readonly #transform: Affine;
  readonly #inverse: Affine;
  readonly #squares = new Map<number, Placement[]>();
  #disc?: { centre: LatLon; radius: number };

  /** An empty layer on a grid's lattice. */
  constructor({ crs, columns, rows }: Grid, transform: Affine, projection: Lattice) {
    this.crs = crs;
    this.#projection = projection;
    this.#transform = transform;
    this.#inverse = invert(transform);
    const middle = this.positionOf(columns / 2, rows / 2);
    const to = (column: number, row: number) => bearingBetween(middle, this.positionOf(column, row)).distance;
    this.cell = Math.sqrt(to(columns / 2 - 1, rows / 2) * to(columns / 2, rows / 2 - 1));
  }

  /** Adds the grid, if its samples lie on the lattice. */
  admit(grid: Grid, transform: Affine): boolean {
    const { columns, rows } = grid;
    const placeOf = (column: number, row: number) => apply(this.#inverse, ...apply(transform, column, row));
    const [column, row] = placeOf(0, 0).map(Math.round);
    const fits = (across: number, down: number): boolean => {
      const [x, y] = placeOf(across, down);
      return Math.hypot(x - column - across, y - row - down) < MISFIT;
    };
    if (grid.crs !== this.crs || !(fits(0, 0) && fits(columns, 0) && fits(0, rows))) return false;
    const placement = { grid, column, row, columns, rows };
    this.placements.push(placement);
    for (const square of squaresUnder(placement)) {
      if (!this.#squares.get(square)?.push(placement)) this.#squares.set(square, [placement]);
    }
    return true;
  }

  /** The placements that share a sample with the window. */
  under(window: Window): Placement[] {
    const found: Placement[] = [];
    for (const square of squaresUnder(window)) {
      for (const placement of this.#squares.get(square) ?? []) {
        if (overlap(placement, window) && !found.includes(placement)) found.push(placement);
      }
    }
    return found;
  }

  /** Whether it may have data between two places. */
  isNear(x: number, y: number, toX: number, toY: number): boolean {
    const [column, row] = [Math.floor(Math.min(x, toX)), Math.floor(Math.min(y, toY))];
    const [columns, rows] = [Math.ceil(Math.abs(toX - x)) + 2, Math.ceil(Math.abs(toY - y)) + 2];
    return this.under({ column, row, columns, rows }).length > 0;
  }

  placeOf(position: LatLon): [column: number, row: number] {
    const { x, y } = this.#projection.project(position);
    return apply(this.#inverse, x, y);
  }

  positionOf(column: number, row: number): LatLon {
    return this.#projection.unproject(...apply(this.#transform, column, row));
  }

  /** Metres within which the layer surely has no data. */
  distanceFrom(position: LatLon): number {
    this.#disc ??= this.#enclose();
    return Math.max(0, bearingBetween(position, this.#disc.centre).distance - this.#disc.radius) || 0;
  }

  /** The corners of the placements' bounds, the middles of its sides, and in the fifth place its centre. */
  outline(): LatLon[] {
    const thirds = (start: "column" | "row", size: "columns" | "rows"): number[] => {
      const least = this.placements.reduce((most, at) => Math.min(most, at[start]), Infinity);
      const most = this.placements.reduce((most, at) => Math.max(most, at[start] + at[size] - 1), -Infinity);
      return [least, (least + most) / 2, most];
    };
    const columns = thirds("column", "columns");
    return thirds("row", "rows").flatMap((row) => columns.map((column) => this.positionOf(column, row)));
  }

  #enclose(): { centre: LatLon; radius: number } {
    const outline = this.outline();
    const furthest = Math.max(...outline.map((point) => bearingBetween(outline[4], point).distance));
    // An outline of nine points says little of a shape that spans continents.
    return { centre: outline[4], radius: furthest < 2e6 ? 1.1 * furthest + 2 * this.cell : Infinity };
  }
}

/** One number for a pair of whole numbers of either sign, the second under half a million. */
export function pairKey(x: number, y: number): number {
  return x * 2 ** 20 + y;
}

function squaresUnder(window: Window): number[] {
  return piecesUnder(window, SQUARE).map(([x, y]) => pairKey(x, y));
}

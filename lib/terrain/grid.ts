/** A grid is one file's heights: what is known of it from its header, and how a window of it is read. */
import type { InputFault } from "../model/errors.ts";
import type { ZipEntry } from "../model/zip-directory.ts";

/** x = a + b·column + c·row, and y = d + e·column + f·row. */
export type Affine = [a: number, b: number, c: number, d: number, e: number, f: number];

/** A member of a zip, or the content of a gzip. */
export interface Entry extends Omit<ZipEntry, "method"> {
  method: ZipEntry["method"] | "gzip";
}

export interface Shape {
  columns: number;
  rows: number;
}

/** What a format's reader makes of a header. */
export interface Header extends Shape {
  format: "geotiff" | "hgt";
  /** An EPSG code, a PROJ string or WKT. */
  crs: string;
  /** From a sample's column and row to where it was measured: the middle of its cell. */
  transform: Affine;
  /** Which of the file's images holds it. */
  image: number;
  /** Coarser copies of the same area in the same file. */
  overviews: (Shape & { image: number })[];
  /** Why its heights may not be in the unit that they are read in. */
  doubt?: Pick<InputFault, "problem" | "remedy">;
}

/** Survives JSON, so that a task opens only the files that it needs. */
export interface Grid extends Header {
  name: string;
  /** An index into the terrain's files. */
  file: number;
  entry?: Entry;
}

/** Samples within a grid. */
export interface Window extends Shape {
  column: number;
  row: number;
}

/** Gives metres above the sea, row by row, with NaN for a void. */
export type WindowReader = (window: Window) => Promise<Float32Array>;

/** The samples that two windows share. */
export function overlap(a: Window, b: Window): Window | undefined {
  const [column, row] = [Math.max(a.column, b.column), Math.max(a.row, b.row)];
  const columns = Math.min(a.column + a.columns, b.column + b.columns) - column;
  const rows = Math.min(a.row + a.rows, b.row + b.rows) - row;
  return columns > 0 && rows > 0 ? { column, row, columns, rows } : undefined;
}

/** The same samples, counted from the corner of another window. */
export function within(outer: Window, window: Window): Window {
  return { ...window, column: window.column - outer.column, row: window.row - outer.row };
}

/** The cells of a coarser mesh that a window touches. */
export function piecesUnder(window: Window, { columns, rows }: Shape): [x: number, y: number][] {
  const pieces: [number, number][] = [];
  for (let y = Math.floor(window.row / rows); y * rows < window.row + window.rows; y++) {
    for (let x = Math.floor(window.column / columns); x * columns < window.column + window.columns; x++)
      pieces.push([x, y]);
  }
  return pieces;
}

export function apply([a, b, c, d, e, f]: Affine, column: number, row: number): [x: number, y: number] {
  return [a + b * column + c * row, d + e * column + f * row];
}

export function invert([a, b, c, d, e, f]: Affine): Affine {
  const scale = 1 / (b * f - c * e);
  return [(c * d - f * a) * scale, f * scale, -c * scale, (e * a - b * d) * scale, -e * scale, b * scale];
}

/** The grid's coarsest copy whose cells are at most `factor` times as wide as its own. */
export function coarsened(grid: Grid, factor: number): Grid {
  const [overview] = grid.overviews
    .filter(({ columns }) => grid.columns / columns <= factor)
    .sort((a, b) => a.columns - b.columns);
  if (!overview) return grid;
  const [across, down] = [grid.columns / overview.columns, grid.rows / overview.rows];
  const [x, y] = apply(grid.transform, (across - 1) / 2, (down - 1) / 2);
  const [, b, c, , e, f] = grid.transform;
  return {
    ...grid,
    ...overview,
    overviews: [],
    transform: [x, b * across, c * down, y, e * across, f * down],
  };
}

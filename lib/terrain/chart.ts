/** Where the ground around one mast lies in a layer. */
import { destination } from "../model/geodesy.ts";
import type { LatLon } from "../model/instance.ts";
import { pairKey } from "./layer.ts";
import type { Surface } from "./surface.ts";

/** Metres between the points that are projected exactly. Between them it interpolates, to some 10 cm. */
const MESH = 2000;

/**
 * Takes metres east and north of the mast, on the map that keeps every azimuth and distance from it, so that each
 * geodesic from the mast is a straight line.
 */
export class Chart {
  readonly surface: Surface;
  /** Metres from the mast within which the layer has no data. */
  readonly gap: number;
  /** The column and row that `locate` found. */
  x = 0.5;
  y = 0.5;
  readonly #mast: LatLon;
  readonly #nodes = new Map<number, [number, number]>();
  /** For each square of the mesh, the column and row of its four corners. */
  readonly #squares = new Map<number, Float64Array>();

  constructor(surface: Surface, mast: LatLon) {
    this.surface = surface;
    this.gap = surface.layer.distanceFrom(mast);
    this.#mast = mast;
  }

  locate(east: number, north: number): void {
    const i = Math.floor(east / MESH);
    const j = Math.floor(north / MESH);
    const corners = this.#squares.get(pairKey(i, j)) ?? this.#addSquare(i, j);
    const u = east / MESH - i;
    const v = north / MESH - j;
    this.x = (1 - v) * ((1 - u) * corners[0] + u * corners[2]) + v * ((1 - u) * corners[4] + u * corners[6]);
    this.y = (1 - v) * ((1 - u) * corners[1] + u * corners[3]) + v * ((1 - u) * corners[5] + u * corners[7]);
  }

  heightAt(east: number, north: number): number {
    this.locate(east, north);
    return this.surface.heightAt(this.x, this.y);
  }

  #addSquare(i: number, j: number): Float64Array {
    const corners = Float64Array.of(
      ...this.#node(i, j),
      ...this.#node(i + 1, j),
      ...this.#node(i, j + 1),
      ...this.#node(i + 1, j + 1),
    );
    this.#squares.set(pairKey(i, j), corners);
    return corners;
  }

  #node(i: number, j: number): [number, number] {
    const node =
      this.#nodes.get(pairKey(i, j)) ??
      this.surface.layer.placeOf(
        destination(this.#mast, (Math.atan2(i, j) * 180) / Math.PI, MESH * Math.hypot(i, j)),
      );
    this.#nodes.set(pairKey(i, j), node);
    return node;
  }
}

/** Grids that give heights for the same cells. A download may hold several, of which only one is the ground. */
import { figure } from "../model/wording.ts";
import { Unusable } from "./faults.ts";
import type { GridReader } from "./formats/grids.ts";
import { type Grid, overlap, type Window, within } from "./grid.ts";
import type { Layer, Placement } from "./layer.ts";
import { isNamedAsHeights } from "./names.ts";

/** Metres. Copies of one grid differ by less, for rounding. */
const TOLERANCE = 1;
/** Tiles that share no more than a margin are neighbours. Rivals share this much of the smaller. */
const LEAST_SHARE = 0.25;
const SIDE = 512;
/** Windows of that side are compared: about this many in all, and at least one for each pair. */
const WINDOWS = 16;

export interface Dispute {
  /** The first gives the heights. */
  grids: [Grid, Grid];
  /** Metres: the most by which they were seen to differ. */
  difference: number;
}

export async function disputesIn(layers: Layer[], reader: GridReader): Promise<Dispute[]> {
  const pairs = layers.flatMap(rivalsIn);
  const perSide = Math.ceil(Math.sqrt(WINDOWS / pairs.length));
  const disputes: Dispute[] = [];
  for (const [first, second] of pairs) {
    // A grid near the antimeridian is placed twice.
    if (disputes.some(({ grids }) => grids[1] === second.grid)) continue;
    let difference = 0;
    for (const window of windowsOver(overlap(first, second) as Window, perSide)) {
      const a = await reader.read(first.grid, within(first, window));
      const b = await reader.read(second.grid, within(second, window));
      for (let cell = 0; cell < a.length; cell++)
        difference = Math.max(difference, Math.abs(a[cell] - b[cell]) || 0);
    }
    if (difference > TOLERANCE) disputes.push({ grids: [first.grid, second.grid], difference });
  }
  return disputes;
}

/** Where the names settle it, the second grid is a layer of other values, and must not even fill the first one's voids. */
export function otherLayerIn({ grids: [first, second] }: Dispute): Unusable | undefined {
  const isSameGrid = first.columns === second.columns && first.rows === second.rows;
  if (!(isSameGrid && isNamedAsHeights(first.name) && !isNamedAsHeights(second.name))) return undefined;
  const problem = `has other values on the same grid as ${first.name}, whose name says that it holds the heights`;
  return new Unusable(second, problem, "To plan on it instead, give it without that file");
}

export function describeDisputes([{ grids, difference }, ...others]: Dispute[]): string {
  const [first, second] = grids.map(({ name }) => name);
  const more = others.length > 0 ? ` So do ${figure(others.length)} more pairs of files.` : "";
  return `${first} and ${second} disagree on the same grid, by ${figure(Math.floor(difference))} m or more.${more} The first is used, and the second fills its voids. Give only the one that holds the ground.`;
}

/** Each placement with the first that comes before it and covers it. */
function rivalsIn(layer: Layer): [Placement, Placement][] {
  const cells = (window?: Window): number => (window ? window.columns * window.rows : 0);
  return layer.placements.flatMap((second): [Placement, Placement][] => {
    const first = layer
      .under(second)
      .find((other) => cells(overlap(other, second)) >= LEAST_SHARE * Math.min(cells(other), cells(second)));
    return first && first.grid !== second.grid ? [[first, second]] : [];
  });
}

/** Evenly spread, and covering it all where that many can. */
function windowsOver(area: Window, perSide: number): Window[] {
  const spans = (start: number, length: number): [number, number][] => {
    const count = Math.min(perSide, Math.ceil(length / SIDE));
    const size = Math.min(SIDE, Math.ceil(length / count));
    return Array.from({ length: count }, (_, at) => [
      start + Math.floor(((at + 0.5) * length) / count - size / 2 + 0.5),
      size,
    ]);
  };
  return spans(area.row, area.rows).flatMap(([row, rows]) =>
    spans(area.column, area.columns).map(
      ([column, columns]) => overlap(area, { column, row, columns, rows }) as Window,
    ),
  );
}

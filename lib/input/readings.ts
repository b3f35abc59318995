/** Gathers what was read from each file, to say how it was understood. */

import type { Ids } from "../model/ids.ts";
import { Frame } from "../model/instance.ts";
import type { Area, Reading, UnderstoodRow } from "../model/reading.ts";
import type { RawTable } from "./formats/raw-table.ts";
import type { Draft, ParsedFile } from "./parsed-file.ts";

/** The rows that one table or list gave. A file may have many, as an instance has one for each site. */
export interface ReadRows {
  size: number;
  understood(index: number): UnderstoodRow;
  raw?: RawTable;
  /** Each one's number in `raw`. */
  rows?: ArrayLike<number>;
  /** As in `Clients`. A row with no position has NaN. */
  frames?: Uint8Array;
  coordinates?: Float64Array;
  siteNames?: Ids;
}

type Description = Pick<Reading, "format" | "columns" | "passedOver" | "projection">;

/** All that one file holds of one kind. */
export interface Tally extends Description, Pick<Reading, "file" | "holds"> {
  parts: ReadRows[];
  /** How many stand on their mast. It is counted when they are given their sites. */
  onMast: number;
}

const KINDS: Reading["holds"][] = ["clients", "points", "sites", "installed", "catalog"];
const FIRST_ROWS = 3;
const LONGEST_TEXT = 100;

export class Readings {
  readonly #tallies = Object.fromEntries(KINDS.map((holds) => [holds, new Map<string, Tally>()]));

  of(file: string, holds: Reading["holds"]): Tally {
    const tallies = this.#tallies[holds];
    const tally = tallies.get(file) ?? { file, holds, columns: [], passedOver: [], parts: [], onMast: 0 };
    tallies.set(file, tally);
    return tally;
  }

  add(file: string, holds: Reading["holds"], rows: ReadRows, description?: Description): void {
    const tally = this.of(file, holds);
    tally.parts.push(rows);
    if (!description) return;
    const known = new Set(tally.columns.map(({ header }) => header));
    tally.columns.push(...description.columns.filter(({ header }) => !known.has(header)));
    // Lists of objects may have new names without end.
    tally.passedOver = [...new Set([...tally.passedOver, ...description.passedOver])].slice(0, 2000);
    tally.format ??= description.format;
    tally.projection ??= description.projection;
  }

  all(kinds = KINDS): Tally[] {
    return kinds.flatMap((holds) => [...this.#tallies[holds].values()]);
  }
}

/** Notes the sites and points that an instance declares, which pass through no table. */
export function noteDeclared({ file, drafts }: ParsedFile, readings: Readings): void {
  const masts = drafts.filter(({ points }) => !points);
  if (masts.length > 0) readings.add(file, "sites", sitesAsRead(masts));
  for (const { x, y } of drafts.flatMap(({ points }) => points ?? []))
    readings.add(file, "points", { size: x.length, understood: (at) => ({ x: x[at], y: y[at] }) });
}

/** `lines` are those of the drafts, where they are rows of a table. */
export function sitesAsRead(drafts: Draft[], lines: number[] = []): ReadRows {
  const coordinates = drafts.flatMap(({ position: at }) =>
    at ? [at.lat, at.lon] : [Number.NaN, Number.NaN],
  );
  return {
    size: drafts.length,
    frames: new Uint8Array(drafts.length).fill(Frame.geographic),
    coordinates: Float64Array.from(coordinates),
    understood(at) {
      const { id, aliases, position, layer } = drafts[at];
      const { antenna, ...rules } = layer?.settings ?? {};
      const own = Object.entries({ ...antenna, ...rules }).filter(([, value]) => typeof value !== "object");
      const settings = Object.fromEntries(own) as UnderstoodRow;
      return { line: lines[at], id, name: aliases?.[0], ...position, ...settings };
    },
  };
}

/** `rejectedIn` gives the numbers of a table's rejected rows, some of which were read before they were found wrong. */
export function readingOf(tally: Tally, rejectedIn: (raw: RawTable) => number[]): Reading {
  const { file, holds, format, columns, passedOver, projection } = tally;
  const [distances, lats, west, east] = [new Span(), new Span(), new Span(), new Span()];
  const firstRows: UnderstoodRow[] = [];
  let [used, rejected] = [0, 0];
  for (const { size, understood, raw, rows, frames, coordinates } of tally.parts) {
    const left = new Set(raw && rejectedIn(raw));
    rejected += left.size;
    for (let index = 0; index < size; index++) {
      if (left.size > 0 && rows && left.has(rows[index])) continue;
      if (used++ < FIRST_ROWS) firstRows.push(tidied(understood(index)));
      if (!frames || !coordinates) continue;
      const second = coordinates[2 * index + 1];
      if (frames[index] === Frame.polar) distances.add(second);
      else {
        lats.add(coordinates[2 * index]);
        (second < 0 ? west : east).add(second);
      }
    }
  }
  return {
    ...{ file, holds, rows: used, rejected, format },
    columns: columns.map((column) => ({ ...column, header: clipped(column.header) })),
    passedOver: passedOver.map(clipped),
    projection: projection && clipped(projection),
    firstRows,
    area: lats.isEmpty ? undefined : areaOf(lats, west, east),
    distances: distances.isEmpty ? undefined : [distances.least, distances.most],
  };
}

function clipped(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text;
}

/** Without blanks, so that it is the same after it has been stored. */
function tidied(row: UnderstoodRow): UnderstoodRow {
  const filled = Object.entries(row).filter(([, value]) => value !== undefined && value !== "");
  return Object.fromEntries(
    filled.map(([name, value]) => [name, typeof value === "string" ? clipped(value) : value]),
  );
}

class Span {
  least = Number.POSITIVE_INFINITY;
  most = Number.NEGATIVE_INFINITY;

  add(value: number): void {
    if (value < this.least) this.least = value;
    if (value > this.most) this.most = value;
  }

  get isEmpty(): boolean {
    return this.least > this.most;
  }
}

/** Takes the longitudes of each hemisphere. It spans the antimeridian if that makes it narrower. */
function areaOf(lats: Span, west: Span, east: Span): Area {
  const [least, most] = [Math.min(west.least, east.least), Math.max(west.most, east.most)];
  const wraps = !west.isEmpty && !east.isEmpty && west.most + 360 - east.least < most - least;
  const [from, to] = wraps ? [east.least, west.most] : [least, most];
  return { south: lats.least, west: from, north: lats.most, east: to };
}

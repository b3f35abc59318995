/** What report.html carries for its script. Both the writer and the browser load this module. */

import type { Reading } from "../../model/reading.ts";
import type { Rejected, Unreachable } from "../../model/result.ts";
import type { Profile } from "../../model/sight.ts";
import type { Units } from "../../model/units.ts";
import type { Aim, Change } from "../changes.ts";
import type { Compass } from "../compass.ts";
import type { Use } from "../mast-use.ts";
import type { Material } from "../materials.ts";
import type { MeasuredBeam } from "../measurements.ts";
import type { SiteSummary } from "../summary.ts";

/** The first items of a list that may be too long for the page. */
export interface Excerpt<Item> {
  items: Item[];
  total: number;
}

export interface SettingsInUse {
  settings: object;
  /** How many sites have them, and the id of the first. */
  sites: number;
  first: string;
}

/** A picture of the ground. Its edges are in degrees, and `east` is over `west` also across the antimeridian. */
export interface Relief {
  north: number;
  south: number;
  west: number;
  east: number;
  /** Metres above the sea. */
  lowest: number;
  highest: number;
  /** In base 64. */
  png: string;
}

/** The path to a client, with null where its ground is unknown. Only a hidden one has a `raise` and an `obstacle`. */
export interface PageProfile extends Omit<Profile, "ground">, Pick<Unreachable, "id" | "raise" | "obstacle"> {
  ground: (number | null)[];
  clearance: number;
  frequency?: number;
}

export interface PageRun {
  relief?: Relief;
  compared: boolean;
  /** Whether the sites were planned together, so that a site's own status speaks only of the clients it was given. */
  network: boolean;
  runSettings: { units?: Units };
  settings: Excerpt<SettingsInUse>;
  materials: Excerpt<Material>;
  /** Those that are paid for, if any are. */
  masts?: { count: number; cost: number };
  readings: Excerpt<Reading>;
  rejected: Excerpt<Rejected>;
  warnings: Excerpt<string>;
  removed: Excerpt<{ id: string; count: number }>;
}

/** A site's details stay packed (JSON, deflated, in base 64) until it is shown. */
export interface PageEntry extends Omit<SiteSummary, "materials" | "settings" | "bill"> {
  /** Of its mast and new beams, with `minimize: cost`. */
  cost?: number;
  /** A packed `Plan`. */
  plan: string;
  /** Packed `Columns<Dot>`. */
  dots: string;
  /** Likewise, the clients that are not drawn, where there is room to let the search find them. */
  undrawn?: string;
  /** How many of all those have their ids. Absent when none has. */
  named?: number;
}

export interface PageSite extends PageEntry {
  use: Use;
}

export interface PagePlan {
  beams: Columns<BeamRow>;
  /** Changes to beams. */
  changes: Change[];
  /** The first of the clients who must turn to this mast. */
  moves?: Change[];
  compass?: Compass;
  profiles?: PageProfile[];
  paper?: { area: number; period?: number; rectangles: Columns<RectangleRow> };
  /** Present when pinning clients and changes were left out for want of room. */
  abridged?: true;
}

export interface BeamRow extends Aim, Omit<MeasuredBeam, "beam" | "load"> {
  /** When `prefixed`, what follows the site's id and a hyphen. */
  label: string;
  prefixed?: 1;
  installed?: true;
  clients: number;
  /** Absent when it is the number of clients. */
  load?: number;
  capacity?: number;
  tilt?: number;
  order?: number;
  cost?: number;
  /** How many of its clients are in conflict. Absent when none is. */
  conflicts?: number;
}

export interface RectangleRow {
  /** From 1, as in clients.csv. */
  number: number;
  left: number;
  right: number;
  height: number;
  points: number;
}

/** A client at azimuth `x` and distance `y`, or a point of a rectangle instance. */
export interface Dot {
  x: number;
  y: number;
  /** The index of its beam or rectangle, or the group of its kind in `UNSERVED`. */
  group: number;
  /** These three are left out together where room is short. */
  id?: string;
  reason?: string;
  newlyUnserved?: true;
}

/** Rows turned on their side, since like values deflate better together. A column of nothing is left out. */
export type Columns<Row> = { [Key in keyof Row]?: (Row[Key] | null)[] };

export function toColumns<Row extends object>(rows: Row[]): Columns<Row> {
  const columns: Columns<Row> = {};
  rows.forEach((row, index) => {
    for (const key in row) {
      if (row[key] === undefined) continue;
      columns[key] ??= new Array(rows.length).fill(null);
      columns[key][index] = row[key];
    }
  });
  return columns;
}

export function toRows<Row extends object>(columns: Columns<Row>): Row[] {
  const rows: Row[] = [];
  for (const key in columns) {
    columns[key]?.forEach((value, index) => {
      rows[index] ??= {} as Row;
      if (value !== null) rows[index][key] = value;
    });
  }
  return rows;
}

import type { Antenna } from "./antenna.ts";
import { Ids } from "./ids.ts";
import { type List, listOf } from "./list.ts";
import type { Reading } from "./reading.ts";
import type { Rejected } from "./result.ts";
import type { Profile, SightLines } from "./sight.ts";
import type { Units } from "./units.ts";

export const ALGORITHMS = ["exact", "paper", "tallest-first", "sweep"] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

/** What is done with a path whose ground the terrain partly lacks, if the rest does not block it. */
export const UNKNOWN_GROUND = ["allow", "block"] as const;

export const OVERLAP_KINDS = ["arcs", "widths"] as const;

export const ASSIGNMENTS = ["nearest", "best"] as const;

export const MINIMIZED = ["beams", "cost"] as const;

export interface LatLon {
  lat: number;
  lon: number;
}

/** How one site is solved, after flags, site, file and settings file are merged. Survives JSON. */
export interface Rules {
  algorithm: Algorithm;
  maxOverlap?: number;
  shards?: number;
  /** Seconds. */
  timeLimit?: number;
  capacity?: number;
  /** These two only on terrain. GHz. */
  frequency?: number;
  unknownGround?: "block";
  /** Degrees between every client and both edges of a new beam. */
  margin?: number;
  /** What `maxOverlap` binds besides the arcs. */
  overlapOf?: (typeof OVERLAP_KINDS)[number];
  channels?: number;
  /** Degrees between beams that share a channel. */
  guard?: number;
  /** The day for which the reports give compass bearings, as YYYY-MM-DD. */
  magneticDate?: string;
}

/** What a client's pair of coordinates means. */
export const Frame = {
  /** Azimuth in [0, 360) and distance in metres. */
  polar: 0,
  /** Latitude and longitude on WGS 84. Only at a site with a position. */
  geographic: 1,
} as const;

/**
 * A site's clients, by column, since a site may hold millions. Latitudes and longitudes stay as read:
 * geodesics are the costly step, so they are left to the workers (see `polarOf`).
 */
export interface Clients {
  /** Unique within the site. */
  ids: Ids;
  /** One `Frame` for each client. */
  frames: Uint8Array;
  /** Two finite numbers for each client. */
  coordinates: Float64Array;
  /** Each at least 0. Absent when every demand is 1. */
  demands?: Float64Array;
  /** Metres above the ground. Only on terrain. */
  heights?: Float64Array;
  /** 1 for each that names no site, and so may go to another mast. Absent when none may. */
  loose?: Uint8Array;
  /** Only in a network: the place of each in the upload, by which those who change mast keep their order. */
  ranks?: Uint32Array;
  /** The line that each was read from. Absent, as `fileNames` is, in what release 0.1.0 stored. */
  lines?: Uint32Array;
  /** Each one's index into `fileNames`. Absent when all are from the first. */
  files?: Uint32Array;
  fileNames?: string[];
}

/** An antenna that is already up. */
export interface InstalledBeam {
  /** Unique within the site. */
  id: string;
  azimuth: number;
  width: number;
  range: number;
  model?: string;
  /** Default: that of its catalog model, else the site's. */
  capacity?: number;
  /** Only at a site with `channels`. */
  channel?: number;
}

/** What a site's new equipment costs, in whole thousandths. Any may be 0. */
export interface Costs {
  mast: number;
  /** One for each model of its catalog, or one for its power law. */
  beams: number[];
}

export interface AntennaSite {
  kind: "antenna";
  id: string;
  position?: LatLon;
  /** Of its antennas, in metres above the ground. Only on terrain. */
  height?: number;
  antenna: Antenna;
  rules: Rules;
  clients: Clients;
  installed: InstalledBeam[];
  /** Only with `minimize: cost`. */
  costs?: Costs;
  /** What `survey` finds on terrain, by client. They are never stored. */
  sight?: SightLines;
  profiles?: Map<number, Profile>;
  /** Where clients stay at home: those, by index, whom another site could serve better, and that site's id. */
  otherMasts?: [client: number, site: string][];
}

/** The paper's problem: points above a base line, covered by grounded rectangles of bounded area. */
export interface RectangleSite {
  kind: "rectangles";
  id: string;
  area: number;
  /** Where x wraps round. Absent on a line. */
  period?: number;
  rules: Rules;
  x: Float64Array;
  /** Each at least 0. */
  y: Float64Array;
}

/** A site that was read but cannot be solved. It fails alone, and its clients are still accounted for. */
export interface InvalidSite {
  kind: "invalid";
  id: string;
  /** Names the file, the place and the remedy. */
  error: string;
  clientIds: List<string>;
}

export type Site = AntennaSite | RectangleSite | InvalidSite;

/** How the sites are planned together. Named as in a settings file, and survives JSON. */
export interface NetworkRules {
  assign: (typeof ASSIGNMENTS)[number];
  /** Absent where it is beams that are counted. */
  minimize?: "cost";
  /** Most new beams, or most money with `minimize`. */
  budget?: number;
  /** Present when a plan may leave clients out to keep the limits. */
  partial?: true;
  /** Scales the work of the search. */
  effort: number;
}

/** Everything in one upload. Site ids are unique. */
export interface Instance {
  sites: Site[];
  /** Absent when each client stays at home, and each site is planned by itself. */
  network?: NetworkRules;
  /** Of the lengths that people read. Absent when none were asked for. */
  units?: Units;
  rejected: List<Rejected>;
  warnings: string[];
  /** How each file was read. */
  readings: Reading[];
}

export function clientCount(site: Site): number {
  if (site.kind === "antenna") return site.clients.ids.length;
  return site.kind === "rectangles" ? site.x.length : site.clientIds.length;
}

/** A rectangle instance's points are named by their index. */
export function clientIds(site: Site): Ids {
  if (site.kind === "antenna") return site.clients.ids;
  return Ids.of(site.kind === "rectangles" ? listOf(site.x.length, String) : site.clientIds);
}

export function hasChannels(site: Site): boolean {
  return site.kind === "antenna" && site.rules.channels !== undefined;
}

/** The site with no client that may go to another mast. */
export function keptAtHome(site: AntennaSite): AntennaSite {
  const { loose, ...clients } = site.clients;
  return loose ? { ...site, clients } : site;
}

/** Whether any client could go to another mast. If so, a count with all at home is least only for that choice. */
export function hasChoiceOfMast(sites: Site[]): boolean {
  const masts = sites.filter((site) => site.kind === "antenna").filter(({ position }) => position);
  return masts.length > 1 && masts.some(({ clients }) => clients.loose);
}

import * as z from "zod/mini";
import { ALGORITHMS, ASSIGNMENTS, MINIMIZED, OVERLAP_KINDS, UNKNOWN_GROUND } from "./instance.ts";
import { MOST_PRICE } from "./money.ts";
import { UNITS } from "./units.ts";

const MAX_SHARDS = 256;
const MAX_CHANNELS = 1000;

/** An optional field, with the description that the published JSON Schema shows for it. */
export function field<Schema extends z.ZodMiniType>(schema: Schema, description: string) {
  return z.optional(schema).check(z.describe(description));
}

export const positive = z.number().check(z.positive());
export const beamWidth = z.number().check(z.positive(), z.lte(360));
const halfTurn = z.number().check(z.gte(0), z.lte(180));
export const latitude = z.number().check(z.gte(-90), z.lte(90));
export const longitude = z.number().check(z.gte(-180), z.lte(180));
/** Text may be as people write it, as in `$1,200`. It is checked only where it is used. */
export const price = z.union([z.number(), z.string()]);
export const height = z.number().check(z.gte(0), z.lte(100_000));
export const name = z.string().check(z.minLength(1));

/** The span of the World Magnetic Model of 2025, and its middle. The clock plays no part, so that reports repeat. */
export const MAGNETIC_DATES = { first: "2025-01-01", last: "2029-12-31", usual: "2027-07-01" } as const;

function isMagneticDate(date: string): boolean {
  const isDay = new Date(date).toJSON()?.slice(0, 10) === date;
  return isDay && MAGNETIC_DATES.first <= date && date <= MAGNETIC_DATES.last;
}

const magneticDate = z.string().check(
  z.refine(isMagneticDate, {
    params: {
      problem: "is not a day that the magnetic model covers",
      remedy: `Give one from ${MAGNETIC_DATES.first} to ${MAGNETIC_DATES.last}, written like those`,
    },
  }),
);

const catalogModel = z.strictObject({
  name,
  width: beamWidth,
  range: positive,
  capacity: field(positive, "Replaces the site's capacity for beams of this model."),
  cost: field(price, "With `minimize: cost`, the price of a new beam of this model. Default: `beamCost`."),
});

/** Every field is optional, since one layer of settings may hold part of a power law. */
const antenna = z.strictObject({
  width: field(beamWidth, "A beam this many degrees wide reaches `range`."),
  range: field(positive, "Metres that a beam of `width` reaches."),
  exponent: field(positive, "A beam that reaches d may be width × (range / d)^exponent wide. Default 2."),
  minWidth: field(z.number().check(z.gte(0), z.lte(360)), "The narrowest beam, in degrees. Default 0."),
  maxWidth: field(beamWidth, "The widest beam, in degrees. Default 360."),
  catalog: field(z.array(catalogModel).check(z.minLength(1)), "In place of a power law: the models to use."),
});

/** The settings that say how a site is solved. A site may have its own. */
export const siteSettingsSchema = z.strictObject({
  antenna: field(antenna, "A power law or a catalog."),
  area: field(positive, "The largest area of a rectangle, for an instance of points."),
  period: field(positive, "Where x wraps round, for an instance of points."),
  algorithm: field(z.enum(ALGORITHMS), "Default `exact`."),
  maxOverlap: field(z.int().check(z.gte(1)), "Most beams over one direction. Default: no limit."),
  shards: field(z.int().check(z.gte(1), z.lte(MAX_SHARDS)), "Subtasks over one site's cuts."),
  timeLimit: field(z.number().check(z.gte(0)), "Seconds for one site."),
  capacity: field(positive, "Most total demand on a beam."),
  margin: field(halfTurn, "Degrees between every client and both edges of a new beam. Default 0."),
  overlapOf: field(
    z.enum(OVERLAP_KINDS),
    "What `maxOverlap` binds: the clients' `arcs` (default), or the beams' `widths`.",
  ),
  channels: field(
    z.int().check(z.gte(1), z.lte(MAX_CHANNELS)),
    "How many channels to share among the beams.",
  ),
  guard: field(halfTurn, "Degrees between beams of one mast that share a channel. Default 0."),
  magneticDate: field(
    magneticDate,
    `The day for which compass bearings are given. Default ${MAGNETIC_DATES.usual}.`,
  ),
  mastHeight: field(height, "On terrain: metres above the ground, for a mast with no `height`."),
  clientHeight: field(height, "On terrain: metres above the ground, for a client with no `height`."),
  frequency: field(
    z.number().check(z.gte(0.01), z.lte(300)),
    "On terrain: GHz. With it, 60% of the first Fresnel zone must be clear too.",
  ),
  unknownGround: field(
    z.enum(UNKNOWN_GROUND),
    "For a path that leaves the terrain or crosses a void: `allow` it with a warning (default), or `block` it.",
  ),
  beamCost: field(price, "The price of a new beam, for a power law and for models with no `cost`."),
  mastCost: field(
    price,
    "Paid once for a mast that gets a beam, and has none installed and no `cost`. Default 0.",
  ),
});

const header = z.optional(z.string());
const headersOf = <Field extends string>(...fields: Field[]) =>
  z.strictObject(Object.fromEntries(fields.map((field) => [field, header])) as Record<Field, typeof header>);

const PLACE = ["lat", "lon", "position", "x", "y", "zone"] as const;
const columns = headersOf("id", "site", ...PLACE, "azimuth", "distance", "east", "north", "demand", "height");
const siteColumns = headersOf(
  ...(["id", "name", ...PLACE, "width", "range", "exponent", "minWidth", "maxWidth"] as const),
  ...(["capacity", "algorithm", "maxOverlap", "shards", "timeLimit", "cost", "height"] as const),
);
const BEAM = ["width", "range", "capacity"] as const;
const installedColumns = headersOf("site", "beam", "azimuth", ...BEAM, "model", "channel");
const catalogColumns = headersOf("name", ...BEAM, "cost");

const mast = z.strictObject({ id: z.optional(name), lat: latitude, lon: longitude });

/** All settings: those of a site, and those that say how files are read. */
export const settingsSchema = z.extend(siteSettingsSchema, {
  $schema: z.optional(z.string()),
  assign: field(z.enum(ASSIGNMENTS), "Which mast serves a client that names none. Default `nearest`."),
  effort: field(
    z.number().check(z.positive(), z.lte(1000)),
    "Scales the search of `assign: best`, `minimize: cost`, `budget` and `partial`. Default 1.",
  ),
  minimize: field(
    z.enum(MINIMIZED),
    "The number of `beams` (default), or the `cost` of new beams and masts.",
  ),
  budget: field(
    z.number().check(z.gte(0), z.lte(100 * MOST_PRICE)),
    "Most new beams, or most money with `minimize: cost`. The plan then serves the most demand.",
  ),
  partial: field(
    z.boolean(),
    "Where the limits allow no plan for everyone, serves the most demand and lists the rest.",
  ),
  terrain: field(
    z.union([name, z.array(name).check(z.minLength(1)), z.literal(false)], {
      error: "is not a path\nGive a path, a list of paths, or false",
    }),
    "Elevation files or folders of them, relative to this file, or false for none. Default: a folder named `terrain`.",
  ),
  units: field(z.enum(UNITS), "Of lengths in the terminal and on the page. Default `metric`."),
  site: field(mast, "The one mast, for files that hold only clients."),
  columns: field(columns, "The header of each column with an unusual name. An empty string means none."),
  siteColumns: field(siteColumns, "The same, for a table of sites."),
  installedColumns: field(installedColumns, "The same, for a table of installed antennas."),
  catalogColumns: field(catalogColumns, "The same, for a catalog that is a table."),
  pairOrder: field(
    z.enum(["lat,lon", "lon,lat"]),
    "The order of two coordinates in one cell, where nothing in the table shows it.",
  ),
  crs: field(name, "The projection of x and y: an EPSG code, a PROJ string or WKT."),
  decimal: field(z.enum([".", ","]), "The decimal mark, where a table leaves it in doubt."),
  letterO: field(
    z.enum(["east", "west"]),
    "The hemisphere that O stands for, where a table leaves it in doubt.",
  ),
  encoding: field(name, "The encoding of tables that are not Unicode. Default windows-1252."),
  strict: field(z.boolean(), "Makes a row that cannot be read an error."),
});

export type Settings = z.infer<typeof settingsSchema>;

import * as z from "zod/mini";
import {
  beamWidth,
  field,
  height,
  latitude,
  longitude,
  name,
  positive,
  price,
  settingsSchema,
  siteSettingsSchema,
} from "./settings.ts";

const id = z.union([name, z.number()]);
const nonNegative = z.number().check(z.gte(0));

const client = z.looseObject({
  id: field(id, "Default: `row-N`, from its place in the list."),
  site: field(id, "For a loose client. Default: the nearest site."),
  lat: z.optional(latitude),
  lon: z.optional(longitude),
  azimuth: field(z.number(), "Degrees clockwise from true north."),
  distance: field(nonNegative, "Metres from the mast."),
  east: field(z.number(), "Metres east of the mast."),
  north: field(z.number(), "Metres north of the mast."),
  demand: field(nonNegative, "What it takes of a beam's capacity. Default 1."),
  height: field(height, "On terrain: metres from the ground to its antenna. Default: `clientHeight`."),
});

const point = z.tuple([z.number(), nonNegative]);

export const installedBeamSchema = z.strictObject({
  id: z.optional(id),
  azimuth: field(z.number(), "Degrees clockwise from true north. An antenna of 360° needs none."),
  width: field(beamWidth, "Degrees. Default: that of its catalog model."),
  range: field(positive, "Metres. Default: that of its catalog model."),
  model: z.optional(name),
  capacity: field(positive, "Default: that of its catalog model, else the site's."),
  channel: field(
    z.int().check(z.gte(1)),
    "With `channels`, the one that it keeps. Default: the plan chooses.",
  ),
});

function siteOf<Clients extends z.ZodMiniType, Points extends z.ZodMiniType>(
  clients: Clients,
  points: Points,
) {
  return z.extend(siteSettingsSchema, {
    id: z.optional(id),
    lat: z.optional(latitude),
    lon: z.optional(longitude),
    height: field(height, "On terrain: metres from the ground to its antennas. Default: `mastHeight`."),
    cost: field(price, "With `minimize: cost`, the price of this mast. Default: `mastCost`."),
    clients: field(clients, "Each has lat and lon, azimuth and distance, or east and north."),
    installed: field(z.array(installedBeamSchema), "Antennas that are already up."),
    points: field(points, "In place of clients: [x, y] pairs to cover with rectangles."),
  });
}

function instanceOf<Sites extends z.ZodMiniType, Clients extends z.ZodMiniType, Points extends z.ZodMiniType>(
  sites: Sites,
  clients: Clients,
  points: Points,
) {
  return z.extend(settingsSchema, {
    sites: z.optional(sites),
    clients: field(clients, "Loose clients. Each goes to the site that it names, else to the nearest."),
    installed: field(
      z.array(z.extend(installedBeamSchema, { site: z.optional(id) })),
      "Antennas that are already up, each at the site that it names or at the only one.",
    ),
    points: field(points, "In place of sites: [x, y] pairs to cover with rectangles."),
  });
}

/** The JSON instance in full, as published. */
export function instanceSchema() {
  return instanceOf(z.array(siteOf(z.array(client), z.array(point))), z.array(client), z.array(point));
}

/** The reader checks lists item by item, so that a bad site or client fails alone and millions stay quick. */
const list = z.custom<unknown[]>(Array.isArray, { params: { expected: "array" } });
export const siteOutlineSchema = siteOf(list, list);
export const instanceOutlineSchema = instanceOf(list, list, list);

export type InstanceObject = z.infer<ReturnType<typeof instanceSchema>>;
export type InstalledEntry = z.infer<typeof installedBeamSchema>;

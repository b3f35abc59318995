/** Gives sites their sight lines. Planner, verifier and reports all read those, and none of them the terrain. */
import { InputError } from "../model/errors.ts";
import { polarOf } from "../model/geodesy.ts";
import type { AntennaSite, Instance, Site } from "../model/instance.ts";
import { indicesWhere } from "../model/list.ts";
import { horizonOf } from "../model/mast-index.ts";
import type { Pool } from "../model/pool.ts";
import { type Profile, type SightLines, unknownLines, View } from "../model/sight.ts";
import { groundOrderOf } from "./order.ts";
import { profileOf, sightLines } from "./sight.ts";
import type { Terrain } from "./terrain.ts";

/** An instance with the ground that it stands on, where that is given. */
export interface InstanceOnTerrain extends Instance {
  terrain?: Terrain;
}

/** Of one run, and of one site. Up to half of a site's are of tight links. */
const MOST_PROFILES = { run: 4000, site: 40 };
const MOST_TIGHT_LINKS = 6;

/** The site with the lines to its clients. With no terrain, it is the site as it was. */
export async function survey(site: AntennaSite, terrain?: Terrain): Promise<AntennaSite> {
  if (!terrain) return site;
  const { position, height, rules, clients } = site;
  if (!position || height === undefined || !clients.heights) {
    return { ...site, sight: unknownLines(clients.ids.length) };
  }
  const mast = { ...position, height, frequency: rules.frequency };
  return { ...site, sight: await sightLines(terrain, mast, { ...polarOf(site), heights: clients.heights }) };
}

/** Each site of a pool with its `members` and the lines to them, in the order that reads the least ground. */
export async function* surveyOffers(
  pool: Pool,
  members: number[][],
  terrain?: Terrain,
): AsyncGenerator<[mast: number, site: AntennaSite]> {
  for (const mast of terrain ? groundOrderOf(pool.sites) : pool.sites.keys()) {
    if (members[mast].length > 0) yield [mast, await survey(pool.siteWith(mast, members[mast]), terrain)];
  }
}

/**
 * Also traces the profiles that a report of `siteCount` sites has room for. A site whose ground cannot be read
 * becomes invalid, so that it fails alone.
 */
export async function surveySites(
  sites: Site[],
  terrain?: Terrain,
  siteCount = sites.length,
): Promise<Site[]> {
  if (!terrain) return sites;
  const profiles = Math.min(MOST_PROFILES.site, Math.floor(MOST_PROFILES.run / siteCount));
  const surveyed = [...sites];
  for (const index of groundOrderOf(sites)) {
    const site = sites[index];
    if (site.kind !== "antenna") continue;
    try {
      const seen = await survey(site, terrain);
      surveyed[index] = { ...seen, profiles: await profilesOf(seen, terrain, profiles) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      surveyed[index] = {
        kind: "invalid",
        id: site.id,
        error: error.message,
        clientIds: site.clients.ids.pick(),
      };
    }
  }
  return surveyed;
}

/** Of the hidden clients who need the least height, and of the links with the least room. */
async function profilesOf(site: AntennaSite, terrain: Terrain, most: number): Promise<Map<number, Profile>> {
  const { position, height, clients, sight } = site;
  const profiles = new Map<number, Profile>();
  if (most === 0 || !position || height === undefined || !clients.heights) return profiles;
  const { views, raises, clearances } = sight as SightLines;
  const { azimuths, distances } = polarOf(site);
  const range = horizonOf(site)?.reach ?? 0;
  const least = (column: Float32Array, count: number, isHidden: boolean): number[] =>
    indicesWhere(
      column.length,
      (client) =>
        column[client] < Infinity &&
        (views[client] === View.hidden) === isHidden &&
        distances[client] <= range,
    )
      .sort((a, b) => column[a] - column[b])
      .slice(0, count);
  const tight = least(clearances, Math.min(MOST_TIGHT_LINKS, most >> 1), false);
  for (const client of [...least(raises, most - tight.length, true), ...tight]) {
    const target = {
      azimuth: azimuths[client],
      distance: distances[client],
      height: clients.heights[client],
    };
    const profile = await profileOf(terrain, { ...position, height }, target);
    if (profile) profiles.set(client, profile);
  }
  return profiles;
}

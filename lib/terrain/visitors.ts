/** Where a mast's beams could disturb others: the clients of other masts that are within its range and in its sight. */
import { InputError } from "../model/errors.ts";
import { bearingBetween, positionOf } from "../model/geodesy.ts";
import type { AntennaSite, LatLon } from "../model/instance.ts";
import { MastIndex } from "../model/mast-index.ts";
import type { Beam } from "../model/result.ts";
import { View } from "../model/sight.ts";
import { TerrainChanged } from "./faults.ts";
import { groundOrderOf } from "./order.ts";
import { sightLines } from "./sight.ts";
import type { Terrain } from "./terrain.ts";

export interface PlannedMast {
  site: AntennaSite;
  beams: Beam[];
}

/** A client, as it is seen from a mast that does not serve it. */
export interface Visitor {
  /** Its own mast, its beam there, and its place among that beam's clients. */
  mast: number;
  beam: number;
  member: number;
  azimuth: number;
  distance: number;
}

interface Served extends LatLon, Pick<Visitor, "mast" | "beam" | "member"> {
  height: number;
}

/** For each mast in turn. A mast with no position neither sees others nor is seen. */
export async function* visitorsOf(
  masts: PlannedMast[],
  terrain?: Terrain,
): AsyncGenerator<{ mast: number; visitors: Visitor[] }> {
  const index = new MastIndex(
    masts.map(({ site: { position }, beams }) => {
      const longest = beams.reduce((most, { range }) => Math.max(most, range), -Infinity);
      return position && longest >= 0 ? { ...position, reach: longest * (1 + 1e-6) + 1e-3 } : undefined;
    }),
  );
  const near = masts.map((): Served[] => []);
  for (const mast of masts.keys()) {
    for (const client of servedBy(masts[mast], mast)) {
      for (const other of index.reaching(client.lat, client.lon))
        if (other !== mast) near[other].push(client);
    }
  }
  for (const mast of groundOrderOf(masts.map(({ site }) => site))) {
    const { site } = masts[mast];
    const all = near[mast].map((client): Visitor => {
      const { azimuth, distance } = bearingBetween(site.position as LatLon, client);
      return { mast: client.mast, beam: client.beam, member: client.member, azimuth, distance };
    });
    const views = terrain && (await viewsOf(terrain, site, all, near[mast]));
    yield { mast, visitors: views ? all.filter((_, visitor) => views[visitor] !== View.hidden) : all };
  }
}

function servedBy({ site, beams }: PlannedMast, mast: number): Served[] {
  const { position, clients } = site;
  if (!position) return [];
  const { ids, heights } = clients;
  return beams.flatMap((planned, beam) =>
    ids.indicesOf(planned.clients).flatMap((client, member) => {
      if (client < 0) return [];
      const { lat, lon } = positionOf(site, position, client);
      return { mast, beam, member, lat, lon, height: heights?.[client] ?? Number.NaN };
    }),
  );
}

/** Only the direct line counts: a signal that grazes the ground is too weak for a link, yet can still disturb one. */
async function viewsOf(
  terrain: Terrain,
  { position, height }: AntennaSite,
  visitors: Visitor[],
  clients: Served[],
): Promise<Uint8Array | undefined> {
  if (!position || height === undefined || visitors.length === 0) return undefined;
  const targets = {
    azimuths: Float64Array.from(visitors, ({ azimuth }) => azimuth),
    distances: Float64Array.from(visitors, ({ distance }) => distance),
    heights: Float64Array.from(clients, (client) => client.height),
  };
  try {
    return (await sightLines(terrain, { ...position, height }, targets)).views;
  } catch (error) {
    // Ground that is damaged shields nobody.
    if (error instanceof InputError && !(error instanceof TerrainChanged)) return undefined;
    throw error;
  }
}

/** A region as the network solver takes it. */

import { EDGE_SLACK, isCatalog, lawRange, spanWithin } from "../../model/antenna.ts";
import { polarOf } from "../../model/geodesy.ts";
import type { AntennaSite } from "../../model/instance.ts";
import { horizonOf, MastIndex } from "../../model/mast-index.ts";
import { beamCostOf, mastCostOf } from "../../model/money.ts";
import type { Pool } from "../../model/pool.ts";
import type { Beam } from "../../model/result.ts";
import type { FixedBeam, Mast, Network } from "../../solver/network/problem.ts";
import { groundOrderOf } from "../../terrain/order.ts";
import { survey } from "../../terrain/survey.ts";
import type { Terrain } from "../../terrain/terrain.ts";
import { keepable, withHistory } from "../old-beams.ts";
import { modelCapacity, reachOf } from "../reach.ts";
import type { Region } from "./split.ts";

/** Its fixed beams keep their ids. */
export interface LinkedMast extends Mast {
  fixed: (FixedBeam & { id: string })[];
}

/** The solver's clients are the pool's. Each mast's fixed beams begin with its installed ones, in their order. */
export async function networkOf(
  pool: Pool,
  region: Region,
  previous: Beam[][],
  terrain?: Terrain,
): Promise<Omit<Network, "masts"> & { masts: LinkedMast[] }> {
  const { sites, clients } = pool;
  const index = new MastIndex([...sites.map(horizonOf), ...region.neighbours]);
  const elsewhere = new Uint8Array(clients.ids.length);
  // Nothing is known here of the masts that reach a guest.
  let end = 0;
  for (const [mast, site] of sites.entries()) {
    end += site.clients.ids.length;
    elsewhere.fill(1, end - region.guests[mast], end);
  }
  const offered = pool.offered((lat, lon, client) => {
    const reaching = index.reaching(lat, lon, region.mostLinks);
    const own = reaching.filter((mast) => mast < sites.length);
    if (own.length < reaching.length || reaching.length >= region.mostLinks) elsewhere[client] = 1;
    return own;
  });
  const masts = new Array<LinkedMast>(sites.length);
  for (const mast of groundOrderOf(sites)) {
    masts[mast] = mastOf(
      await survey(pool.siteWith(mast, offered[mast]), terrain),
      offered[mast],
      previous[mast],
    );
  }
  return { demands: clients.demands ?? new Float64Array(clients.ids.length).fill(1), masts, elsewhere };
}

/** The site's clients are the mast's links. */
function mastOf(site: AntennaSite, members: number[], previous: Beam[]): LinkedMast {
  const { antenna, rules } = site;
  const { azimuths, distances } = polarOf(site);
  const { tolerances, installed } = reachOf(site);
  const models = isCatalog(antenna) ? antenna.catalog : [{ name: "", width: Infinity, range: Infinity }];
  return {
    clients: Int32Array.from(members),
    azimuths: azimuths.map((azimuth, link) => (distances[link] > 0 ? azimuth : Number.NaN)),
    distances,
    tolerances,
    models: models.map((model) => ({
      width: Math.max(0, spanWithin(model.width, rules.margin)),
      // One that is too narrow for the margin can still serve clients on the mast.
      range: spanWithin(model.width, rules.margin) > 0 ? model.range * EDGE_SLACK : 0,
      capacity: modelCapacity(site, model) * EDGE_SLACK,
      cost: beamCostOf(site, model.name),
    })),
    rangeAt: (width) =>
      isCatalog(antenna)
        ? Math.max(
            0,
            ...antenna.catalog.map((model) =>
              width <= spanWithin(model.width, rules.margin) ? model.range : 0,
            ),
          )
        : lawRange(antenna, Math.max(Math.min(width + 2 * (rules.margin ?? 0), 360), antenna.minWidth)),
    fixed: [...withHistory(site, installed, previous), ...keepable(site, previous)].map((beam) => ({
      ...beam,
      capacity: beam.capacity * EDGE_SLACK,
      cost: beam.installed ? 0 : beamCostOf(site, beam.model),
    })),
    maxOverlap: rules.maxOverlap ?? Infinity,
    cost: mastCostOf(site),
  };
}

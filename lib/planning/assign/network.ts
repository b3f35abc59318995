/** A region as the solver takes it. */

import { horizonOf, MastIndex } from "../../model/mast-index.ts";
import { mayLeaveOut } from "../../model/money.ts";
import type { Pool } from "../../model/pool.ts";
import type { Beam } from "../../model/result.ts";
import { groundOrderOf } from "../../terrain/order.ts";
import { survey } from "../../terrain/survey.ts";
import type { Terrain } from "../../terrain/terrain.ts";
import { installedFault } from "../group/installed.ts";
import { type Linked, type LinkedMast, linkedMast, linkedProblem } from "../links.ts";
import { reachOf } from "../reach.ts";
import type { Region } from "./split.ts";

/** The solver's clients are the pool's. */
export async function networkOf(
  pool: Pool,
  region: Region,
  previous: Beam[][],
  terrain?: Terrain,
): Promise<Linked> {
  const { sites, clients } = pool;
  const { mostLinks, hubs = [] } = region;
  const index = new MastIndex([...sites.map(horizonOf), ...region.neighbours]);
  const hubIndex = new MastIndex(hubs.map((hub) => horizonOf(sites[hub])));
  const elsewhere = new Uint8Array(clients.ids.length);
  // Nothing is known here of the masts that reach a guest.
  let end = 0;
  for (const [mast, site] of sites.entries()) {
    end += site.clients.ids.length;
    elsewhere.fill(1, end - region.guests[mast], end);
  }
  const offered = pool.offered((lat, lon, client) => {
    const reaching = index.reaching(lat, lon, mostLinks);
    const own = reaching.filter((mast) => mast < sites.length);
    if (own.length < reaching.length || reaching.length >= mostLinks) elsewhere[client] = 1;
    if (reaching.length < mostLinks || hubs.length === 0) return own;
    const near = index.nearest(lat, lon, mostLinks - hubs.length).filter((mast) => mast < sites.length);
    return [...new Set([...near, ...hubIndex.reaching(lat, lon).map((hub) => hubs[hub])])];
  });
  const masts = new Array<LinkedMast>(sites.length);
  for (const mast of groundOrderOf(sites)) {
    // A mast whose installed antennas break a limit will fail, so others must serve whom they can.
    const isLost = installedFault(sites[mast]) !== undefined;
    const members = isLost ? [] : offered[mast];
    const site = await survey(pool.siteWith(mast, members), terrain);
    const linking = { index: mast, numberOf: (client: number) => members[client], previous: previous[mast] };
    masts[mast] = linkedMast(reachOf(isLost ? { ...site, installed: [] } : site), linking);
  }
  const demands = mayLeaveOut(region)
    ? (clients.demands ?? new Float64Array(elsewhere.length).fill(1))
    : undefined;
  return linkedProblem(masts, elsewhere, demands);
}

/** Reads a network's proof against the masts that could serve its priced clients. */
import { polarOf } from "../model/geodesy.ts";
import type { AntennaSite } from "../model/instance.ts";
import { horizonOf, MastIndex } from "../model/mast-index.ts";
import { Pool } from "../model/pool.ts";
import type { PricedClients, SiteResult } from "../model/result.ts";
import { isBlocked } from "../model/sight.ts";
import { surveyOffers } from "../terrain/survey.ts";
import type { Terrain } from "../terrain/terrain.ts";
import { type PricedMast, provenBeams } from "./prices.ts";

/** A price says that a plan must serve its client, so it may stand only on one that this plan serves, and once. */
export function proofFaults(proof: PricedClients[], results: SiteResult[]): string[] {
  const unpriced = new Map(results.map((result) => [result.id, result]));
  return proof.flatMap(({ site, clients, prices }) => {
    const served = new Set(unpriced.get(site)?.beams.flatMap((beam) => beam.clients));
    unpriced.delete(site);
    if (
      prices.length !== clients.length ||
      !prices.every((price) => Number.isSafeInteger(price) && price >= 0)
    ) {
      return [`its proof needs one whole price of 0 or more for each client that it lists at ${site}`];
    }
    return clients
      .filter((client) => !served.delete(client))
      .map((client) => `its proof prices client ${client} twice, or ${site} does not serve that client`);
  });
}

/** How many beams these masts need by a proof that has no fault. Each site holds the clients that it serves. */
export async function checkedBoundOf(
  masts: AntennaSite[],
  proof: PricedClients[],
  terrain?: Terrain,
): Promise<number> {
  const pricesAt = new Map(
    proof.map(({ site, clients, prices }) => [
      site,
      new Map(clients.map((id, place) => [id, prices[place]])),
    ]),
  );
  const pool = new Pool(masts, ({ id, clients: { ids } }) => {
    const prices = pricesAt.get(id);
    return prices ? [...ids.keys()].filter((client) => prices.get(ids.at(client))) : [];
  });
  const priced = pool.clients.ids.texts().map((id, client) => ({
    price: pricesAt.get(masts[pool.homes[client]].id)?.get(id) as number,
    demand: pool.clients.demands?.[client] ?? 1,
  }));
  const index = new MastIndex(masts.map(horizonOf));
  const offered = pool.offered((lat, lon) => index.reaching(lat, lon));
  const linked = masts.map((site): PricedMast => ({ site, links: [] }));
  for await (const [mast, site] of surveyOffers(pool, offered, terrain)) {
    const { azimuths, distances } = polarOf(site);
    linked[mast].links = offered[mast]
      .map((client, link) => ({ client, azimuth: azimuths[link], distance: distances[link] }))
      .filter((_, link) => !isBlocked(site, link));
  }
  return provenBeams(linked, priced);
}

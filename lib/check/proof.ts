/** Reads a network's proof against the masts that could serve its priced clients. */
import { polarOf } from "../model/geodesy.ts";
import type { AntennaSite } from "../model/instance.ts";
import { horizonOf, MastIndex } from "../model/mast-index.ts";
import { Pool } from "../model/pool.ts";
import type { MoneyProof, PricedClients, SiteResult } from "../model/result.ts";
import { isBlocked } from "../model/sight.ts";
import { surveyOffers } from "../terrain/survey.ts";
import type { Terrain } from "../terrain/terrain.ts";
import type { PricedClient, PricedMast } from "./outlets.ts";
import { provenBeams } from "./prices.ts";

/** A price says that a plan must serve its client, so it may stand only on one that this plan serves, and once. */
export function proofFaults(proof: PricedClients[], results: SiteResult[]): string[] {
  const unpriced = new Map(results.map((result) => [result.id, result]));
  return proof.flatMap(({ site, clients, prices }) => {
    const beams = unpriced.get(site)?.beams ?? [];
    unpriced.delete(site);
    if (
      prices.length !== clients.length ||
      !prices.every((price) => Number.isSafeInteger(price) && price >= 0)
    ) {
      return [`its proof needs one whole price of 0 or more for each client that it lists at ${site}`];
    }
    const priced = new Set(clients);
    const served = new Set<string>();
    for (const beam of beams) for (const client of beam.clients) if (priced.has(client)) served.add(client);
    return [...clients]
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
  return provenBeams(...(await linkedTo(masts, { sites: proof, rents: [] }, terrain)));
}

/** The masts with their links to a proof's clients, and those clients. */
export async function linkedTo(
  masts: AntennaSite[],
  proof: MoneyProof,
  terrain?: Terrain,
): Promise<[PricedMast[], PricedClient[]]> {
  const priceOf = lookUp(proof.sites);
  const pool = new Pool(masts, ({ id, clients: { ids } }) =>
    [...ids.keys()].filter((client) => priceOf(id, ids.at(client)) > 0),
  );
  const { ids, demands } = pool.clients;
  const homeOf = (client: number): string => masts[pool.homes[client]].id;
  const priced = Array.from(ids, (id, client) => ({
    price: priceOf(homeOf(client), id),
    demand: demands?.[client] ?? 1,
  }));
  const rentsAt = new Map(proof.rents.map(({ site, from }) => [site, from]));
  const index = new MastIndex(masts.map(horizonOf));
  const offered = pool.offered((lat, lon) => index.reaching(lat, lon));
  const linked = masts.map((site): PricedMast => ({ site, links: [] }));
  for await (const [mast, site] of surveyOffers(pool, offered, terrain)) {
    const { azimuths, distances } = polarOf(site);
    const rentOf = lookUp(rentsAt.get(site.id) ?? []);
    linked[mast].links = offered[mast]
      .map((client, link) => ({
        client,
        azimuth: azimuths[link],
        distance: distances[link],
        rent: rentOf(homeOf(client), ids.at(client)),
      }))
      .filter((_, link) => !isBlocked(site, link));
  }
  return [linked, priced];
}

/** A client that is not listed has a price of 0. */
function lookUp(lists: PricedClients[]): (site: string, client: string) => number {
  const bySite = new Map(
    lists.map(({ site, clients, prices }) => [
      site,
      new Map(Array.from(clients, (id, place) => [id, prices[place]])),
    ]),
  );
  return (site, client) => bySite.get(site)?.get(client) ?? 0;
}

/** The solver's proofs as a result holds them: by the ids of clients, under the sites that list them. */
import { groupBy } from "../../model/group-by.ts";
import type { Pool } from "../../model/pool.ts";
import type { MoneyProof, PricedClients } from "../../model/result.ts";
import type { Priced, Proof } from "../../solver/outcome.ts";

/** `listing` has the site that lists each of the pool's clients. */
export function pricesBySite({ sites, clients }: Pool, listing: Int32Array, proof: Priced): PricedClients[] {
  const bySite = groupBy(proof.clients.keys(), (place) => listing[proof.clients[place]]);
  return [...bySite]
    .sort(([a], [b]) => a - b)
    .map(([site, places]) => ({
      site: sites[site].id,
      clients: clients.ids.pick(places.map((place) => proof.clients[place])),
      prices: places.map((place) => proof.prices[place]),
    }));
}

export function moneyProofOf(pool: Pool, listing: Int32Array, proof: Proof): MoneyProof {
  return {
    sites: pricesBySite(pool, listing, proof),
    rents: proof.rents.map((rents) => ({
      site: pool.sites[rents.mast].id,
      from: pricesBySite(pool, listing, rents),
    })),
  };
}

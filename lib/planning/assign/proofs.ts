/** The solver's proofs as a result holds them: by the ids of clients, under the sites that list them. */
import type { Pool } from "../../model/pool.ts";
import type { MoneyProof, PricedClients } from "../../model/result.ts";
import type { MoneyProof as NetworkMoneyProof, Proof } from "../../solver/network/problem.ts";

/** `listing` has the site that lists each of the pool's clients. */
export function pricesBySite({ sites, clients }: Pool, listing: Int32Array, proof: Proof): PricedClients[] {
  const bySite = new Map<number, PricedClients>();
  for (const [place, client] of proof.clients.entries()) {
    const own = bySite.get(listing[client]) ?? { site: sites[listing[client]].id, clients: [], prices: [] };
    bySite.set(listing[client], own);
    own.clients.push(clients.ids.at(client));
    own.prices.push(proof.prices[place]);
  }
  return [...bySite].sort(([a], [b]) => a - b).map(([, own]) => own);
}

export function moneyProofOf(pool: Pool, listing: Int32Array, proof: NetworkMoneyProof): MoneyProof {
  return {
    sites: pricesBySite(pool, listing, proof),
    rents: proof.rents.map((rents) => ({
      site: pool.sites[rents.mast].id,
      from: pricesBySite(pool, listing, rents),
    })),
  };
}

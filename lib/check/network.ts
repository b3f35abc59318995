/** Checks what a result says of the whole network. */
import type { AntennaSite, Site } from "../model/instance.ts";
import { horizonOf, MastIndex } from "../model/mast-index.ts";
import { Pool } from "../model/pool.ts";
import type { NetworkResult, SiteResult } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import { surelyServed } from "./beams.ts";
import { checkedBoundOf, proofFaults } from "./proof.ts";

/** Each site holds the clients that its result lists. */
export function networkFaults(sites: Site[], results: SiteResult[], network: NetworkResult): string[] {
  const masts = sites.filter((site) => site.kind === "antenna");
  const faults = [...claimFaults(network, results), ...givenUpFaults(masts, results)];
  const misPriced = proofFaults(network.proof.sites, results);
  if (misPriced.length > 0) return faults.concat(misPriced);
  const carried = checkedBoundOf(masts, network.proof.sites);
  if (carried >= network.checkedBound) return faults;
  return [...faults, `its checked bound is ${network.checkedBound}, but its proof carries only ${carried}`];
}

function claimFaults(
  { status, count, lowerBound, checkedBound }: NetworkResult,
  results: SiteResult[],
): string[] {
  const listed = sum(results, (site) => site.count);
  return [
    count !== listed && `its count is ${count}, but its sites have ${listed}`,
    lowerBound > count && `its lower bound of ${lowerBound} is over its count of ${count}`,
    checkedBound > lowerBound &&
      `its checked bound of ${checkedBound} is over its lower bound of ${lowerBound}`,
    status === "optimal" &&
      lowerBound < count &&
      `it is called optimal, but its lower bound of ${lowerBound} is under its count of ${count}`,
  ].filter((fault) => fault !== false);
}

/** A loose client is unreachable only when no mast can serve it. Its own site has been asked already. */
function givenUpFaults(masts: AntennaSite[], results: SiteResult[]): string[] {
  const planned = new Map(results.filter(({ status }) => status !== "failed").map((site) => [site.id, site]));
  const pool = new Pool(masts, ({ id, clients: { ids, loose } }) => {
    const givenUp = new Set(planned.get(id)?.unreachable.map((client) => client.id));
    return givenUp.size > 0
      ? [...ids.keys()].filter((client) => loose?.[client] && givenUp.has(ids[client]))
      : [];
  });
  const index = new MastIndex(masts.map(horizonOf));
  const servedBy = new Map<number, string>();
  for (const [mast, offered] of pool.offered((lat, lon) => index.reaching(lat, lon)).entries()) {
    const members = offered.filter((client) => pool.homes[client] !== mast);
    for (const member of surelyServed(pool.siteWith(mast, members)))
      servedBy.set(members[member], masts[mast].id);
  }
  return [...servedBy].map(
    ([client, mast]) =>
      `client ${pool.clients.ids[client]} is listed as unreachable, but ${mast} can serve it`,
  );
}

/** Checks what a result says of the whole network. */
import type { Site } from "../model/instance.ts";
import type { NetworkResult, SiteResult } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import type { Terrain } from "../terrain/terrain.ts";
import { givenUpFaults } from "./other-masts.ts";
import { checkedBoundOf, proofFaults } from "./proof.ts";
import { lacksTerrain } from "./sight.ts";

/** Each site holds the clients that its result lists. */
export async function networkFaults(
  sites: Site[],
  results: SiteResult[],
  network: NetworkResult,
  terrain?: Terrain,
): Promise<string[]> {
  const masts = sites.filter((site) => site.kind === "antenna");
  const misPriced = proofFaults(network.proof.sites, results);
  if (lacksTerrain(results, terrain)) return [...claimFaults(network, results), ...misPriced];
  const faults = [...claimFaults(network, results), ...(await givenUpFaults(masts, results, terrain))];
  if (misPriced.length > 0) return faults.concat(misPriced);
  const carried = await checkedBoundOf(masts, network.proof.sites, terrain);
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

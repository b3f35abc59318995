/** Checks what a result says of the whole network. */
import { type AntennaSite, keptAtHome, type NetworkRules, type Site } from "../model/instance.ts";
import type { NetworkResult, SiteResult } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import type { Terrain } from "../terrain/terrain.ts";
import { neededFor, supplyOf } from "./load-bound.ts";
import { moneyBoundFaults, moneyFaults } from "./money.ts";
import { givenUpFaults, leftOutFaults } from "./other-masts.ts";
import { checkedBoundOf, proofFaults } from "./proof.ts";
import { lacksTerrain } from "./sight.ts";

/** A result means nothing under other rules than it was planned by. */
export function ruleFaults(network: NetworkResult | undefined, rules: NetworkRules | undefined): string[] {
  const flags = [
    [network && network.assign !== "nearest", rules?.assign === "best"].map((isOn) =>
      isOn ? "--assign best" : "",
    ),
    [network?.cost, rules?.minimize].map((said) => (said === undefined ? "" : "--minimize cost")),
    [network?.budget, rules?.budget].map((budget) => (budget === undefined ? "" : `--budget ${budget}`)),
    [network?.partial, rules?.partial].map((isOn) => (isOn ? "--partial" : "")),
  ];
  const faults = flags.flatMap(([planned, given]) => {
    if (planned === given) return [];
    return planned
      ? `The result was planned with ${planned}: give that here too`
      : `The result was not planned with ${given}: leave that out here too`;
  });
  return network && !rules && faults.length === 0
    ? ["The result speaks of a network, but not of what it was planned for"]
    : faults;
}

/** Each site holds the clients that its result lists. */
export async function networkFaults(
  sites: Site[],
  results: SiteResult[],
  network: NetworkResult,
  rules: NetworkRules,
  terrain?: Terrain,
): Promise<string[]> {
  const antennas = sites.filter((site) => site.kind === "antenna");
  const masts = rules.assign === "best" ? antennas : antennas.map(keptAtHome);
  const claims = [...claimFaults(network, results, rules), ...moneyFaults(sites, results, network, rules)];
  const misPriced = proofFaults(network.proof.sites, results);
  if (lacksTerrain(results, terrain)) return [...claims, ...misPriced];
  const byLoad = { supply: supplyOf(sites), served: demandServed(antennas, results) };
  const audit = { masts, results, terrain };
  const faults = [
    ...claims,
    ...(await givenUpFaults(audit)),
    ...(await leftOutFaults(audit)),
    ...(await moneyBoundFaults(audit, network, rules, byLoad)),
  ];
  if (misPriced.length > 0) return faults.concat(misPriced);
  const byPrices = await checkedBoundOf(masts, network.proof.sites, terrain);
  const carried = Math.max(byPrices, neededFor(byLoad.supply, byLoad.served).beams);
  if (carried >= network.checkedBound) return faults;
  return [...faults, `its checked bound is ${network.checkedBound}, but its proof carries only ${carried}`];
}

/** A hair is added, since the plan's own sum was made in another order. */
function demandServed(sites: AntennaSite[], results: SiteResult[]): number {
  const beamsAt = new Map(results.map(({ id, beams }) => [id, beams]));
  const at = ({ id, clients: { ids, demands } }: AntennaSite): number =>
    sum(beamsAt.get(id) ?? [], ({ clients }) =>
      demands ? sum(ids.indicesOf(clients), (client) => demands[client] ?? 0) : clients.length,
    );
  return sum(sites, at) * (1 + 1e-10);
}

function claimFaults(
  { status, count, lowerBound, checkedBound }: NetworkResult,
  results: SiteResult[],
  rules: NetworkRules,
): string[] {
  const listed = sum(results, (site) => site.count);
  return [
    count !== listed && `its count is ${count}, but its sites have ${listed}`,
    lowerBound > count && `its lower bound of ${lowerBound} is over its count of ${count}`,
    checkedBound > lowerBound &&
      `its checked bound of ${checkedBound} is over its lower bound of ${lowerBound}`,
    status === "optimal" &&
      results.some((site) => site.status === "failed") &&
      "it is called optimal, but a site failed",
    status === "optimal" &&
      !rules.minimize &&
      rules.budget === undefined &&
      lowerBound < count &&
      `it is called optimal, but its lower bound of ${lowerBound} is under its count of ${count}`,
  ].filter((fault) => fault !== false);
}

/** Checks what a plan for least cost, or for the most demand, says that it costs and serves. */

import { type AntennaSite, clientCount, type NetworkRules, type Site } from "../model/instance.ts";
import {
  amountOf,
  beamCostOf,
  budgetOf,
  demandAt,
  hasGoal,
  hasWholeDemands,
  mastCostOf,
  mayLeaveOut,
  wholeOf,
} from "../model/money.ts";
import type { NetworkResult, SiteResult } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import { counted, figure } from "../model/wording.ts";
import { carriedFor, neededFor, type Supply } from "./load-bound.ts";
import { checkedCostOf, checkedYieldOf, leastCost, moneyProofFaults, mostServed } from "./money-proof.ts";
import { orderFaults } from "./order.ts";
import type { Audit } from "./other-masts.ts";

/** Sums of demands are rounded to 12 digits. */
const DEMAND_SLACK = 1e-9;

const exceeds = (demand: number, other: number): boolean => demand > other * (1 + DEMAND_SLACK);
const differs = (said: number | undefined, demand: number): boolean =>
  said === undefined || exceeds(said, demand) || exceeds(demand, said);
const shown = (value?: number): string => (value === undefined ? "missing" : figure(value));

/** Each site holds the clients that its result lists. */
export function moneyFaults(
  sites: Site[],
  results: SiteResult[],
  network: NetworkResult,
  rules: NetworkRules,
): string[] {
  if (!hasGoal(rules)) return [];
  const siteOf = new Map(sites.map((site) => [site.id, site]));
  const accounts = results.flatMap((result) => {
    const site = siteOf.get(result.id);
    return site?.kind === "antenna" && result.status !== "failed" ? accountOf(site, result) : [];
  });
  const spent = sum(accounts, (account) => account.spent);
  const served = sum(accounts, (account) => account.served);
  const demand = sum(sites, demandAt);
  const spending = rules.minimize ? figure(amountOf(spent)) : counted(spent, "new beam");
  return [
    ...accounts.flatMap(({ faults }) => faults),
    rules.minimize &&
      network.cost !== amountOf(spent) &&
      `its cost is ${shown(network.cost)}, but its beams and masts cost ${spending}`,
    spent > (budgetOf(rules) ?? Infinity) &&
      `it takes ${spending}, over its budget of ${shown(rules.budget)}`,
    mayLeaveOut(rules) &&
      differs(network.served, served) &&
      `the demand served is ${shown(network.served)}, but its beams serve ${figure(served)}`,
    differs(network.demand, demand) &&
      `the whole demand is ${shown(network.demand)}, but the input has ${figure(demand)}`,
    ...orderFaults(results),
    ...(rules.minimize ? costClaimFaults(network) : []),
    ...(mayLeaveOut(rules) ? servedClaimFaults(network) : []),
  ].filter((fault) => typeof fault === "string");
}

function accountOf(
  site: AntennaSite,
  { id, beams, mastCost }: SiteResult,
): { spent: number; served: number; faults: string[] } {
  const { ids, demands } = site.clients;
  const priced = (whole: number): number | undefined => site.costs && amountOf(whole);
  const mast = beams.length > 0 ? mastCostOf(site) : 0;
  const account = { spent: mast, served: 0, faults: [] as string[] };
  if (mastCost !== priced(mast))
    account.faults.push(
      `the cost of the mast ${id} is ${shown(mastCost)}, but should be ${shown(priced(mast))}`,
    );
  for (const beam of beams) {
    const demand = sum(ids.indicesOf(beam.clients), (client) => demands?.[client] ?? 1);
    // A model that is in no catalog has been reported already.
    const cost = beam.installed ? 0 : (beamCostOf(site, beam.model) ?? 0);
    account.spent += cost;
    account.served += demand;
    if (differs(beam.demand, demand))
      account.faults.push(
        `the demand of beam ${beam.id} is ${shown(beam.demand)}, but its clients have ${figure(demand)}`,
      );
    if (!beam.installed && beam.cost !== priced(cost))
      account.faults.push(
        `the cost of beam ${beam.id} is ${shown(beam.cost)}, but its price is ${shown(priced(cost))}`,
      );
  }
  return account;
}

function costClaimFaults(network: NetworkResult): (string | false)[] {
  const { status, budget, cost = 0, costBound, checkedCostBound } = network;
  if (costBound === undefined || checkedCostBound === undefined) return ["it has no bounds on its cost"];
  const bound = `its cost bound of ${figure(costBound)}`;
  return [
    costBound > cost && `${bound} is over its cost of ${figure(cost)}`,
    checkedCostBound > costBound && `its checked cost bound of ${figure(checkedCostBound)} is over ${bound}`,
    status === "optimal" &&
      budget === undefined &&
      costBound < cost &&
      `it is called optimal, but ${bound} is under its cost of ${figure(cost)}`,
  ];
}

function servedClaimFaults(network: NetworkResult): (string | false)[] {
  const { status, budget, served = 0, servedBound } = network;
  // What the limits alone leave out has no proof by prices.
  const { checkedServedBound = budget === undefined ? Infinity : undefined } = network;
  if (servedBound === undefined || checkedServedBound === undefined)
    return ["it has no bounds on the demand served"];
  const bound = `its served bound of ${figure(servedBound)}`;
  return [
    exceeds(served, servedBound) && `${bound} is under the ${figure(served)} that it serves`,
    exceeds(servedBound, checkedServedBound) &&
      `its checked served bound of ${figure(checkedServedBound)} is under ${bound}`,
    status === "optimal" &&
      exceeds(servedBound, served) &&
      `it is called optimal, but ${bound} is over the ${figure(served)} that it serves`,
  ];
}

/** The checked bounds must follow from the proof. Sums of its prices differ in their last digits with their order. */
export async function moneyBoundFaults(
  { masts, results, terrain }: Audit,
  network: NetworkResult,
  rules: NetworkRules,
  byLoad: { supply?: Supply; served: number },
): Promise<string[]> {
  if (!hasGoal(rules)) return [];
  const { checkedCostBound = 0, checkedServedBound = Infinity, served = 0, demand = Infinity } = network;
  const proof = network.proof.money ?? { sites: [], rents: [] };
  const budget = budgetOf(rules);
  const faults = moneyProofFaults(proof, results, budget !== undefined);
  if (faults.length > 0) return faults;
  const yields = budget === undefined ? undefined : [await checkedYieldOf(masts, proof, terrain)];
  // A yield is the whole demand less a sum of prices, so its error grows with that whole, however little is left.
  const rounding = Number.EPSILON * sum(masts, clientCount) * sum(masts, demandAt);
  const byPrices = yields
    ? leastCost(yields, served * (1 + DEMAND_SLACK) + rounding)
    : await checkedCostOf(masts, proof, terrain);
  const least = Math.max(byPrices, neededFor(byLoad.supply, byLoad.served).cost);
  if (wholeOf(checkedCostBound) > least)
    faults.push(
      `its checked cost bound is ${figure(checkedCostBound)}, but its proof carries only ${figure(amountOf(least))}`,
    );
  if (!yields || budget === undefined) return faults;
  const byYield = mostServed(yields, budget, hasWholeDemands(masts));
  const most = Math.min(demand, carriedFor(byLoad.supply, budget), byYield);
  if (exceeds(most - rounding, checkedServedBound))
    faults.push(
      `its checked served bound is ${figure(checkedServedBound)}, but its proof carries only ${figure(most)}`,
    );
  return faults;
}

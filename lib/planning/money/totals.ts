/** What the whole upload's plan costs and serves, and how much better any could do. */
import { carriedFor, neededFor, type Supply } from "../../check/load-bound.ts";
import { checkedCostOf, checkedYieldOf, leastCost, mostServed, type Yield } from "../../check/money-proof.ts";
import { type Bill, spendOf } from "../../model/bill.ts";
import type { AntennaSite, NetworkRules } from "../../model/instance.ts";
import { amountOf, budgetOf, hasWholeDemands, mastCostOf } from "../../model/money.ts";
import type { MoneyProof, NetworkResult } from "../../model/result.ts";
import { sum, tidied } from "../../model/sum.ts";
import { isMore } from "../../solver/core/objective.ts";
import type { Terrain } from "../../terrain/terrain.ts";
import type { Assignment } from "../assign/assign.ts";
import type { Allowance } from "./allowances.ts";

/** What is known of one region. Money is whole. Survives JSON. */
export interface MoneyBounds {
  proof: MoneyProof;
  /** For least cost. */
  cost?: { bound: number; checked: number };
  /** With `partial` and no budget: the demand that no plan serves. */
  leastLost?: number;
  /** Under a budget. */
  service?: {
    /** The most that the whole budget can serve in the whole upload, where that is known here. */
    wholeBound?: number;
    /** Where the budget is shared: the search's own. */
    found?: Yield;
    checked: Yield;
    areDemandsWhole: boolean;
  };
}

interface Circumstances {
  rules: NetworkRules;
  allowance?: Allowance;
  /** Of a mast that shares no client: the fewest beams that its own plan allows. */
  fewestAlone?: number;
  terrain?: Terrain;
}

export async function moneyBounds(
  { sites, money }: Assignment,
  { rules, allowance, fewestAlone = 0, terrain }: Circumstances,
): Promise<MoneyBounds | undefined> {
  if (!money) return undefined;
  const { proof, bound, surplus, leastLost } = money;
  if (rules.budget === undefined) {
    if (!rules.minimize) return { proof: { sites: [], rents: [] }, leastLost };
    const checked = await checkedCostOf(sites, proof, terrain);
    const cost = { bound: Math.max(bound, checked, leastFor(sites[0], fewestAlone)), checked };
    return { proof, cost, ...(rules.partial && { leastLost }) };
  }
  const checked = await checkedYieldOf(sites, proof, terrain);
  const shared = allowance && {
    wholeBound: allowance.wholeBound,
    found: { remainder: surplus as number, rate: allowance.rate },
  };
  return {
    proof,
    service: { ...(shared ?? { wholeBound: bound }), checked, areDemandsWhole: hasWholeDemands(sites) },
  };
}

function leastFor(site: AntennaSite, beams: number): number {
  const added = beams - site.installed.length;
  return added > 0 && site.costs ? mastCostOf(site) + added * Math.min(...site.costs.beams) : 0;
}

type Totals = Omit<NetworkResult, "count" | "lowerBound" | "checkedBound" | "nearestCount" | "proof">;

interface Planned {
  bills: Bill[];
  /** Of the regions in which no site failed. */
  regions: MoneyBounds[];
  hasFailures: boolean;
  supply?: Supply;
  /** Whether the count of beams meets its bound. */
  isFewest: boolean;
}

export function moneyTotals(rules: NetworkRules, demand: number, planned: Planned): Totals {
  const { bills, regions, hasFailures, supply, isFewest } = planned;
  const served = tidied(sum(bills, ({ items }) => sum(items, (item) => item.demand)));
  if (rules.budget !== undefined) return budgetTotals(rules, demand, served, planned);
  const cost = sum(bills, spendOf);
  const needed = neededFor(hasFailures ? undefined : supply, served).cost;
  const [bound, checked] = (["bound", "checked"] as const).map((field) =>
    Math.max(
      needed,
      sum(regions, (region) => region.cost?.[field] ?? 0),
    ),
  );
  const servedBound = shown(demand - sum(regions, (region) => region.leastLost ?? 0), served);
  const isBest = (rules.minimize ? cost === bound : isFewest) && (!rules.partial || served === servedBound);
  return {
    status: isBest && !hasFailures ? "optimal" : "feasible",
    ...(rules.minimize && {
      cost: amountOf(cost),
      costBound: amountOf(bound),
      checkedCostBound: amountOf(checked),
    }),
    ...(rules.partial && { partial: true, served, servedBound }),
    demand,
  };
}

/** A bound that only rounding tells from the demand served is that demand. */
function shown(most: number, served: number): number {
  return isMore(most, served) || isMore(served, most) ? tidied(most) : served;
}

function budgetTotals(rules: NetworkRules, demand: number, served: number, planned: Planned): Totals {
  const { bills, regions, hasFailures, supply } = planned;
  const services = regions.flatMap(({ service }) => service ?? []);
  const areDemandsWhole = services.every((service) => service.areDemandsWhole);
  // Nothing is known of what a failed site could have done with the money.
  const unknown: Yield[] = [{ remainder: demand, rate: 0 }];
  const checked = hasFailures ? unknown : services.map((service) => service.checked);
  const found = services.flatMap((service) => service.found ?? []);
  const [checkedBound, foundBound] = [checked, found.length > 0 ? found : unknown].map((yields) =>
    Math.min(
      demand,
      carriedFor(hasFailures ? undefined : supply, budgetOf(rules) as number),
      mostServed(yields, budgetOf(rules) as number, areDemandsWhole && !hasFailures),
    ),
  );
  const bound = hasFailures ? demand : Math.min(checkedBound, foundBound, services[0].wholeBound ?? Infinity);
  const costBound = amountOf(
    Math.max(leastCost(checked, served), neededFor(hasFailures ? undefined : supply, served).cost),
  );
  return {
    status: shown(bound, served) === served && !hasFailures ? "optimal" : "feasible",
    ...(rules.minimize && { cost: amountOf(sum(bills, spendOf)), costBound, checkedCostBound: costBound }),
    budget: rules.budget,
    ...(rules.partial && { partial: true }),
    served,
    servedBound: shown(bound, served),
    checkedServedBound: shown(checkedBound, served),
    demand,
  };
}

export function joinedProof(regions: MoneyBounds[]): MoneyProof {
  return {
    sites: regions.flatMap(({ proof }) => proof.sites),
    rents: regions.flatMap(({ proof }) => proof.rents),
  };
}

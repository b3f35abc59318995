/** Prices are decimals, which floating point cannot add exactly. So money is held in whole thousandths. */
import { isCatalog } from "./antenna.ts";
import { type AntennaSite, clientCount, type NetworkRules, type Site } from "./instance.ts";

const SCALE = 1000;
export const MOST_PRICE = 1e10;

type Costed = Pick<AntennaSite, "antenna" | "installed" | "costs">;

export function wholeOf(amount: number): number {
  return Math.round(amount * SCALE);
}

/** Where beams are counted and not priced, each costs 1 and masts are free. */
export function beamCostOf({ antenna, costs }: Costed, model?: string): number {
  if (!costs) return 1;
  return costs.beams[isCatalog(antenna) ? antenna.catalog.findIndex(({ name }) => name === model) : 0];
}

/** A mast that has an installed antenna is paid for. */
export function mastCostOf({ installed, costs }: Costed): number {
  return installed.length > 0 ? 0 : (costs?.mast ?? 0);
}

export function amountOf(whole: number): number {
  return whole / SCALE;
}

/** Whether the plan is for least cost or the most demand, and not just for the fewest beams. */
export function hasGoal(rules: NetworkRules | undefined): boolean {
  return rules?.minimize !== undefined || mayLeaveOut(rules);
}

/** Whether the plan serves the most demand that it can, in place of everyone. */
export function mayLeaveOut(rules: NetworkRules | undefined): boolean {
  return rules?.budget !== undefined || rules?.partial === true;
}

/** In the unit of `beamCostOf`. */
export function budgetOf({ minimize, budget }: NetworkRules): number | undefined {
  return minimize && budget !== undefined ? wholeOf(budget) : budget;
}

/** That of all its clients. Those of a site that could not be read count 1 each. */
export function demandAt(site: Site): number {
  const demands = site.kind === "antenna" ? site.clients.demands : undefined;
  return demands?.reduce((total, demand) => total + demand, 0) ?? clientCount(site);
}

export function hasWholeDemands(sites: AntennaSite[]): boolean {
  return sites.every(({ clients }) => clients.demands?.every(Number.isInteger) ?? true);
}

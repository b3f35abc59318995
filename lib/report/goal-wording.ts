/** What a plan for least cost, or within a budget, comes to: in the same words for the terminal and the page. */
import type { Rollout } from "../model/bill.ts";
import type { NetworkResult } from "../model/result.ts";
import { tidied } from "../model/sum.ts";
import { counted, figure, percent, price, upperBound } from "../model/wording.ts";

type Figures = Omit<NetworkResult, "proof">;

/** Whether it is such a plan. */
export function isForGoal(network: Figures | undefined): boolean {
  return network?.demand !== undefined;
}

export function describeBudget({ cost, budget = 0 }: Figures): string {
  return cost === undefined ? counted(budget, "new beam") : price(budget);
}

export function goalVerdict(network: Figures, hasChoiceOfMast = false): string {
  const { status, assign, cost = 0, costBound = 0, served, servedBound = 0, demand = 0 } = network;
  const choice = assign && hasChoiceOfMast ? " with each client on its nearest mast" : "";
  if (served === undefined) {
    if (status === "optimal") return `That is optimal: these clients cannot be served for less${choice}.`;
    if (cost === costBound) return `The sites that have a plan cannot be built for less${choice}.`;
    const gap = `a gap of ${price(tidied(cost - costBound))} (${gapOf(cost - costBound, cost)})`;
    return `That is feasible, but not proven cheapest: any plan costs at least ${price(costBound)}${choice}, ${gap}.`;
  }
  const within = `within the budget of ${describeBudget(network)}`;
  if (status === "optimal") return `That is optimal: no plan ${within} serves more${choice}.`;
  const most = `${upperBound(servedBound)} (${percent(servedBound, demand)})`;
  return `That is feasible, but not proven best: no plan ${within} serves more than ${most}${choice}.`;
}

/** Rounded up, so that a gap never shows as none. */
function gapOf(part: number, whole: number): string {
  return `${Math.ceil(tidied((1000 * part) / whole)) / 10}%`;
}

/** The first beams that give four fifths of what all the new ones do, if they are not all. */
export function describeHeadStart({ start, steps }: Rollout, demand: number): string | undefined {
  const count = headStart({ start, steps });
  if (count === undefined) return undefined;
  const { after } = steps[count - 1];
  const first = count === 1 ? "first beam" : `first ${figure(count)} beams`;
  const subject = start.clients > 0 ? `With the installed antennas, the ${first}` : `The ${first}`;
  const spent = after.spent === undefined ? "" : `, for ${price(after.spent)}`;
  return `${subject} serve${count === 1 ? "s" : ""} ${percent(after.demand, demand)} of the demand${spent}.`;
}

export function headStart({ start, steps }: Rollout): number | undefined {
  const gain = (steps.at(-1)?.after.demand ?? start.demand) - start.demand;
  const count = steps.findIndex(({ after }) => after.demand - start.demand >= 0.8 * gain) + 1;
  return count > 0 && count < steps.length ? count : undefined;
}

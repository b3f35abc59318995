/** What is proven of a plan, and what it comes to: in the same words for the terminal and the page. */
import type { Rollout } from "../model/bill.ts";
import type { NetworkResult } from "../model/result.ts";
import { sum, tidied } from "../model/sum.ts";
import { counted, figure, percent, price, upperBound } from "../model/wording.ts";
import type { SiteSummary } from "./summary.ts";
import { countInstalled } from "./totals.ts";

export const ON_NEAREST_MASTS = "with each client on its nearest mast";

type Figures = Omit<NetworkResult, "proof">;

/** Whether it is a plan for least cost, or for the most demand. */
export function isForGoal(network: Figures | undefined): boolean {
  return network?.demand !== undefined;
}

export function describeBudget({ cost, budget = 0 }: Figures): string {
  return cost === undefined ? counted(budget, "new beam") : price(budget);
}

/** A manifest does not keep its `sites`, so a verdict on a network can do without them. */
export function verdictOf(
  network: Figures | undefined,
  sites: SiteSummary[],
  hasChoiceOfMast = false,
): string {
  const proviso = countInstalled(sites) > 0 ? " while the installed ones stay" : "";
  if (!network) return sitesVerdict(sites, hasChoiceOfMast, proviso);
  return isForGoal(network) ? goalVerdict(network, hasChoiceOfMast) : networkVerdict(network, proviso);
}

/** For a plan that kept clients on their nearest masts. `code` marks up the flag. */
export function tryBest(network?: Figures, code = (flag: string) => flag): string {
  return `${network ? "A plan may do better" : "Fewer may do"} if any mast may serve any client: add ${code("--assign best")}.`;
}

function sitesVerdict(sites: SiteSummary[], hasChoiceOfMast: boolean, proviso: string): string {
  const bound = sum(sites, (site) => site.lowerBound);
  const gap = sum(sites, (site) => site.count) - bound;
  const nearest = hasChoiceOfMast ? ` ${ON_NEAREST_MASTS}` : "";
  if (gap > 0)
    return `That is feasible, but not proven least: at least ${figure(bound)} are needed${nearest}, a gap of ${figure(gap)}.`;
  return `That is optimal${nearest ? nearest + (proviso && ",") : ": no fewer will do"}${proviso}.`;
}

function networkVerdict({ status, count, lowerBound }: Figures, proviso: string): string {
  if (status === "optimal")
    return `That is optimal: no fewer will do${proviso}, whichever mast serves each client.`;
  if (count === lowerBound) return "No fewer will do for the sites that have a plan.";
  // Masts that are planned with one that failed have no bound.
  if (lowerBound === 0) return "No bound is proven, so fewer may do.";
  return `That is feasible, but not proven least: any plan needs at least ${figure(lowerBound)}, a gap of ${figure(count - lowerBound)}.`;
}

function goalVerdict(network: Figures, hasChoiceOfMast: boolean): string {
  const { status, assign, cost = 0, costBound = 0, served, servedBound = 0, demand = 0 } = network;
  const choice = assign && hasChoiceOfMast ? ` ${ON_NEAREST_MASTS}` : "";
  if (served === undefined) {
    if (status === "optimal") return `That is optimal: these clients cannot be served for less${choice}.`;
    if (cost === costBound) return `The sites that have a plan cannot be built for less${choice}.`;
    const gap = `a gap of ${price(tidied(cost - costBound))} (${gapOf(cost - costBound, cost)})`;
    return `That is feasible, but not proven cheapest: any plan costs at least ${price(costBound)}${choice}, ${gap}.`;
  }
  if (network.budget === undefined) return partialVerdict(network, choice);
  const within = `within the budget of ${describeBudget(network)}`;
  if (status === "optimal") return `That is optimal: no plan ${within} serves more${choice}.`;
  const most = `${upperBound(servedBound)} (${percent(servedBound, demand)})`;
  return `That is feasible, but not proven best: no plan ${within} serves more than ${most}${choice}.`;
}

/** With `partial`, the demand comes first, and then the cost or the count. */
function partialVerdict(network: Figures, choice: string): string {
  const { status, cost, costBound = 0, count, lowerBound, served = 0, servedBound = 0, demand = 0 } = network;
  if (status === "optimal") {
    const less = cost === undefined ? "with fewer beams" : "for less";
    return `That is optimal: no plan within the limits serves more${choice}, or these clients ${less}.`;
  }
  const most =
    served < servedBound
      ? `no plan within the limits serves more than ${upperBound(servedBound)} (${percent(servedBound, demand)})`
      : "no plan within the limits serves more";
  const least =
    cost === undefined
      ? `need at least ${counted(lowerBound, "beam")}${count > lowerBound ? `, a gap of ${figure(count - lowerBound)}` : ""}`
      : `cost at least ${price(costBound)}`;
  return `That is feasible, but not proven best: ${most}${choice}, and these clients ${least}.`;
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

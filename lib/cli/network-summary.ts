/** What a count means for a network of masts, in the words of `solve`, `batch` and the cloud commands. */
import type { NetworkResult } from "../model/result.ts";
import { counted, figure, percent, price, upperBound } from "../model/wording.ts";
import { goalVerdict } from "../report/goal-wording.ts";

export const ON_NEAREST_MASTS = "with each client on its nearest mast";
export const TRY_BEST = "Fewer may do if any mast may serve any client: add --assign best.";

export type NetworkFigures = Omit<NetworkResult, "proof">;

/** Counts of sites and of clients. */
interface NetworkFacts {
  sites: number;
  unused: number;
  failed: number;
  overBudget: number;
  hasChoiceOfMast?: boolean;
}

export function networkVerdict({ status, count, lowerBound }: NetworkFigures, proviso = ""): string {
  if (status === "optimal")
    return `That is optimal: no fewer will do${proviso}, whichever mast serves each client.`;
  if (count === lowerBound) return "No fewer will do for the sites that have a plan.";
  return `That is feasible, but not proven least: any plan needs at least ${figure(lowerBound)}, a gap of ${figure(count - lowerBound)}.`;
}

export function networkDetails(network: NetworkFigures, { sites, unused, failed }: NetworkFacts): string[] {
  const { count, nearestCount, checkedBound } = network;
  const saved = nearestCount - count;
  const nearest = `With each client on its nearest mast it takes ${figure(nearestCount)}`;
  const saving =
    saved > 0
      ? `${nearest}, so this saves ${counted(saved, "beam")} (${Math.round((100 * saved) / nearestCount)}%).`
      : `${nearest}${saved < 0 ? ", but fewer clients are served" : " too"}.`;
  return [
    // A failed site has no beams, and that is no saving.
    ...(sites > 1 && failed === 0 ? [saving] : []),
    ...(unused > 0
      ? [`${figure(unused)} of ${counted(sites, "mast")} ${unused === 1 ? "is" : "are"} not needed.`]
      : []),
    `The result holds a proof that at least ${figure(checkedBound)} ${checkedBound === 1 ? "is" : "are"} needed, which \`beamplan verify\` checks.`,
  ];
}

/** For a plan for least cost or within a budget. */
export function goalLines(
  network: NetworkFigures,
  { sites, unused, overBudget, hasChoiceOfMast }: NetworkFacts,
): string[] {
  const { cost, served, demand = 0, checkedCostBound = 0, checkedServedBound = 0, assign } = network;
  const spent = cost === undefined ? "" : `costs ${price(cost)}`;
  const service =
    served === undefined
      ? ""
      : `serves ${percent(served, demand)} of the demand (${figure(served)} of ${figure(demand)})`;
  const proven =
    served === undefined
      ? `any plan costs at least ${price(checkedCostBound)}`
      : `the budget serves at most ${upperBound(checkedServedBound)}`;
  return [
    `The plan ${[spent, service].filter(Boolean).join(" and ")}. ${goalVerdict(network, hasChoiceOfMast)}`,
    overBudget > 0 && `The budget leaves out ${counted(overBudget, "client")} that a beam could serve.`,
    sites > 1 && unused > 0 && `It uses ${figure(sites - unused)} of ${counted(sites, "mast")}.`,
    assign && hasChoiceOfMast && "A plan may do better if any mast may serve any client: add --assign best.",
    `The result holds a proof that ${proven}, which \`beamplan verify\` checks.`,
  ].filter((line) => typeof line === "string");
}

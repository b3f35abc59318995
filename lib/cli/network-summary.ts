/** What a plan comes to, in the words of `solve`, `batch` and the cloud commands. */
import type { ChannelsResult, NetworkResult } from "../model/result.ts";
import { describeSight } from "../model/sight.ts";
import { capitalized, counted, figure, percent, price, upperBound } from "../model/wording.ts";
import { describeCautions } from "../report/cautions.ts";
import { isForGoal, tryBest, verdictOf } from "../report/goal-wording.ts";
import { type SpareMasts, whyBare } from "../report/mast-use.ts";
import type { SiteSummary } from "../report/summary.ts";
import type { Totals } from "../report/totals.ts";
import { LEFT_OUT } from "../report/unserved.ts";

type NetworkFigures = Omit<NetworkResult, "proof"> & SpareMasts;

/** The verdict, and then the details. */
export function networkLines(
  network: NetworkFigures,
  totals: Totals,
  hasChoiceOfMast = false,
  sites: SiteSummary[] = [],
): string[] {
  const verdict = verdictOf(network, sites, hasChoiceOfMast);
  return isForGoal(network)
    ? goalLines(network, totals, verdict, hasChoiceOfMast)
    : [verdict, ...networkDetails(network, totals)];
}

function networkDetails(network: NetworkFigures, totals: Totals): string[] {
  const { count, nearestCount, checkedBound } = network;
  const saved = nearestCount - count;
  const nearest = `With each client on its nearest mast it takes ${figure(nearestCount)}`;
  const saving =
    saved > 0
      ? `${nearest}, so this saves ${counted(saved, "beam")} (${Math.round((100 * saved) / nearestCount)}%).`
      : `${nearest}${saved < 0 ? ", but fewer clients are served" : " too"}.`;
  const proof = `The result holds a proof that at least ${figure(checkedBound)} ${checkedBound === 1 ? "is" : "are"} needed, which \`beamplan verify\` checks.`;
  return [
    // A failed site has no beams, and that is no saving.
    ...(totals.sites > 1 && totals.failed === 0 ? [saving] : []),
    ...leftLines(network, totals),
    ...(checkedBound > 0 || totals.failed === 0 ? [proof] : []),
  ];
}

/** For a plan for least cost, or for the most demand. */
function goalLines(
  network: NetworkFigures,
  totals: Totals,
  verdict: string,
  hasChoiceOfMast: boolean,
): string[] {
  const { cost, served, demand = 0, checkedCostBound = 0, checkedServedBound = 0, assign } = network;
  const spent = cost === undefined ? "" : `costs ${price(cost)}`;
  const service =
    served === undefined
      ? ""
      : `serves ${percent(served, demand)} of the demand (${figure(served)} of ${figure(demand)})`;
  const least =
    cost === undefined
      ? `needs at least ${counted(network.checkedBound, "beam")}`
      : `costs at least ${price(checkedCostBound)}`;
  const proven =
    network.budget === undefined
      ? `any plan ${network.partial ? "for these clients " : ""}${least}`
      : `the budget serves at most ${upperBound(checkedServedBound)}`;
  return [
    `The plan ${[spent, service].filter(Boolean).join(" and ")}. ${verdict}`,
    ...leftLines(network, totals),
    assign && hasChoiceOfMast && tryBest(network),
    `The result holds a proof that ${proven}, which \`beamplan verify\` checks.`,
  ].filter((line) => typeof line === "string");
}

/** The clients that the plan leaves out, and the masts that it leaves alone. */
function leftLines({ unusedSites: bare, idleSites: idle = 0 }: SpareMasts, totals: Totals): string[] {
  const { sites, failed } = totals;
  const lines = LEFT_OUT.flatMap(({ mark, by }) =>
    totals[mark]
      ? `${capitalized(by)} ${by.endsWith("s") ? "leave" : "leaves"} out ${counted(totals[mark], "client")} that a beam could serve.`
      : [],
  );
  if (sites === 1 || bare + idle === 0) return lines;
  const are = (count: number, use: string): string =>
    count > 0 ? ` ${figure(count)} ${count === 1 ? "is" : "are"} ${use}.` : "";
  const used = `It uses ${figure(sites - failed - bare - idle)} of ${counted(sites, "mast")}.`;
  return [
    ...lines,
    used + are(bare, whyBare([totals])) + are(idle, "idle, with installed antennas that serve nobody"),
  ];
}

/** What follows the answer, for any plan: sight lines, channels and margins. */
export function buildingLines(totals: Totals, channels?: ChannelsResult): string[] {
  return [
    ...(totals.sight ? [describeSight(totals.sight, totals.served)].filter(Boolean) : []),
    ...(channels ? [describeConflicts(channels)] : []),
    ...describeCautions(totals).notes,
  ];
}

function describeConflicts({ conflicts, rotationConflicts }: ChannelsResult): string {
  const who =
    conflicts === 0 ? "No client is" : `${counted(conflicts, "client")} ${conflicts === 1 ? "is" : "are"}`;
  const said = `${who} in conflict, inside another mast's beam of the same channel.`;
  if (rotationConflicts === conflicts) return said;
  return `${said} A plain rotation of channels round each mast would leave ${figure(rotationConflicts)}.`;
}

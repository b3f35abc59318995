/** What a result comes to, in the few sentences under the terminal's tables. */
import { billOf, rolloutOf } from "../model/bill.ts";
import {
  countOverBudget,
  countServed,
  type NetworkResult,
  type Result,
  type SiteResult,
} from "../model/result.ts";
import { sum } from "../model/sum.ts";
import { counted, figure, nouns } from "../model/wording.ts";
import { freshTotal } from "../report/fresh.ts";
import { describeHeadStart, isForGoal } from "../report/goal-wording.ts";
import { goalLines, networkDetails, networkVerdict, ON_NEAREST_MASTS, TRY_BEST } from "./network-summary.ts";

export const isUnused = ({ count, status }: SiteResult): boolean => count === 0 && status !== "failed";

export function answerLines({ sites, network }: Result, hasChoiceOfMast: boolean): string[] {
  const planned = sites.filter(({ status }) => status !== "failed");
  if (planned.length === 0) return ["No site has a plan."];
  const { beam, client } = nouns(planned.every(({ rectangles }) => rectangles));
  const count = sum(planned, (site) => site.count);
  const served = sum(sites, countServed);
  const all = served + sum(sites, ({ unreachable }) => unreachable.length);
  const covered = `${counted(count, beam)} cover${count === 1 ? "s" : ""} ${served < all ? `${figure(served)} of ` : ""}${counted(all, client)}.`;

  const installed = sum(planned, (site) => site.count - (site.newCount ?? site.count));
  const proviso = installed > 0 ? " while the installed ones stay" : "";
  const bare = network ? undefined : freshTotal(planned);
  const fresh = bare === undefined ? "" : ` A fresh design would need ${figure(bare)}.`;
  const upgrade =
    installed > 0 ? [`${figure(installed)} installed, ${figure(count - installed)} new.${fresh}`] : [];

  const [verdict, ...details] = network
    ? networkLines(sites, network, hasChoiceOfMast, proviso)
    : siteLines(planned, hasChoiceOfMast, proviso);
  return [`${covered} ${verdict}`, ...upgrade, ...details];
}

/** The verdict, and then the details. */
function networkLines(
  sites: SiteResult[],
  network: NetworkResult,
  hasChoiceOfMast: boolean,
  proviso: string,
): string[] {
  const facts = {
    sites: sites.length,
    unused: sites.filter(isUnused).length,
    failed: sites.filter(({ status }) => status === "failed").length,
    overBudget: sum(sites, countOverBudget),
    hasChoiceOfMast,
  };
  if (!isForGoal(network)) return [networkVerdict(network, proviso), ...networkDetails(network, facts)];
  const [verdict, ...details] = goalLines(network, facts);
  const headStart = describeHeadStart(
    rolloutOf(sites.flatMap((site) => billOf(site) ?? [])),
    network.demand ?? 0,
  );
  return [verdict, ...(headStart ? [headStart] : []), ...details];
}

/** The same, where each site is planned by itself. */
function siteLines(planned: SiteResult[], hasChoiceOfMast: boolean, proviso: string): string[] {
  const bound = sum(planned, (site) => site.lowerBound);
  const gap = sum(planned, (site) => site.count) - bound;
  const nearest = hasChoiceOfMast ? ` ${ON_NEAREST_MASTS}` : "";
  const verdict =
    gap === 0
      ? `That is optimal${hasChoiceOfMast ? nearest + (proviso && `,${proviso}`) : `: no fewer will do${proviso}`}.`
      : `That is feasible, but not proven least: at least ${figure(bound)} are needed${nearest}, a gap of ${figure(gap)}.`;
  return hasChoiceOfMast ? [verdict, TRY_BEST] : [verdict];
}

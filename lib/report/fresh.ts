import type { SiteResult } from "../model/result.ts";
import { sum } from "../model/sum.ts";

/**
 * The beams that these sites would need with nothing installed. Nothing if that is unknown for any of them. It says
 * nothing of a network, whose masts would then be given other clients.
 */
export function freshTotal(
  planned: Pick<SiteResult, "count" | "newCount" | "freshCount">[],
): number | undefined {
  const isKnown = planned.every(
    ({ newCount, freshCount }) => newCount === undefined || freshCount !== undefined,
  );
  return isKnown ? sum(planned, ({ count, freshCount = count }) => freshCount) : undefined;
}

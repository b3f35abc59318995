import { isFormerShard } from "../solve/spread.ts";
import type { Ending } from "./rounds.ts";

export type NumberedEnding = Ending & { number: number };

/**
 * The endings that hold sites' plans, or say why there are none: that of each share's last task, and those of the
 * tasks that finish its spread sites. A share is planned again when a retry changes its part of a budget.
 */
export function planEndings(endings: Ending[]): NumberedEnding[] {
  const ofShares = new Map<string, NumberedEnding>();
  const finished: NumberedEnding[] = [];
  for (const [number, ending] of endings.entries()) {
    const { kind, share } = ending.task;
    if (kind === "finish") finished.push({ ...ending, number });
    else if (kind !== "shards" && kind !== "render" && !isFormerShard(ending.task))
      ofShares.set(share, { ...ending, number });
  }
  return [...ofShares.values(), ...finished];
}

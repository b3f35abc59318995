/** What the terminal says of margins and channels, after a solve and after a run. */
import { SAFE_MARGIN } from "../model/pointing.ts";
import type { ChannelsResult } from "../model/result.ts";
import { counted, figure } from "../model/wording.ts";

export function buildingLines(tight = 0, channels?: ChannelsResult): string[] {
  return [...(channels ? [describeConflicts(channels)] : []), ...(tight > 0 ? [describeTight(tight)] : [])];
}

function describeTight(count: number): string {
  return (
    `${counted(count, "beam")} ${count === 1 ? "has" : "have"} under ${SAFE_MARGIN}° of margin, and would lose a client ` +
    `if aimed that far off. --margin ${SAFE_MARGIN} prevents that, and may take more beams.`
  );
}

function describeConflicts({ conflicts, rotationConflicts }: ChannelsResult): string {
  const who =
    conflicts === 0 ? "No client is" : `${counted(conflicts, "client")} ${conflicts === 1 ? "is" : "are"}`;
  const said = `${who} in conflict, inside another mast's beam of the same channel.`;
  if (rotationConflicts === conflicts) return said;
  return `${said} A plain rotation of channels round each mast would leave ${figure(rotationConflicts)}.`;
}

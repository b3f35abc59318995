import type { AntennaSite } from "../../model/instance.ts";
import { WorkLimit } from "../../solver/core/work-limit.ts";
import { channelsFor } from "../../solver/limits/channels.ts";
import { mostCrowded, sectorOf } from "../../solver/limits/widths.ts";
import { tooFewChannels } from "./grouping.ts";

const COLOURING_WORK = 2_000_000;

/** Why the installed antennas break a limit by themselves, if they do. No choice of clients mends that. */
export function installedFault(site: AntennaSite): string | undefined {
  const { installed, rules } = site;
  const { maxOverlap = Infinity, overlapOf, channels, guard = 0 } = rules;
  const { beams, azimuth } = mostCrowded(overlapOf === "widths" ? installed.map(sectorOf) : []);
  if (beams > maxOverlap) {
    return (
      `No plan exists that keeps the overlap limit of ${maxOverlap} on the beams' widths: ${beams} installed antennas ` +
      `overlap at ${Number(azimuth.toFixed(1))}°. Raise --max-overlap, or use --overlap-of arcs.`
    );
  }
  if (channels === undefined) return undefined;
  const tuned = installed.map((beam) => ({ channel: 0, ...beam }));
  let needed = channels;
  while (!channelsFor(tuned, { channels: needed, guard }, new WorkLimit(COLOURING_WORK, () => false)))
    needed++;
  return needed > channels ? `${tooFewChannels(site, installed.length, needed)}.` : undefined;
}

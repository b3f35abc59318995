/** From the main search's cover to an antenna site's result. */
import type { AntennaSite } from "../model/instance.ts";
import type { Beam, SiteResult, Unreachable } from "../model/result.ts";
import type { BoundedCover, StopRule } from "../solver/cover.ts";
import { sweep } from "../solver/sweep.ts";
import { type AimedGroup, aimGroups } from "./aim.ts";
import { fixedGroups, newGroups, type Remainder, remainderOf } from "./groups.ts";
import { nameBeams } from "./naming.ts";
import { type FixedBeam, fixBeam, tolerancesOf, whyUnreachable } from "./reach.ts";

export interface Survey {
  site: AntennaSite;
  tolerances: Float64Array;
  installed: FixedBeam[];
  remainder: Remainder;
}

export function surveySite(site: AntennaSite): Survey {
  const tolerances = tolerancesOf(site);
  const installed = site.installed.map((beam) => fixBeam(site, beam, true));
  return {
    site,
    tolerances,
    installed,
    remainder: remainderOf(
      site,
      tolerances,
      installed.map(({ covers }) => covers),
    ),
  };
}

export async function planAntennas(
  survey: Survey,
  found: BoundedCover,
  _stop: StopRule,
  previous?: SiteResult,
) {
  const { site, installed, remainder } = survey;
  const groups = [...fixedGroups(site, installed), ...newGroups(remainder, found.cover)];
  const layout = aimGroups(site, groups);
  const aimed = layout.beams.toSorted((a, b) => a.setting.azimuth - b.setting.azimuth);
  const names = nameBeams(site, aimed, previous?.beams ?? []);
  const served = new Set(groups.flatMap((g) => g.clients));
  return {
    count: groups.length,
    lowerBound: groups.length - found.cover.length + found.lowerBound,
    sweepCount: sweep(remainder.points).cover.length,
    beams: aimed.map(
      (b, i): Beam => ({
        id: names[i],
        azimuth: b.setting.azimuth,
        width: b.setting.width,
        range: b.setting.range,
        model: b.setting.model,
        arc: b.arc,
        clients: b.clients.map((c) => site.clients.ids[c]),
      }),
    ),
    unreachable: site.clients.ids.flatMap((id, c): Unreachable[] =>
      served.has(c) ? [] : [{ id, reason: whyUnreachable(site, c, false) }],
    ),
  };
}

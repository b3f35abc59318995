import { type Bill, billOf } from "../model/bill.ts";
import { clientCount, type Rules, type Site } from "../model/instance.ts";
import type { SiteResult } from "../model/result.ts";
import { type Cautions, cautionsAt } from "./cautions.ts";
import { type Tally, tally } from "./change-totals.ts";
import { allOf, type SiteChanges } from "./changes.ts";
import { type Material, materialsOf } from "./materials.ts";
import { type LeftOut, totalLeftOut } from "./unserved.ts";

type Figures = Omit<SiteResult, "shards" | "beams" | "rectangles" | "unreachable" | "warnings">;

/** One site in a line. Survives JSON. */
export interface SiteSummary extends Figures, Cautions, LeftOut {
  lat?: number;
  lon?: number;
  /** On terrain: of its antennas, in metres above the ground. */
  height?: number;
  /** Present on a rectangle instance. */
  rectangles?: true;
  clients: number;
  /** All that are not served, also those who are left out. */
  unreachable: number;
  /** Only with a goal. */
  bill?: Bill;
  /** Installed antennas that serve nobody. Present when there are some. */
  idle?: number;
  /** Present when there is a previous plan. */
  changes?: Tally;
  /** What it was planned with, named as in a settings file. Absent when it could not be read. */
  settings?: Partial<Rules>;
  materials: Material[];
  warnings: string[];
}

export function summarize(site: Site, result: SiteResult, changes?: SiteChanges): SiteSummary {
  const { id, status, error, count, lowerBound, sweepCount, newCount, freshCount } = result;
  const position = site.kind === "antenna" ? site.position : undefined;
  return {
    ...{ id, status, error, count, lowerBound, sweepCount, newCount, freshCount },
    sight: result.sight,
    lat: position?.lat,
    lon: position?.lon,
    height: site.kind === "antenna" ? site.height : undefined,
    rectangles: site.kind === "rectangles" || undefined,
    clients: clientCount(site),
    unreachable: result.unreachable.length,
    ...totalLeftOut(result.unreachable),
    bill: billOf(result),
    idle: result.beams.filter((beam) => beam.idle).length || undefined,
    ...cautionsAt(site, result.beams),
    changes: changes && tally(allOf(changes)),
    settings: settingsOf(site),
    materials: materialsOf(result.beams),
    warnings: result.warnings ?? [],
  };
}

function settingsOf(site: Site): Partial<Rules> | undefined {
  if (site.kind === "invalid") return undefined;
  const own = site.kind === "antenna" ? { antenna: site.antenna } : { area: site.area, period: site.period };
  return { ...own, ...site.rules };
}

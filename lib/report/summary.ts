import { clientCount, type Site } from "../model/instance.ts";
import type { SiteResult } from "../model/result.ts";
import type { Change } from "./changes.ts";
import { type Material, materialsOf } from "./materials.ts";

type Figures = Omit<SiteResult, "shards" | "beams" | "rectangles" | "unreachable" | "warnings">;

/** One site in a line. Survives JSON. */
export interface SiteSummary extends Figures {
  lat?: number;
  lon?: number;
  /** Present on a rectangle instance. */
  rectangles?: true;
  clients: number;
  unreachable: number;
  /** Installed antennas that serve nobody. Present when there are some. */
  idle?: number;
  /** How many changes there are of each kind that occurs. Present when there is a previous plan. */
  changes?: Partial<Record<Change["change"], number>>;
  materials: Material[];
  warnings: string[];
}

export function summarize(site: Site, result: SiteResult, changes?: Change[]): SiteSummary {
  const { id, status, error, count, lowerBound, sweepCount, newCount, freshCount } = result;
  const position = site.kind === "antenna" ? site.position : undefined;
  return {
    ...{ id, status, error, count, lowerBound, sweepCount, newCount, freshCount },
    lat: position?.lat,
    lon: position?.lon,
    rectangles: site.kind === "rectangles" || undefined,
    clients: clientCount(site),
    unreachable: result.unreachable.length,
    idle: result.beams.filter((beam) => beam.idle).length || undefined,
    changes: changes && tally(changes),
    materials: materialsOf(result.beams),
    warnings: result.warnings ?? [],
  };
}

function tally(changes: Change[]): SiteSummary["changes"] {
  const counts: SiteSummary["changes"] = {};
  for (const { change } of changes) counts[change] = (counts[change] ?? 0) + 1;
  return counts;
}

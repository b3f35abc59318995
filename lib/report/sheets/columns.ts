import type { Change } from "../changes.ts";
import type { MeasuredBeam } from "../measurements.ts";
import type { SiteSubject } from "../subject.ts";
import type { SiteSummary } from "../summary.ts";
import { rounded } from "../text.ts";
import { Sheet } from "./csv.ts";

export const SUMMARY_SHEET = new Sheet<SiteSummary>({
  status: (site) => site.status,
  beams: (site) => (site.status === "failed" ? undefined : site.count),
  lower_bound: (site) => (site.status === "failed" ? undefined : site.lowerBound),
  gap: (site) => (site.status === "failed" ? undefined : site.count - site.lowerBound),
  clients: (site) => site.clients,
  served: (site) => site.clients - site.unreachable,
  unreachable: (site) => site.unreachable,
  sweep_beams: (site) => site.sweepCount,
  new_beams: (site) => site.newCount,
  idle_beams: (site) => (site.newCount === undefined ? undefined : (site.idle ?? 0)),
  fresh_beams: (site) => site.freshCount,
  lat: (site) => site.lat,
  lon: (site) => site.lon,
  error: (site) => site.error,
  warnings: (site) => site.warnings.join(" | "),
});

/** `--installed` reads this sheet back, so a beam's settings are never rounded. */
export const BEAM_SHEET = new Sheet<MeasuredBeam>({
  beam: ({ beam }) => beam.id,
  azimuth: ({ beam }) => beam.azimuth,
  width: ({ beam }) => beam.width,
  range: ({ beam }) => beam.range,
  model: ({ beam }) => beam.model,
  state: beamState,
  clients: ({ beam }) => beam.clients.length,
  load: ({ load }) => load,
  capacity: ({ beam }) => beam.capacity,
  margin_deg: ({ marginDegrees }) => marginDegrees,
  margin_m: ({ marginMetres }) => marginMetres,
  left_client: ({ left }) => left,
  right_client: ({ right }) => right,
  farthest_client: ({ farthest }) => farthest,
});

export function beamState({ beam }: MeasuredBeam): "new" | "installed" | "idle" {
  if (beam.idle) return "idle";
  return beam.installed ? "installed" : "new";
}

export const CHANGE_SHEET = new Sheet<Change>({
  change: ({ change }) => change,
  beam: ({ beam }) => beam,
  client: ({ client }) => client,
  azimuth: ({ now }) => now?.azimuth,
  width: ({ now }) => now?.width,
  range: ({ now }) => now?.range,
  model: ({ now }) => now?.model,
  previous_azimuth: ({ was }) => was?.azimuth,
  previous_width: ({ was }) => was?.width,
  previous_range: ({ was }) => was?.range,
  previous_model: ({ was }) => was?.model,
  note: ({ note }) => note,
});

interface ClientLine {
  id: string;
  beam?: string | number;
  azimuth?: number;
  distance?: number;
  demand?: number;
  reason?: string;
}

export const CLIENT_SHEET = new Sheet<ClientLine>({
  client: ({ id }) => id,
  beam: ({ beam }) => beam,
  azimuth: ({ azimuth }) => azimuth,
  distance: ({ distance }) => distance,
  demand: ({ demand }) => demand,
  reason: ({ reason }) => reason,
});

/** In input order. A rectangle, having no id, goes by its number from 1. */
export function* clientLines({ measurements, result }: SiteSubject): Generator<ClientLine> {
  const { ids, groups, reasons, polar, demands } = measurements;
  for (let client = 0; client < ids.length; client++) {
    const group = groups[client];
    yield {
      id: ids[client],
      beam: group < 0 ? undefined : (result.beams[group]?.id ?? group + 1),
      azimuth: polar?.distances[client] ? rounded(polar.azimuths[client], 4) % 360 : undefined,
      distance: polar && rounded(polar.distances[client], 2),
      demand: polar && (demands?.[client] ?? 1),
      reason: group < 0 ? reasons.get(client) : undefined,
    };
  }
}

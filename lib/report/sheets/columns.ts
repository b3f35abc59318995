import { wrap } from "../../model/angles.ts";
import { costOf, costPerClient } from "../../model/bill.ts";
import { sourceOf } from "../../model/client-columns.ts";
import type { LatLon } from "../../model/instance.ts";
import { isOmni } from "../../model/pointing.ts";
import { roundedClearance, View } from "../../model/sight.ts";
import type { Change } from "../changes.ts";
import { type Compass, magnetic } from "../compass.ts";
import type { Material } from "../materials.ts";
import type { MeasuredBeam } from "../measurements.ts";
import { convergence } from "../positions.ts";
import type { SiteSubject } from "../subject.ts";
import type { SiteSummary } from "../summary.ts";
import { rounded } from "../text.ts";
import { countOf, UNREACHABLE } from "../unserved.ts";
import { Sheet } from "./csv.ts";

export const SUMMARY_SHEET = new Sheet<SiteSummary>({
  status: (site) => site.status,
  beams: (site) => (site.status === "failed" ? undefined : site.count),
  lower_bound: (site) => (site.status === "failed" ? undefined : site.lowerBound),
  gap: (site) => (site.status === "failed" ? undefined : site.count - site.lowerBound),
  clients: (site) => site.clients,
  served: (site) => site.clients - site.unreachable,
  unreachable: (site) => countOf(UNREACHABLE, site),
  sweep_beams: (site) => site.sweepCount,
  new_beams: (site) => site.newCount,
  idle_beams: (site) => (site.newCount === undefined ? undefined : (site.idle ?? 0)),
  fresh_beams: (site) => site.freshCount,
  lat: (site) => site.lat,
  lon: (site) => site.lon,
  error: (site) => site.error,
  warnings: (site) => site.warnings.join(" | "),
  over_budget: (site) => site.overBudget,
  mast_cost: ({ bill }) => bill?.mastCost,
  cost: ({ bill }) => costOf(bill),
  over_limit: (site) => site.overLimit,
});

interface BeamLine extends MeasuredBeam {
  mast?: LatLon;
  compass?: Compass;
}

export function beamLines({ measurements: { beams, mast, compass } }: SiteSubject): BeamLine[] {
  return beams.map((measured) => ({ ...measured, mast, compass }));
}

/** `--installed` reads this sheet back, so a beam's settings are never rounded. */
export const BEAM_SHEET = new Sheet<BeamLine>({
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
  azimuth_reference: () => "true north",
  magnetic_azimuth: ({ beam, compass }) =>
    compass && !isOmni(beam) ? magnetic(beam.azimuth, compass) : undefined,
  declination: ({ compass }) => compass?.declination,
  magnetic_date: ({ compass }) => compass?.date,
  mast_lat: ({ mast }) => mast?.lat,
  mast_lon: ({ mast }) => mast?.lon,
  tilt: ({ beam }) => beam.tilt,
  channel: ({ beam }) => beam.channel,
  conflicts: ({ beam }) => beam.channel && (beam.conflicts?.length ?? 0),
  order: ({ beam }) => beam.order,
  cost: ({ beam }) => beam.cost,
  note: ({ beam }) => (isOmni(beam) ? "omni: no azimuth to set" : undefined),
});

export function beamState({ beam }: MeasuredBeam): "new" | "installed" | "idle" {
  if (beam.idle) return "idle";
  return beam.installed ? "installed" : "new";
}

export const MATERIAL_SHEET = new Sheet<Material & { scope: "site" | "all" }>({
  scope: ({ scope }) => scope,
  model: ({ model }) => model,
  new: (material) => material.new,
  installed: ({ installed }) => installed,
  total: (material) => material.new + material.installed,
  cost: ({ cost }) => cost,
});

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
  previous_site: ({ from }) => from?.site,
  previous_beam: ({ from }) => from?.beam,
  channel: ({ now }) => now?.channel,
  previous_channel: ({ was }) => was?.channel,
});

const VIEW_NAMES = Object.keys(View);

interface ClientLine {
  id: string;
  beam?: string | number;
  azimuth?: number;
  distance?: number;
  demand?: number;
  reason?: string;
  lat?: number;
  lon?: number;
  /** From the client to its mast. */
  back?: number;
  compass?: Compass;
  clearance?: number;
  view?: number;
  channel?: number;
  inConflict: boolean;
  cost?: number;
  source?: { file: string; line: number };
}

export const CLIENT_SHEET = new Sheet<ClientLine>({
  client: ({ id }) => id,
  beam: ({ beam }) => beam,
  azimuth: ({ azimuth }) => azimuth,
  distance: ({ distance }) => distance,
  demand: ({ demand }) => demand,
  reason: ({ reason }) => reason,
  lat: ({ lat }) => lat,
  lon: ({ lon }) => lon,
  back_azimuth: ({ back }) => back && rounded(back, 2) % 360,
  magnetic_back_azimuth: ({ back, compass }) =>
    back === undefined ? back : compass && magnetic(back, compass),
  source_file: ({ source }) => source?.file,
  source_line: ({ source }) => source?.line,
  clearance: ({ clearance = Number.NaN }) =>
    Number.isNaN(clearance) ? undefined : roundedClearance(clearance),
  sight: ({ view }) => (view === undefined ? undefined : VIEW_NAMES[view]),
  channel: ({ channel }) => channel,
  conflict: ({ channel, inConflict }) => channel && (inConflict ? "yes" : "no"),
  cost: ({ cost }) => cost,
});

/** In input order. A rectangle, having no id, goes by its number from 1. */
export function* clientLines({
  site,
  measurements,
  result,
  summary: { bill },
}: SiteSubject): Generator<ClientLine> {
  const { ids, groups, reasonOf, polar, demands, mast, positions, compass } = measurements;
  const inConflict = new Uint8Array(ids.length);
  for (const { conflicts = [] } of result.beams)
    for (const client of ids.indicesOf(conflicts)) inConflict[client] = 1;
  const costs = bill?.mastCost === undefined ? [] : costPerClient(bill).map((cost) => rounded(cost, 2));
  const sight = site.kind === "antenna" ? site.sight : undefined;
  for (let client = 0; client < ids.length; client++) {
    const group = groups[client];
    const [lat, lon] = [positions?.lats[client], positions?.lons[client]];
    const azimuth = polar?.distances[client] ? polar.azimuths[client] : undefined;
    const turn = mast ? convergence(mast, lat as number, lon as number) : 0;
    yield {
      id: ids.at(client),
      beam: group < 0 ? undefined : (result.beams[group]?.id ?? group + 1),
      azimuth: azimuth && rounded(azimuth, 4) % 360,
      distance: polar && rounded(polar.distances[client], 2),
      demand: polar && (demands?.[client] ?? 1),
      reason: group < 0 ? reasonOf(client) : undefined,
      lat,
      lon,
      back: azimuth === undefined ? undefined : wrap(azimuth + 180 + turn),
      compass,
      clearance: sight?.clearances[client],
      channel: group < 0 ? undefined : result.beams[group]?.channel,
      inConflict: inConflict[client] === 1,
      cost: group < 0 ? undefined : costs[group],
      view: sight?.views[client],
      source: site.kind === "antenna" ? sourceOf(site.clients, client) : undefined,
    };
  }
}

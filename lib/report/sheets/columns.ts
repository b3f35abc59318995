import { wrap } from "../../model/angles.ts";
import { costOf, costPerClient } from "../../model/bill.ts";
import { sourceOf } from "../../model/client-columns.ts";
import { isOmni } from "../../model/pointing.ts";
import type { Beam } from "../../model/result.ts";
import { roundedClearance, type SightLines, View } from "../../model/sight.ts";
import type { Change } from "../changes.ts";
import { magnetic } from "../compass.ts";
import type { Material } from "../materials.ts";
import type { MeasuredBeam, Measurements } from "../measurements.ts";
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

/** `--installed` reads this sheet back, so a beam's settings are never rounded. */
export const BEAM_SHEET = new Sheet<MeasuredBeam, Measurements>({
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
  magnetic_azimuth: ({ beam }, { compass }) =>
    compass && !isOmni(beam) ? magnetic(beam.azimuth, compass) : undefined,
  declination: (_, { compass }) => compass?.declination,
  magnetic_date: (_, { compass }) => compass?.date,
  mast_lat: (_, { mast }) => mast?.lat,
  mast_lon: (_, { mast }) => mast?.lon,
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
  /** Its index at the site. */
  client: number;
  beam?: Beam;
  /** From the mast to the client, and back. A client on the mast has neither. */
  azimuth?: number;
  back?: number;
  inConflict: boolean;
  cost?: number;
  sight?: SightLines;
  source?: { file: string; line: number };
}

/** A rectangle, having no id, goes by its number from 1. */
export const CLIENT_SHEET = new Sheet<ClientLine, Measurements>({
  client: ({ client }, { ids }) => ids.at(client),
  beam: ({ client, beam }, { groups }) => (groups[client] < 0 ? undefined : (beam?.id ?? groups[client] + 1)),
  azimuth: ({ azimuth }) => azimuth && rounded(azimuth, 4) % 360,
  distance: ({ client }, { polar }) => polar && rounded(polar.distances[client], 2),
  demand: ({ client }, { polar, demands }) => polar && (demands?.[client] ?? 1),
  reason: ({ client, beam }, { reasonOf }) => (beam ? undefined : reasonOf(client)),
  lat: ({ client }, { positions }) => positions?.lats[client],
  lon: ({ client }, { positions }) => positions?.lons[client],
  back_azimuth: ({ back }) => back && rounded(back, 2) % 360,
  magnetic_back_azimuth: ({ back }, { compass }) =>
    back === undefined ? back : compass && magnetic(back, compass),
  source_file: ({ source }) => source?.file,
  source_line: ({ source }) => source?.line,
  clearance: ({ client, sight }) =>
    !sight || Number.isNaN(sight.clearances[client]) ? undefined : roundedClearance(sight.clearances[client]),
  sight: ({ client, sight }) => sight && VIEW_NAMES[sight.views[client]],
  channel: ({ beam }) => beam?.channel,
  conflict: ({ beam, inConflict }) => beam?.channel && (inConflict ? "yes" : "no"),
  cost: ({ cost }) => cost,
});

/** In input order. */
export function* clientLines({ site, measurements, result, summary }: SiteSubject): Generator<ClientLine> {
  const { ids, groups, polar, mast, positions } = measurements;
  const { bill } = summary;
  const inConflict = new Uint8Array(ids.length);
  for (const { conflicts = [] } of result.beams)
    for (const client of ids.indicesOf(conflicts)) inConflict[client] = 1;
  const costs = bill?.mastCost === undefined ? [] : costPerClient(bill).map((cost) => rounded(cost, 2));
  const sight = site.kind === "antenna" ? site.sight : undefined;
  for (let client = 0; client < ids.length; client++) {
    const group = groups[client];
    const [beam, cost] = group < 0 ? [] : [result.beams[group], costs[group]];
    const azimuth = polar?.distances[client] ? polar.azimuths[client] : undefined;
    const turn = mast && positions ? convergence(mast, positions.lats[client], positions.lons[client]) : 0;
    const back = azimuth === undefined ? undefined : wrap(azimuth + 180 + turn);
    const source = site.kind === "antenna" ? sourceOf(site.clients, client) : undefined;
    yield { client, beam, azimuth, back, inConflict: inConflict[client] === 1, cost, sight, source };
  }
}

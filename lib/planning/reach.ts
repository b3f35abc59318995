/** Which beams could serve which clients. */
import { separation, wrap } from "../model/angles.ts";
import {
  type Antenna,
  type CatalogModel,
  EDGE_SLACK,
  isCatalog,
  modelNamed,
  spanWithin,
  widestBeam,
} from "../model/antenna.ts";
import { polarOf } from "../model/geodesy.ts";
import type { AntennaSite, InstalledBeam } from "../model/instance.ts";
import { isBlocked } from "../model/sight.ts";

/** A beam that is not the plan's to aim: an installed antenna, or one kept from the previous plan. */
export interface FixedBeam extends InstalledBeam {
  installed: boolean;
  /** Infinite when it has none. */
  capacity: number;
  /** The clients within its sector, range and sight whose demand it could carry, rising. */
  covers: number[];
  /** Its arc never runs through this direction. Absent on a full-circle beam, whose arc is free. */
  behind: number | undefined;
}

export interface Reach {
  site: AntennaSite;
  /** For each client, the longest arc of a new beam that reaches it and can carry it; 0 when none can. */
  tolerances: Float64Array;
  installed: FixedBeam[];
}

export function reachOf(site: AntennaSite): Reach {
  return {
    site,
    tolerances: tolerancesOf(site),
    installed: site.installed.map((beam) => fixBeam(site, beam)),
  };
}

export function hasCapacity({ antenna, rules, installed }: AntennaSite): boolean {
  const limited = [rules, ...(isCatalog(antenna) ? antenna.catalog : []), ...installed];
  return limited.some(({ capacity }) => capacity !== undefined);
}

export function demandOf({ clients }: AntennaSite, client: number): number {
  return clients.demands?.[client] ?? 1;
}

export function modelCapacity({ rules }: AntennaSite, model?: CatalogModel): number {
  return model?.capacity ?? rules.capacity ?? Infinity;
}

/** An installed antenna with those whom it covers: of all clients, or of `candidates`, which rise. */
export function fixBeam(site: AntennaSite, beam: InstalledBeam, candidates?: Int32Array): FixedBeam {
  const { antenna } = site;
  const model = modelNamed(antenna, beam.model);
  const capacity = beam.capacity ?? modelCapacity(site, model);
  const { azimuths, distances } = polarOf(site);
  const halfWidth = spanWithin(beam.width) / 2;
  const covers: number[] = [];
  for (let index = 0; index < (candidates ?? distances).length; index++) {
    const client = candidates ? candidates[index] : index;
    const distance = distances[client];
    if (isBlocked(site, client)) continue;
    if (distance > 0 && separation(azimuths[client], beam.azimuth) > halfWidth) continue;
    if (distance <= beam.range * EDGE_SLACK && demandOf(site, client) <= capacity * EDGE_SLACK)
      covers.push(client);
  }
  const behind = beam.width < 360 ? wrap(beam.azimuth + 180) : undefined;
  return { ...beam, installed: true, capacity, covers, behind };
}

/** For each of the site's clients, 1 if any of these beams covers it. */
export function coveredBy(site: AntennaSite, beams: Pick<FixedBeam, "covers">[]): Uint8Array {
  const isCovered = new Uint8Array(site.clients.ids.length);
  for (const { covers } of beams) for (const client of covers) isCovered[client] = 1;
  return isCovered;
}

function tolerancesOf(site: AntennaSite): Float64Array {
  const { antenna } = site;
  const { distances } = polarOf(site);
  const tolerances = new Float64Array(distances.length);
  const limited = hasCapacity(site);
  for (let client = 0; client < distances.length; client++) {
    if (isBlocked(site, client)) continue;
    const usable = limited ? antennaFor(site, demandOf(site, client)) : antenna;
    // A client on the mast stands at no edge.
    const margin = distances[client] > 0 ? site.rules.margin : 0;
    tolerances[client] = Math.max(0, spanWithin(widestBeam(usable, distances[client]), margin));
  }
  return tolerances;
}

/** What there is that can carry a demand. */
export function antennaFor(site: AntennaSite, demand: number): Antenna {
  const { antenna } = site;
  const carries = (model?: CatalogModel): boolean => demand <= modelCapacity(site, model) * EDGE_SLACK;
  if (isCatalog(antenna)) return { catalog: antenna.catalog.filter(carries) };
  return carries() ? antenna : { catalog: [] };
}

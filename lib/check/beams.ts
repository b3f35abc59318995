import { clockwise, separation, wrap } from "../model/angles.ts";
import { type Antenna, EDGE_SLACK, isCatalog, lawWidth, modelNamed } from "../model/antenna.ts";
import { polarOf } from "../model/geodesy.ts";
import type { AntennaSite, InstalledBeam } from "../model/instance.ts";
import type { Beam, SiteResult } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import { overlapFaults, VERIFY_SLACK } from "./overlap.ts";

/** Degrees. Computed azimuths are rounded to this. */
const ANGLE_SLACK = 2e-9;

export function beamFaults(site: AntennaSite, result: SiteResult, members: number[][]): string[] {
  const { beams } = result;
  const faults = beams.flatMap((beam, index) =>
    [
      ...(beam.installed ? installedFaults(site, beam) : antennaFaults(site.antenna, beam)),
      ...coverFaults(site, beam, members[index]),
      ...loadFaults(site, beam, members[index]),
    ].map((fault) => `beam ${beam.id} ${fault}`),
  );
  if (new Set(beams.map(({ id }) => id)).size < beams.length) faults.push("two beams have the same id");
  const standing = new Set(beams.filter(({ installed }) => installed).map(({ id }) => id));
  for (const { id } of site.installed) if (!standing.has(id)) faults.push(`installed beam ${id} is missing`);
  if (result.newCount !== undefined && result.newCount !== beams.length - standing.size) {
    faults.push(`its count of new beams is ${result.newCount}, but it lists ${beams.length - standing.size}`);
  }
  return faults.concat(overlapFaults(arcsOf(beams), site.rules.maxOverlap));
}

export function arcsOf(beams: Beam[]): [number, number][] {
  return beams.flatMap(({ arc }): [number, number][] => (arc ? [[wrap(arc[0]), wrap(arc[1])]] : []));
}

/** How a beam's width and range fall outside what the antenna can do. */
export function antennaFaults(antenna: Antenna, { width, range, model }: InstalledBeam): string[] {
  if (isCatalog(antenna)) {
    const listed = antenna.catalog.some(
      (entry) => entry.name === model && entry.width === width && entry.range === range,
    );
    return listed ? [] : [`is not a catalog model: ${model ?? "no model"}, ${width}° wide, ${range} m`];
  }
  if (model !== undefined) return [`names the model ${model}, but the antenna has no catalog`];
  if (!(width > 0 && width * EDGE_SLACK >= antenna.minWidth && width <= antenna.maxWidth * VERIFY_SLACK)) {
    return [`is ${width}° wide, but must be over 0° and within ${antenna.minWidth}° to ${antenna.maxWidth}°`];
  }
  const allowed = lawWidth(antenna, range);
  return width <= allowed * VERIFY_SLACK
    ? []
    : [`is ${width}° wide, but at ${range} m may be at most ${allowed}°`];
}

function installedFaults(site: AntennaSite, beam: Beam): string[] {
  const original = site.installed.find(({ id }) => id === beam.id);
  if (!original) return ["is marked as installed, but the input has no such antenna"];
  const same = (["azimuth", "width", "range", "model"] as const).every(
    (field) => original[field] === beam[field],
  );
  if (!same) return ["is installed, but has been changed"];
  return Boolean(beam.idle) === (beam.clients.length === 0)
    ? []
    : ["must be marked idle exactly when it serves nobody"];
}

export function covers(site: AntennaSite, beam: Beam, client: number, slack: number): boolean {
  const { azimuths, distances } = polarOf(site);
  return coversPoint(beam, azimuths[client], distances[client], slack);
}

function coversPoint(beam: Beam, azimuth: number, distance: number, slack: number): boolean {
  if (distance === 0) return true;
  const offAxis = separation(azimuth, beam.azimuth) - (slack > 1 ? ANGLE_SLACK : 0);
  return distance <= beam.range * slack && offAxis <= (beam.width / 2) * slack;
}

/** With the planner's allowance at an edge, for counts that must agree with its own. */
export function isInside({ azimuth: aim, width, range }: InstalledBeam, azimuth: number, distance: number) {
  if (distance === 0) return true;
  return distance <= range * EDGE_SLACK && separation(azimuth, aim) <= (width / 2) * EDGE_SLACK;
}

/** A beam's clients lie scattered in a column. In a loop of their own, the reads from memory do not wait for each other. */
function gathered(column: Float64Array, members: number[]): Float64Array {
  const values = new Float64Array(members.length);
  for (let place = 0; place < members.length; place++) values[place] = column[members[place]];
  return values;
}

function coverFaults(site: AntennaSite, beam: Beam, members: number[]): string[] {
  const polar = polarOf(site);
  const [azimuths, distances] = [gathered(polar.azimuths, members), gathered(polar.distances, members)];
  const { ids } = site.clients;
  const { arc } = beam;
  const span = arc ? clockwise(arc[0], arc[1]) : 0;
  const faults: string[] = [];
  for (let place = 0; place < members.length; place++) {
    if (!coversPoint(beam, azimuths[place], distances[place], VERIFY_SLACK))
      faults.push(`does not cover client ${ids.at(members[place])}`);
    else if (
      distances[place] > 0 &&
      !(arc && clockwise(arc[0] - ANGLE_SLACK, azimuths[place]) <= span + 2 * ANGLE_SLACK)
    ) {
      faults.push(`has an arc that leaves out client ${ids.at(members[place])}`);
    }
  }
  if (span > beam.width * VERIFY_SLACK + ANGLE_SLACK) faults.push("has an arc wider than itself");
  return faults;
}

export function capacityOf({ antenna, installed, rules }: AntennaSite, beam: Beam): number {
  const own = beam.installed ? installed.find(({ id }) => id === beam.id) : undefined;
  const model = modelNamed(antenna, beam.model);
  return own?.capacity ?? model?.capacity ?? rules.capacity ?? Infinity;
}

export function loadOf({ clients: { demands } }: AntennaSite, members: number[]): number {
  return demands ? sum(members, (client) => demands[client]) : members.length;
}

function loadFaults(site: AntennaSite, beam: Beam, members: number[]): string[] {
  const load = loadOf(site, members);
  const capacity = capacityOf(site, beam);
  if (load > capacity * VERIFY_SLACK) return [`carries ${load}, over its capacity of ${capacity}`];
  if (Math.abs((beam.load ?? load) - load) > load * (VERIFY_SLACK - 1))
    return [`carries ${load}, not ${beam.load}`];
  return (beam.capacity ?? capacity) === capacity
    ? []
    : [`has a capacity of ${capacity}, not ${beam.capacity}`];
}

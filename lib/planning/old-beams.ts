/** The previous plan's beams as fixed beams. */

import { antennaFaults } from "../check/beams.ts";
import { wrap } from "../model/angles.ts";
import { polarOf } from "../model/geodesy.ts";
import type { AntennaSite } from "../model/instance.ts";
import { indicesWhere } from "../model/list.ts";
import type { Beam } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import { type FixedBeam, fixBeam } from "./reach.ts";

/** Degrees. For a wider beam, sorting the clients that face it costs more than looking at them all. */
const NARROW = 30;
const ROUNDING = 1e-6;
/** Pairs of an old beam and a client that faces it. Under a capacity a large site has a thousand beams that overlap. */
const MOST_PAIRS = 20_000_000;

/** Rising. Nothing stands for all. */
type Candidates = (beam: Beam) => Int32Array | undefined;

/** The beams with whom they served before, of those that they still cover. */
export function withHistory(site: AntennaSite, beams: FixedBeam[], previous: Beam[]): FixedBeam[] {
  const byId = new Map(previous.map((beam) => [beam.id, beam]));
  const { ids } = site.clients;
  const lastBeam = new Int32Array(ids.length).fill(-1);
  return beams.map((beam, place) => {
    const before = byId.get(beam.id);
    if (!before) return beam;
    for (const client of ids.indicesOf(before.clients)) if (client >= 0) lastBeam[client] = place;
    const served = beam.covers.filter((client) => lastBeam[client] === place);
    return { ...beam, served, behind: beam.behind ?? before.arc?.[0] };
  });
}

/**
 * The previous plan's beams that the antenna can still make and that still reach somebody. Past `mostPairs`, a beam is
 * taken to cover only its former clients and the newcomers, which leaves the plan fewer ways to keep it.
 */
export function keepable(site: AntennaSite, previous: Beam[], mostPairs = MOST_PAIRS): FixedBeam[] {
  const taken = new Set(site.installed.map(({ id }) => id));
  const possible = previous.filter(
    (beam) => !taken.has(beam.id) && taken.add(beam.id) && antennaFaults(site.antenna, beam).length === 0,
  );
  if (possible.length === 0) return [];
  const { byDegree, onMast } = filedByDegree(site);
  const facing = (beam: Beam): number[][] => [onMast, ...degreesOf(beam).map((degree) => byDegree[degree])];
  const pairs = sum(possible, (beam) => sum(facing(beam), ({ length }) => length));
  const candidatesOf: Candidates =
    pairs > mostPairs
      ? formerAndNew(site, previous, mostPairs)
      : (beam) =>
          beam.width < NARROW ? new Int32Array(([] as number[]).concat(...facing(beam))).sort() : undefined;
  const beams = possible.map((beam) => {
    const { id, azimuth, width, range, model } = beam;
    return fixBeam(site, { id, azimuth, width, range, model }, false, candidatesOf(beam));
  });
  return withHistory(site, beams, previous).filter(({ covers }) => covers.length > 0);
}

function filedByDegree(site: AntennaSite): { byDegree: number[][]; onMast: number[] } {
  const { azimuths, distances } = polarOf(site);
  const onMast: number[] = [];
  const byDegree = Array.from({ length: 360 }, (): number[] => []);
  for (let client = 0; client < azimuths.length; client++)
    (distances[client] === 0 ? onMast : byDegree[Math.floor(azimuths[client])]).push(client);
  return { byDegree, onMast };
}

/** The whole degrees that a beam might touch. */
function degreesOf({ azimuth, width }: Beam): number[] {
  const first = Math.floor(wrap(azimuth - width / 2 - ROUNDING));
  const length = Math.min(360, Math.ceil(width + 2 * ROUNDING) + 1);
  return Array.from({ length }, (_, step) => (first + step) % 360);
}

function formerAndNew({ clients: { ids } }: AntennaSite, previous: Beam[], mostPairs: number): Candidates {
  const former = new Map(
    previous.map((beam) => [beam, ids.indicesOf(beam.clients).filter((client) => client >= 0)]),
  );
  const wasServed = new Uint8Array(ids.length);
  for (const clients of former.values()) for (const client of clients) wasServed[client] = 1;
  const newcomers = indicesWhere(ids.length, (client) => !wasServed[client]).slice(
    0,
    mostPairs / previous.length,
  );
  return (beam) => new Int32Array(new Set(newcomers.concat(former.get(beam) ?? []))).sort();
}

/** The previous plan's beams as fixed beams. */

import { antennaFaults } from "../check/beams.ts";
import { wrap } from "../model/angles.ts";
import { polarOf } from "../model/geodesy.ts";
import type { AntennaSite } from "../model/instance.ts";
import type { Beam } from "../model/result.ts";
import { type FixedBeam, fixBeam } from "./reach.ts";

/** Degrees. For a wider beam, sorting the clients that face it costs more than looking at them all. */
const NARROW = 30;
const ROUNDING = 1e-6;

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

/** The previous plan's beams that the antenna can still make and that still reach somebody. */
export function keepable(site: AntennaSite, previous: Beam[]): FixedBeam[] {
  const taken = new Set(site.installed.map(({ id }) => id));
  const facing = clientsFacing(site);
  const beams = previous
    .filter(
      (beam) => !taken.has(beam.id) && taken.add(beam.id) && antennaFaults(site.antenna, beam).length === 0,
    )
    .map(({ id, azimuth, width, range, model }) =>
      fixBeam(site, { id, azimuth, width, range, model }, false, facing(azimuth, width)),
    );
  return withHistory(site, beams, previous).filter(({ covers }) => covers.length > 0);
}

/** Files the clients by whole degrees, to find at once those that a sector might cover. Nothing stands for all. */
function clientsFacing(site: AntennaSite): (azimuth: number, width: number) => Int32Array | undefined {
  const { azimuths, distances } = polarOf(site);
  const onMast: number[] = [];
  const byDegree = Array.from({ length: 360 }, (): number[] => []);
  for (let client = 0; client < azimuths.length; client++)
    (distances[client] === 0 ? onMast : byDegree[Math.floor(azimuths[client])]).push(client);
  return (azimuth, width) => {
    if (!(width < NARROW)) return undefined;
    const first = Math.floor(wrap(azimuth - width / 2 - ROUNDING));
    const degrees = Array.from(
      { length: Math.ceil(width + 2 * ROUNDING) + 1 },
      (_, step) => byDegree[(first + step) % 360],
    );
    return new Int32Array(onMast.concat(...degrees)).sort();
  };
}

/** The previous plan's beams as fixed beams. */
import { antennaFaults } from "../check/beams.ts";
import type { AntennaSite } from "../model/instance.ts";
import type { Beam } from "../model/result.ts";
import { type FixedBeam, fixBeam } from "./reach.ts";

/** The beams with whom they served before, of those that they still cover. */
export function withHistory(site: AntennaSite, beams: FixedBeam[], previous: Beam[]): FixedBeam[] {
  const byId = new Map(previous.map((beam) => [beam.id, beam]));
  return beams.map((beam) => {
    const before = byId.get(beam.id);
    if (!before) return beam;
    const ids = new Set(before.clients);
    const served = beam.covers.filter((client) => ids.has(site.clients.ids[client]));
    return { ...beam, served, behind: beam.behind ?? before.arc?.[0] };
  });
}

/** The previous plan's beams that the antenna can still make and that still reach somebody. */
export function keepable(site: AntennaSite, previous: Beam[]): FixedBeam[] {
  const taken = new Set(site.installed.map(({ id }) => id));
  const beams = previous
    .filter(
      (beam) => !taken.has(beam.id) && taken.add(beam.id) && antennaFaults(site.antenna, beam).length === 0,
    )
    .map(({ id, azimuth, width, range, model }) =>
      fixBeam(site, { id, azimuth, width, range, model }, false),
    );
  return withHistory(site, beams, previous).filter(({ covers }) => covers.length > 0);
}

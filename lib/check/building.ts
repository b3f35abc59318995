/** The limits on beams as they are built: margins, full widths, and channels on one mast. */
import { clockwise, separation } from "../model/angles.ts";
import { polarOf } from "../model/geodesy.ts";
import type { AntennaSite } from "../model/instance.ts";
import type { Beam } from "../model/result.ts";

/** Degrees by which an edge may be off. */
const EDGE_ROUNDING = 1e-6;

export function buildingFaults(site: AntennaSite, beams: Beam[], members: number[][]): string[] {
  return [
    ...beams.flatMap((beam, index) => marginFaults(site, beam, members[index])),
    ...widthFaults(site, beams),
    ...channelFaults(site, beams),
  ];
}

function marginFaults(site: AntennaSite, beam: Beam, members: number[]): string[] {
  const { margin } = site.rules;
  if (!margin || beam.installed || beam.width >= 360) return [];
  const { azimuths, distances } = polarOf(site);
  return members.flatMap((client) => {
    const inside = beam.width / 2 - separation(azimuths[client], beam.azimuth);
    if (distances[client] === 0 || inside >= margin - EDGE_ROUNDING) return [];
    const where = `${Number(inside.toFixed(6))}° inside its edge`;
    return `beam ${beam.id} has client ${site.clients.ids.at(client)} ${where}, under the margin of ${margin}°`;
  });
}

/** The most beams overlap just inside some beam's anticlockwise edge. */
function widthFaults({ rules: { overlapOf, maxOverlap = Infinity } }: AntennaSite, beams: Beam[]): string[] {
  if (overlapOf !== "widths" || beams.length <= maxOverlap) return [];
  for (const { azimuth, width } of beams) {
    const probe = azimuth - width / 2 + Math.min(EDGE_ROUNDING, width / 2);
    const over = beams.filter(
      (beam) => beam.width >= 360 || separation(probe, beam.azimuth) < beam.width / 2,
    );
    if (over.length <= maxOverlap) continue;
    const where = `at ${Number(clockwise(0, probe).toFixed(2))}°`;
    return [
      `the widths of ${over.map(({ id }) => id).join(", ")} overlap ${where}, over the limit of ${maxOverlap}`,
    ];
  }
  return [];
}

function channelFaults({ rules: { channels, guard = 0 }, installed }: AntennaSite, beams: Beam[]): string[] {
  if (channels === undefined) return [];
  const given = beams.map((beam) => beam.installed && installed.find(({ id }) => id === beam.id)?.channel);
  return beams.flatMap(({ id, azimuth, width, channel }, index) => {
    if (channel === undefined) return `beam ${id} has no channel`;
    if (given[index] && channel !== given[index])
      return `beam ${id} is installed on channel ${given[index]}, but has been moved to ${channel}`;
    if (!given[index] && channel > channels)
      return `beam ${id} is on channel ${channel}, but there are only ${channels}`;
    const clash = beams.find(
      (other, place) =>
        place < index &&
        other.channel === channel &&
        !(given[index] && given[place]) &&
        separation(azimuth, other.azimuth) - (width + other.width) / 2 < guard - EDGE_ROUNDING,
    );
    const how = guard > 0 ? `come within ${guard}°` : "overlap";
    return clash ? `beams ${clash.id} and ${id} ${how}, and share channel ${channel}` : [];
  });
}

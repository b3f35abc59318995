/** Why no beam serves a client. Each cause is told, so that nobody mends one only to meet the next. */
import { wrapLongitude } from "../model/angles.ts";
import { type Antenna, EDGE_SLACK, longestRange, spanWithin, widestBeam } from "../model/antenna.ts";
import { destination, polarOf } from "../model/geodesy.ts";
import type { AntennaSite, LatLon } from "../model/instance.ts";
import type { Unreachable } from "../model/result.ts";
import { isBlocked, roundedRaise, type SightLines, View } from "../model/sight.ts";
import { counted, figure, figuresApart } from "../model/wording.ts";
import { antennaFor, coveredBy, demandOf, fixBeam } from "./reach.ts";

type Reason = Omit<Unreachable, "id">;

/** Gives the reason for any of `unserved`, which rise. */
export function reasonsAt(site: AntennaSite, unserved: number[]): (client: number) => Reason {
  const [onFlatGround, candidates] = [{ ...site, sight: undefined }, Int32Array.from(unserved)];
  const installed = site.installed.map((beam) => fixBeam(onFlatGround, beam, candidates));
  const isUnderInstalled = coveredBy(site, installed);
  return (client) => {
    if (!isBlocked(site, client))
      return { reason: isUnderInstalled[client] ? whyNoRoom(site) : whyNoBeam(site, client) };
    const blocked = whyBlocked(site, client);
    if (isUnderInstalled[client] || spans(antennaFor(site, demandOf(site, client)), site, client))
      return blocked;
    return { ...blocked, reason: `${whyNoBeam(site, client)}; also, ${blocked.reason}` };
  };
}

/** For a client whom a beam could serve, if it were not for the other beams. */
export function whyOverLimit({ rules: { maxOverlap, overlapOf, channels } }: AntennaSite): string {
  const limits = [
    maxOverlap !== undefined &&
      `the overlap limit of ${maxOverlap}${overlapOf === "widths" ? " on the beams' widths" : ""}`,
    channels !== undefined && `the limit of ${counted(channels, "channel")}`,
  ].filter(Boolean);
  return `left out by ${limits.join(" and ") || "the limits of the masts that reach it"}`;
}

/** Whether some beam of the antenna reaches the client, and is wide enough for the margin. */
function spans(antenna: Antenna, site: AntennaSite, client: number): boolean {
  const distance = polarOf(site).distances[client];
  return spanWithin(widestBeam(antenna, distance), distance > 0 ? site.rules.margin : 0) > 0;
}

function whyNoRoom({ rules: { maxOverlap } }: AntennaSite): string {
  const limit = maxOverlap === undefined ? "" : ` within the overlap limit of ${maxOverlap}`;
  return `only installed antennas can serve it, and no room was found on them${limit}`;
}

/** For a client that no new beam could serve, whatever the ground. */
function whyNoBeam(site: AntennaSite, client: number): string {
  const { antenna } = site;
  const distance = polarOf(site).distances[client];
  const margin = distance > 0 ? (site.rules.margin ?? 0) : 0;
  const demand = demandOf(site, client);
  const tooHeavy = `its demand of ${demand} is over the capacity of every beam`;
  if (spans(antenna, site, client))
    return `${tooHeavy} that reaches it${margin ? " and is wide enough for the margin" : ""}`;
  const widest = widestBeam(antenna, distance);
  const tooFar = widest > 0 ? tooNarrow(widest, margin) : outOfRange(distance, longestRange(antenna));
  const isTooHeavy = longestRange(antenna) > 0 && longestRange(antennaFor(site, demand)) === 0;
  return isTooHeavy ? `${tooFar}; also, ${tooHeavy}` : tooFar;
}

function tooNarrow(widest: number, margin: number): string {
  const width = Math.floor(widest * EDGE_SLACK * 100) / 100;
  return `no beam that reaches it is wide enough for a margin of ${margin}° on each side: the widest is ${width}°`;
}

function outOfRange(distance: number, range: number): string {
  const [away, longest] = figuresApart(distance, range, distance - range < 1 ? 3 : 0);
  return `${away} m away, beyond the longest range of ${longest} m`;
}

/** For a client whose path is blocked. */
function whyBlocked(site: AntennaSite, client: number): Omit<Unreachable, "id"> {
  const { views, raises, obstacles } = site.sight as SightLines;
  if (views[client] !== View.hidden)
    return {
      reason: `the terrain lacks some of the ground on its path${site.sight?.ifWater.blocked ? ", or it may be under water" : ""}`,
    };
  const raise = roundedRaise(raises[client]);
  const obstacle = Math.round(obstacles[client]);
  const { lat, lon } = destination(
    site.position as LatLon,
    polarOf(site).azimuths[client],
    obstacles[client],
  );
  const where = `${figure(obstacle)} m from the mast, at ${lat.toFixed(5)}, ${wrapLongitude(lon).toFixed(5)}`;
  const zone = site.rules.frequency ? " to clear the Fresnel zone" : "";
  return {
    reason: `hidden by the ground ${where}; its antenna would have to be ${figure(raise)} m higher${zone}`,
    obstacle,
    raise,
  };
}

/** Readings that are valid, but are more likely a misread or a slip than a real network. */

import { isCatalog } from "../model/antenna.ts";
import { chordBetween } from "../model/chords.ts";
import { type AntennaSite, Frame, type LatLon } from "../model/instance.ts";
import { sum, tidied } from "../model/sum.ts";
import { figure } from "../model/wording.ts";
import type { ReadRows, Tally } from "./readings.ts";
import { quote } from "./user-text.ts";

const SEE = "`beamplan inspect` shows which columns were read";

/** A warning for each thing that is odd about a file's positions. */
export function doubtsAbout({ file, holds, parts, onMast }: Tally): string[] {
  const size = sum(parts, (part) => part.size);
  const isMost = (count: number) => count > size / 2 && count >= Math.min(size, 3);
  const doubts: string[] = [];
  if (holds === "clients" && size > 0 && parts.every(liesInPolarWaste))
    doubts.push(
      "every position is near a pole, so latitude and longitude may be swapped, here and in the masts",
    );
  if (areWholeDegrees(parts))
    doubts.push(
      "every position is in whole degrees, so its decimals, or its minutes and seconds, may be lost",
    );
  const crowd = holds === "clients" && size > 1 ? (isMost(onMast) ? onMast : largestCrowd(parts)) : 0;
  if (isMost(crowd))
    doubts.push(
      `${figure(crowd)} of ${figure(size)} clients stand on ${isMost(onMast) ? "their mast" : "one spot"}`,
    );
  return doubts.map((doubt) => `${file}: ${doubt}. ${SEE}.`);
}

/** From Cape Horn to the North Cape, and a little more. */
export const isInhabited = (lat: number): boolean => lat > -60 && lat < 72;

function liesInPolarWaste({ size, frames, coordinates }: ReadRows): boolean {
  if (!frames || !coordinates) return false;
  for (let at = 0; at < size; at++) {
    const [lat, lon] = [coordinates[2 * at], coordinates[2 * at + 1]];
    if (frames[at] === Frame.polar || isInhabited(lat) || !isInhabited(lon)) return false;
  }
  return true;
}

function areWholeDegrees(parts: ReadRows[]): boolean {
  let placed = 0;
  for (const { size, frames, coordinates } of parts) {
    if (!coordinates || !frames?.includes(Frame.geographic)) continue;
    for (let at = 0; at < 2 * size; at++) {
      if (frames[at >> 1] === Frame.polar || Number.isNaN(coordinates[at])) continue;
      if (!Number.isInteger(coordinates[at])) return false;
      placed++;
    }
  }
  return placed >= 4;
}

/** How many share one position, if most do: Boyer and Moore's vote finds the only position that can have a majority. */
function largestCrowd(parts: ReadRows[]): number {
  let [leader, leaderAt, lead] = [parts[0], 0, 0];
  function isAtLeader(part: ReadRows, at: number): boolean {
    const [own, theirs] = [part.coordinates as Float64Array, leader.coordinates as Float64Array];
    if (own[2 * at] !== theirs[2 * leaderAt] || own[2 * at + 1] !== theirs[2 * leaderAt + 1]) return false;
    if (part.frames?.[at] === Frame.geographic) return true;
    // An azimuth and a distance are one spot only when they are taken from one mast.
    return part === leader && part.siteNames?.at(at) === leader.siteNames?.at(leaderAt);
  }
  for (const part of parts) {
    for (let at = 0; at < part.size; at++) {
      if (lead === 0) {
        leader = part;
        leaderAt = at;
      }
      lead += isAtLeader(part, at) ? 1 : -1;
    }
  }
  let crowd = 0;
  for (const part of parts)
    for (let at = 0; lead > 0 && at < part.size; at++) if (isAtLeader(part, at)) crowd++;
  return crowd;
}

/** Metres. No antenna is planned for so short a range, and few reach as many kilometres. */
const SHORT_RANGE = 100;

/** Warnings of lengths that look as if they were meant in kilometres or miles. */
export function doubtsAboutLengths(sites: AntennaSite[]): string[] {
  const doubts: string[] = [];
  const planned = tooShort(sites, ({ antenna }) => (isCatalog(antenna) ? antenna.catalog : [antenna]));
  if (planned) {
    const { range, site, whom } = planned;
    const remedy = `${isCatalog(site.antenna) ? "Write" : `Give --range ${range}km or write`} ${tidied(1000 * range)}`;
    doubts.push(
      `The range is ${range} m, and ${whom} client is far beyond it. ${remedy} in the settings if you meant ${range} km.`,
    );
  }
  const installed = tooShort(sites, (site) => site.installed);
  if (installed) {
    const { range, site, whom } = installed;
    doubts.push(
      `An installed antenna at ${quote(site.id)} has a range of ${range} m, and ${whom} client is far beyond it. ` +
        `If you meant ${range} km, head the column "range (km)", or write ${tidied(1000 * range)}.`,
    );
  }
  if (areAllUnderfoot(sites))
    doubts.push(
      `Every client is within ${SHORT_RANGE} m of its mast, and far inside the range. If their distances are in km or miles, say so in the header, as in "distance (km)".`,
    );
  return doubts;
}

/** The first of the short ranges, if nearly all clients of the sites that have one are far beyond it. */
function tooShort(sites: AntennaSite[], antennasOf: (site: AntennaSite) => { range: number }[]) {
  let [beyond, all] = [0, 0];
  let example: { range: number; site: AntennaSite } | undefined;
  for (const site of sites) {
    const range = antennasOf(site).find((antenna) => antenna.range < SHORT_RANGE)?.range;
    if (range === undefined) continue;
    example ??= { range, site };
    const { frames, coordinates } = site.clients;
    for (let client = 0; client < frames.length; client++, all++) {
      const [lat, lon] = [coordinates[2 * client], coordinates[2 * client + 1]];
      const distance =
        frames[client] === Frame.polar ? lon : chordBetween({ lat, lon }, site.position as LatLon);
      if (distance > 5 * range) beyond++;
    }
  }
  return example && beyond > 0.9 * all
    ? { ...example, whom: beyond < all ? "nearly every" : "every" }
    : undefined;
}

/** Whether all distances are written out, some with a fraction, and would still be about the range in kilometres. */
function areAllUnderfoot(sites: AntennaSite[]): boolean {
  let hasFraction = false;
  for (const { antenna, clients } of sites) {
    const { range } = isCatalog(antenna) ? antenna.catalog[0] : antenna;
    for (let client = 0; client < clients.frames.length; client++) {
      const distance = clients.coordinates[2 * client + 1];
      if (clients.frames[client] !== Frame.polar || distance > Math.min(SHORT_RANGE, range / 100))
        return false;
      hasFraction ||= !Number.isInteger(distance);
    }
  }
  return hasFraction;
}

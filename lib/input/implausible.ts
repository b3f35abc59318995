/** Readings that are valid, but are more likely a misread or a slip than a real network. */

import { isCatalog } from "../model/antenna.ts";
import { chordBetween } from "../model/chords.ts";
import { type AntennaSite, Frame, type LatLon } from "../model/instance.ts";
import { sum, tidied } from "../model/sum.ts";
import { figure } from "../model/wording.ts";
import type { ReadRows, Tally } from "./readings.ts";

const SEE = "`beamplan inspect` shows which columns were read";

/** A warning for each thing that is odd about a file's positions. */
export function doubtsAbout({ file, holds, parts, onMast }: Tally): string[] {
  const size = sum(parts, (part) => part.size);
  const isMost = (count: number) => count > size / 2 && count >= Math.min(size, 3);
  if (size < 2) return [];
  const doubts: string[] = [];
  if (areWholeDegrees(parts))
    doubts.push(
      "every position is in whole degrees, so its decimals, or its minutes and seconds, may be lost",
    );
  const crowd = holds === "clients" ? (isMost(onMast) ? onMast : largestCrowd(parts)) : 0;
  if (isMost(crowd))
    doubts.push(
      `${figure(crowd)} of ${figure(size)} clients stand on ${isMost(onMast) ? "their mast" : "one spot"}`,
    );
  return doubts.map((doubt) => `${file}: ${doubt}. ${SEE}.`);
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
  if (parts.length === 1 && !hasLikeNeighbours(parts[0])) return 0;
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

/** If most rows are alike, two of them stand together, or at the two ends. This is the quicker thing to rule out. */
function hasLikeNeighbours({ size, coordinates = new Float64Array() }: ReadRows): boolean {
  for (let at = 0, before = 2 * size - 2; at < 2 * size; before = at, at += 2) {
    if (coordinates[at] === coordinates[before] && coordinates[at + 1] === coordinates[before + 1])
      return true;
  }
  return false;
}

/** Metres. No antenna is planned for so short a range, and few reach as many kilometres. */
const SHORT_RANGE = 100;

/** A warning if the antennas' range looks as if it was meant in kilometres. */
export function doubtAboutRange(sites: AntennaSite[]): string | undefined {
  let [beyond, all] = [0, 0];
  let example: { range: number; isListed: boolean } | undefined;
  for (const { antenna, position, clients } of sites) {
    const range = isCatalog(antenna) ? Math.max(...antenna.catalog.map(({ range }) => range)) : antenna.range;
    if (range >= SHORT_RANGE) continue;
    example ??= { range, isListed: isCatalog(antenna) };
    const { frames, coordinates } = clients;
    for (let client = 0; client < frames.length; client++, all++) {
      const [lat, lon] = [coordinates[2 * client], coordinates[2 * client + 1]];
      const distance = frames[client] === Frame.polar ? lon : chordBetween({ lat, lon }, position as LatLon);
      if (distance > 5 * range) beyond++;
    }
  }
  if (!example || beyond <= 0.9 * all) return undefined;
  const { range, isListed } = example;
  const remedy = `${isListed ? "Write" : `Give --range ${range}km or write`} ${tidied(1000 * range)}`;
  const whom = beyond < all ? "nearly every" : "every";
  return `The range is ${range} m, and ${whom} client is far beyond it. ${remedy} in the settings if you meant ${range} km.`;
}

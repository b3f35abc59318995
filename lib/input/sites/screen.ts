/** Looks twice at positions that are far from their site: they may be missing, swapped, or no degrees at all. */

import { chordBetween } from "../../model/chords.ts";
import { InputError } from "../../model/errors.ts";
import { Frame, type LatLon } from "../../model/instance.ts";
import type { Log } from "../log.ts";
import type { ClientRows } from "../tables/clients.ts";
import type { Scope } from "./scope.ts";

/** The owner of a client that has been rejected. */
export const NOBODY = -1;

/** Metres. */
export const FAR = 100_000;
/** A difference in both latitude and longitude that is surely within `FAR`. */
const NEAR_DEGREES = 0.5;
/** About two metres. */
const ON_MAST_DEGREES = 2e-5;
const SWAPPED = "latitude and longitude look swapped";

/**
 * `owners` holds each client's index into `sites`, and a client that is rejected here gets `NOBODY`.
 * Returns the whole table's fault, if it has one.
 */
export function screen(
  clients: ClientRows,
  owners: Int32Array,
  sites: { position?: LatLon }[],
  scope: Scope,
  log: Log,
): InputError | undefined {
  const { raw, frames, coordinates, rows, siteNames, readers } = clients;
  const origins = readers.map(({ origin }) => origin ?? { lat: 0, lon: 0 });
  const reject = (client: number, reason: string) => {
    owners[client] = NOBODY;
    log.reject(raw, rows[client], reason);
  };
  let [near, far, swapped, onMast] = [0, 0, 0, 0];
  for (let client = 0; client < owners.length; client++) {
    const owner = owners[client];
    if (frames[client] === Frame.polar && coordinates[2 * client + 1] === 0) onMast++;
    const mast = owner === NOBODY || frames[client] === Frame.polar ? undefined : sites[owner].position;
    if (!mast) continue;
    const lat = coordinates[2 * client];
    const lon = coordinates[2 * client + 1];
    const degrees = Math.max(Math.abs(lat - mast.lat), Math.abs(lon - mast.lon));
    if (degrees < ON_MAST_DEGREES) onMast++;
    const distance = degrees < NEAR_DEGREES ? 0 : chordBetween({ lat, lon }, mast);
    if (distance < FAR) {
      near++;
    } else if (origins.some((origin) => origin.lat === lat && origin.lon === lon)) {
      reject(client, "is at 0,0, far from any site, which stands for no position");
    } else if (Math.abs(lon) <= 90 && swappedDistance(client, lon, lat) < Math.min(FAR, distance / 10)) {
      swapped++;
      reject(client, `${SWAPPED}: ${lat}, ${lon} is far from any site, and ${lon}, ${lat} is near one`);
    } else {
      far++;
    }
  }

  log.readings.of(raw.file, "clients").onMast += onMast;

  function swappedDistance(client: number, lat: number, lon: number): number {
    const mayChoose = !siteNames?.at(client) && scope.placed.length > 0;
    const { position } = mayChoose ? scope.placed[scope.nearest(lat, lon)] : sites[owners[client]];
    return chordBetween({ lat, lon }, position as LatLon);
  }

  // What is a slip in one row is the whole table's fault when most rows have it.
  if (swapped > near + far) {
    return new InputError({
      file: raw.file,
      problem: `${SWAPPED}, here or in the sites: ${swapped} of ${near + far + swapped} clients are near a site only the other way round`,
      remedy: raw.map
        ? "Write a map's coordinates with the longitude first, and a site's with the latitude first"
        : (readers.find(({ toSwap }) => toSwap)?.toSwap ??
          "Swap the headers (one column for both becomes lon/lat)"),
    });
  }
  if (far <= near) return undefined;
  const doubt = readers.find((reader) => reader.doubt)?.doubt;
  if (doubt) return doubt;
  const problem = `most clients are over ${FAR / 1000} km from their site`;
  log.warn(`${raw.file}: ${problem}. Check the sites' positions, and the signs of latitude and longitude.`);
  return undefined;
}

/** When no client is anywhere near a mast, some positions are wrong, and a plan would only hide that. */
import { isCatalog } from "../../model/antenna.ts";
import { chordBetween } from "../../model/chords.ts";
import { InputError } from "../../model/errors.ts";
import { bearingBetween } from "../../model/geodesy.ts";
import { type Clients, Frame, type LatLon, type Site } from "../../model/instance.ts";
import { describePlace } from "../../model/reading.ts";
import { figure } from "../../model/wording.ts";
import { quote } from "../user-text.ts";
import type { Scope } from "./scope.ts";
import { FAR } from "./screen.ts";

/** Metres. Beyond any radio's reach, and where the nearest mast is slow to find. */
const OTHER_CONTINENT = 2_000_000;

type Placed = Pick<Clients, "ids" | "frames" | "coordinates">;

const SLIPS: [cause: string, undo: (position: LatLon) => LatLon][] = [
  ["the longitudes have the wrong sign (west is negative)", ({ lat, lon }) => ({ lat, lon: -lon })],
  ["the latitudes have the wrong sign (south is negative)", ({ lat, lon }) => ({ lat: -lat, lon })],
  [
    "both coordinates have the wrong sign (south and west are negative)",
    ({ lat, lon }) => ({ lat: -lat, lon: -lon }),
  ],
  ...[1, -1].flatMap((north) =>
    [1, -1].map((east): (typeof SLIPS)[number] => [
      "latitude and longitude are swapped, and a sign may be wrong",
      ({ lat, lon }) => ({ lat: north * lon, lon: east * lat }),
    ]),
  ),
];

/** Clients who are merely out of range are planned for, and listed as unreachable. */
export function refuseIfAllAstray(sites: Site[], masts: Scope, file: string): void {
  const isFarFromAll = (site: Site) => {
    if (site.kind !== "antenna") return false;
    const ranges = [...(isCatalog(site.antenna) ? site.antenna.catalog : [site.antenna]), ...site.installed];
    const near = ranges.reduce((most, { range }) => Math.max(most, 5 * range), FAR);
    return areBeyond(site.clients, site.position as LatLon, near);
  };
  if (!sites.every(isFarFromAll)) return;
  const site = sites.filter((each) => each.kind === "antenna").find(({ clients }) => clients.ids.length > 0);
  if (site) throw astray(site.clients, masts, site.clients.fileNames?.[0] ?? file, site);
}

/** The same for one table, before its clients are given their masts, and perhaps rejected one by one. */
export function refuseIfWorldsApart(clients: Placed, masts: Scope, file: string): void {
  const [centre, ...others] = masts.placed.map(({ position }) => position as LatLon);
  if (others.length === 0) return;
  const radius = others.reduce((most, position) => Math.max(most, chordBetween(centre, position)), 0);
  if (areBeyond(clients, centre, radius + OTHER_CONTINENT)) throw astray(clients, masts, file);
}

const positionAt = ({ coordinates }: Placed, at: number) => ({
  lat: coordinates[2 * at],
  lon: coordinates[2 * at + 1],
});

/** A distance that is written out is meant, however long it is. */
function areBeyond(clients: Placed, mast: LatLon, metres: number): boolean {
  for (let at = 0; at < clients.ids.length; at++)
    if (clients.frames[at] === Frame.polar || chordBetween(mast, positionAt(clients, at)) < metres)
      return false;
  return true;
}

function astray(
  clients: Placed,
  masts: Scope,
  file: string,
  home?: { id?: string; position?: LatLon },
): InputError {
  const nearestTo = ({ lat, lon }: LatLon) => masts.placed[masts.nearest(lat, lon)];
  const gapAt = (position: LatLon) =>
    Math.abs(position.lat) > 90 ? Infinity : chordBetween(position, nearestTo(position).position as LatLon);
  const client = positionAt(clients, 0);
  const { id, position } = home ?? nearestTo(client);
  const mast = position as LatLon;
  const kilometres = figure(Math.round(bearingBetween(mast, client).distance / 1000));

  const [slip] = SLIPS.find(([, undo]) => gapAt(undo(client)) < FAR) ?? [];
  let cause = slip
    ? `${slip}, here or in the masts`
    : "these are another network's masts, or one file is in another projection (--crs)";
  if (mast.lat === 0 && mast.lon === 0 && !slip) cause = "the mast's 0,0 stands for no position";
  if (gapAt(client) < FAR) cause = "the clients name the wrong masts";
  return new InputError({
    file,
    problem: `no client is anywhere near its mast: ${quote(clients.ids.at(0))} is at ${describePlace(client)}, ${kilometres} km from ${quote(id ?? "the mast")} at ${describePlace(mast)}`,
    remedy: `Most likely ${cause}. \`beamplan inspect\` shows where each file lies`,
  });
}

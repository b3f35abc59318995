/** Gives each client of a sheet its site. */
import { InputError } from "../../model/errors.ts";
import { Frame, type LatLon } from "../../model/instance.ts";
import type { Log } from "../log.ts";
import { baseOf, withoutExtension } from "../names.ts";
import type { Draft } from "../source.ts";
import type { ClientRows } from "../tables/clients.ts";
import { quote, some } from "../words.ts";
import { tellApart } from "./ids.ts";
import { chordBetween } from "./nearest.ts";
import type { Scope } from "./scope.ts";

export interface Assigned extends ClientRows {
  /** The clients of each site, by index. A rejected client is in no list. */
  members: Map<Draft, number[]>;
}

/** How to reach sites beyond the scope. */
export interface Elsewhere {
  named(name: string): Draft | undefined;
  /** A site with no position, for clients that need none. The same name gives the same site. */
  create(name?: string): Draft;
}

/** Metres. Beyond this from its site, a position is looked at twice. */
const FAR = 100_000;
const SWAPPED = "latitude and longitude look swapped";

export function assign(clients: ClientRows, scope: Scope, elsewhere: Elsewhere, log: Log): Assigned {
  const { sheet, frames, coordinates } = clients;
  const siteNames = scope.kind === "single" ? withoutSiteNames(clients, log) : clients.siteNames;
  const members = new Map<Draft, number[]>();
  const home = homeOf(scope, sheet.file, elsewhere);
  const tally = { geographic: 0, far: 0, swapped: 0 };

  /** The client's site, or why it has none. */
  function ownerOf(client: number): Draft | string {
    const name = siteNames?.[client];
    const named = name ? (scope.named(name) ?? elsewhere.named(name)) : undefined;
    const isPolar = frames[client] === Frame.polar;
    if (name && !named) {
      if (scope.kind === "open" && isPolar) return elsewhere.create(name);
      if (scope.drafts.length > 0) return unknownSite(name, scope);
    }
    if (isPolar) return named ?? home();

    const lat = coordinates[2 * client];
    const lon = coordinates[2 * client + 1];
    const owner = named ?? (scope.placed.length > 0 ? scope.nearest(lat, lon) : unplaced(clients, scope));
    const { position } = owner;
    tally.geographic++;
    if (!position) owner.fault ??= noPosition(owner, clients);
    // Half a degree is well within FAR, so nearly every client passes here at no cost.
    if (!position || (Math.abs(lat - position.lat) < 0.5 && Math.abs(lon - position.lon) < 0.5)) return owner;
    return doubtAbout({ lat, lon }, position, named) ?? owner;
  }

  function doubtAbout(client: LatLon, mast: LatLon, named: Draft | undefined): string | undefined {
    const distance = chordBetween(client, mast);
    if (distance < FAR) return undefined;
    const origins = clients.readers.map(({ origin }) => origin ?? { lat: 0, lon: 0 });
    if (origins.some(({ lat, lon }) => lat === client.lat && lon === client.lon)) {
      tally.geographic--;
      return "is at 0,0, far from any site, which stands for no position";
    }
    tally.far++;
    if (Math.abs(client.lon) > 90) return undefined;
    const swapped = { lat: client.lon, lon: client.lat };
    const closest = (named ?? scope.nearest(swapped.lat, swapped.lon)).position as LatLon;
    if (chordBetween(swapped, closest) > Math.min(FAR, distance / 10)) return undefined;
    tally.swapped++;
    return `${SWAPPED}: ${client.lat}, ${client.lon} is far from any site, and ${client.lon}, ${client.lat} is near one`;
  }

  for (let client = 0; client < clients.ids.length; client++) {
    const owner = ownerOf(client);
    if (typeof owner === "string") log.reject(sheet, clients.rows[client], owner);
    else if (!members.get(owner)?.push(client)) members.set(owner, [client]);
  }
  judge(clients, tally, log);
  // Where rows name their sites, each site may well number its own clients from 1.
  const repeats = clients.hasIds && !siteNames && tellApart(clients.ids, "client");
  if (repeats) log.warn(`${sheet.file}: ${repeats}`);
  return { ...clients, siteNames, members };
}

/** What is a slip in one row is the whole table's fault when most rows have it. */
function judge(
  { sheet, readers }: ClientRows,
  tally: Record<"geographic" | "far" | "swapped", number>,
  log: Log,
): void {
  if (tally.swapped > tally.geographic / 2) {
    throw new InputError({
      file: sheet.file,
      problem: `${SWAPPED}, here or in the sites: ${tally.swapped} of ${tally.geographic} clients are near a site only the other way round`,
      remedy: sheet.map
        ? "Write a map's coordinates with the longitude first, and a site's with the latitude first"
        : "Swap the headers, or map them with --column lat=HEADER --column lon=HEADER",
    });
  }
  if (tally.far <= tally.geographic / 2) return;
  const doubt = readers.find((reader) => reader.doubt)?.doubt;
  if (doubt) throw doubt;
  const problem = `most clients are over ${FAR / 1000} km from their site`;
  log.warn(`${sheet.file}: ${problem}. Check the sites' positions, and the signs of latitude and longitude.`);
}

/** The site for clients that name none and are given relative to their mast, or why there is none. */
function homeOf(scope: Scope, file: string, elsewhere: Elsewhere): () => Draft | string {
  if (scope.kind === "open") return () => elsewhere.create();
  const home = scope.drafts.length === 1 ? scope.drafts[0] : scope.named(withoutExtension(baseOf(file)));
  return () => home ?? `does not say which of the ${scope.drafts.length} sites it is measured from`;
}

export function unknownSite(name: string, { drafts }: Scope): string {
  const known = drafts.slice(0, 3).map(({ id }) => quote(id));
  return `names the site ${quote(name)}, which is not among ${known.join(", ")}${drafts.length > 3 ? " and the others" : ""}`;
}

/** With no position to be near, a lone site takes the clients and fails, and anything else is an error. */
function unplaced({ sheet, readers }: ClientRows, scope: Scope): Draft {
  if (scope.kind !== "open" && scope.drafts.length === 1) return scope.drafts[0];
  const orElse = readers.some(({ doubt }) => doubt) ? ". If x and y are points to cover, give --area" : "";
  throw (
    (scope.kind === "listed" && scope.drafts.find(({ fault }) => fault)?.fault) ||
    new InputError({
      file: sheet.file,
      problem: "the clients have a latitude and longitude, but no mast has",
      remedy: `Give --site LAT,LON or --sites FILE; in a folder or zip, add a sites.csv, or a "site" to beamplan.json${orElse}`,
    })
  );
}

function noPosition({ origin, id }: Draft, { sheet }: ClientRows): InputError {
  const where = sheet.file === origin.file ? "" : ` in ${sheet.file}`;
  const problem = `site ${quote(id)} has no position, but has clients given by lat and lon${where}`;
  return new InputError({ ...origin, problem, remedy: "Give the site a lat and a lon" });
}

/** One mast takes every client, which is right for latitudes but not for azimuths taken from several masts. */
function withoutSiteNames({ sheet, siteNames = [], frames }: ClientRows, log: Log): undefined {
  const names = [...new Set(siteNames)].filter(Boolean);
  if (names.length < 2) return undefined;
  const problem = `the clients name the sites ${some(names.slice(0, 1000).map(quote))}, but one mast is given`;
  if (frames.subarray(0, siteNames.length).includes(Frame.polar)) {
    const remedy = "Give --sites FILE in place of --site, or pass over that column with --column site=";
    throw new InputError({ file: sheet.file, problem, remedy });
  }
  log.warn(`${sheet.file}: ${problem}, and takes them all. For several, give --sites FILE.`);
  return undefined;
}

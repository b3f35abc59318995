/** Gives each client of a table its site. */

import { InputError, MissingSetting } from "../../model/errors.ts";
import { Frame } from "../../model/instance.ts";
import { baseOf, withoutExtension } from "../file-names.ts";
import type { Log } from "../log.ts";
import type { Draft } from "../parsed-file.ts";
import type { ClientRows } from "../tables/clients.ts";
import { quote, some } from "../user-text.ts";
import { toldApart } from "./ids.ts";
import type { Scope } from "./scope.ts";
import { NOBODY, screen } from "./screen.ts";

export interface Homed extends ClientRows {
  /** The clients of each site, by index. A rejected client is in no list. */
  members: Map<Draft, Uint32Array>;
  /** Why the table as a whole cannot be trusted. */
  fault?: InputError;
}

/** How to reach sites beyond the scope. */
export interface Elsewhere {
  named(name: string): Draft | undefined;
  /** A site with no position, for clients that need none. The same name gives the same site. */
  create(name?: string): Draft;
}

export function findHomes(read: ClientRows, scope: Scope, elsewhere: Elsewhere, log: Log): Homed {
  const clients = scope.kind === "single" ? withoutSiteNames(read, log) : read;
  const { raw, ids, frames, coordinates, siteNames } = clients;
  const sites = [...scope.placed];
  const slots = new Map(sites.map((site, slot) => [site, slot]));

  /** The index in `sites` for a client that does not simply go to the nearest, or why it has no site. */
  function choose(name: string, isPolar: boolean): number | string {
    const site = siteFor(name, isPolar, clients, scope, elsewhere);
    if (typeof site === "string") return site;
    // To be named is to be a site.
    site.dismiss = undefined;
    if (!isPolar && !site.position) site.fault ??= noPosition(site, clients);
    if (!slots.has(site)) slots.set(site, sites.push(site) - 1);
    return slots.get(site) as number;
  }

  const owners = new Int32Array(ids.length);
  let loose: Uint8Array | undefined;
  // For each frame, by the name that clients give.
  const choices = [new Map<string, number | string>(), new Map<string, number | string>()];
  for (let client = 0; client < owners.length; client++) {
    const name = siteNames?.isFilled(client) ? siteNames.at(client) : "";
    const frame = frames[client];
    if (!name && frame === Frame.geographic && scope.placed.length > 0) {
      owners[client] = scope.nearest(coordinates[2 * client], coordinates[2 * client + 1]);
      loose ??= new Uint8Array(ids.length);
      loose[client] = 1;
      continue;
    }
    let choice = choices[frame].get(name);
    if (choice === undefined) {
      choice = choose(name, frame === Frame.polar);
      choices[frame].set(name, choice);
    }
    owners[client] = typeof choice === "string" ? NOBODY : choice;
    if (typeof choice === "string") log.reject(raw, clients.rows[client], choice);
  }
  const fault = screen(clients, owners, sites, scope, log);

  const leftOut = loose
    ? [...new Set([...scope.drafts, ...sites])].filter(({ position }) => !position).map(({ id }) => quote(id))
    : [];
  if (leftOut.length > 0)
    log.warn(`${raw.file}: clients go to the nearest site, but never to ${some(leftOut)}, with no position.`);

  // Where rows name their sites, each site may well number its own clients from 1.
  const repeats = clients.hasIds && !siteNames ? toldApart(ids) : undefined;
  if (repeats) log.warn(`${raw.file}: ${repeats.warning}`);
  return {
    ...clients,
    ids: repeats?.ids ?? ids,
    members: group(owners, sites),
    loose: scope.kind === "single" ? undefined : loose,
    fault,
  };
}

function group(owners: Int32Array, sites: Draft[]): Map<Draft, Uint32Array> {
  const ends = new Uint32Array(sites.length + 1);
  for (let client = 0; client < owners.length; client++)
    if (owners[client] !== NOBODY) ends[owners[client] + 1]++;
  for (let slot = 0; slot < sites.length; slot++) ends[slot + 1] += ends[slot];
  const starts = ends.slice();
  const sorted = new Uint32Array(starts[sites.length]);
  for (let client = 0; client < owners.length; client++) {
    if (owners[client] !== NOBODY) sorted[ends[owners[client]]++] = client;
  }
  const groups = sites.map((site, slot) => [site, sorted.subarray(starts[slot], ends[slot])] as const);
  return new Map(groups.filter(([, members]) => members.length > 0));
}

function siteFor(
  name: string,
  isPolar: boolean,
  clients: ClientRows,
  scope: Scope,
  elsewhere: Elsewhere,
): Draft | string {
  const named = name && (scope.named(name) ?? elsewhere.named(name));
  if (named) return named;
  if (isPolar && scope.kind === "open") return elsewhere.create(name || undefined);
  if (name && scope.drafts.length > 0) return unknownSite(name, scope);
  if (!isPolar) return unplaced(clients, scope);
  const namesake = scope.named(withoutExtension(baseOf(clients.raw.file)));
  const home = scope.drafts.length === 1 ? scope.drafts[0] : namesake;
  return home ?? `does not say which of the ${scope.drafts.length} sites it is measured from`;
}

export function unknownSite(name: string, scope: Scope): string {
  const { drafts } = scope;
  if (scope.isShared(name)) return `names the site ${quote(name)}, but several have that name; give its id`;
  const known = drafts.slice(0, 3).map(({ id }) => quote(id));
  return `names the site ${quote(name)}, which is not among ${known.join(", ")}${drafts.length > 3 ? " and the others" : ""}`;
}

/** With no position to be near, a lone site takes the clients and fails, and anything else is an error. */
function unplaced({ raw, readers }: ClientRows, scope: Scope): Draft {
  if (scope.kind !== "open" && scope.drafts.length === 1) return scope.drafts[0];
  const orElse = readers.some(({ doubt }) => doubt) ? ". Give --area if x and y are points to cover" : "";
  throw (
    (scope.kind === "listed" && scope.drafts.find(({ fault }) => fault)?.fault) ||
    new MissingSetting({
      file: raw.file,
      problem: "the clients have a latitude and longitude, but no mast has",
      remedy: `Give --site LAT,LON or --sites FILE; in a folder or zip, add a sites.csv, or a "site" to beamplan.json${orElse}`,
    })
  );
}

function noPosition({ origin, id }: Draft, { raw }: ClientRows): InputError {
  const where = raw.file === origin.file ? "" : ` in ${raw.file}`;
  const problem = `site ${quote(id)} has no position, but has clients given by lat and lon${where}`;
  return new InputError({ ...origin, problem, remedy: "Give the site a lat and a lon" });
}

/** One mast takes every client, which is right for latitudes but not for azimuths taken from several masts. */
function withoutSiteNames({ siteNames, ...clients }: ClientRows, log: Log): ClientRows {
  const { raw, frames } = clients;
  const names = [...new Set(siteNames)].filter(Boolean);
  if (names.length < 2) return clients;
  const problem = `the clients name the sites ${some(names.map(quote))}, but one mast is given`;
  if (frames.subarray(0, clients.ids.length).includes(Frame.polar)) {
    const remedy = "Give --sites FILE in place of --site, or --column site= to pass that column over";
    throw new InputError({ file: raw.file, problem, remedy });
  }
  log.warn(`${raw.file}: ${problem}, and takes them all. For several, give --sites FILE.`);
  return clients;
}

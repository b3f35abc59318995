/** Finds the clients that the previous plan served from another mast. They are matched by their ids. */
import { groupBy } from "../model/group-by.ts";
import { Ids } from "../model/ids.ts";
import { clientIds, type Site } from "../model/instance.ts";
import { indicesWhere, type List, picked } from "../model/list.ts";
import type { SiteResult } from "../model/result.ts";

/** Some of the clients that a beam served. */
export interface FormerLinks {
  site: string;
  beam: string;
  clients: List<string>;
}

/** A site's id, and its clients' ids. */
export type Holding = [site: string, clients: Ids];

const NOBODY = Ids.of([]);
const [STAYED, IN_DOUBT] = [-1, -2];

export function holdingsOf(sites: Site[]): Holding[] {
  return sites.map((site) => [site.id, site.kind === "rectangles" ? NOBODY : clientIds(site)]);
}

/** For each site, the clients that it holds and that the previous plan served from another. */
export function arrivalsOf(sites: Holding[], previous: SiteResult[]): FormerLinks[][] {
  return matched(sites, where(sites, linksOf(previous), false));
}

/**
 * The same, once clients have moved among some of an upload's sites. It needs no more of the others than the
 * `arrivals` that these had before.
 */
export function arrivalsAfterMoves(
  before: Holding[],
  after: Holding[],
  previous: SiteResult[],
  arrivals: FormerLinks[],
): FormerLinks[][] {
  const since = where(before, where(after, linksOf(previous), false), true);
  return matched(after, [...arrivals, ...since]);
}

function linksOf(previous: SiteResult[]): FormerLinks[] {
  return previous.flatMap(({ id: site, beams }) =>
    beams.map(({ id: beam, clients }) => ({ site, beam, clients })),
  );
}

/** Of the links, those to clients that their site holds, or else to those that it no longer does. */
function where(sites: Holding[], links: FormerLinks[], areHeld: boolean): FormerLinks[] {
  const byId = new Map(sites);
  return links.flatMap(({ clients, ...link }) => {
    const held = (byId.get(link.site) ?? NOBODY).indicesOf(clients);
    const places = indicesWhere(held.length, (place) => held[place] >= 0 === areHeld);
    return places.length > 0 ? { ...link, clients: picked(clients, places) } : [];
  });
}

/** For each site, the departed clients that it holds. An id that two left, or that two hold, names no one client. */
function matched(sites: Holding[], departures: FormerLinks[]): FormerLinks[][] {
  if (departures.length === 0) return sites.map(() => []);
  const { index, length } = Ids.joined(sites.map(([, ids]) => ids));
  const left = new Int32Array(length).fill(STAYED);
  for (const [departure, { clients }] of departures.entries()) {
    for (const id of clients) {
      const client = index.find(id);
      if (client >= 0) left[client] = left[client] === STAYED ? departure : IN_DOUBT;
    }
  }
  for (let client = 0; client < length; client++) {
    const first = index.firstLike(client);
    if (first < client) left[first] = IN_DOUBT;
  }
  let end = 0;
  return sites.map(([, ids]) => {
    const own = left.subarray(end, end + ids.length);
    end += ids.length;
    const arrived = indicesWhere(ids.length, (client) => own[client] >= 0);
    return [...groupBy(arrived, (client) => own[client])].map(([departure, members]) => ({
      ...departures[departure],
      clients: ids.pick(members),
    }));
  });
}

/** Finds the clients that the previous plan served from another mast. They are matched by their ids. */
import type { Site } from "../model/instance.ts";
import type { SiteResult } from "../model/result.ts";

/** Where a client was served. */
export type FormerLink = [client: string, site: string, beam: string];

/** A site's id, and its clients' ids. */
export type Holding = [site: string, clients: Iterable<string>];

export function holdingsOf(sites: Site[]): Holding[] {
  return sites.map((site) => [
    site.id,
    site.kind === "antenna" ? site.clients.ids : site.kind === "invalid" ? site.clientIds : [],
  ]);
}

/** For each site, the clients that it holds and that the previous plan served from another. */
export function arrivalsOf(sites: Holding[], previous: SiteResult[]): FormerLink[][] {
  return matched(sites, departuresOf(sites, previous));
}

/**
 * The same, once clients have moved among some of an upload's sites. It needs no more of the others than the
 * `arrivals` that these had before.
 */
export function arrivalsAfterMoves(
  before: Holding[],
  after: Holding[],
  previous: SiteResult[],
  arrivals: FormerLink[],
): FormerLink[][] {
  const earlier = new Set(departuresOf(before, previous).map((link) => JSON.stringify(link)));
  const since = departuresOf(after, previous).filter((link) => !earlier.has(JSON.stringify(link)));
  return matched(after, [...arrivals, ...since]);
}

/** The clients that a site served and no longer holds. */
function departuresOf(sites: Holding[], previous: SiteResult[]): FormerLink[] {
  const byId = new Map(sites);
  return previous.flatMap(({ id, beams }) => {
    const held = new Set(beams.length > 0 ? byId.get(id) : []);
    return beams.flatMap((beam) =>
      beam.clients.filter((client) => !held.has(client)).map((client): FormerLink => [client, id, beam.id]),
    );
  });
}

/** For each site, the departed clients that it holds. An id that two left, or that two hold, names no one client. */
function matched(sites: Holding[], departures: FormerLink[]): FormerLink[][] {
  const matches = new Map<string, { link: FormerLink; left: number; held: number; at: number }>();
  for (const link of departures) {
    matches.set(link[0], { link, left: (matches.get(link[0])?.left ?? 0) + 1, held: 0, at: -1 });
  }
  for (const [at, [, clients]] of sites.entries()) {
    if (matches.size === 0) break;
    for (const id of clients) {
      const match = matches.get(id);
      if (match) [match.held, match.at] = [match.held + 1, at];
    }
  }
  const arrivals = sites.map((): FormerLink[] => []);
  for (const { link, left, held, at } of matches.values())
    if (left === 1 && held === 1) arrivals[at].push(link);
  return arrivals;
}

/** Finds the clients that the previous plan served from another mast. They are matched by their ids. */
import { clientIds, type Site } from "../model/instance.ts";
import type { SiteResult } from "../model/result.ts";

/** Where a client was served. */
export type FormerLink = [client: string, site: string, beam: string];

/** The clients that a site served and no longer holds. */
export function departuresOf(sites: Site[], previous: SiteResult[]): FormerLink[] {
  const byId = new Map(sites.map((site) => [site.id, site]));
  return previous.flatMap(({ id, beams }) => {
    const site = byId.get(id);
    const held = new Set(site && beams.length > 0 ? clientIds(site) : []);
    return beams.flatMap((beam) =>
      beam.clients.filter((client) => !held.has(client)).map((client): FormerLink => [client, id, beam.id]),
    );
  });
}

/** For each site, the departed clients that it holds. An id that two left, or that two hold, names no one client. */
export function arrivalsOf(sites: Site[], departures: FormerLink[]): FormerLink[][] {
  const matches = new Map<string, { link: FormerLink; left: number; held: number; at: number }>();
  for (const link of departures) {
    matches.set(link[0], { link, left: (matches.get(link[0])?.left ?? 0) + 1, held: 0, at: -1 });
  }
  for (const [at, site] of sites.entries()) {
    if (matches.size === 0 || site.kind !== "antenna") continue;
    for (const id of site.clients.ids) {
      const match = matches.get(id);
      if (match) [match.held, match.at] = [match.held + 1, at];
    }
  }
  const arrivals = sites.map((): FormerLink[] => []);
  for (const { link, left, held, at } of matches.values())
    if (left === 1 && held === 1) arrivals[at].push(link);
  return arrivals;
}

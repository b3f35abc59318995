import { Ids } from "./ids.ts";
import type { AntennaSite, Site } from "./instance.ts";
import { type Move, moveClients, Pool } from "./pool.ts";
import { listsIn, type SiteResult } from "./result.ts";

/**
 * The sites with each loose client moved to the one whose result lists it. Where clients may change mast, no other
 * client of the upload has a loose one's id. A client that no result lists, or that may not go there, stays.
 */
export function sitesAsPlanned(sites: Site[], results: SiteResult[]): Site[] {
  const masts = sites.filter(
    (site): site is AntennaSite => site.kind === "antenna" && site.position !== undefined,
  );
  const placeOf = new Map(masts.map(({ id }, place) => [id, place]));
  const everyone = Ids.joined(masts.map(({ clients }) => clients.ids));
  const listedAt = new Int32Array(everyone.length).fill(-1);
  for (const result of results) {
    const place = placeOf.get(result.id);
    if (place === undefined) continue;
    for (const listed of listsIn(result))
      for (const client of everyone.indicesOf(listed)) if (client >= 0) listedAt[client] = place;
  }
  const moves: Move[] = [];
  let next = 0;
  for (const [from, { clients }] of masts.entries()) {
    for (const client of clients.ids.keys()) {
      const to = listedAt[everyone.index.firstLike(next++)];
      if (clients.loose?.[client] && to >= 0 && to !== from) moves.push({ from, client, to });
    }
  }
  const moved = new Map<string, Site>(moveClients(masts, moves).map((site) => [site.id, site]));
  return sites.map((site) => moved.get(site.id) ?? site);
}

/** The sites of one region just as its assign step left them, which has each one's clients in the upload's order. */
export function regionAsPlanned(homes: Site[], results: SiteResult[]): Site[] {
  return sitesAsPlanned(homes, results).map((site) => {
    const ranks = site.kind === "antenna" && site.clients.ranks;
    if (!ranks || ranks.every((rank, client) => client === 0 || ranks[client - 1] < rank)) return site;
    return new Pool([site]).siteWith(
      0,
      [...ranks.keys()].sort((a, b) => ranks[a] - ranks[b]),
    );
  });
}

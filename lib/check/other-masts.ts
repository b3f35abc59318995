/** Checks loose clients against the masts that the result does not list them under. */
import { polarOf } from "../model/geodesy.ts";
import type { AntennaSite, Site } from "../model/instance.ts";
import { horizonOf, MastIndex } from "../model/mast-index.ts";
import { Pool } from "../model/pool.ts";
import type { SiteResult } from "../model/result.ts";
import { isBlocked, MOST_MASTS_TRIED } from "../model/sight.ts";
import { surveyOffers } from "../terrain/survey.ts";
import type { Terrain } from "../terrain/terrain.ts";
import { hasRoomFor, possiblyServed, surelyServed } from "./left-out.ts";

/** Metres by which two masts may be equally near. */
const TIE = 1;

type Question = (site: AntennaSite, client: number) => boolean;

/** A loose client is unreachable only when no mast can serve it. Its own site has been asked already. */
export function givenUpFaults(
  masts: AntennaSite[],
  results: SiteResult[],
  terrain?: Terrain,
): Promise<string[]> {
  const plans = new Map(results.map((result) => [result.id, result]));
  const servedBy = (site: AntennaSite): number[] => {
    const plan = plans.get(site.id);
    if (plan?.status === "failed") return [];
    const fitting = [...site.clients.ids.keys()].filter(
      (client) => plan && hasRoomFor(site, plan, client, { eitherWay: true }),
    );
    return surelyServed(site).concat(fitting);
  };
  return servableElsewhere(masts, results, terrain, () => true, servedBy);
}

async function servableElsewhere(
  masts: AntennaSite[],
  results: SiteResult[],
  terrain: Terrain | undefined,
  isInQuestion: Question,
  servedBy = surelyServed,
): Promise<string[]> {
  const givenUp = new Map(
    results
      .filter(({ status }) => status !== "failed")
      .map(({ id, unreachable }) => [id, unservedIds(unreachable, false)]),
  );
  const isGivenUp: Question = (site, client) =>
    Boolean(givenUp.get(site.id)?.has(site.clients.ids.at(client))) && isInQuestion(site, client);
  return (await otherMasts(masts, isGivenUp, terrain, servedBy)).map(
    ({ client, mast }) => `client ${client} is listed as unreachable, but ${mast} can serve it`,
  );
}

/** Neither more money nor looser limits would help a client whom no mast can serve. */
export async function leftOutFaults(
  masts: AntennaSite[],
  results: SiteResult[],
  terrain?: Terrain,
): Promise<string[]> {
  const leftOut = new Map(results.map(({ id, unreachable }) => [id, unservedIds(unreachable, true)]));
  for (const site of masts) {
    const ids = leftOut.get(site.id);
    if (ids?.size) for (const client of possiblyServed(site)) ids.delete(site.clients.ids.at(client));
  }
  const isInDoubt: Question = ({ id, clients }, client) =>
    Boolean(leftOut.get(id)?.has(clients.ids.at(client)));
  for (const { client, home } of await otherMasts(masts, isInDoubt, terrain, possiblyServed))
    leftOut.get(home)?.delete(client);
  return [...leftOut.values()].flatMap((ids) =>
    [...ids].map(
      (id) => `client ${id} is said to be left out by the budget or a limit, but no beam can serve it`,
    ),
  );
}

/**
 * A loose client goes to the nearest mast that it can see. `given` are the sites as they were read, and `planned` the
 * same, surveyed, with the clients that the result lists.
 */
export async function nearestInSightFaults(
  given: Site[],
  planned: Site[],
  results: SiteResult[],
  terrain: Terrain,
): Promise<string[]> {
  const masts = planned.filter((site) => site.kind === "antenna");
  const atHome = new Map(
    given.map((site) => [site.id, new Set(site.kind === "antenna" ? site.clients.ids : [])]),
  );
  const hasMoved: Question = ({ id, clients }, client) => !atHome.get(id)?.has(clients.ids.at(client));
  const passedOver = (await otherMasts(masts, hasMoved, terrain))
    .filter(({ lead }) => lead > TIE)
    .map(
      ({ client, mast, home }) =>
        `client ${client} is given to ${home}, but can see ${mast}, which is nearer`,
    );
  return [...passedOver, ...(await servableElsewhere(masts, results, terrain, isBlocked))];
}

function unservedIds(unreachable: SiteResult["unreachable"], isLeftOut: boolean): Set<string> {
  const ids = new Set<string>();
  for (const { id, overBudget, overLimit } of unreachable)
    if (Boolean(overBudget ?? overLimit) === isLeftOut) ids.add(id);
  return ids;
}

interface OtherMast {
  client: string;
  home: string;
  mast: string;
  /** Metres by which it is nearer than the home. */
  lead: number;
}

/** For each loose client in question, the nearest of the other masts that could serve it, if any could. */
async function otherMasts(
  masts: AntennaSite[],
  isInQuestion: Question,
  terrain?: Terrain,
  servedBy = surelyServed,
): Promise<OtherMast[]> {
  const asked = masts.map((site) =>
    [...site.clients.ids.keys()].filter(
      (client) => site.clients.loose?.[client] && isInQuestion(site, client),
    ),
  );
  const pool = new Pool(masts, (_, home) => asked[home]);
  const fromHome = asked.flatMap((clients, home) =>
    clients.map((client) => polarOf(masts[home]).distances[client]),
  );
  const index = new MastIndex(masts.map(horizonOf));
  const offered = pool
    .offered((lat, lon) => (terrain ? index.nearest(lat, lon, MOST_MASTS_TRIED) : index.reaching(lat, lon)))
    .map((members, mast) => members.filter((client) => pool.homes[client] !== mast));
  const found = new Map<number, OtherMast>();
  for await (const [mast, site] of surveyOffers(pool, offered, terrain)) {
    for (const member of servedBy(site)) {
      const client = offered[mast][member];
      const lead = fromHome[client] - polarOf(site).distances[member];
      if (lead <= (found.get(client)?.lead ?? -Infinity)) continue;
      found.set(client, {
        client: pool.clients.ids.at(client),
        home: masts[pool.homes[client]].id,
        mast: site.id,
        lead,
      });
    }
  }
  return [...found.values()];
}

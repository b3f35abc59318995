/** Checks loose clients against the masts that the result does not list them under. */

import { polarOf } from "../model/geodesy.ts";
import { type AntennaSite, clientCount, type Site } from "../model/instance.ts";
import { indicesWhere } from "../model/list.ts";
import { horizonOf, MastIndex } from "../model/mast-index.ts";
import { Pool } from "../model/pool.ts";
import type { SiteResult } from "../model/result.ts";
import { isBlocked, MOST_MASTS_TRIED } from "../model/sight.ts";
import { surveyOffers } from "../terrain/survey.ts";
import type { Terrain } from "../terrain/terrain.ts";
import { hasRoomFor, possiblyServed, surelyServed } from "./left-out.ts";

/** Metres by which two masts may be equally near. */
const TIE = 1;

/** A result, and the masts that it is held to. Each mast has the clients that the result lists under it. */
export interface Audit {
  masts: AntennaSite[];
  results: SiteResult[];
  terrain?: Terrain;
}

type Question = (site: AntennaSite, client: number) => boolean;

/** A loose client is unreachable only when no mast can serve it. Its own site has been asked already. */
export function givenUpFaults(audit: Audit): Promise<string[]> {
  const plans = new Map(audit.results.map((result) => [result.id, result]));
  const servedBy = (site: AntennaSite): number[] => {
    const plan = plans.get(site.id);
    if (plan?.status === "failed") return [];
    const fitting = indicesWhere(clientCount(site), (client) => plan && hasRoomFor(site, plan, client, true));
    return surelyServed(site).concat(fitting);
  };
  return servableElsewhere(audit, () => true, servedBy);
}

async function servableElsewhere(audit: Audit, isAsked: Question, servedBy = surelyServed) {
  const planned = audit.results.filter(({ status }) => status !== "failed");
  const isGivenUp = isAmong(unservedIds(planned, false));
  const isInQuestion: Question = (site, client) => isGivenUp(site, client) && isAsked(site, client);
  return (await otherMasts(audit, isInQuestion, servedBy)).map(
    ({ client, mast }) => `client ${client} is listed as unreachable, but ${mast} can serve it`,
  );
}

/** Neither more money nor looser limits would help a client whom no mast can serve. */
export async function leftOutFaults(audit: Audit): Promise<string[]> {
  const leftOut = unservedIds(audit.results, true);
  for (const site of audit.masts) {
    const ids = leftOut.get(site.id);
    if (ids?.size) for (const client of possiblyServed(site)) ids.delete(site.clients.ids.at(client));
  }
  for (const { client, home } of await otherMasts(audit, isAmong(leftOut), possiblyServed))
    leftOut.get(home)?.delete(client);
  return [...leftOut.values()].flatMap((ids) =>
    [...ids].map(
      (id) => `client ${id} is said to be left out by the budget or a limit, but no beam can serve it`,
    ),
  );
}

/** A loose client goes to the nearest mast that it can see. `given` are the sites as they were read. */
export async function nearestInSightFaults(audit: Audit, given: Site[]): Promise<string[]> {
  const isAtHome = isAmong(
    new Map(given.map((site) => [site.id, new Set(site.kind === "antenna" ? site.clients.ids : [])])),
  );
  const passedOver = (await otherMasts(audit, (site, client) => !isAtHome(site, client)))
    .filter(({ lead }) => lead > TIE)
    .map(
      ({ client, mast, home }) =>
        `client ${client} is given to ${home}, but can see ${mast}, which is nearer`,
    );
  return [...passedOver, ...(await servableElsewhere(audit, isBlocked))];
}

/** By site: those that the budget or a limit left out, or else those that no beam is said to reach. */
function unservedIds(results: SiteResult[], isLeftOut: boolean): Map<string, Set<string>> {
  const bySite = new Map<string, Set<string>>();
  for (const { id: site, unreachable } of results) {
    const ids = new Set<string>();
    for (const { id, overBudget, overLimit } of unreachable)
      if (Boolean(overBudget ?? overLimit) === isLeftOut) ids.add(id);
    bySite.set(site, ids);
  }
  return bySite;
}

function isAmong(idsBySite: Map<string, Set<string>>): Question {
  return ({ id, clients }, client) => Boolean(idsBySite.get(id)?.has(clients.ids.at(client)));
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
  { masts, terrain }: Audit,
  isInQuestion: Question,
  servedBy = surelyServed,
): Promise<OtherMast[]> {
  const asked = masts.map((site) =>
    indicesWhere(clientCount(site), (client) => site.clients.loose?.[client] && isInQuestion(site, client)),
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

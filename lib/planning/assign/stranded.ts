/** Finds the loose clients whom their home cannot be sure to serve, and another mast could. */

import { isCatalog, longestRange } from "../../model/antenna.ts";
import { chordSquared, longestGeodesicSquared, longestOnChartSquared, toVector } from "../../model/chords.ts";
import { polarOf } from "../../model/geodesy.ts";
import type { AntennaSite } from "../../model/instance.ts";
import type { MastIndex } from "../../model/mast-index.ts";
import { type Move, Pool } from "../../model/pool.ts";
import { isBlocked, MOST_MASTS_TRIED } from "../../model/sight.ts";
import { groundOrderOf } from "../../terrain/order.ts";
import { survey, surveyOffers } from "../../terrain/survey.ts";
import type { Terrain } from "../../terrain/terrain.ts";
import { demandOf, modelCapacity, reachOf } from "../reach.ts";

/** How a mast can serve a client. An installed antenna that has a capacity may turn out to be full. */
const Service = { none: 0, ifRoom: 1, sure: 2 } as const;

/** Sight lines cost more the longer they are, and the nearest masts mostly will do, so they are tried in rounds. */
const ROUNDS = [4, 16, MOST_MASTS_TRIED];

/** For each client that is out of range or too heavy, the move to the nearest of the masts that serve it best. */
export function strandedClients(masts: AntennaSite[], index: MastIndex, terrain?: Terrain): Promise<Move[]> {
  return bestMoves(
    masts,
    masts.map((mast) => clientsInDoubt(mast, index)),
    index,
    terrain,
  );
}

/** The same for each that the ground hides from its home. */
export async function hiddenClients(
  masts: AntennaSite[],
  index: MastIndex,
  terrain: Terrain,
): Promise<Move[]> {
  const hidden = masts.map((): number[] => []);
  for (const home of groundOrderOf(masts)) {
    const { loose } = masts[home].clients;
    if (!loose) continue;
    const site = await survey(masts[home], terrain);
    for (let client = 0; client < loose.length; client++) {
      if (loose[client] && isBlocked(site, client)) hidden[home].push(client);
    }
  }
  return bestMoves(masts, hidden, index, terrain);
}

async function bestMoves(
  masts: AntennaSite[],
  doubtful: number[][],
  index: MastIndex,
  terrain?: Terrain,
): Promise<Move[]> {
  const pool = new Pool(masts, (_, home) => doubtful[home]);
  const clients = doubtful.flat();
  const best = clients.map(() => ({ mast: -1, service: 0, distance: Infinity }));
  const atHome = new Uint8Array(clients.length);
  let tried = 0;
  for (const most of terrain ? ROUNDS : [Infinity]) {
    const offered = pool.offered((lat, lon, client) => {
      if (best[client].service === Service.sure) return [];
      return terrain ? index.nearest(lat, lon, most).slice(tried) : index.reaching(lat, lon);
    });
    const untried = offered.map((members, mast) =>
      members.filter((client) => tried === 0 || pool.homes[client] !== mast),
    );
    for await (const [mast, site] of surveyOffers(pool, untried, terrain)) {
      const { distances } = polarOf(site);
      servicesOf(site).forEach((service, member) => {
        const client = untried[mast][member];
        if (pool.homes[client] === mast) atHome[client] = service;
        const lead = service - best[client].service || best[client].distance - distances[member];
        if (lead > 0) best[client] = { mast, service, distance: distances[member] };
      });
    }
    tried = most;
  }
  return best.flatMap(({ mast, service }, client) =>
    service > atHome[client] ? { from: pool.homes[client], client: clients[client], to: mast } : [],
  );
}

/** Rules most clients out with no geodesic, since this runs before the work is spread. */
function clientsInDoubt(site: AntennaSite, index: MastIndex): number[] {
  const { antenna, position, clients } = site;
  const { loose, coordinates } = clients;
  if (!loose || !position) return [];
  const models = isCatalog(antenna) ? antenna.catalog : [undefined];
  const leastCapacity = Math.min(...models.map((model) => modelCapacity(site, model)));
  const rangeSquared = longestRange(antenna, site.rules.margin) ** 2;
  const [mast, target] = [toVector(position.lat, position.lon), new Float64Array(3)];
  const doubtful: number[] = [];
  for (let client = 0; client < loose.length; client++) {
    if (!loose[client]) continue;
    const [lat, lon] = [coordinates[2 * client], coordinates[2 * client + 1]];
    const isNear =
      longestOnChartSquared(position, lat, lon) < rangeSquared ||
      longestGeodesicSquared(chordSquared(mast, 0, toVector(lat, lon, target))) < rangeSquared;
    if (isNear && demandOf(site, client) <= leastCapacity) continue;
    if (index.reaching(lat, lon, 1).length > 0) doubtful.push(client);
  }
  return doubtful;
}

function servicesOf(site: AntennaSite): Uint8Array {
  const { tolerances, installed } = reachOf(site);
  const services = Uint8Array.from(tolerances, (tolerance) => (tolerance > 0 ? Service.sure : Service.none));
  for (const { covers, capacity } of installed) {
    const service = capacity === Infinity ? Service.sure : Service.ifRoom;
    for (const client of covers) services[client] = Math.max(services[client], service);
  }
  return services;
}

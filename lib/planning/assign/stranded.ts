/** Finds the loose clients whom their home cannot be sure to serve, and another mast could. */
import { isCatalog, longestRange } from "../../model/antenna.ts";
import { chordSquared, longestGeodesicSquared, toVector } from "../../model/chords.ts";
import { polarOf } from "../../model/geodesy.ts";
import type { AntennaSite } from "../../model/instance.ts";
import type { MastIndex } from "../../model/mast-index.ts";
import { type Move, Pool } from "../../model/pool.ts";
import { demandOf, modelCapacity, reachOf } from "../reach.ts";

/** How a mast can serve a client. An installed antenna that has a capacity may turn out to be full. */
const Service = { none: 0, ifRoom: 1, sure: 2 } as const;

/** For each such client, the move to the nearest of the masts that serve it best. */
export function strandedClients(masts: AntennaSite[], index: MastIndex): Move[] {
  const doubtful = masts.map((mast) => clientsInDoubt(mast, index));
  const pool = new Pool(masts, (_, home) => doubtful[home]);
  const clients = doubtful.flat();
  const best = clients.map(() => ({ mast: -1, service: 0, distance: Infinity }));
  const atHome = new Uint8Array(clients.length);
  pool
    .offered((lat, lon) => index.reaching(lat, lon))
    .forEach((members, mast) => {
      if (members.length === 0) return;
      const site = pool.siteWith(mast, members);
      const { distances } = polarOf(site);
      servicesOf(site).forEach((service, member) => {
        const client = members[member];
        if (pool.homes[client] === mast) atHome[client] = service;
        const lead = service - best[client].service || best[client].distance - distances[member];
        if (lead > 0) best[client] = { mast, service, distance: distances[member] };
      });
    });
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
  const rangeSquared = longestRange(antenna) ** 2;
  const [mast, target] = [toVector(position.lat, position.lon), new Float64Array(3)];
  const doubtful: number[] = [];
  for (let client = 0; client < loose.length; client++) {
    if (!loose[client]) continue;
    const [lat, lon] = [coordinates[2 * client], coordinates[2 * client + 1]];
    const isNear = longestGeodesicSquared(chordSquared(mast, 0, toVector(lat, lon, target))) < rangeSquared;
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

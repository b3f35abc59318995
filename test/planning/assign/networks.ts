/** Small synthetic networks, and their least count by trying every way to group the clients. */
import geographiclib from "geographiclib-geodesic";
import { seeded } from "../../../bench/random.ts";

export const CATALOG = [
  { name: "narrow", width: 30, range: 3000 },
  { name: "wide", width: 90, range: 1500 },
];
export const LAW = { width: 60, range: 1500, minWidth: 10 };

/** Metres east and north of a point in the Alps. */
export const at = (east, north) => ({
  lat: Number((46 + north / 111_150).toFixed(6)),
  lon: Number((8 + east / 77_460).toFixed(6)),
});

/** Masts on a jittered grid, and loose clients scattered among them. */
export function town(side, clientsPerMast, seed, spacing = 2000) {
  const random = seeded(seed);
  const near = (mast, spread) =>
    at(
      ((mast % side) + random.between(-spread, spread)) * spacing,
      (Math.floor(mast / side) + random.between(-spread, spread)) * spacing,
    );
  const sites = Array.from({ length: side * side }, (_, mast) => ({ id: `m${mast}`, ...near(mast, 0.2) }));
  const clients = Array.from({ length: sites.length * clientsPerMast }, (_, client) => ({
    id: `c${client}`,
    ...near(client % sites.length, 0.5),
  }));
  return { antenna: { catalog: CATALOG }, sites, clients };
}

/** Up to 4 masts and 12 clients, with each feature about a third of the time. */
export function smallNetwork(seed) {
  const random = seeded(seed);
  const whole = (low, high) => Math.floor(random.between(low, high + 1));
  const sometimes = (odds, value) => (random.uniform() < odds ? value : {});
  const somewhere = () => at(500 * whole(0, 8), 500 * whole(0, 8));
  const antenna = () => (random.uniform() < 0.5 ? LAW : { catalog: CATALOG });
  const sites = Array.from({ length: whole(2, 4) }, (_, mast) => ({
    id: `m${mast}`,
    ...at(500 * whole(0, 8) + 7 * mast, 500 * whole(0, 8) + 13 * mast),
    ...sometimes(0.3, { antenna: antenna() }),
    ...sometimes(0.25, { installed: [{ id: "old", azimuth: whole(0, 359) + 0.37, width: 80, range: 1400 }] }),
  }));
  const clients = Array.from({ length: whole(3, 12) }, (_, client) => ({
    id: `c${client}`,
    ...somewhere(),
    ...sometimes(0.1, { site: sites[whole(0, sites.length - 1)].id }),
    demand: whole(1, 3),
  }));
  return { antenna: antenna(), ...sometimes(0.4, { capacity: whole(3, 7) }), sites, clients };
}

function widest(antenna, distance) {
  if (antenna.catalog) return Math.max(0, ...antenna.catalog.map((m) => (distance <= m.range ? m.width : 0)));
  const width = antenna.width * (antenna.range / distance) ** 2;
  return width < antenna.minWidth ? 0 : Math.min(width, 360);
}

function spanOf(azimuths) {
  const sorted = azimuths.toSorted((a, b) => a - b);
  const gaps = sorted.map((azimuth, place) => (sorted[place + 1] ?? sorted[0] + 360) - azimuth);
  return sorted.length === 0 ? 0 : 360 - Math.max(...gaps);
}

/** For networks whose installed beams reach no further than a new one, and that have no overlap limit. */
export function leastByExhaustion(
  { antenna, capacity = Infinity, sites, clients },
  isHidden = (_site, _client) => false,
) {
  const views = sites.map((site) =>
    clients.map((client) => {
      const line = geographiclib.Geodesic.WGS84.Inverse(site.lat, site.lon, client.lat, client.lon);
      const isLink = (client.site ?? site.id) === site.id && !isHidden(site, client);
      const width = isLink ? widest(site.antenna ?? antenna, line.s12) : 0;
      return { azimuth: (line.azi1 + 360) % 360, distance: line.s12, width, demand: client.demand };
    }),
  );
  const servable = [...clients.keys()].filter((client) => views.some((view) => view[client].width > 0));
  const groups = Array.from({ length: 2 ** servable.length }, (_, set) =>
    servable.filter((_, bit) => (set >> bit) & 1),
  );
  const fits = (mast, holds) =>
    groups.map((group) => {
      const seen = group.map((client) => views[mast][client]);
      const load = seen.reduce((total, { demand }) => total + demand, 0);
      return (
        load <= capacity &&
        seen.every(({ width }) => width > 0) &&
        holds(seen.filter(({ distance }) => distance > 0))
      );
    });
  const byNew = sites.map((_, mast) =>
    fits(
      mast,
      (seen) => spanOf(seen.map(({ azimuth }) => azimuth)) <= Math.min(...seen.map(({ width }) => width)),
    ),
  );
  const byAnyNew = groups.map((_, set) => byNew.some((fit) => fit[set]));
  const bestOver = (set, fit, rest) => {
    let best = Infinity;
    for (let part = set; part > 0; part = (part - 1) & set)
      if (fit[part]) best = Math.min(best, rest[set ^ part]);
    return best;
  };

  let least = [0];
  for (let set = 1; set < groups.length; set++) least[set] = 1 + bestOver(set, byAnyNew, least);
  for (const [mast, { installed = [] }] of sites.entries()) {
    for (const beam of installed) {
      const offAxis = (azimuth) => Math.abs(((azimuth - beam.azimuth + 540) % 360) - 180);
      const fit = fits(mast, (seen) =>
        seen.every((c) => c.distance <= beam.range && offAxis(c.azimuth) <= beam.width / 2),
      );
      least = least.map((count, set, before) => 1 + Math.min(count, bestOver(set, fit, before)));
    }
  }
  return { count: least.at(-1), served: servable.map((client) => clients[client].id).sort() };
}

export const servedIn = ({ sites }) =>
  sites.flatMap(({ beams }) => beams.flatMap(({ clients }) => clients)).sort();
export const countOf = ({ sites }) => sites.reduce((total, { count }) => total + count, 0);
export const mastsOf = ({ sites }) =>
  Object.fromEntries(
    sites.flatMap(({ id, beams }) => beams.flatMap(({ clients }) => clients.map((client) => [client, id]))),
  );

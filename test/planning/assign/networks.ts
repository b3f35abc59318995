/** Small synthetic networks. */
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

export const servedIn = ({ sites }) =>
  sites.flatMap(({ beams }) => beams.flatMap(({ clients }) => clients)).sort();
export const countOf = ({ sites }) => sites.reduce((total, { count }) => total + count, 0);
export const mastsOf = ({ sites }) =>
  Object.fromEntries(
    sites.flatMap(({ id, beams }) => beams.flatMap(({ clients }) => clients.map((client) => [client, id]))),
  );

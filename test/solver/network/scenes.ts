/** Seeded networks with every feature, told as masts and clients on a plane, and as the solver and the checker take them. */
import { seeded } from "../../../bench/random.ts";
import { provenBeams, provenCost, provenTakings } from "../../../lib/check/prices.ts";
import { separation, wrap } from "../../../lib/model/angles.ts";
import { EDGE_SLACK, isCatalog, lawRange, widestBeam } from "../../../lib/model/antenna.ts";
import { bearingOfOffset } from "../../../lib/model/geodesy.ts";
import { beamCostOf, mastCostOf } from "../../../lib/model/money.ts";

const CATALOG = [
  { name: "narrow", width: 30, range: 900 },
  { name: "middle", width: 90, range: 500 },
  { name: "round", width: 360, range: 200 },
];
const LAW = { width: 45, range: 500, exponent: 2, minWidth: 12, maxWidth: 360 };

const ROUNDS = Number(process.env.NETWORK_ROUNDS ?? 1);
export const FEATURES = [
  {},
  { capacities: true },
  { installed: true },
  { overlap: true },
  { capacities: true, installed: true },
  { capacities: true, installed: true, overlap: true },
];
export const seeds = (count) => Array.from({ length: count * ROUNDS }, (_, seed) => seed);

/** Half the scenes lie on a coarse grid, where clients share directions, stand on masts and meet edges exactly. */
export function sceneOf(seed, { masts, clients, capacities = false, installed = false, overlap = false }) {
  const { uniform, between } = seeded(seed);
  const pick = (choices) => choices[Math.floor(uniform() * choices.length)];
  const step = pick([100, 0.001]);
  const side = between(400, 700) * Math.sqrt(masts);
  const spot = () => [0, 0].map(() => Math.round(between(0, side) / step) * step);
  const demands = pick([[1], [0, 1, 2, 3], [0.4, 1.1, 2.5]]);
  const scale = Math.ceil(clients / masts / 12);
  const capacity = () => (capacities ? pick([undefined, 2 * scale, 3 * scale, 4.5 * scale]) : undefined);
  const installedBeam = (_, index) => ({
    id: `up-${index}`,
    azimuth: 45 * Math.floor(between(0, 8)),
    width: pick([45, 90, 200, 360]),
    range: pick([300, 600, 1200]),
    capacity: capacity(),
  });
  return {
    masts: Array.from({ length: masts }, () => ({
      at: spot(),
      antenna: pick([LAW, { catalog: CATALOG.map((model) => ({ ...model, capacity: capacity() })) }]),
      rules: { capacity: capacity(), maxOverlap: overlap ? pick([1, 1, 2, undefined]) : undefined },
      installed: Array.from({ length: installed ? pick([0, 0, 1, 2]) : 0 }, installedBeam),
    })),
    clients: Array.from({ length: clients }, () => ({ at: spot(), demand: pick(demands) })),
  };
}

/** The scene with prices, some of them 0, and often with a divisor in common. */
export function withPrices(scene, seed) {
  const { uniform } = seeded(seed + 1000);
  const pick = (choices) => choices[Math.floor(uniform() * choices.length)];
  const prices = pick([[2, 3, 7], [1], [0, 10, 20, 50], [24999, 31000, 12050]]);
  const rents = pick([[0], [0, 1, 5], [3]]).map((beams) => beams * prices.at(-1));
  const masts = scene.masts.map((mast) => {
    const beams = (mast.antenna.catalog ?? [0]).map(() => pick(prices));
    return { ...mast, costs: { mast: pick(rents), beams } };
  });
  return { ...scene, masts };
}

export function bearingOf(mast, client) {
  return bearingOfOffset(client.at[0] - mast.at[0], client.at[1] - mast.at[1]);
}

export function sectorCovers({ azimuth, width, range }, bearing) {
  const isWithin = bearing.distance === 0 || separation(azimuth, bearing.azimuth) <= (width / 2) * EDGE_SLACK;
  return isWithin && bearing.distance <= range * EDGE_SLACK;
}

/** Every mast has a link to every client, with the client's own number. A mast's `kept` beams are a previous plan's. */
export function networkOf({ masts, clients }) {
  const demands = Float64Array.from(clients, ({ demand }) => demand);
  const mastOf = (mast) => {
    const { antenna, rules, installed, kept = [] } = mast;
    const bearings = clients.map((client) => bearingOf(mast, client));
    const limit = (capacity) => (capacity ?? rules.capacity ?? Infinity) * EDGE_SLACK;
    const listed = isCatalog(antenna) ? antenna.catalog : [{ width: Infinity, range: Infinity }];
    const toleranceOf = ({ distance }, client) => {
      const catalog = listed.filter(({ capacity }) => demands[client] <= limit(capacity));
      return catalog.length > 0
        ? widestBeam(isCatalog(antenna) ? { catalog } : antenna, distance) * EDGE_SLACK
        : 0;
    };
    return {
      clients: Int32Array.from(clients.keys()),
      azimuths: Float64Array.from(bearings, ({ azimuth, distance }) => (distance > 0 ? azimuth : Number.NaN)),
      distances: Float64Array.from(bearings, ({ distance }) => distance),
      tolerances: Float64Array.from(bearings, toleranceOf),
      models: listed.map(({ name, width, range, capacity }) => ({
        width: width * EDGE_SLACK,
        range: range * EDGE_SLACK,
        capacity: limit(capacity),
        cost: beamCostOf(mast, name),
      })),
      rangeAt: (width) =>
        isCatalog(antenna) ? Infinity : lawRange(antenna, Math.max(width, antenna.minWidth)),
      fixed: [...installed, ...kept].map((beam, index) => {
        const covers = [...clients.keys()].filter(
          (client) => sectorCovers(beam, bearings[client]) && demands[client] <= limit(beam.capacity),
        );
        return {
          installed: index < installed.length,
          range: beam.range,
          capacity: limit(beam.capacity),
          cost: index < installed.length ? 0 : beamCostOf(mast, beam.model),
          covers,
          served: covers.filter((client) => beam.served?.includes(clients[client])),
          behind: beam.width < 360 ? wrap(beam.azimuth + 180) : undefined,
        };
      }),
      maxOverlap: rules.maxOverlap ?? Infinity,
      cost: mastCostOf(mast),
    };
  };
  return { demands, masts: masts.map(mastOf) };
}

/** A proof as the verifier takes it. */
function linkedTo({ masts, clients }, { rents = [], ...proof }) {
  const linksOf = (site, mast) => {
    const own = rents.find((each) => each.mast === mast);
    return proof.clients.map((one, client) => ({
      client,
      ...bearingOf(site, clients[one]),
      rent: own?.prices[own.clients.indexOf(one)],
    }));
  };
  return [
    masts.map((site, mast) => ({ site, links: linksOf(site, mast) })),
    proof.clients.map((client, place) => ({ demand: clients[client].demand, price: proof.prices[place] })),
  ];
}

export const checkedBoundOf = (scene, proof) => provenBeams(...linkedTo(scene, proof));
export const checkedCostOf = (scene, proof) => provenCost(...linkedTo(scene, proof));

export function checkedServedOf(scene, proof, budget) {
  const { free, rate } = provenTakings(...linkedTo(scene, proof));
  const priceOf = (client) => proof.prices[proof.clients.indexOf(client)] ?? 0;
  return scene.clients.reduce(
    (sum, { demand }, client) => sum + Math.max(0, demand - priceOf(client)),
    free + rate * budget,
  );
}

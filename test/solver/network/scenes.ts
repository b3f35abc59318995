/** Seeded networks with every feature, told as masts and clients on a plane, and as the solver and the checker take them. */
import { seeded } from "../../../bench/random.ts";
import { provenBeams } from "../../../lib/check/prices.ts";
import { separation, wrap } from "../../../lib/model/angles.ts";
import { EDGE_SLACK, isCatalog, lawRange, widestBeam } from "../../../lib/model/antenna.ts";
import { bearingOfOffset } from "../../../lib/model/geodesy.ts";

const CATALOG = [
  { name: "narrow", width: 30, range: 900 },
  { name: "middle", width: 90, range: 500 },
  { name: "round", width: 360, range: 200 },
];
const LAW = { width: 45, range: 500, exponent: 2, minWidth: 12, maxWidth: 360 };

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
      models: listed.map(({ width, range, capacity }) => ({
        width: width * EDGE_SLACK,
        range: range * EDGE_SLACK,
        capacity: limit(capacity),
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
          covers,
          served: covers.filter((client) => beam.served?.includes(clients[client])),
          behind: beam.width < 360 ? wrap(beam.azimuth + 180) : undefined,
        };
      }),
      maxOverlap: rules.maxOverlap ?? Infinity,
    };
  };
  return { demands, masts: masts.map(mastOf) };
}

/** What the verifier makes of a proof. */
export function checkedBoundOf({ masts, clients }, proof) {
  const priced = proof.clients.map((client) => clients[client]);
  return provenBeams(
    masts.map((site) => ({
      site,
      links: priced.map((one, client) => ({ client, ...bearingOf(site, one) })),
    })),
    priced.map(({ demand }, place) => ({ demand, price: proof.prices[place] })),
  );
}

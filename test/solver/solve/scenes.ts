/** Seeded networks with every feature, told as masts and clients on a plane, and as the solver and the checker take them. */
import { seeded } from "../../../bench/random.ts";
import { siteWith } from "../../../bench/site.ts";
import { provenBeams, provenCost, provenTakings } from "../../../lib/check/prices.ts";
import { separation } from "../../../lib/model/angles.ts";
import { EDGE_SLACK } from "../../../lib/model/antenna.ts";
import { bearingOfOffset } from "../../../lib/model/geodesy.ts";
import { linkedMast, linkedProblem } from "../../../lib/planning/links.ts";
import { reachOf } from "../../../lib/planning/reach.ts";
import { solve } from "../../../lib/solver/solve.ts";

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

/** A mast's `kept` beams are a previous plan's, and those and its installed ones may say whom they `served`. */
export function linkedOf(
  { masts, clients },
  { elsewhere = new Uint8Array(clients.length), mayLeaveOut = false } = {},
) {
  const demands = Float64Array.from(clients, ({ demand }) => demand);
  const linked = masts.map((mast, index) => {
    const { antenna, rules, installed, costs, kept = [] } = mast;
    const [azimuths, distances] = ["azimuth", "distance"].map((field) =>
      Float64Array.from(clients, (client) => bearingOf(mast, client)[field]),
    );
    const site = { ...siteWith({ azimuths, distances }, rules, demands), antenna, installed, costs };
    const previous = [...installed, ...kept]
      .filter(({ served }) => served)
      .map(({ name, served, ...beam }, place) => ({
        id: `old-${place}`,
        ...beam,
        model: name,
        clients: served.map((client) => `c${clients.indexOf(client)}`),
      }));
    return linkedMast(reachOf(site), { index, numberOf: (client) => client, previous });
  });
  return linkedProblem(linked, elsewhere, mayLeaveOut ? demands : undefined);
}

/** The outcome, with its groups also as `beams`, whose `fixed` is a place among the mast's installed and kept ones. */
export async function solved(scene, { elsewhere, ...options } = {}) {
  const { problem, previous } = linkedOf(scene, { elsewhere, mayLeaveOut: options.budget !== undefined });
  const outcome = await solve(problem, { previous, ...options });
  const beams = outcome.groups.map(({ mast, clients, arc, aim }) => ({
    mast,
    clients: clients.toSorted((a, b) => a - b),
    arc,
    fixed: aim.today < 0 ? undefined : aim.today,
  }));
  const installed = scene.masts.flatMap((mast) => mast.installed);
  return { ...outcome, beams, lowerBound: installed.length + outcome.fewest };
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

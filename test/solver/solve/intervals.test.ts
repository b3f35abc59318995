/**
 * A link is an interval of azimuths and a load, and the search knows nothing else of an antenna. These problems are as a
 * pattern would make them: lopsided, and different on every link. The exhaustive search shares no code with the solver.
 */
import { describe, expect, test } from "vitest";
import { seeded } from "../../../bench/random.ts";
import { sum } from "../../../lib/model/sum.ts";
import { problemOf } from "../../../lib/solver/core/problem.ts";
import { solve } from "../../../lib/solver/solve.ts";
import { seeds } from "./scenes.ts";

const NO_LIMITS = { arcs: Infinity, widths: Infinity, channels: Infinity, guard: 0 };

/** Angles are whole quarters of a degree, so that sums are exact. On a coarse grid, intervals often meet only at an end. */
function lopsided(seed, size, hasPrices) {
  const { uniform } = seeded(seed);
  const pick = (choices) => choices[Math.floor(uniform() * choices.length)];
  const step = pick([0.25, 10]);
  const upTo = (most) => step * Math.floor((uniform() * most) / step);
  const everyone = Array.from({ length: size }, (_, client) => client);
  const capacities = pick([[Infinity], [6, 9], [8, Infinity]]);

  const modelFor = (links, place) => {
    const lean = uniform();
    const sides = links.map(() => {
      // The first model serves every link.
      if (place > 0 && uniform() < 0.25) return [-1, -1];
      const long = 30 + upTo(70);
      return uniform() < lean ? [long, upTo(20)] : [upTo(20), long];
    });
    return {
      cost: hasPrices ? pick([2, 3, 5]) : 1,
      capacity: pick(capacities),
      width: 60,
      margin: undefined,
      before: Float64Array.from(sides, ([before]) => before),
      after: Float64Array.from(sides, ([, after]) => after),
      loads: Float64Array.from(links, () => pick([0.5, 1, 2, 3, 4])),
      widest: Math.max(0, ...sides.flat()),
    };
  };
  const count = 1 + (seed % 3);
  const masts = Array.from({ length: count }, (_, mast) => {
    // The first client is linked to every mast, which makes them one part.
    const links = everyone
      .filter((client) => client === 0 || client % count === mast || uniform() < 0.7)
      .map((client) => ({ client, bearing: upTo(360) }))
      .sort((a, b) => a.bearing - b.bearing);
    const offered = pick([[0], [0, 1], [0, 1, 2]]);
    return {
      clients: Int32Array.from(links, ({ client }) => client),
      bearings: Float64Array.from(links, ({ bearing }) => bearing),
      distances: Float64Array.from(links, () => 100 + 900 * uniform()),
      models: offered.map((place) => modelFor(links, place)),
      offered,
      today: [],
      limits: NO_LIMITS,
      cost: hasPrices ? pick([0, 2, 7]) : 0,
      hasHardEdges: false,
    };
  });
  const [formerMasts, formerBeams] = [0, 1].map(() => new Int32Array(size).fill(-1));
  const worths = Float64Array.from(everyone, () => pick([1, 2, 5]));
  return problemOf({ worths, elsewhere: new Uint8Array(size), formerMasts, formerBeams }, masts);
}

function isServed({ bearings }, { before, after }, link, azimuth) {
  const intoInterval = (azimuth - (bearings[link] - before[link]) + 720) % 360;
  return after[link] >= 0 && intoInterval <= before[link] + after[link];
}

/** Every set of clients, as bits, that one beam serves at an end of some interval, with its least cost. */
function beamsOn(masts) {
  const costs = new Map();
  for (const mast of masts) {
    const links = [...mast.clients.keys()];
    for (const model of mast.models) {
      const grow = (set, load, rest) => {
        if (load > model.capacity) return;
        if (set > 0) costs.set(set, Math.min(model.cost, costs.get(set) ?? Infinity));
        for (const [place, link] of rest.entries())
          grow(set | (1 << mast.clients[link]), load + model.loads[link], rest.slice(place + 1));
      };
      const ends = links.flatMap((link) => [
        mast.bearings[link] - model.before[link],
        mast.bearings[link] + model.after[link],
      ]);
      for (const azimuth of ends)
        grow(
          0,
          0,
          links.filter((link) => isServed(mast, model, link, azimuth)),
        );
    }
  }
  return costs;
}

/** The least cost of every set of clients, over every choice of masts and every partition into beams. */
function leastCosts({ masts, worths }) {
  const least = new Float64Array(2 ** worths.length).fill(Infinity);
  least[0] = 0;
  for (let choice = 1; choice < 2 ** masts.length; choice++) {
    const chosen = masts.filter((_, mast) => choice & (1 << mast));
    const byLowest = Map.groupBy(beamsOn(chosen), ([set]) => set & -set);
    const costs = new Float64Array(least.length).fill(Infinity);
    costs[0] = sum(chosen, ({ cost }) => cost);
    for (let set = 1; set < costs.length; set++) {
      for (const beam of byLowest.get(set & -set) ?? [])
        if ((beam[0] & set) === beam[0]) costs[set] = Math.min(costs[set], beam[1] + costs[set - beam[0]]);
      least[set] = Math.min(least[set], costs[set]);
    }
  }
  return least;
}

/** Solves it, and holds every beam to its intervals and its capacity. */
async function planned(problem, budget, label) {
  const { masts, worths } = problem;
  const { groups, bound } = await solve(problem, { budget });
  for (const { mast: index, clients, aim } of groups) {
    const mast = masts[index];
    const model = mast.models[aim.model];
    const links = clients.map((client) => mast.clients.indexOf(client));
    expect(
      links.filter((link) => !isServed(mast, model, link, aim.azimuth)),
      label,
    ).toEqual([]);
    expect(
      sum(links, (link) => model.loads[link]),
      label,
    ).toBeLessThanOrEqual(model.capacity);
  }
  const served = groups.flatMap(({ clients }) => clients);
  expect(new Set(served).size, label).toBe(budget ? served.length : worths.length);
  const used = [...new Set(groups.map(({ mast }) => masts[mast]))];
  const cost = sum(
    [...used, ...groups.map(({ mast, aim }) => masts[mast].models[aim.model])],
    (each) => each.cost,
  );
  if (budget) expect(cost, label).toBeLessThanOrEqual(budget.most);
  return { value: budget ? sum(served, (client) => worths[client]) : cost, bound };
}

/** The solver's figures beside the optimum: the least cost, and the most worth for half of that. */
async function compared(seed, size, hasPrices) {
  const problem = lopsided(seed, size, hasPrices);
  const least = leastCosts(problem);
  const most = Math.floor(least.at(-1) / 2);
  const worthOf = (set) =>
    problem.worths.reduce((total, worth, client) => total + worth * ((set >> client) & 1), 0);
  const mostWorth = least.reduce(
    (best, cost, set) => (cost <= most ? Math.max(best, worthOf(set)) : best),
    0,
  );
  return {
    cost: { ...(await planned(problem, undefined, `seed ${seed}`)), optimum: least.at(-1) },
    worth: { ...(await planned(problem, { most }, `seed ${seed}`)), optimum: mostWorth },
  };
}

describe.each([
  ["beams are counted", false],
  ["models and masts have prices", true],
])("where %s", (_, hasPrices) => {
  test("up to 9 clients get the optimum, and it is proven", async () => {
    for (const seed of seeds(72)) {
      for (const { value, bound, optimum } of Object.values(await compared(seed, 2 + (seed % 8), hasPrices)))
        expect([value, bound], `seed ${seed}`).toEqual([optimum, optimum]);
    }
  });

  test("13 to 16 clients get true bounds, and plans near the optimum", async () => {
    const all = [];
    for (const seed of seeds(12)) {
      const { cost, worth } = await compared(seed, 13 + (seed % 4), hasPrices);
      expect(cost.bound, `seed ${seed}`).toBeLessThanOrEqual(cost.optimum);
      expect(worth.bound + 1e-9, `seed ${seed}`).toBeGreaterThanOrEqual(worth.optimum);
      expect(cost.value, `seed ${seed}`).toBeLessThanOrEqual(Math.ceil(1.1 * cost.optimum));
      expect(worth.value, `seed ${seed}`).toBeGreaterThanOrEqual(0.9 * worth.optimum);
      all.push({ cost, worth });
    }
    const ratio = (goal, figure) =>
      sum(all, (each) => each[goal][figure]) / sum(all, (each) => each[goal].optimum);
    expect(ratio("cost", "value")).toBeLessThanOrEqual(1.02);
    expect(ratio("worth", "value")).toBeGreaterThanOrEqual(0.98);
    expect(ratio("cost", "bound")).toBeGreaterThanOrEqual(0.8);
    expect(ratio("worth", "bound")).toBeLessThanOrEqual(1.2);
  });
});

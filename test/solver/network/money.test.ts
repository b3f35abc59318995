import { describe, expect, test } from "vitest";
import {
  HORNS,
  networkOf as landscapeNetwork,
  landscapeOf,
  nearestPlan,
  withPrices as withModelPrices,
} from "../../../bench/networks.ts";
import { seeded } from "../../../bench/random.ts";
import { allot } from "../../../lib/solver/network/budget/allot.ts";
import { offersOf, searchNetwork } from "../../../lib/solver/network/search.ts";
import { costOf, everyPlan, faultsOf } from "./exhaustive.ts";
import {
  checkedBoundOf,
  checkedCostOf,
  checkedServedOf,
  FEATURES,
  networkOf,
  sceneOf,
  seeds,
  withPrices,
} from "./scenes.ts";

const demandOf = ({ clients }, { beams }) =>
  beams.flatMap(({ links }) => links).reduce((sum, link) => sum + clients[link].demand, 0);
const servedBy = ({ beams }) => beams.flatMap(({ links }) => links).length;
const mostFor = (plans, budget) =>
  plans.reduce((most, { cost, demand }) => (cost <= budget ? Math.max(most, demand) : most), 0);

/** Plans the scene, and holds the plan to its rules and its bounds to the plan itself. */
function planned(scene, goal, label, options = {}) {
  const plan = searchNetwork(networkOf(scene), { goal, ...options });
  const { cost, money } = plan;
  expect(faultsOf(scene, plan.beams), label).toEqual([]);
  expect(costOf(scene, plan.beams), label).toBe(cost);
  expect(Math.max(plan.lowerBound, checkedBoundOf(scene, plan.proof)), label).toBeLessThanOrEqual(
    plan.beams.length,
  );
  if (goal.kind === "cost") {
    expect(Math.max(money.bound, checkedCostOf(scene, money.proof)), label).toBeLessThanOrEqual(cost);
    return plan;
  }
  expect(cost, label).toBeLessThanOrEqual(goal.most);
  const bound = Math.min(money.bound, checkedServedOf(scene, money.proof, goal.most));
  expect(bound + 1e-9, label).toBeGreaterThanOrEqual(demandOf(scene, plan));
  return plan;
}

describe.each(FEATURES)("with %o", (features) => {
  test("a handful of clients get the least cost, and the most for every budget, and both are proven", () => {
    for (const seed of seeds(12)) {
      const scene = withPrices(
        sceneOf(seed, { masts: 1 + (seed % 4), clients: 2 + (seed % 6), ...features }),
        seed,
      );
      const plans = everyPlan(scene);
      const cheapest = plans.reduce((best, plan) =>
        (plan.clients - best.clients || best.cost - plan.cost) > 0 ? plan : best,
      );
      const plan = planned(scene, { kind: "cost" }, `seed ${seed}`);
      expect([servedBy(plan), plan.cost, plan.money.bound], `seed ${seed}`).toEqual([
        cheapest.clients,
        cheapest.cost,
        cheapest.cost,
      ]);
      const costs = [...new Set(plans.map(({ cost }) => cost))].filter((cost) => cost <= cheapest.cost);
      for (const most of new Set(costs.flatMap((cost) => [cost, Math.max(0, cost - 1)]))) {
        const label = `seed ${seed}, budget ${most}`;
        const within = planned(scene, { kind: "budget", most }, label);
        expect(demandOf(scene, within), label).toBeCloseTo(mostFor(plans, most), 9);
        expect(within.money.bound, label).toBeCloseTo(mostFor(plans, most), 9);
      }
    }
  });

  test("larger plans keep every limit, and no bound is beaten by a longer search or a stopped one", () => {
    for (const seed of seeds(6)) {
      const scene = withPrices(sceneOf(seed, { masts: 1 + (seed % 6) * 2, clients: 60, ...features }), seed);
      let asked = 0;
      const ways = [{ effort: 0.001 }, { effort: 0.1 }, { shouldStop: () => asked++ % 1000 >= 20 }];
      const cheapest = ways.map((options) => planned(scene, { kind: "cost" }, `seed ${seed}`, options));
      const most = Math.floor((cheapest[1].cost * (1 + (seed % 3))) / 3);
      const within = ways.map((options) => planned(scene, { kind: "budget", most }, `seed ${seed}`, options));
      for (const { money } of within)
        expect(money.bound + 1e-9, `seed ${seed}`).toBeGreaterThanOrEqual(demandOf(scene, within[1]));
      if (features.capacities || features.overlap) continue;
      for (const { money } of cheapest)
        expect(money.bound, `seed ${seed}`).toBeLessThanOrEqual(cheapest[1].cost);
    }
  });
});

test("the checker confirms bounds that are close to the plans", () => {
  for (const seed of [1, 2, 4]) {
    const scene = withPrices(sceneOf(seed, { masts: 8, clients: 200 }), seed);
    const plan = planned(scene, { kind: "cost" }, `seed ${seed}`, { effort: 0.3 });
    expect(checkedCostOf(scene, plan.money.proof), `seed ${seed}`).toBeGreaterThanOrEqual(0.85 * plan.cost);
    const most = Math.floor(plan.cost / 2);
    const within = planned(scene, { kind: "budget", most }, `seed ${seed}`, { effort: 0.3 });
    expect(demandOf(scene, within), `seed ${seed}`).toBeGreaterThanOrEqual(
      0.9 * checkedServedOf(scene, within.money.proof, most),
    );
  }
});

test("with one price and free masts, least cost has the beams of the least count", () => {
  const scene = sceneOf(5, { masts: 8, clients: 200, installed: true });
  const masts = scene.masts.map((mast) => ({ ...mast, costs: { mast: 0, beams: [250, 250, 250] } }));
  const { beams } = planned({ ...scene, masts }, { kind: "cost" }, "", { effort: 0.1 });
  expect(beams).toMatchObject(searchNetwork(networkOf(scene), { effort: 0.1 }).beams);
});

test("a budget of the least cost serves everyone", () => {
  const scene = withPrices(sceneOf(7, { masts: 6, clients: 150 }), 2);
  const plan = planned(scene, { kind: "cost" }, "", { effort: 0.1 });
  expect(servedBy(planned(scene, { kind: "budget", most: plan.cost }, "", { effort: 0.1 }))).toBe(
    servedBy(plan),
  );
});

test("networks that share a budget keep to their shares, and their surpluses bound them all", () => {
  const scenes = [8, 40, 12, 90].map((clients, seed) => withPrices(sceneOf(seed, { masts: 3, clients }), 2));
  const all = scenes.map((scene) => offersOf(networkOf(scene), Infinity, { effort: 0.1 }));
  const most = Math.floor(all.reduce((sum, { spends }) => sum + spends.at(-1), 0) / 3);
  const { shares, rate } = allot(all, most);
  expect(shares.reduce((sum, share) => sum + share)).toBeLessThanOrEqual(most);
  const plans = scenes.map((scene, index) =>
    planned(scene, { kind: "budget", most: shares[index], rate }, "", { effort: 0.1 }),
  );
  const served = plans.reduce((sum, plan, index) => sum + demandOf(scenes[index], plan), 0);
  const bound = plans.reduce((sum, { money }) => sum + money.surplus, rate * most);
  expect(served / bound).toBeLessThanOrEqual(1);
  expect(served / bound).toBeGreaterThan(0.9);
});

test("a budget is shared as a table over every sum of money shares it", () => {
  for (const seed of seeds(200)) {
    const { between } = seeded(seed);
    const rising = (size, step) => {
      const sums = [0];
      while (sums.length < size) sums.push(sums.at(-1) + Math.ceil(between(0, step)));
      return sums;
    };
    const all = Array.from({ length: 1 + (seed % 9) }, () => {
      const size = Math.ceil(between(0, 6));
      return { spends: rising(size, 9), served: rising(size, 20), isExact: true };
    });
    const most = Math.floor(between(0, 60));
    const best = all.reduce(
      (table, { spends, served }) =>
        table.map((_, money) =>
          Math.max(
            ...spends.map((spend, offer) => (spend <= money ? table[money - spend] + served[offer] : 0)),
          ),
        ),
      new Array(most + 1).fill(0),
    )[most];
    const { shares, bound } = allot(all, most);
    const got = all.map(
      ({ spends, served }, index) => served[spends.findLastIndex((spend) => spend <= shares[index])],
    );
    expect(
      shares.reduce((sum, share) => sum + share),
      `seed ${seed}`,
    ).toBeLessThanOrEqual(most);
    expect([got.reduce((sum, each) => sum + each), bound], `seed ${seed}`).toEqual([best, best]);
  }
});

test("a part of many masts that cost something is improved by districts, and stays whole", () => {
  const network = withModelPrices(landscapeNetwork(landscapeOf("towns", 120, 900), { antenna: HORNS }));
  const start = nearestPlan(network);
  const told = [];
  const plan = searchNetwork(network, {
    goal: { kind: "cost" },
    start,
    effort: 0.15,
    onProgress: (cost) => told.push(cost),
  });
  const clientsOf = (beams) =>
    new Set(beams.flatMap(({ mast, links }) => links.map((link) => network.masts[mast].clients[link])));
  expect(clientsOf(plan.beams)).toEqual(clientsOf(start));
  expect(told).toEqual(told.toSorted((a, b) => b - a));
  expect(told.at(-1)).toBe(plan.cost);
  expect(plan.money.bound / plan.cost).toBeGreaterThan(0.85);
});

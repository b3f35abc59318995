import { describe, expect, test } from "vitest";
import {
  costOf as costOfGroups,
  landscapeOf,
  nearestPlan,
  networkOf,
  PRICES,
} from "../../../bench/networks.ts";
import { allot } from "../../../lib/solver/search/allot.ts";
import { offersOf, solve } from "../../../lib/solver/solve.ts";
import { costOf, everyPlan, faultsOf } from "./exhaustive.ts";
import {
  checkedBoundOf,
  checkedCostOf,
  checkedServedOf,
  FEATURES,
  linkedOf,
  sceneOf,
  seeds,
  solved,
  withPrices,
} from "./scenes.ts";

const demandOf = ({ clients }, { beams }) =>
  beams.flatMap((beam) => beam.clients).reduce((sum, client) => sum + clients[client].demand, 0);
const servedBy = ({ beams }) => beams.flatMap(({ clients }) => clients).length;
const mostFor = (plans, budget) =>
  plans.reduce((most, { cost, demand }) => (cost <= budget ? Math.max(most, demand) : most), 0);

async function inTurn(items, step) {
  const outcomes = [];
  for (const [index, item] of items.entries()) outcomes.push(await step(item, index));
  return outcomes;
}

/** Plans the scene, and holds the plan to its rules and its bounds to the plan itself. */
async function planned(scene, budget, label, options = {}) {
  const outcome = await solved(scene, { budget, ...options });
  const cost = costOf(scene, outcome.beams);
  const plan = { ...outcome, cost };
  expect(faultsOf(scene, plan.beams), label).toEqual([]);
  expect(Math.max(plan.lowerBound, checkedBoundOf(scene, plan.beamsProof)), label).toBeLessThanOrEqual(
    plan.beams.length,
  );
  if (!budget) {
    expect(Math.max(plan.bound, checkedCostOf(scene, plan.proof)), label).toBeLessThanOrEqual(cost);
    return plan;
  }
  expect(cost, label).toBeLessThanOrEqual(budget.most);
  const bound = Math.min(plan.bound, checkedServedOf(scene, plan.proof, budget.most));
  expect(bound + 1e-9, label).toBeGreaterThanOrEqual(demandOf(scene, plan));
  return plan;
}

describe.each(FEATURES)("with %o", (features) => {
  test("a handful of clients get the least cost, and the most for every budget, and both are proven", async () => {
    for (const seed of seeds(12)) {
      const scene = withPrices(
        sceneOf(seed, { masts: 1 + (seed % 4), clients: 2 + (seed % 6), ...features }),
        seed,
      );
      const plans = everyPlan(scene);
      const cheapest = plans.reduce((best, plan) =>
        (plan.clients - best.clients || best.cost - plan.cost) > 0 ? plan : best,
      );
      const plan = await planned(scene, undefined, `seed ${seed}`);
      expect([servedBy(plan), plan.cost, plan.bound], `seed ${seed}`).toEqual([
        cheapest.clients,
        cheapest.cost,
        cheapest.cost,
      ]);
      const costs = [...new Set(plans.map(({ cost }) => cost))].filter((cost) => cost <= cheapest.cost);
      for (const most of new Set(costs.flatMap((cost) => [cost, Math.max(0, cost - 1)]))) {
        const label = `seed ${seed}, budget ${most}`;
        const within = await planned(scene, { most }, label);
        expect(demandOf(scene, within), label).toBeCloseTo(mostFor(plans, most), 9);
        expect(within.bound, label).toBeCloseTo(mostFor(plans, most), 9);
      }
    }
  });

  test("larger plans keep every limit, and no bound is beaten by a longer search or a stopped one", async () => {
    for (const seed of seeds(6)) {
      const scene = withPrices(sceneOf(seed, { masts: 1 + (seed % 6) * 2, clients: 60, ...features }), seed);
      let asked = 0;
      const ways = [{ effort: 0.001 }, { effort: 0.1 }, { shouldStop: () => asked++ % 1000 >= 20 }];
      const cheapest = await inTurn(ways, (options) => planned(scene, undefined, `seed ${seed}`, options));
      const most = Math.floor((cheapest[1].cost * (1 + (seed % 3))) / 3);
      const within = await inTurn(ways, (options) => planned(scene, { most }, `seed ${seed}`, options));
      for (const { bound } of within)
        expect(bound + 1e-9, `seed ${seed}`).toBeGreaterThanOrEqual(demandOf(scene, within[1]));
      if (features.capacities || features.overlap) continue;
      for (const { bound } of cheapest) expect(bound, `seed ${seed}`).toBeLessThanOrEqual(cheapest[1].cost);
    }
  });
});

test("the checker confirms bounds that are close to the plans", async () => {
  for (const seed of [1, 2, 4]) {
    const scene = withPrices(sceneOf(seed, { masts: 8, clients: 200 }), seed);
    const plan = await planned(scene, undefined, `seed ${seed}`, { effort: 0.3 });
    expect(checkedCostOf(scene, plan.proof), `seed ${seed}`).toBeGreaterThanOrEqual(0.85 * plan.cost);
    const most = Math.floor(plan.cost / 2);
    const within = await planned(scene, { most }, `seed ${seed}`, { effort: 0.3 });
    expect(demandOf(scene, within), `seed ${seed}`).toBeGreaterThanOrEqual(
      0.9 * checkedServedOf(scene, within.proof, most),
    );
  }
});

test("with one price and free masts, least cost has the beams of the least count", async () => {
  const scene = sceneOf(5, { masts: 8, clients: 200, installed: true });
  const masts = scene.masts.map((mast) => ({ ...mast, costs: { mast: 0, beams: [250, 250, 250] } }));
  const { beams } = await planned({ ...scene, masts }, undefined, "", { effort: 0.1 });
  expect(beams).toMatchObject((await solved(scene, { effort: 0.1 })).beams);
});

test("a budget of the least cost serves everyone", async () => {
  const scene = withPrices(sceneOf(7, { masts: 6, clients: 150 }), 2);
  const plan = await planned(scene, undefined, "", { effort: 0.1 });
  expect(servedBy(await planned(scene, { most: plan.cost }, "", { effort: 0.1 }))).toBe(servedBy(plan));
});

test("networks that share a budget keep to their shares, and their surpluses bound them all", async () => {
  const scenes = [8, 40, 12, 90].map((clients, seed) => withPrices(sceneOf(seed, { masts: 3, clients }), 2));
  const all = await inTurn(scenes, (scene) =>
    offersOf(linkedOf(scene, { mayLeaveOut: true }).problem, Infinity, { effort: 0.1 }),
  );
  const most = Math.floor(all.reduce((sum, { spends }) => sum + spends.at(-1), 0) / 3);
  const { shares, rate } = allot(all, most);
  expect(shares.reduce((sum, share) => sum + share)).toBeLessThanOrEqual(most);
  const plans = await inTurn(scenes, (scene, index) =>
    planned(scene, { most: shares[index], rate }, "", { effort: 0.1 }),
  );
  const served = plans.reduce((sum, plan, index) => sum + demandOf(scenes[index], plan), 0);
  const bound = plans.reduce((sum, { surplus }) => sum + surplus, rate * most);
  expect(served / bound).toBeLessThanOrEqual(1);
  expect(served / bound).toBeGreaterThan(0.9);
});

test("a part of many masts that cost something is improved by districts, and stays whole", async () => {
  const network = networkOf(landscapeOf("towns", 120, 900), PRICES);
  const start = nearestPlan(network);
  const told = [];
  const { groups, bound } = await solve(network, {
    starts: [start],
    effort: 0.15,
    onProgress: (cost) => told.push(cost),
  });
  const clientsOf = (some) => new Set(some.flatMap(({ clients }) => clients));
  const cost = costOfGroups(network, groups);
  expect(clientsOf(groups)).toEqual(clientsOf(start));
  expect(told).toEqual(told.toSorted((a, b) => b - a));
  expect(told.at(-1)).toBe(cost);
  expect(bound / cost).toBeGreaterThan(0.85);
});

import { describe, expect, test } from "vitest";
import { solve, verify } from "../../../lib/index.ts";
import { readInstanceObject } from "../../../lib/input/read.ts";
import { planInstance } from "../../../lib/planning/road.ts";
import { at, CATALOG, countOf, LAW, mastsOf, servedIn, smallNetwork, town } from "../assign/networks.ts";
import { bestPlans } from "../exhaustive/oracle.ts";
import { mostServed, pricedNetwork, unpriced } from "./networks.ts";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 60);
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed + 1);
const beamsOf = ({ sites }) => sites.flatMap(({ beams }) => beams);
const demandIn = (result) => beamsOf(result).reduce((total, { demand }) => total + demand, 0);
const newBeams = (result) => beamsOf(result).filter(({ installed }) => !installed).length;

async function verified(network, options = {}, label = "") {
  const result = await solve(network, options);
  const { previous: _, ...settings } = options;
  expect(
    result.sites.flatMap(({ error }) => error ?? []),
    label,
  ).toEqual([]);
  expect(await verify(network, result, settings), label).toEqual([]);
  return result;
}

describe("against an exhaustive search", () => {
  test("the cost is least and proven, also from a previous plan", async () => {
    let dearer = 0;
    for (const seed of seeds(RUNS)) {
      const network = pricedNetwork(seed);
      const { cost, served } = bestPlans(network).at(-1);
      const fewest = await solve({ ...unpriced(network) });
      for (const previous of [undefined, fewest]) {
        const result = await verified(network, { previous }, `seed ${seed}`);
        expect(result.network, `seed ${seed}`).toMatchObject({ status: "optimal", cost, costBound: cost });
        expect(demandIn(result), `seed ${seed}`).toBe(served);
        if (!previous && countOf(result) > countOf(fewest)) dearer++;
      }
    }
    // The cheapest plan is not always the one with the fewest beams.
    expect(dearer).toBeGreaterThan(0);
  });

  test("every budget of money serves the most demand, for the least that it costs", async () => {
    for (const seed of seeds(RUNS / 2)) {
      const network = pricedNetwork(seed);
      const plans = bestPlans(network);
      let previous = await solve(network);
      // The best plan changes only at these sums, so each is tried with the last budget before the next.
      for (const [step, { cost, served }] of plans.entries()) {
        for (const budget of [cost, (plans[step + 1]?.cost ?? 1000) - 0.01]) {
          const label = `seed ${seed}, budget ${budget}`;
          previous = await verified(network, { budget, previous: seed % 2 ? previous : undefined }, label);
          expect(previous.network, label).toMatchObject({
            status: "optimal",
            served,
            servedBound: served,
            cost,
          });
        }
      }
    }
  });

  test("so does every budget of beams", async () => {
    for (const seed of seeds(RUNS / 2)) {
      const network = unpriced(pricedNetwork(seed));
      for (const { cost: budget, served } of bestPlans(network)) {
        const label = `seed ${seed}, budget ${budget}`;
        const result = await verified(network, { budget }, label);
        expect(result.network, label).toMatchObject({ status: "optimal", served, servedBound: served });
        expect(newBeams(result), label).toBe(budget);
      }
    }
  });

  test("a network that is cut into regions keeps its budget, and its bounds stay true", async () => {
    const regionLimits = { links: 8, clients: 100 };
    for (const seed of seeds(RUNS / 2)) {
      const network = { ...pricedNetwork(seed), assign: "best" };
      const plans = bestPlans(network);
      const { cost, served } = plans[plans.length >> 1];
      for (const budget of [undefined, cost]) {
        const { result } = await planInstance(await readInstanceObject(network, { budget }), {
          regionLimits,
        });
        expect(await verify(network, result, { budget }), `seed ${seed}`).toEqual([]);
        if (budget === undefined) expect(result.network.costBound).toBeLessThanOrEqual(plans.at(-1).cost);
        else expect(result.network.servedBound).toBeGreaterThanOrEqual(served);
      }
    }
  });

  test("one budget over 50 networks is spent within 1% of the best, and bounded truly", async () => {
    const networks = seeds(50).map((seed) => ({ ...pricedNetwork(seed), assign: "best" }));
    const own = (network, index) => (item) => ({
      ...item,
      id: `${index}-${item.id}`,
      lon: item.lon + index,
      ...(item.site && { site: `${index}-${item.site}` }),
      ...(network && { ...network, ...(item.antenna && { antenna: item.antenna }) }),
    });
    const upload = {
      assign: "best",
      minimize: "cost",
      sites: networks.flatMap(({ sites, antenna, capacity, margin, beamCost, mastCost }, index) =>
        sites.map(own({ antenna, capacity, margin, beamCost, mastCost }, index)),
      ),
      clients: networks.flatMap(({ clients }, index) => clients.map(own(undefined, index))),
    };
    const staircases = networks.map((network) => bestPlans(network));
    for (const budget of [12, 150, 500]) {
      const { network } = await verified(upload, { budget });
      const most = mostServed(staircases, budget);
      expect(network.served).toBeGreaterThanOrEqual(0.99 * most);
      expect(network.servedBound).toBeGreaterThanOrEqual(most);
      expect(network.servedBound).toBeLessThanOrEqual(1.01 * most);
    }
  });
});

test("with every price 1 and free masts, the least cost is the count of `assign: best`", async () => {
  const uploads = [...seeds(RUNS).map(smallNetwork), town(3, 25, 1), { ...town(3, 25, 2), antenna: LAW }];
  for (const [index, upload] of uploads.entries()) {
    const fewest = await solve(upload, { assign: "best", effort: 0.2 });
    const cheapest = await solve(upload, { assign: "best", effort: 0.2, minimize: "cost", beamCost: 1 });
    expect(cheapest.network, `upload ${index}`).toMatchObject({
      count: fewest.network.count,
      cost: newBeams(fewest),
    });
  }
});

test("under an overlap limit, and with channels, the plans are valid and within their budgets", async () => {
  for (const seed of seeds(RUNS / 2)) {
    const network = { ...pricedNetwork(seed), maxOverlap: 1 + (seed % 2), channels: 12 };
    const { cost } = (await verified(network, {}, `seed ${seed}`)).network;
    await verified(network, { budget: cost / 2 }, `seed ${seed}`);
  }
});

/** Two clients 60° apart, whom one wide beam or two narrow ones serve. */
const pair = (narrow, wide) => ({
  minimize: "cost",
  antenna: {
    catalog: [
      { ...CATALOG[0], cost: narrow },
      { ...CATALOG[1], cost: wide },
    ],
  },
  sites: [
    { id: "hill", clients: [0, 60].map((azimuth) => ({ id: `c${azimuth}`, azimuth, distance: 1000 })) },
  ],
});

describe("one mast", () => {
  test("gets two cheap beams in place of a dear one, and its own count is not called least", async () => {
    const { sites, network } = await verified(pair(0.1, 0.21));
    expect(network).toMatchObject({ status: "optimal", cost: 0.2, checkedCostBound: 0.2 });
    expect(sites[0]).toMatchObject({ status: "feasible", count: 2, lowerBound: 1 });
  });

  test("gets the cheapest model that serves a beam's clients, though another has more margin", async () => {
    const upload = pair(100, 150);
    upload.sites[0].clients[1].azimuth = 29;
    expect(beamsOf(await verified(upload))).toMatchObject([{ model: "narrow", cost: 100, order: 1 }]);
  });

  test("spends a budget to the last decimal", async () => {
    const { network } = await verified({ ...pair(0.1, 5), mastCost: 0.1 }, { budget: 0.3 });
    expect(network).toMatchObject({ cost: 0.3, served: 2 });
  });

  test("tells those whom the budget leaves out from those whom no beam reaches", async () => {
    const upload = pair(100, 500);
    upload.sites[0].clients[1].demand = 2;
    upload.sites[0].clients.push({ id: "far", azimuth: 0, distance: 9000 });
    const { sites, network } = await verified(upload, { budget: 199 });
    expect(network).toMatchObject({ budget: 199, cost: 100, served: 2, demand: 4 });
    expect(sites[0].unreachable).toEqual([
      { id: "c0", reason: "left out by the budget", overBudget: true },
      { id: "far", reason: "9,000 m away, beyond the longest range of 3,000 m" },
    ]);
  });

  test("serves a client of no demand whom a bought beam covers", async () => {
    const upload = pair(100, 500);
    upload.sites[0].clients.push({ id: "idle", azimuth: 61, distance: 900, demand: 0 });
    expect(servedIn(await verified(upload, { budget: 200 }))).toEqual(["c0", "c60", "idle"]);
  });
});

describe("of two roofs", () => {
  const roofs = (west, east) => ({
    minimize: "cost",
    assign: "best",
    beamCost: 10,
    antenna: LAW,
    sites: [
      { id: "west", ...at(0, 0), ...west },
      { id: "east", ...at(1000, 0), ...east },
    ],
    clients: [{ id: "a", ...at(100, 300) }],
  });

  test("the cheaper is rented, unless clients stay on their nearest", async () => {
    const upload = roofs({ cost: 500 }, { cost: 200 });
    expect(mastsOf(await verified(upload))).toEqual({ a: "east" });
    expect((await verified(upload, { assign: "nearest" })).network).toMatchObject({
      assign: "nearest",
      cost: 510,
    });
  });

  test("one with an installed antenna is paid for", async () => {
    const installed = [{ azimuth: 180, width: 30, range: 500 }];
    const { network, sites } = await verified(roofs({ cost: 500, installed }, { cost: 200 }));
    expect([network.cost, ...sites.map(({ mastCost }) => mastCost)]).toEqual([10, 0, 0]);
  });
});

describe("a town", () => {
  const upload = {
    ...town(3, 25, 1),
    assign: "best",
    effort: 0.1,
    minimize: "cost",
    beamCost: 300,
    mastCost: 1500,
  };

  test.each([{}, { budget: 6000 }, { budget: 6000, capacity: 20 }, { budget: 6000, assign: "nearest" }])(
    "with %j repeats, and keeps its plan when nothing has changed",
    async (settings) => {
      const previous = await verified(upload, settings);
      expect(await solve(upload, settings)).toEqual(previous);
      expect(beamsOf(await verified(upload, { ...settings, previous }))).toEqual(beamsOf(previous));
    },
  );

  test.each([{}, { budget: 6000 }])("with %j and no time has a valid plan", async (settings) => {
    expect(servedIn(await verified(upload, { ...settings, timeLimit: 0 })).length).toBeGreaterThan(0);
  });
});

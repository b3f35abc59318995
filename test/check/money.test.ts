import { expect, test } from "vitest";
import { solve, verify } from "../../lib/index.ts";
import { at, town } from "../planning/assign/networks.ts";

const upload = town(2, 12, 1);
upload.clients.push({ id: "far", ...at(50_000, 0) });
const COST = { assign: "best", effort: 0.1, minimize: "cost", beamCost: 100, mastCost: 250 };
const BUDGET = { ...COST, budget: 800 };
const [cheapest, budgeted] = [await solve(upload, COST), await solve(upload, BUDGET)];

const built = ({ sites }) => sites.find(({ count }) => count > 0);
const leftOut = ({ sites }) => sites.flatMap(({ unreachable }) => unreachable);
const set = (partOf, values) => (result) => Object.assign(partOf(result), values);
const network = (result) => result.network;
const beam = (result) => built(result).beams[0];

async function faultsAfter(spoil, sound, settings) {
  const result = structuredClone(sound);
  spoil(result);
  return (await verify(upload, result, settings)).join("\n");
}

test("sound results pass, and their proofs carry something", async () => {
  expect([await verify(upload, cheapest, COST), await verify(upload, budgeted, BUDGET)]).toEqual([[], []]);
  expect(cheapest.network.checkedCostBound).toBeGreaterThan(0.7 * cheapest.network.cost);
  expect(budgeted.network.checkedServedBound).toBeLessThan(1.1 * budgeted.network.served);
});

test.each([
  ["a wrong cost", /its cost is 5, but its beams and masts cost/, set(network, { cost: 5 })],
  ["a wrong price", /the cost of beam .* is 99, but its price is 100/, set(beam, { cost: 99 })],
  ["a free mast", /the cost of the mast .* is 0, but should be 250/, set(built, { mastCost: 0 })],
  ["a wrong demand", /the demand of beam/, set(beam, { demand: 1000 })],
  ["no order", /the order of beam .* is missing/, set(beam, { order: undefined })],
  ["an order twice", /needs its own/, (result) => set(beam, { order: (beam(result).order % 2) + 1 })(result)],
  ["a bound over the cost", /is over its cost of/, set(network, { costBound: 1e6 })],
  [
    "optimal with a gap",
    /called optimal/,
    set(network, { status: "optimal", costBound: 1, checkedCostBound: 1 }),
  ],
  [
    "a bound that the proof does not carry",
    /proof carries only/,
    (result) => result.network.checkedCostBound++,
  ],
  ["no proof", /proof carries only 0/, (result) => set(network, { proof: { sites: [] } })(result)],
  [
    "a budget's excuse",
    /but there is none/,
    (result) => set(() => leftOut(result)[0], { overBudget: true })(result),
  ],
])("for least cost, %s is refused", async (_, fault, spoil) => {
  expect(await faultsAfter(spoil, cheapest, COST)).toMatch(fault);
});

test.each([
  ["more served than is", /the demand served is 47/, set(network, { served: 47 })],
  ["a bound under what is served", /is under the .* that it serves/, set(network, { servedBound: 1 })],
  [
    "optimal with a gap",
    /called optimal/,
    set(network, { status: "optimal", servedBound: 49, checkedServedBound: 49 }),
  ],
  [
    "a bound that the proof does not carry",
    /proof carries only/,
    (result) => result.network.checkedServedBound--,
  ],
  ["no proof", /proof carries only 49/, (result) => set(network, { proof: { sites: [] } })(result)],
  [
    "a client given up",
    /listed as unreachable, but/,
    (result) => delete leftOut(result).find(({ overBudget }) => overBudget).overBudget,
  ],
  [
    "the budget blamed for one out of range",
    /client far is said to be left out/,
    (result) => set(() => leftOut(result).find(({ id }) => id === "far"), { overBudget: true })(result),
  ],
])("under a budget, %s is refused", async (_, fault, spoil) => {
  expect(await faultsAfter(spoil, budgeted, BUDGET)).toMatch(fault);
});

test("a plan over its budget is refused", async () => {
  expect(await faultsAfter(set(network, { budget: 300 }), budgeted, { ...BUDGET, budget: 300 })).toMatch(
    /over its budget of 300/,
  );
});

test("a client on another mast than its nearest is refused where the result says that none is", async () => {
  expect(
    await faultsAfter(set(network, { assign: "nearest" }), cheapest, { ...COST, assign: "nearest" }),
  ).toMatch(/is not in the input/);
});

test.each([
  [{ ...BUDGET, budget: 900 }, "The result was planned with --budget 800: give that here too"],
  [{ assign: "best", budget: 800 }, "The result was planned with --minimize cost: give that here too"],
])("a result is not checked by other rules than its own: %j", async (settings, fault) => {
  expect(await verify(upload, budgeted, settings)).toEqual([fault]);
});

test("a bound of nothing, or of next to nothing, is not refused for the rounding of a large whole", async () => {
  for (let seed = 1; seed <= 30; seed++) {
    const { clients, ...masts } = town(2, 3, seed);
    const distant = clients.map((client, index) => ({
      ...client,
      lat: client.lat + 0.1,
      demand: [0.1, 0.7, 2.3, 1e9 / 3][(index * seed) % (seed > 20 ? 4 : 3)],
    }));
    const near = seed % 2 ? [] : [{ id: "near", ...at(100, 100), demand: 0.001 }];
    const sparse = { ...masts, clients: [...distant, ...near], budget: near.length, effort: 0.01 };
    expect([seed, await verify(sparse, await solve(sparse))]).toEqual([seed, []]);
  }
});

import { expect, test } from "vitest";
import { solve, verify } from "../../../lib/index.ts";
import { readInstanceObject } from "../../../lib/input/read.ts";
import { splitUpload } from "../../../lib/planning/assign/split.ts";
import { planInstance } from "../../../lib/planning/road.ts";
import { bestPlans, leastByExhaustion } from "../exhaustive/oracle.ts";
import { pricedNetwork } from "../money/networks.ts";
import { at, CATALOG, LAW, servedIn, smallNetwork } from "./networks.ts";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 60);
const seeds = Array.from({ length: RUNS }, (_, seed) => seed + 1);
const beamsOf = ({ sites }) => sites.flatMap(({ beams }) => beams);

/** Every mast with more than `size` clients is crowded. */
const limitsOf = (size) => ({ links: 1e6, clients: size, crowd: size });

async function sampled(upload, size, { previous, ...settings } = {}, label = "") {
  const instance = await readInstanceObject(upload, settings);
  const { result } = await planInstance(instance, { regionLimits: limitsOf(size), previous });
  expect(await verify(upload, result, settings), label).toEqual([]);
  expect(result.sites.flatMap(({ error }) => error ?? [])).toEqual([]);
  return result;
}

/** Two villages and scattered farms, whose rows take turns. */
function crowd(antenna) {
  const clients = Array.from({ length: 3000 }, (_, row) => {
    const [east, north] = [(row * 0.754877) % 1, (row * 0.56984) % 1];
    const [x, y, size] = [
      [900, 600, 500],
      [-1700, -300, 400],
      [-2000, -2000, 4000],
    ][row % 3];
    return { id: `c${row}`, ...at(x + size * east, y + size * north), demand: 1 + (row % 5) };
  });
  return { antenna, effort: 0.02, sites: [{ id: "hill", ...at(0, 0) }], clients };
}

test("a crowded mast is a region by itself", async () => {
  const upload = crowd(LAW);
  upload.sites.push({ id: "barn", ...at(1900, 1900) }, { id: "silo", ...at(1900, -1900) });
  const { regions } = await splitUpload(await readInstanceObject(upload, { assign: "best" }), limitsOf(1000));
  expect(regions.map(({ sites, sample }) => [sites, sample])).toEqual([
    [[0], 1000],
    [[1, 2], undefined],
  ]);
});

test("the bound on the count stays true, and nobody is given up", async () => {
  for (const seed of seeds) {
    const upload = smallNetwork(seed);
    const result = await sampled(upload, 1 + (seed % 3), { assign: "best" }, `seed ${seed}`);
    const least = leastByExhaustion(upload);
    expect(result.network.lowerBound, `seed ${seed}`).toBeLessThanOrEqual(least.count);
    expect(servedIn(result), `seed ${seed}`).toEqual(least.served);
  }
});

test("the bounds on money stay true, also from a previous plan", async () => {
  for (const seed of seeds) {
    const [upload, size, label] = [pricedNetwork(seed), 1 + (seed % 3), `seed ${seed}`];
    const plans = bestPlans(upload);
    let previous = await sampled(upload, size, {}, label);
    expect(previous.network.costBound, label).toBeLessThanOrEqual(plans.at(-1).cost);
    for (const { cost: budget, served } of plans) {
      previous = await sampled(upload, size, { budget, previous: seed % 2 ? previous : undefined }, label);
      expect(previous.network.servedBound, label).toBeGreaterThanOrEqual(served);
    }
  }
});

test.each([
  ["a power law", LAW, {}],
  ["a catalog", { catalog: CATALOG }, {}],
  ["a capacity", LAW, { capacity: 2000 }],
])(
  "with %s, a budget serves nearly what a full search does, and keeps its plan",
  async (_, antenna, more) => {
    const [upload, settings] = [crowd(antenna), { budget: 2, ...more }];
    const [previous, searched] = [await sampled(upload, 1000, settings), await solve(upload, settings)];
    expect(previous.network.served).toBeGreaterThan(0.97 * searched.network.served);
    expect(previous.network.servedBound).toBeGreaterThanOrEqual(searched.network.served);
    expect(previous.network.servedBound).toBeLessThan(1.25 * searched.network.served);
    expect(beamsOf(await sampled(upload, 1000, { ...settings, previous }))).toEqual(beamsOf(previous));
  },
);

test("a budget that is just enough for everyone serves everyone, also where it is shared", async () => {
  const upload = crowd(LAW);
  for (const shares of [false, true]) {
    if (shares) upload.sites.push({ id: "far", ...at(90_000, 0), clients: [{ azimuth: 0, distance: 10 }] });
    const whole = await solve(upload, { assign: "best" });
    const result = await sampled(upload, 100, { budget: beamsOf(whole).length });
    expect(servedIn(result)).toEqual(servedIn(whole));
  }
});

test("with no time, the plans are valid", async () => {
  for (const seed of seeds) {
    const upload = pricedNetwork(seed);
    const { cost } = (await sampled(upload, 2, { timeLimit: 0 }, `seed ${seed}`)).network;
    await sampled(upload, 2, { timeLimit: 0, budget: cost / 2 }, `seed ${seed}`);
  }
});

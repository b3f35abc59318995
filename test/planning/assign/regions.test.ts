import { expect, test } from "vitest";
import { verifyResult } from "../../../lib/check/verify.ts";
import { solve } from "../../../lib/index.ts";
import { readInstanceObject } from "../../../lib/input/read.ts";
import { splitUpload } from "../../../lib/planning/assign/split.ts";
import { planInstance } from "../../../lib/planning/road.ts";
import { leastByExhaustion } from "../exhaustive/oracle.ts";
import { at, CATALOG, servedIn, smallNetwork, town } from "./networks.ts";

const BEST = { assign: "best", effort: 0.1 };

async function inRegions(upload, clients) {
  const instance = await readInstanceObject(upload, BEST);
  const regionLimits = { links: 1e6, clients };
  const { result } = await planInstance(instance, { regionLimits });
  expect(await verifyResult(instance, result)).toEqual([]);
  return { result, regions: (await splitUpload(instance, regionLimits)).regions };
}

test("masts that share no client are separate parts", async () => {
  const places = [0, 2000, 20_000, 40_000, 42_000];
  const sites = places.map((east, mast) => ({ id: `m${mast}`, ...at(east, 0) }));
  const clients = places.map((east) => at(east + 100, 100));
  const { regions } = await inRegions({ antenna: { catalog: CATALOG }, sites, clients }, 1000);
  expect(regions.map(({ sites, neighbours }) => [sites, neighbours])).toEqual([
    [[0, 1], []],
    [[2], []],
    [[3, 4], []],
  ]);
});

test("a large part is cut into even regions, whose bound is under the uncut plan", async () => {
  const upload = town(8, 10, 3, 3000);
  const [{ result, regions }, uncut] = [await inRegions(upload, 170), await solve(upload, BEST)];
  expect(regions.map(({ sites }) => sites.length > 12 && sites.length < 20)).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(servedIn(result)).toEqual(servedIn(uncut));
  expect(result.network.nearestCount).toBe(uncut.network.nearestCount);
  expect(result.network.count).toBeLessThan(uncut.network.nearestCount);
  expect(result.network.checkedBound).toBeGreaterThan(uncut.network.count / 2);
  expect(result.network.lowerBound).toBeLessThanOrEqual(uncut.network.count);
});

test("however finely a network is cut, its bound is true and nobody is given up", async () => {
  let guests = 0;
  for (let seed = 1; seed <= 100; seed++) {
    const upload = smallNetwork(seed);
    const [{ result, regions }, least] = [await inRegions(upload, 1 + (seed % 5)), leastByExhaustion(upload)];
    expect(result.network.lowerBound, `seed ${seed}`).toBeLessThanOrEqual(least.count);
    expect(servedIn(result), `seed ${seed}`).toEqual(least.served);
    if (regions.some((region) => region.guests.some(Boolean))) guests++;
  }
  expect(guests).toBeGreaterThan(0);
});

test("a mast that shares no client, and is too large for a region, is planned by itself", async () => {
  const clients = Array.from({ length: 12 }, (_, step) => at(900 * Math.sin(step), 900 * Math.cos(step)));
  const upload = { antenna: { catalog: CATALOG }, sites: [{ id: "m", ...at(0, 0) }], clients };
  const [alone, searched] = [await inRegions(upload, 11), await inRegions(upload, 12)];
  expect([alone.regions.length, searched.regions.length]).toEqual([0, 1]);
  expect(alone.result.network).toMatchObject({
    status: "optimal",
    count: searched.result.network.count,
    checkedBound: 0,
  });
});

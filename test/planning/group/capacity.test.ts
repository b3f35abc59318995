import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sampleClients } from "../../../bench/families.ts";
import { nearestPlan } from "../../../bench/networks.ts";
import { problemAt } from "../../../bench/site.ts";
import { readInstanceObject } from "../../../lib/input/read.ts";
import { fewestBeams } from "../../../lib/solver/bounds/load.ts";
import { solve } from "../../../lib/solver/solve.ts";
import { leastByPartition } from "../exhaustive/oracle.ts";
import { CATALOG, LAW, mast, planned } from "../planned.ts";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 150);
const never = () => false;

const RATED = {
  catalog: [
    { name: "narrow", width: 30, range: 5000, capacity: 10 },
    { name: "wide", width: 90, range: 2500, capacity: 14 },
    { name: "omni", width: 360, range: 600, capacity: 7 },
  ],
};
const antennas = fc.constantFrom(LAW, CATALOG, RATED);
const azimuth = fc.oneof(
  fc.nat(35).map((step) => 10 * step),
  fc.nat(8).map((step) => (340 + 10 * step) % 360),
);
const clientsOf = (most, demand) =>
  fc.array(fc.tuple(azimuth, fc.constantFrom(0, 500, 500, 1000, 1000, 2000, 2000, 2400, 4000), demand), {
    minLength: most / 2,
    maxLength: most,
    size: "max",
  });
const weights = fc.integer({ min: 0, max: 9 });
const installedBeams = fc.array(
  fc.record({ azimuth, width: fc.constantFrom(40, 120, 360), range: fc.constantFrom(1000, 2500) }),
  { maxLength: 2 },
);
const unit = (most) => fc.tuple(clientsOf(most, fc.constant(1)), fc.integer({ min: 1, max: 4 }));
const weighted = (most) => fc.tuple(clientsOf(most, weights), fc.integer({ min: 9, max: 16 }));

describe("against an exhaustive partition", () => {
  async function agrees([clients, capacity], antenna, installed, maxOverlap) {
    const instance = mast(antenna, clients, installed);
    const least = leastByPartition(instance, { capacity, maxOverlap });
    const site = await planned(instance, { capacity, maxOverlap });
    if (least < Infinity)
      expect(site).toMatchObject({ status: "optimal", count: least, lowerBound: least, unreachable: [] });
    else
      expect(site).toMatchObject({
        status: "failed",
        error: expect.stringMatching(/^No plan exists .* direction \d+° /),
      });
  }
  const check = (seed, sites, installed, limits) =>
    fc.assert(fc.asyncProperty(sites, antennas, installed, fc.constantFrom(...limits), agrees), {
      seed,
      numRuns: RUNS,
    });

  it("unit demands", () => check(1, unit(12), fc.constant([]), [undefined]));
  it("weighted demands", () => check(2, weighted(12), fc.constant([]), [undefined]));
  it("installed beams with capacities", () =>
    check(3, fc.oneof(unit(10), weighted(10)), installedBeams, [undefined]));
  it("an overlap limit with capacities and installed beams", () =>
    check(4, fc.oneof(unit(8), weighted(8)), installedBeams, [1, 2]));
  it("a limit of 1, where the sweep gives the bound", () =>
    check(7, fc.oneof(unit(6), weighted(6)), fc.constant([]), [1]));
  it("installed beams with no capacity", () =>
    check(5, fc.tuple(clientsOf(8, fc.constant(1)), fc.constant(undefined)), installedBeams, [
      undefined,
      1,
      2,
    ]));

  it("no bound is over the optimum, and the first packing is within its factor", async () => {
    const holds = async ([clients, capacity], antenna, installed) => {
      const instance = mast(antenna, clients, installed);
      const least = leastByPartition(instance, { capacity });
      const problem = problemAt((await readInstanceObject(instance, { capacity })).sites[0]);
      expect(installed.length + fewestBeams(problem, never)).toBeLessThanOrEqual(least);
      expect(installed.length + (await solve(problem)).fewest).toBeLessThanOrEqual(least);
      const { groups } = await solve(problem, { starts: [nearestPlan(problem)], shouldStop: () => true });
      const factor = clients.every(([, , demand]) => demand === 1) ? 2 : 3;
      if (antenna !== RATED && installed.length === 0) {
        expect(groups.flatMap((group) => group.clients)).toHaveLength(problem.masts[0].clients.length);
        expect(groups.length).toBeLessThanOrEqual(factor * least);
      }
    };
    await fc.assert(fc.asyncProperty(fc.oneof(unit(10), weighted(10)), antennas, installedBeams, holds), {
      seed: 6,
      numRuns: RUNS,
    });
  });
});

describe("capacity", () => {
  it("lists a client whose demand fits no beam that reaches it, and picks a model that can carry the rest", async () => {
    const site = await planned(
      mast(RATED, [
        [0, 4000, 12],
        [0, 2000, 12],
        [180, 100, 15],
      ]),
    );
    expect(site.beams).toMatchObject([{ model: "wide", load: 12, capacity: 14, clients: ["c1"] }]);
    expect(site.unreachable).toEqual([
      { id: "c0", reason: "its demand of 12 is over the capacity of every beam that reaches it" },
      { id: "c2", reason: "its demand of 15 is over the capacity of every beam that reaches it" },
    ]);
  });

  it("takes decimal demands that add up to the capacity exactly", async () => {
    const site = await planned(
      mast(LAW, [
        [0, 900, 0.1],
        [5, 900, 0.2],
      ]),
      { capacity: 0.3 },
    );
    expect(site.beams).toMatchObject([{ load: 0.3, capacity: 0.3 }]);
  });

  it("runs a beam the long way round to keep clear of another", async () => {
    const instance = mast(LAW, [
      [120, 1000],
      [340, 1000],
      [50, 2000],
    ]);
    expect(await planned(instance, { capacity: 9, maxOverlap: 1 })).toMatchObject({
      status: "optimal",
      count: 2,
    });
  });

  it("adds up the bounds of parts that no beam joins", async () => {
    const villages = [0, 120, 240].flatMap((azimuth) =>
      Array.from({ length: 51 }, (_, index) => [azimuth + index / 10, 3000]),
    );
    expect(await planned(mast(LAW, villages), { capacity: 50 })).toMatchObject({
      status: "optimal",
      count: 6,
    });
  });

  it("proves a site too large for the integer programme by prices, and repeats its plan", async () => {
    const { azimuths, distances } = sampleClients("villages", 200, 3);
    const instance = mast(
      { width: 10, range: 10_000 },
      [...azimuths].map((azimuth, index) => [azimuth, distances[index]]),
    );
    const site = await planned(instance, { capacity: 12 });
    expect(site.status).toBe("optimal");
    expect(site.count).toBeGreaterThan(Math.max(Math.ceil(200 / 12), (await planned(instance)).count));
    expect(await planned(instance, { capacity: 12 })).toEqual(site);
  });

  it("names a crowded direction on a large site", async () => {
    const ring = Array.from({ length: 300 }, (_, index) => [index, 1000]);
    const instance = mast(LAW, [...ring, ...Array.from({ length: 11 }, (_, index) => [45, 100 + index])]);
    expect((await planned(instance, { capacity: 5, maxOverlap: 2 })).error).toMatch(
      /^No plan exists .* direction 45° /,
    );
    expect(await planned(instance, { capacity: 5, maxOverlap: 3 })).toMatchObject({
      status: "optimal",
      count: 63,
    });
  });

  const flats = (sizes) =>
    mast(
      LAW,
      sizes.flatMap((size, block) => Array.from({ length: size }, () => [block, 500])),
    );

  it("shares a block of flats between the beams that may meet there", async () => {
    const site = await planned(flats(Array(100).fill(26)), { capacity: 40, maxOverlap: 2 });
    expect(site).toMatchObject({ status: "optimal", count: 65 });
  });

  it("counts the capacity that is lost beside blocks which need all the beams that may meet", async () => {
    // Two beams are full with each large block, so each small one between them needs its own.
    const sizes = Array.from({ length: 60 }, (_, block) => (block % 2 ? 80 : 5));
    expect(await planned(flats(sizes), { capacity: 40, maxOverlap: 2 })).toMatchObject({
      status: "optimal",
      count: 90,
    });
  });

  it("does no more than find a plan once time has run out", async () => {
    const { azimuths, distances } = sampleClients("town", 400);
    const clients = [...azimuths].map((azimuth, index) => [azimuth, distances[index]]);
    const instance = mast(LAW, clients, [{ azimuth: 0, width: 90, range: 1500 }]);
    const site = await planned(instance, { capacity: 10, timeLimit: 1e-9 });
    expect(site.unreachable).toEqual([]);
    expect(site).not.toHaveProperty("freshCount");
  });

  it("shows the gap when time runs out", async () => {
    const instance = mast(
      LAW,
      [4, 4, 4, 4, 3.5].map((demand, index) => [index, 1000, demand]),
    );
    expect(await planned(instance, { capacity: 10, timeLimit: 1e-9 })).toMatchObject({
      status: "feasible",
      count: 3,
      lowerBound: 2,
    });
    expect(await planned(instance, { capacity: 10 })).toMatchObject({ status: "optimal", count: 3 });
  });
});

describe("installed beams", () => {
  const north = { id: "north", azimuth: 0, width: 90, range: 1500 };

  it("stay as they are, are flagged when idle, and are priced against a fresh design", async () => {
    const south = { id: "hill-1", azimuth: 180, width: 30, range: 500 };
    const site = await planned(
      mast(
        LAW,
        [
          [40, 1000],
          [60, 1000],
        ],
        [north, south],
      ),
    );
    expect(site).toMatchObject({ status: "optimal", count: 3, newCount: 1, freshCount: 1 });
    expect(site.beams).toEqual([
      { ...north, installed: true, arc: [40, 40], clients: ["c0"] },
      expect.objectContaining({ id: "hill-2", clients: ["c1"] }),
      { ...south, installed: true, idle: true, clients: [] },
    ]);
  });

  it("go first to clients that no new beam reaches, and list those left over", async () => {
    const dish = { id: "dish", azimuth: 0, width: 10, range: 9000 };
    const site = await planned(
      mast(
        CATALOG,
        [
          [0, 1000],
          [1, 8000],
          [2, 8000],
          [3, 8000],
        ],
        [dish],
      ),
      { capacity: 2 },
    );
    expect(site).toMatchObject({
      count: 2,
      unreachable: [{ reason: expect.stringContaining("only installed antennas") }],
    });
    expect(site.beams.find(({ id }) => id === "dish").clients).not.toContain("c0");
  });
});

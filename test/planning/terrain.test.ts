import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { epsgKeys, geotiff } from "../../bench/elevation.ts";
import { solve, verify } from "../../lib/index.ts";
import { at, CATALOG, countOf, mastsOf, servedIn, smallNetwork } from "./assign/networks.ts";
import { bestPlans, leastByExhaustion } from "./exhaustive/oracle.ts";
import { pricedNetwork } from "./money/networks.ts";

const folder = mkdtempSync(join(tmpdir(), "beamplan-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Settings for ground that is a function of metres east and north, with a sample every 50 m from -1 km to 5 km. */
function ground(name, heightAt) {
  const terrain = join(folder, `${name}.tif`);
  const corner = at(-1000, 5000);
  const file = geotiff({
    columns: 121,
    rows: 121,
    sample: (column, row) => heightAt(50 * column - 1000, 5000 - 50 * row),
    place: [corner.lon, corner.lat, 50 / 77_460, 50 / 111_150],
    keys: epsgKeys(4326, true),
    nodata: -999,
  });
  writeFileSync(terrain, file);
  return { terrain, mastHeight: 10, clientHeight: 10 };
}

const WALL = ground("wall", (east) => (east === 1250 ? 130 : 100));
const isBeyondWall = ({ lon }) => lon > at(1250, 0).lon;
const areParted = (site, client) => isBeyondWall(site) !== isBeyondWall(client);
const RUNS = Number(process.env.PROPERTY_RUNS ?? 60);
const seeds = Array.from({ length: RUNS }, (_, seed) => seed + 1);

async function planned(instance, { previous, ...settings }) {
  const result = await solve(instance, { ...settings, previous });
  expect(await verify(instance, result, settings)).toEqual([]);
  return result;
}

/** `near` and `far` lie in one direction from the west mast, on either side of the wall. */
const valley = (site = {}, others = []) => ({
  antenna: { catalog: CATALOG },
  sites: [{ id: "west", ...at(500, 0), ...site }, ...others],
  clients: [
    { id: "near", ...at(1000, 0) },
    { id: "far", ...at(1500, 0) },
  ],
});
const EAST = { id: "east", ...at(3000, 0) };

describe("a wall between masts and clients", () => {
  test("leaves the least cost, and the most for a budget, that an exhaustive search finds", async () => {
    for (const seed of seeds.slice(0, RUNS / 3)) {
      const network = pricedNetwork(seed);
      const plans = bestPlans(network, areParted);
      const { cost, served } = plans[plans.length >> 1];
      expect((await planned(network, WALL)).network.cost, `seed ${seed}`).toBe(plans.at(-1).cost);
      const budgeted = await planned(network, { ...WALL, budget: cost });
      expect(budgeted.network, `seed ${seed}`).toMatchObject({ status: "optimal", cost, served });
    }
  });

  test("leaves the least count that an exhaustive search finds with those links taken out", async () => {
    let changed = 0;
    for (const seed of seeds) {
      const network = smallNetwork(seed);
      const best = await planned(network, { ...WALL, assign: "best" });
      const { count, served } = leastByExhaustion(network, areParted);
      const nearestCount = countOf(await planned(network, WALL));
      expect(best.network, `seed ${seed}`).toMatchObject({ count, lowerBound: count, nearestCount });
      expect(servedIn(best), `seed ${seed}`).toEqual(served);
      if (count !== leastByExhaustion(network).count) changed++;
    }
    expect(changed).toBeGreaterThan(RUNS / 5);
  });

  test.each([{ maxOverlap: 1 }, { margin: 2, channels: 4 }, { assign: "best", maxOverlap: 2 }])(
    "is crossed by no link, with %j and a previous plan for flat ground",
    async (settings) => {
      for (const seed of seeds.slice(0, RUNS / 3)) {
        const network = smallNetwork(seed);
        const result = await planned(network, {
          ...WALL,
          ...settings,
          previous: await solve(network, settings),
        });
        const find = (list, id) => list.find((each) => each.id === id);
        for (const [client, mast] of Object.entries(mastsOf(result)))
          expect(areParted(find(network.sites, mast), find(network.clients, client)), `seed ${seed}`).toBe(
            false,
          );
      }
    },
  );
});

describe("a hidden client", () => {
  const installed = [{ id: "old", azimuth: 90, width: 60, range: 1500 }];

  test.each([
    ["new", {}, false],
    ["installed", { installed }, false],
    ["kept", {}, true],
  ])("is not covered by a beam that passes over it: %s", async (_, site, isKept) => {
    const flat = await solve(valley(site));
    expect(servedIn(flat)).toEqual(["far", "near"]);
    const result = await planned(valley(site), { ...WALL, previous: isKept ? flat : undefined });
    expect(servedIn(result)).toEqual(["near"]);
    expect(result.sites[0]).toMatchObject({ count: 1, sight: { hidden: 1, unchecked: 0 } });
  });

  test("is told where the obstacle is, and the least height that clears it", async () => {
    const [far] = (await planned(valley(), WALL)).sites[0].unreachable;
    // The wall stands 20 m over the line at three quarters of the way.
    expect(far).toMatchObject({ id: "far", obstacle: 750, raise: 26.7 });
    expect(far.reason).toMatch(/750 m from the mast, at 46\.00000, 8\.01614; .* 26\.7 m higher/);
    const servedAt = async (clientHeight) => servedIn(await planned(valley(), { ...WALL, clientHeight }));
    expect([await servedAt(36.6), await servedAt(36.7)]).toEqual([["near"], ["far", "near"]]);
  });

  const catalogOf = (model) => ({ catalog: [{ name: "horn", width: 30, range: 2000, ...model }] });
  test.each([
    [
      "out of range",
      { antenna: catalogOf({ range: 800 }) },
      /^1,000 m away, beyond the longest range of 800 m; also, hidden/,
    ],
    [
      "out of range, behind a longer installed antenna",
      { antenna: catalogOf({ range: 800 }), installed: [{ ...installed[0], azimuth: 270 }] },
      /^1,000 m away, .*; also, hidden/,
    ],
    ["too heavy", { antenna: catalogOf({ capacity: 0.5 }) }, /^its demand of 1 is over .*; also, hidden/],
    [
      "too far for the margin",
      { antenna: catalogOf({}), margin: 20 },
      /^no beam .* margin of 20°.*; also, hidden/,
    ],
    [
      "out of range and too heavy",
      { antenna: catalogOf({ range: 800, capacity: 0.5 }) },
      /^1,000 m away, .*; also, its demand of 1 is over the capacity of every beam; also, hidden/,
    ],
    [
      "within an installed antenna's range alone",
      { antenna: catalogOf({ range: 800 }), installed },
      /^hidden/,
    ],
  ])("is told every cause: %s", async (_, site, reason) => {
    const [{ unreachable, sight }] = (await planned(valley(site), WALL)).sites;
    expect(unreachable.at(-1)).toEqual({
      id: "far",
      reason: expect.stringMatching(reason),
      obstacle: 750,
      raise: 26.7,
    });
    expect(sight.hidden).toBe(1);
  });

  test("goes to the nearest mast that it can see, unless it names its own", async () => {
    const instance = valley({}, [{ id: "further", ...at(3500, 0) }, EAST]);
    expect(mastsOf(await planned(instance, WALL))).toEqual({ near: "west", far: "east" });
    instance.clients[1].site = "west";
    expect(mastsOf(await planned(instance, WALL))).toEqual({ near: "west" });
  });
});

test("a beam's tilt is the angle down to its clients", async () => {
  const { sites } = await planned(valley({ height: 60 }), { ...WALL, clientHeight: 10 });
  expect(sites[0].unreachable).toHaveLength(1);
  expect(sites[0].beams[0].tilt).toBe(-5.7);
});

test("a path over a void is counted and warned of, and is blocked if that is asked for", async () => {
  const lake = ground("lake", (east) => (east === 1250 ? Number.NaN : 100));
  const allowed = await planned(valley(), lake);
  expect(allowed.sites[0].sight).toEqual({ hidden: 0, unchecked: 1 });
  expect(allowed.warnings).toEqual([
    expect.stringMatching(/1 path could not be checked.* planned as if clear/),
  ]);
  const blocked = await planned(valley(), { ...lake, unknownGround: "block" });
  expect(servedIn(blocked)).toEqual(["near"]);
  expect(blocked.warnings).toEqual([expect.stringMatching(/1 path could not be checked.* taken as blocked/)]);
});

test("the ground shields a client from another mast's channel", async () => {
  const instance = valley({}, [EAST]);
  instance.clients[1].site = "east";
  const conflicts = async (settings) =>
    (await planned(instance, { ...settings, channels: 1 })).channels.conflicts;
  expect([await conflicts({}), await conflicts(WALL)]).toEqual([2, 0]);
});

describe("verify", () => {
  const instance = valley({}, [EAST, { id: "further", ...at(3500, 0) }]);

  test("finds a flat plan's link through the wall", async () => {
    expect(await verify(instance, await solve(instance), WALL)).toEqual([
      expect.stringMatching(
        /^Site west: beam west-1 has no line of sight to client far: the ground is 20\.0\d m too high/,
      ),
    ]);
  });

  test.each(["nearest", "best"])(
    "passes a plan for %s masts that was made on terrain, without it",
    async (assign) => {
      for (const each of [instance, valley()])
        expect(await verify(each, await solve(each, { ...WALL, assign }), { assign })).toEqual([]);
    },
  );

  test.each(["nearest", "best"])(
    "finds a client given up that another mast can see, under %s",
    async (assign) => {
      const blind = {
        ...instance,
        sites: instance.sites.map((site, at) => ({
          ...site,
          ...(at && { antenna: { width: 1, range: 1, minWidth: 1 } }),
        })),
      };
      expect(await verify(instance, await solve(blind, { ...WALL, assign }), { ...WALL, assign })).toEqual([
        "Network: client far is listed as unreachable, but east can serve it",
      ]);
    },
  );

  test("finds a client that passed a nearer mast in its sight", async () => {
    const blind = structuredClone(instance);
    blind.sites[1].antenna = { width: 1, range: 1, minWidth: 1 };
    expect(await verify(instance, await solve(blind, WALL), WALL)).toEqual([
      "Network: client far is given to further, but can see east, which is nearer",
    ]);
  });

  test("holds a proof to the links that the ground leaves", async () => {
    const result = await planned(instance, { ...WALL, assign: "best" });
    expect(result.network).toMatchObject({ count: 2, checkedBound: 2 });
    expect(await verify(instance, result, { ...ground("plain", () => 100), assign: "best" })).toEqual([
      "Network: its checked bound is 2, but its proof carries only 1",
    ]);
  });
});

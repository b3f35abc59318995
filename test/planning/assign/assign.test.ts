import { describe, expect, test } from "vitest";
import { solve, verify } from "../../../lib/index.ts";
import { leastByExhaustion } from "../exhaustive/oracle.ts";
import { at, CATALOG, countOf, LAW, mastsOf, servedIn, smallNetwork, town } from "./networks.ts";

const BEST = { assign: "best" };
const RUNS = Number(process.env.PROPERTY_RUNS ?? 120);
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed + 1);

/** Each client is nearest its own mast, and one narrow beam from the west takes both. */
const pair = (clients = []) => ({
  antenna: { catalog: CATALOG },
  sites: [
    { id: "west", ...at(0, 0) },
    { id: "east", ...at(2000, 1500) },
  ],
  clients: [{ id: "a", ...at(500, 0) }, { id: "b", ...at(2000, 100) }, ...clients],
});

describe("against an exhaustive search", () => {
  test("the count is least and proven, and everyone who can be served is", async () => {
    let savings = 0;
    for (const seed of seeds(RUNS)) {
      const network = smallNetwork(seed);
      const [best, nearest] = [await solve(network, BEST), await solve(network)];
      const { count, served } = leastByExhaustion(network);
      const expected = { status: "optimal", count, lowerBound: count, nearestCount: countOf(nearest) };
      expect(best.network, `seed ${seed}`).toMatchObject(expected);
      expect(servedIn(best), `seed ${seed}`).toEqual(served);
      expect(await verify(network, best, BEST), `seed ${seed}`).toEqual([]);
      if (count < countOf(nearest)) savings++;
    }
    expect(savings).toBeGreaterThan(RUNS / 5);
  });

  test("under an overlap limit the plan is valid, and never worse than the nearest masts'", async () => {
    for (const seed of seeds(RUNS / 2)) {
      const network = { ...smallNetwork(seed), maxOverlap: 1 + (seed % 2) };
      const [best, nearest] = [await solve(network, BEST), await solve(network)];
      expect(await verify(network, best, BEST), `seed ${seed}`).toEqual([]);
      expect(servedIn(best), `seed ${seed}`).toEqual(expect.arrayContaining(servedIn(nearest)));
      if (servedIn(best).length > servedIn(nearest).length) continue;
      expect(countOf(best), `seed ${seed}`).toBeLessThanOrEqual(countOf(nearest));
    }
  });
});

describe("who may change mast", () => {
  test("by default nobody, and the result says nothing of the network", async () => {
    const result = await solve(pair());
    expect([mastsOf(result), result.network]).toEqual([{ a: "west", b: "east" }, undefined]);
  });

  test("a loose client does, which leaves a mast with no beams", async () => {
    const result = await solve(pair(), BEST);
    expect(result.network).toMatchObject({ status: "optimal", count: 1, checkedBound: 1, nearestCount: 2 });
    expect(result.sites.map(({ count }) => count).sort()).toEqual([0, 1]);
  });

  test("one that names a site, or is listed inside one, does not", async () => {
    const { sites, clients, antenna } = pair();
    const upload = {
      antenna,
      sites: [{ ...sites[0], clients: [clients[0]] }, sites[1]],
      clients: [{ ...clients[1], site: "east" }],
    };
    expect(mastsOf(await solve(upload, BEST))).toEqual({ a: "west", b: "east" });
  });

  test("a loose client whose id another site uses is told apart", async () => {
    const upload = pair();
    upload.sites[0].clients = [{ id: "b", azimuth: 88, distance: 700 }];
    const result = await solve(upload, BEST);
    expect(result.sites[0].beams[0].clients).toEqual(["b", "a", "b#2"]);
    expect(await verify(upload, result, BEST)).toEqual([]);
  });

  test("a beam lists its clients in input order, wherever they are at home", async () => {
    const upload = pair([{ id: "c", ...at(400, 10) }]);
    upload.sites[1].antenna = { width: 1, range: 10, minWidth: 1 };
    expect((await solve(upload, BEST)).sites[0].beams[0].clients).toEqual(["a", "b", "c"]);
  });
});

describe("a client that its nearest mast cannot reach", () => {
  const upload = pair([{ id: "lost", ...at(9000, 9000) }]);
  upload.sites[1].antenna = { width: 30, range: 500, minWidth: 30 };

  test("is told of the mast that could", async () => {
    const [b, lost] = (await solve(upload)).sites[1].unreachable;
    expect(b.reason).toMatch(/beyond the longest range of 500 m; west could serve it, with --assign best$/);
    expect(lost.reason).toMatch(/range of 500 m$/);
  });

  test("is served by it, and one that none reaches is listed once, at home", async () => {
    const result = await solve(upload, BEST);
    expect(mastsOf(result)).toEqual({ a: "west", b: "west" });
    expect(result.sites.map(({ unreachable }) => unreachable.map(({ id }) => id))).toEqual([[], ["lost"]]);
  });

  test("gets a new beam elsewhere when the installed one that covers it is full", async () => {
    const full = pair([{ id: "c", ...at(2010, 100) }]);
    const installed = [{ azimuth: 180, width: 60, range: 2000, capacity: 1 }];
    Object.assign(full.sites[1], { antenna: upload.sites[1].antenna, installed });
    expect(servedIn(await solve(full, BEST))).toEqual(["a", "b", "c"]);
  });
});

describe("a town", () => {
  const upload = town(3, 25, 1);
  const options = { ...BEST, effort: 0.1 };

  test.each([
    ["a catalog", {}],
    ["a power law", { antenna: LAW }],
    ["a law with no longest range", { antenna: { width: 60, range: 1500 } }],
    ["a capacity and an overlap limit", { capacity: 20, maxOverlap: 2 }],
  ])("with %s needs fewer beams than nearest masts do, and repeats", async (_, settings) => {
    const result = await solve({ ...upload, ...settings }, options);
    expect(result.network.count).toBeLessThan(result.network.nearestCount);
    expect(result.network.checkedBound).toBeGreaterThan(result.network.count / 2);
    expect(await verify({ ...upload, ...settings }, result, options)).toEqual([]);
    expect(await solve({ ...upload, ...settings }, options)).toEqual(result);
  });

  test.each([{}, { capacity: 20 }, { algorithm: "sweep" }])(
    "with no time and %j has a valid plan",
    async (settings) => {
      const result = await solve(upload, { ...options, ...settings, timeLimit: 0 });
      expect(result.network.count).toBeLessThanOrEqual(result.network.nearestCount);
      expect(await verify(upload, result, { ...options, ...settings })).toEqual([]);
    },
  );

  test.each([{}, { antenna: LAW }, { capacity: 20 }])(
    "unchanged, with %j, keeps its plan",
    async (settings) => {
      const previous = await solve({ ...upload, ...settings }, options);
      const again = await solve({ ...upload, ...settings }, { ...options, previous });
      expect(again.sites.map(({ beams }) => beams)).toEqual(previous.sites.map(({ beams }) => beams));
    },
  );

  test("with a few clients gone and come, keeps most beams and most clients' masts, at no cost", async () => {
    // A plan from a short search may have a beam too many, and saving that one would move others.
    const previous = await solve(upload, BEST);
    const newcomers = town(3, 1, 2)
      .clients.slice(0, 3)
      .map((client) => ({ ...client, id: `new-${client.id}` }));
    const changed = { ...upload, clients: [...upload.clients.slice(3), ...newcomers] };
    const [fresh, close] = [await solve(changed, options), await solve(changed, { ...options, previous })];
    expect(close.network.count).toBeLessThanOrEqual(fresh.network.count);
    const aims = ({ sites }) =>
      sites.flatMap(({ beams }) => beams.map(({ id, azimuth, width }) => `${id} ${azimuth} ${width}`));
    expect(aims(close).filter((aim) => aims(previous).includes(aim)).length).toBeGreaterThan(
      0.7 * previous.network.count,
    );
    const [before, after] = [mastsOf(previous), mastsOf(close)];
    expect(upload.clients.filter(({ id }) => after[id] === before[id]).length).toBeGreaterThan(
      0.8 * upload.clients.length,
    );
  });
});

test("a site that fails leaves the network unproven, and the others planned", async () => {
  const upload = pair();
  upload.sites.push({ id: "bad", antenna: { width: -1 }, clients: [{ id: "x", azimuth: 0, distance: 1 }] });
  const result = await solve(upload, BEST);
  expect(result.network).toMatchObject({ status: "feasible", count: 1, lowerBound: 1 });
  expect(await verify(upload, result, BEST)).toEqual(["Site bad: it failed, and has no plan to check"]);
});

test("an effort with nothing to spend it on is refused", async () => {
  await expect(solve(pair(), { effort: 2 })).rejects.toThrow(/--effort: is for the search of --assign best/);
});

import { describe, expect, test } from "vitest";
import { faultsOf, hasPlan, reachableIn } from "./exhaustive.ts";
import { checkedBoundOf, FEATURES, sceneOf, seeds, solved } from "./scenes.ts";

const servedBy = ({ beams }) => beams.flatMap(({ clients }) => clients);

/** Plans the scene, and holds the plan to its rules and the proof to the checker. */
async function planned(scene, options, label, elsewhere) {
  const plan = await solved(scene, { ...options, elsewhere });
  expect(faultsOf(scene, plan.beams), label).toEqual([]);
  expect(servedBy(plan), label).toEqual(expect.arrayContaining(plan.beamsProof.clients));
  expect(Math.max(plan.lowerBound, checkedBoundOf(scene, plan.beamsProof)), label).toBeLessThanOrEqual(
    plan.beams.length,
  );
  return plan;
}

describe.each(FEATURES)("with %o", (features) => {
  test("up to 4 masts and 12 clients get the least plan for the most clients, and it is proven", async () => {
    for (const seed of seeds(22)) {
      const scene = sceneOf(seed, { masts: 1 + (seed % 4), clients: 2 + (seed % 11), ...features });
      const plan = await planned(scene, {}, `seed ${seed}`);
      const reachable = reachableIn(scene);
      const spared = reachable.length - servedBy(plan).length;
      expect(plan.lowerBound, `seed ${seed}`).toBe(plan.beams.length);
      expect(hasPlan(scene, reachable, plan.beams.length, spared), `seed ${seed}`).toBe(true);
      expect(hasPlan(scene, reachable, plan.beams.length - 1, spared), `seed ${seed}`).toBe(false);
      if (spared > 0) expect(hasPlan(scene, reachable, Infinity, spared - 1), `seed ${seed}`).toBe(false);
    }
  });

  test("just past the exact method's size, no plan is under the bound", async () => {
    for (const seed of seeds(6)) {
      const scene = sceneOf(seed, { masts: 1 + (seed % 2), clients: 15, ...features });
      const plan = await planned(scene, {}, `seed ${seed}`);
      const served = servedBy(plan).map((client) => scene.clients[client]);
      expect(hasPlan(scene, served, plan.lowerBound - 1), `seed ${seed}`).toBe(false);
    }
  });

  test("larger plans keep every limit, and are no worse than their start", async () => {
    for (const seed of seeds(6)) {
      const scene = sceneOf(seed, { masts: 1 + (seed % 6) * 2, clients: 150, ...features });
      const first = await planned(scene, { effort: 0.05 }, `seed ${seed}`);
      const second = await planned(scene, { effort: 0.001, starts: [first.groups] }, `seed ${seed}`);
      const gained = servedBy(second).length - servedBy(first).length;
      expect(servedBy(second)).toEqual(expect.arrayContaining(servedBy(first)));
      expect(second.beams.length, `seed ${seed}`).toBeLessThanOrEqual(first.beams.length + gained);
      if (!features.capacities)
        expect(servedBy(first).length, `seed ${seed}`).toBeGreaterThanOrEqual(byNewBeams(scene).length);
      if (!features.overlap)
        expect(servedBy(first), `seed ${seed}`).toEqual(expect.arrayContaining(byNewBeams(scene)));
    }
  });

  test("a stop at any moment leaves a valid plan and a true bound", async () => {
    const scene = sceneOf(3, { masts: 5, clients: 100, ...features });
    const best = await planned(scene, { effort: 0.1 });
    for (const calls of [0, 3, 30, 300]) {
      let asked = 0;
      const plan = await planned(scene, { shouldStop: () => asked++ >= calls, starts: [best.groups] });
      if (servedBy(plan).length === servedBy(best).length)
        expect(plan.beams.length).toBeLessThanOrEqual(best.beams.length);
    }
  });

  test("no bound counts on a client that could be served elsewhere", async () => {
    for (const seed of seeds(8)) {
      const scene = sceneOf(seed, { masts: 1 + (seed % 3), clients: seed % 2 ? 12 : 18, ...features });
      const elsewhere = Uint8Array.from(scene.clients, (_, client) => client % 2);
      const plan = await planned(scene, {}, `seed ${seed}`, elsewhere);
      const own = servedBy(plan).filter((client) => !elsewhere[client]);
      expect(own).toEqual(expect.arrayContaining(plan.beamsProof.clients));
      expect(
        hasPlan(
          scene,
          own.map((client) => scene.clients[client]),
          plan.lowerBound - 1,
        ),
        `seed ${seed}`,
      ).toBe(false);
    }
  });
});

function byNewBeams(scene) {
  const bare = { ...scene, masts: scene.masts.map((mast) => ({ ...mast, installed: [] })) };
  return reachableIn(bare).map((client) => scene.clients.indexOf(client));
}

test("the same network gives the same plan, and progress only closes in", async () => {
  const scene = sceneOf(1, { masts: 12, clients: 400 });
  const told = [];
  const plan = await solved(scene, {
    effort: 0.2,
    onProgress: (count, bound) => told.push([count, bound]),
  });
  expect(await solved(scene, { effort: 0.2 })).toEqual(plan);
  expect(told.length).toBeGreaterThan(2);
  expect(told.at(-1)).toEqual([plan.beams.length, plan.lowerBound]);
  expect(
    told.filter(
      ([count, bound], place) => place > 0 && (count > told[place - 1][0] || bound < told[place - 1][1]),
    ),
  ).toEqual([]);
  expect(checkedBoundOf(scene, plan.beamsProof)).toBeGreaterThanOrEqual(0.9 * plan.beams.length);
});

test("a client that two beams cover goes to the one with the most to spare", async () => {
  const antenna = { catalog: [{ name: "horn", width: 30, range: 1000 }] };
  const mastAt = (east) => ({ at: [east, 0], antenna, rules: {}, installed: [] });
  // The clients at either end are within reach of one mast only, and the beams that serve them cover all between.
  const clients = [
    [10, 0],
    [1200, 0],
    [400, 0],
    [800, 0],
  ].map((at) => ({ at, demand: 1 }));
  const { beams } = await planned({ masts: [mastAt(0), mastAt(1210)], clients });
  expect(beams.toSorted((a, b) => a.mast - b.mast).map(({ clients }) => clients)).toEqual([
    [0, 2],
    [1, 3],
  ]);
});

test("a network with no links has only its installed beams", async () => {
  const scene = sceneOf(2, { masts: 6, clients: 0, installed: true });
  const installed = scene.masts.flatMap((mast) => mast.installed).length;
  expect(installed).toBeGreaterThan(0);
  const { beams, lowerBound, beamsProof } = await planned(scene);
  expect([beams.length, lowerBound, checkedBoundOf(scene, beamsProof)]).toEqual([
    installed,
    installed,
    installed,
  ]);
});

import { expect, test, vi } from "vitest";
import { ANTENNA, nested, resultOf, site, solvedDirectly } from "./network.ts";
import { World } from "./world.ts";

// A step counts for a thousand, so that a search of milliseconds is forecast as one of many seconds.
vi.mock("../../lib/planning/workload.ts", async (original) => {
  const real = await original();
  const shardsForEffort = ({ spent, sample, left }) =>
    real.shardsForEffort({ spent: 1000 * spent, sample: 1000 * sample, left: 1000 * left });
  return { ...real, shardsForEffort };
});

async function runOf(upload, world = new World()) {
  const run = await world.upload("net.json", upload);
  await world.settle();
  expect(world.errors).toEqual([]);
  expect(world.reports(run)).toEqual(await solvedDirectly(upload));
  return { world, run, status: await world.status(run), sites: resultOf(world.reports(run)).sites };
}

test("a long search is spread unasked, and gives the plan of a whole one", async () => {
  const sites = [nested("easy", 200), nested("hard", 3000), nested("whole", 3000, { shards: 1 })];
  const { world, run, status, sites: results } = await runOf({ sites });
  const [easy, hard, whole] = results;
  expect([easy.shards, whole.shards]).toEqual([1, 1]);
  expect(hard.shards).toBeGreaterThan(4);
  expect(hard).toEqual({ ...whole, id: "hard", shards: hard.shards, status: "optimal" });
  const far = { shards: hard.shards, tasks: hard.shards };
  expect(status.spread).toEqual([{ site: "hard", index: 1, ...far }]);
  expect(world.notices).toContainEqual({ event: "SiteSpread", run, site: 1, ...far });
});

test("a run under way shows what it has spread", async () => {
  const world = Object.assign(new World(), { hold: ({ message }) => message.kind === "shards" });
  const run = await world.upload("net.json", { antenna: ANTENNA, sites: [site("a", 9, 1, { shards: 2 })] });
  await world.settle();
  expect(await world.status(run)).toMatchObject({ state: "running", spread: [{ site: "a", tasks: 2 }] });
});

test("forty sites that are alike are each spread, and each finished in a task of its own", async () => {
  const sites = Array.from({ length: 40 }, (_, each) => ({ ...nested("", 9), id: `s${each}` }));
  const { status } = await runOf({ shards: 4, sites });
  expect(status.spread).toEqual(sites.map(({ id }, index) => ({ site: id, index, shards: 4, tasks: 4 })));
  expect(status.taskList.filter(({ kind }) => kind === "finish")).toHaveLength(40);
});

test("with more shards than a round has tasks, a task takes several", async () => {
  const sites = Array.from({ length: 5 }, (_, each) => site(`s${each}`, 9, each));
  const { status } = await runOf({ antenna: ANTENNA, shards: 250, sites });
  expect(status.spread.map(({ shards }) => shards)).toEqual([250, 250, 250, 250, 250]);
  expect(status.spread.reduce((sum, { tasks }) => sum + tasks, 0)).toBe(1000);
});

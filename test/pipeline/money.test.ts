/** Least cost and budgets through the pipeline. */
import { expect, test } from "vitest";
import { verifyResult } from "../../lib/check/verify.ts";
import { retry } from "../../lib/pipeline/runs/control.ts";
import { instanceOf, parts, resultOf, solvedDirectly } from "./network.ts";
import { World } from "./world.ts";

const priced = (settings = {}) => ({
  ...parts(),
  minimize: "cost",
  beamCost: 100,
  mastCost: 250.5,
  ...settings,
});
const GOALS = [
  ["least cost", priced(), ["sites", "render"]],
  ["least cost on nearest masts", priced({ assign: "nearest" }), ["sites", "render"]],
  ["a budget", priced({ budget: 1500 }), ["offers", "sites", "render"]],
  [
    "a budget of beams on nearest masts",
    { ...parts(), assign: "nearest", budget: 7 },
    ["offers", "sites", "render"],
  ],
];

test.each(GOALS)("%s gives the reports of solving in one go", async (_, upload, rounds) => {
  const world = new World();
  const run = await world.upload("net.json", upload);
  await world.settle();
  expect(world.reports(run)).toEqual(await solvedDirectly(upload));
  const { taskList } = await world.status(run);
  expect([...new Set(taskList.map(({ kind = "sites" }) => kind))]).toEqual(rounds);
});

test.each(GOALS)("%s outlives a dead task in each round, and a retry mends it", async (_, upload, rounds) => {
  const [instance, clean] = [await instanceOf(upload), await solvedDirectly(upload)];
  for (const round of rounds) {
    const world = new World();
    let doomed: number | undefined;
    world.fault = ({ message: { step, kind = "sites", task }, dead }) => {
      if (step === "solve" && kind === round) doomed ??= task;
      return step === "solve" && task === doomed && !dead ? "crash-before" : undefined;
    };
    const run = await world.upload("net.json", upload);
    await world.settle();
    const result = resultOf(world.reports(run));
    expect([(await world.status(run)).state, result.network.status]).toEqual(["partial", "feasible"]);
    expect(result.sites.some(({ count }) => count > 0)).toBe(true);
    expect(await verifyResult(instance, result)).toEqual([]);

    world.fault = () => undefined;
    await retry(world.store, run);
    await world.settle();
    expect(world.reports(run)).toEqual(clean);
  }
});

test.each(GOALS)(
  "%s is kept from night to night, and follows a change as `solve` does",
  async (_, upload) => {
    const world = new World();
    const [first, second] = [await world.night(1, upload), await world.night(2, upload)];
    expect(second["result.json"]).toBe(first["result.json"]);
    expect(second["rollout.csv"]).toBe(first["rollout.csv"]);
    const changed = { ...upload, clients: upload.clients.slice(2) };
    expect(await world.night(3, changed)).toEqual(await solvedDirectly(changed, resultOf(second)));
  },
);

/** A network through the pipeline. */
import { expect, test } from "vitest";
import { verifyResult } from "../../lib/check/verify.ts";
import { retry } from "../../lib/pipeline/runs/control.ts";
import { town } from "../planning/assign/networks.ts";
import { instanceOf, parts, resultOf, solvedDirectly } from "./network.ts";
import { World } from "./world.ts";

test("each part is a task, and the reports are those of solving in one go", async () => {
  const world = new World();
  const run = await world.upload("net.json", parts());
  await world.settle();
  expect(world.reports(run)).toEqual(await solvedDirectly(parts()));
  const { network, taskList } = await world.status(run);
  expect(network.count).toBeLessThan(network.nearestCount);
  const firstRound = taskList.filter(({ kind = "sites" }) => kind === "sites");
  expect(firstRound.map(({ sites }) => sites).sort()).toEqual([1, 4, 4]);
});

test("a part whose task dies fails alone, proves nothing, and is mended by a retry", async () => {
  const world = new World();
  world.fault = ({ message, dead }) => (message.task === 0 && !dead ? "crash-before" : undefined);
  const run = await world.upload("net.json", parts());
  await world.settle();
  const result = resultOf(world.reports(run));
  expect([(await world.status(run)).state, result.network.status]).toEqual(["partial", "feasible"]);
  expect(await verifyResult(await instanceOf(parts()), result)).toEqual([]);

  world.fault = () => undefined;
  await retry(world.store, run);
  await world.settle();
  expect(world.reports(run)).toEqual(await solvedDirectly(parts()));
});

test("nights keep an unchanged network's plan, and never reuse it for nearest masts", async () => {
  const world = new World();
  const nearest = town(2, 8, 1);
  const best = { ...nearest, assign: "best", effort: 0.1 };
  const [first, second, third] = [
    await world.night(1, best),
    await world.night(2, best),
    await world.night(3, nearest),
  ];
  expect(second["result.json"]).toBe(first["result.json"]);
  expect(second["changes.csv"].trim().split("\n")).toHaveLength(1);
  expect(third).toEqual(await solvedDirectly(nearest, resultOf(second)));
});

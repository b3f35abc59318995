/** Channels, margins and width limits through the pipeline. */
import { expect, test } from "vitest";
import { verifyResult } from "../../lib/check/verify.ts";
import { retry } from "../../lib/pipeline/runs/control.ts";
import { instanceOf, parts, resultOf, solvedDirectly } from "./network.ts";
import { World } from "./world.ts";

const NEAREST = { assign: "nearest", effort: undefined };
const BUILT = { channels: 2, margin: 1, maxOverlap: 2, overlapOf: "widths" };
const uploadWith = (settings) => ({ ...parts(), ...BUILT, ...settings });
const UPLOADS = [
  ["the nearest masts", uploadWith(NEAREST)],
  ["the best masts", uploadWith({})],
  ["least cost", uploadWith({ minimize: "cost", beamCost: 100, overlapOf: "arcs" })],
];

test.each(UPLOADS)("with %s, a run gives the reports of solving in one go", async (_, upload) => {
  const world = new World();
  const run = await world.upload("net.json", upload);
  await world.settle();
  expect(world.reports(run)).toEqual(await solvedDirectly(upload));
  const { channels } = resultOf(world.reports(run));
  expect(channels.conflicts).toBeLessThan(channels.rotationConflicts);
  expect(await world.status(run)).toMatchObject({ state: "succeeded", channels });
});

test.each(["sites", "render"])(
  "a dead task of %s leaves a sound result, and a retry mends it",
  async (round) => {
    const upload = uploadWith({});
    const world = new World();
    let doomed: number | undefined;
    world.fault = ({ message: { step, kind = "sites", task }, dead }) => {
      if (step === "solve" && kind === round) doomed ??= task;
      return step === "solve" && task === doomed && !dead ? "crash-before" : undefined;
    };
    const run = await world.upload("net.json", upload);
    await world.settle();
    expect((await world.status(run)).state).toBe("partial");
    expect(await verifyResult(await instanceOf(upload), resultOf(world.reports(run)))).toEqual([]);

    world.fault = () => undefined;
    await retry(world.store, run);
    await world.settle();
    expect(world.reports(run)).toEqual(await solvedDirectly(upload));
  },
);

test.each(UPLOADS)("with %s, nights keep their channels, and count conflicts afresh", async (_, upload) => {
  const world = new World();
  const [first, second] = [await world.night(1, upload), await world.night(2, upload)];
  expect(second["result.json"]).toBe(first["result.json"]);
  const changed = { ...upload, clients: upload.clients.slice(8) };
  expect(await world.night(3, changed)).toEqual(await solvedDirectly(changed, resultOf(second)));
});

/** Limits that allow no plan for everyone, through the pipeline. */
import { expect, test } from "vitest";
import { verifyResult } from "../../lib/check/verify.ts";
import { instanceOf, parts, resultOf, solvedDirectly } from "./network.ts";
import { World } from "./world.ts";

/** One channel and a guard of half a turn leave each mast one beam, of three clients. */
const tight = (settings) => ({ ...parts(), capacity: 3, channels: 1, guard: 180, ...settings });

async function throughPipeline(upload) {
  const world = new World();
  const run = await world.upload("net.json", upload);
  await world.settle();
  const reports = world.reports(run);
  expect(reports).toEqual(await solvedDirectly(upload));
  return { ...resultOf(reports), state: (await world.status(run)).state, reports };
}

test.each([{}, { assign: "nearest" }, { minimize: "cost", beamCost: 100, mastCost: 250.5 }])(
  "a partial plan with %j gives the reports of solving in one go",
  async (settings) => {
    const upload = tight({ partial: true, ...settings });
    const { state, network, reports } = await throughPipeline(upload);
    expect([state, network.partial]).toEqual(["succeeded", true]);
    expect(network.served).toBeGreaterThan(2 * upload.sites.length);
    expect(network.served).toBeLessThanOrEqual(3 * upload.sites.length);
    expect(await verifyResult(await instanceOf(upload), resultOf(reports))).toEqual([]);
  },
);

test.each(["best", "nearest"])(
  "without it, on the %s masts, each failed mast's error names --partial",
  async (assign) => {
    const { state, sites } = await throughPipeline(tight({ assign, effort: undefined }));
    const errors = sites.filter(({ status }) => status === "failed").map(({ error }) => error);
    expect(state).toBe("partial");
    expect(errors.length).toBeGreaterThan(0);
    expect(errors.filter((error) => !error.includes("--partial"))).toEqual([]);
  },
);

test("a partial plan is kept from night to night", async () => {
  const [world, upload] = [new World(), tight({ partial: true })];
  const [first, second] = [await world.night(1, upload), await world.night(2, upload)];
  expect(second["result.json"]).toBe(first["result.json"]);
});

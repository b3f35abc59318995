import { expect, test } from "vitest";
import { keys } from "../../lib/pipeline/keys.ts";
import { World } from "./world.ts";

const TABLE = "id,azimuth,distance\na,10,4500\nb,200,4900";

test.each([
  ["a queue", false],
  ["the dead-letter queue", true],
])("a request to read a range, left on %s by an earlier release, is dropped", async (_, dead) => {
  const world = new World();
  await world.write(keys.settings, { antenna: { width: 60, range: 5000 } });
  const run = await world.upload("clients.csv", TABLE);
  const message = { step: "read", run, table: "0123abcd", range: 3 };
  world.waiting.unshift({ message, receives: 0, dead, chain: [] });
  await world.settle();

  expect(world.received.filter(({ step }) => step === "read")).toEqual([{ ...message, dead }]);
  expect(world.calls.filter((call) => call.message.step === "read")).toEqual([]);
  expect(world.errors).toEqual([]);
  expect(await world.status(run)).toMatchObject({ state: "succeeded", summary: { beams: 2 } });
});

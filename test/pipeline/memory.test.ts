import { expect, test } from "vitest";
import { World } from "./world.ts";

const SETTINGS = { site: { lat: 45, lon: 9 }, antenna: { width: 60, range: 5000, minWidth: 10 } };
/** Two megabytes more than an idle function takes. */
const MEMORY_MB = 132;

async function statusOf(row, memoryMb = MEMORY_MB) {
  const world = Object.assign(new World(), { memoryMb });
  await world.write("settings/beamplan.json", SETTINGS);
  const rows = Array.from({ length: 6000 }, (_, index) => row(index));
  const run = await world.upload("net.csv", ["id,lat,lon", "near,45.01,9", ...rows].join("\n"));
  await world.settle();
  return world.status(run);
}

test("an upload that fits the functions' memory is planned", async () => {
  expect((await statusOf((index) => `c${index},45.01,9.01`)).state).toBe("succeeded");
});

test.each([
  ["long ids", (index) => `${"c".repeat(90)}${index},45.01,9.01`, /^Site .* 6,001 clients, .* shorter ids/],
  ["clients out of range", (index) => `c${index},46,9`, /About 6,000 clients are out of range/],
  ["rejected rows", (index) => `c${index},${"north ".repeat(9)},9`, /^The reports, with 6,000 rejected rows/],
])(
  "one that would not, for its %s, is refused at once, and planned with more memory",
  async (_, row, error) => {
    const refused = await statusOf(row);
    expect(refused).toMatchObject({ state: "failed", cause: "input", error: expect.stringMatching(error) });
    expect(refused.error).toContain("132 MB");
    expect((await statusOf(row, 140)).state).toBe("succeeded");
  },
);

import { expect, test } from "vitest";
import { World } from "./world.ts";

const SETTINGS = { site: { lat: 45, lon: 9 }, antenna: { width: 60, range: 5000, minWidth: 10 } };
const NEAR = (index) => `c${index},45.01,9.0${index}`;

/** A megabyte holds 166,223 bytes of ids. */
async function statusOf(row, memoryMb = 1) {
  const world = Object.assign(new World(), { memoryMb });
  await world.write("settings/beamplan.json", SETTINGS);
  const rows = Array.from({ length: 3000 }, (_, index) => row(index));
  const run = await world.upload("net.csv", ["id,lat,lon", "near,45.01,9", ...rows].join("\n"));
  await world.settle();
  return world.status(run);
}

const refusal = (error) => ({ state: "failed", cause: "input", error: expect.stringMatching(error) });

test.each([
  ["served", NEAR],
  ["out of range", (index) => `c${index},46,9`],
  ["rejected", (index) => `c${index},${"north ".repeat(20)},9`],
])("an upload is planned however many of its rows are %s", async (_, row) => {
  expect((await statusOf(row)).state).toBe("succeeded");
});

test("ids that are too long together are refused at once, and planned with more memory", async () => {
  const row = (index) => "c".repeat(90) + NEAR(index);
  expect(await statusOf(row)).toMatchObject(refusal(/166,223 bytes of ids.*memoryMb/));
  expect((await statusOf(row, 10)).state).toBe("succeeded");
});

test("a name that would fill the reports is refused", async () => {
  const world = Object.assign(new World(), { memoryMb: 3008 });
  const clients = Array.from({ length: 3000 }, (_, azimuth) => ({ azimuth: azimuth / 10, distance: 9 }));
  const sites = [{ id: "s".repeat(800_000), clients }];
  const run = await world.upload("net.json", { antenna: SETTINGS.antenna, sites });
  await world.settle();
  expect(await world.status(run)).toMatchObject(refusal(/^The reports could take 4,80\d MB/));
});

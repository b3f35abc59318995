import { expect, test } from "vitest";
import { exportName, isNoUpload, listExports, pickExport } from "../../lib/pipeline/nights/exports.ts";
import { recentRuns } from "../../lib/pipeline/runs/status.ts";
import { network, site } from "./network.ts";
import { World } from "./world.ts";

const upload = (size) => ({ ...network(), sites: [site("hill", size, 1)] });

/** Leaves just these files in the set, runs a night, and gives each file's status. */
async function night(world, day, files) {
  for (const { key } of await world.store.list("nightly/")) world.store.objects.delete(key);
  for (const [name, content] of Object.entries(files)) await world.write(`nightly/${name}`, content);
  const time = new Date(Date.now() - (10 - day) * 86_400_000).toISOString();
  world.send({ step: "nightly", time });
  await world.settle();
  const runs = (await recentRuns(world.store, 99)).filter(({ createdAt }) => createdAt === time);
  return Object.fromEntries(runs.map((status) => [status.source.replace("nightly/", ""), status]));
}

test.each([
  ["north.json", "north"],
  ["north.CSV.zip", "north"],
  ["north.csv.gz", "north"],
  ["v1.2.xlsx", "v1.2"],
  ["2026/north.zip", "2026/north"],
  ["north", "north"],
])("%s is the export %s", (file, name) => {
  expect(exportName(`nightly/${file}`)).toBe(name);
});

test.each([
  ...[".DS_Store", "a/Thumbs.db", "desktop.ini", "~$clients.xlsx", ".~lock.clients.csv#", "._clients.csv"],
  ...["__MACOSX/a.csv", "a.csv~", "a.csv.crdownload", "A1B2.tmp", "a.csv:Zone.Identifier", "north/"],
])("%s is no upload and no export, unless it was submitted", async (name) => {
  const world = new World();
  expect(await night(world, 1, { [name]: "litter" })).toEqual({});
  expect(world.notices).toEqual([{ event: "NightStarted", runs: 0, twins: 0 }]);
  expect(isNoUpload(`inbox/${name}`)).toBe(true);
  expect(isNoUpload(`inbox/submitted/a-20260102-030405-9f86d081/${name}`)).toBe(name.includes("/"));
});

test("an export keeps its latest baseline as its ending changes, and changes back", async () => {
  const world = new World();
  await night(world, 1, { "north.json": upload(8) });
  const second = await night(world, 2, { "north.geojson": upload(30) });
  expect(second["north.geojson"].changes.added).toBeGreaterThan(0);
  const third = await night(world, 3, { "north.json": upload(30), "northern.json": upload(30) });
  expect([third["north.json"].summary.reused, third["north.json"].changes]).toEqual([1, {}]);
  expect(third["northern.json"].changes).toBeUndefined();
});

test("twins both run, each against its own baseline, and are warned of", async () => {
  const world = new World();
  const files = { "north.json": upload(8), "north.geojson": upload(30) };
  await night(world, 1, files);
  const runs = Object.values(await night(world, 2, files));
  const twin = { summary: { reused: 1 }, warnings: [expect.stringMatching(/^The export north has 2 files/)] };
  expect(runs).toMatchObject([twin, twin]);
  expect(world.notices).toContainEqual({ event: "NightStarted", runs: 2, twins: 1 });

  const exports = await listExports(world.store);
  expect(pickExport(exports, "north").files).toHaveLength(2);
  expect(pickExport(exports, "north.json").files).toMatchObject([{ key: "nightly/north.json" }]);
  for (const name of ["nor", "north.csv"])
    expect(() => pickExport(exports, name)).toThrow("There is no export");
});

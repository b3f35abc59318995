import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { epsgKeys, geotiff } from "../../bench/elevation.ts";
import { hills } from "../../bench/landscape.ts";
import { readUpload } from "../../lib/input/read.ts";
import { recentRuns } from "../../lib/pipeline/runs/status.ts";
import { planInstance } from "../../lib/planning/road.ts";
import { reliefOf } from "../../lib/report/page/relief.ts";
import { renderRun } from "../../lib/report/reports.ts";
import { filesOf, zipOf } from "../input/helpers.ts";
import { town } from "../planning/assign/networks.ts";
import { resultOf } from "./network.ts";
import { World } from "./world.ts";

/** Synthetic hills of this height under a `town`. */
const landscape = (height) =>
  geotiff({
    columns: 200,
    rows: 200,
    sample: (column, row) => height * hills(200 * column, 200 * row),
    place: [7.95, 46.08, 0.0008, 0.0006],
    keys: epsgKeys(4326),
    tile: 64,
    deflate: true,
  });
const [HILLS, LOWER] = [landscape(250), landscape(40)];
const netOf = (settings = {}) => ({ ...town(2, 15, 1), mastHeight: 15, clientHeight: 8, ...settings });

let world = new World();
beforeEach(() => {
  world = new World();
});
afterEach(() => vi.useRealTimers());

const putTerrain = (name, bytes) => world.store.put(`terrain/${name}`, { chunks: [bytes] });

async function solvedDirectly(net, terrain, title = "net.json", previous = undefined) {
  const read = await readUpload({
    files: filesOf({ "net.json": JSON.stringify(net), "terrain/hills.tif": terrain }),
  });
  const { instance, result } = await planInstance(read, { previous });
  const files = renderRun(instance, result, { title, previous, relief: await reliefOf(read) });
  return Object.fromEntries(files.map(({ name, chunks }) => [name, Buffer.concat(chunks).toString()]));
}

async function reportsFor(upload) {
  const run = await world.upload("net.json", upload);
  await world.settle();
  return world.reports(run);
}

test.each([
  {},
  { shards: 2 },
  { channels: 3 },
  { assign: "best", effort: 0.05, budget: 5, channels: 3 },
  { assign: "best", effort: 0.05, minimize: "cost", beamCost: 3 },
  { assign: "best", effort: 0.05, frequency: 5.8 },
])(
  "the bucket's terrain gives the reports that solve does, with %j, and is read only by range",
  async (settings) => {
    await putTerrain("hills.tif", HILLS);
    const reports = await reportsFor(netOf(settings));
    expect(reports).toEqual(await solvedDirectly(netOf(settings), HILLS));
    expect(reports["clients.csv"]).toContain("hidden by the ground");
    const calls = world.calls.filter(({ key }) => key === "terrain/hills.tif");
    expect(new Set(calls.map(({ method }) => method))).toEqual(new Set(["getRange"]));
  },
);

test("an upload's own terrain beats the bucket's", async () => {
  await putTerrain("hills.tif", LOWER);
  const zip = zipOf({ "net.json": JSON.stringify(netOf()), "terrain/hills.tif": HILLS });
  vi.spyOn(world, "write").mockImplementation((key) => world.store.put(key, { chunks: [zip] }));
  expect(await reportsFor()).toEqual(await solvedDirectly(netOf(), HILLS));
});

test("a setting names a part of the bucket's terrain, or none", async () => {
  await putTerrain("a/hills.tif", LOWER);
  await putTerrain("b/hills.tif", HILLS);
  const named = await reportsFor(netOf({ terrain: "terrain/b" }));
  expect(named["result.json"]).toBe((await solvedDirectly(netOf(), HILLS))["result.json"]);
  expect(resultOf(await reportsFor(netOf({ terrain: false }))).sites[0]).not.toHaveProperty("sight");
});

test.each([{}, { assign: "best" }])(
  "a run with %j never reads a file that was replaced after it began",
  async (settings) => {
    await putTerrain("hills.tif", HILLS);
    world.hold = ({ message }) => message.step === "solve";
    const run = await world.upload("net.json", netOf(settings));
    await world.settle();
    await putTerrain("hills.tif", LOWER);
    world.hold = () => false;
    await world.settle();
    const { summary, failures } = await world.status(run);
    expect([summary.failed, world.errors]).toEqual([4, []]);
    expect(failures[0].error).toMatch(/^terrain\/hills\.tif: .*replaced or deleted while it was in use/);
  },
);

test.each([{}, { assign: "best", effort: 0.05 }])(
  "a night with %j solves again when the terrain has changed",
  async (settings) => {
    vi.useFakeTimers({ toFake: ["Date"] });
    const night = async () => {
      vi.setSystemTime(Date.now() + 86_400_000);
      world.send({ step: "nightly", time: new Date().toISOString() });
      await world.settle();
      const [{ run, summary }] = await recentRuns(world.store, 1);
      return { reused: summary.reused, reports: world.reports(run) };
    };
    const net = netOf(settings);
    await world.write("nightly/net.json", net);
    await putTerrain("hills.tif", HILLS);
    const first = await night();
    // Other bytes with the same meaning, so that the night has tasks, and takes the last plans in them.
    await world.write("nightly/net.json", `${JSON.stringify(net)}\n`);
    const same = await night();
    expect(same).toEqual({
      reused: 4,
      reports: await solvedDirectly(net, HILLS, "net.json", resultOf(first.reports)),
    });
    await putTerrain("hills.tif", LOWER);
    expect(await night()).toEqual({
      reused: 0,
      reports: await solvedDirectly(net, LOWER, "net.json", resultOf(same.reports)),
    });
  },
);

test("a ridge shields clients from another mast's beam of their channel", async () => {
  const ridge = (height) =>
    geotiff({
      columns: 200,
      rows: 200,
      sample: (column) => (Math.abs(column - 100) < 3 ? height : 0),
      place: [7.95, 46.08, 0.0008, 0.0006],
      keys: epsgKeys(4326),
    });
  // The ridge runs along 8.03°E. Each mast faces it, and its beam reaches the client on the far side.
  const net = {
    antenna: { catalog: [{ name: "horn", width: 60, range: 5000 }] },
    ...{ channels: 1, mastHeight: 15, clientHeight: 8 },
    sites: [8.01, 8.05].map((lon) => ({ id: `m${lon}`, lat: 46.02, lon })),
    clients: [8.02, 8.04].map((lon) => ({ id: `c${lon}`, lat: 46.02, lon })),
  };
  for (const [height, conflicts] of [
    [0, 2],
    [200, 0],
  ]) {
    world = new World();
    await putTerrain("hills.tif", ridge(height));
    const reports = await reportsFor(net);
    expect(resultOf(reports).channels).toEqual({ conflicts, rotationConflicts: conflicts });
    expect(reports).toEqual(await solvedDirectly(net, ridge(height)));
  }
});

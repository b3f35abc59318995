/** Nights that do less work, since the export or a part of it has not changed. */
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { keys } from "../../lib/pipeline/keys.ts";
import { retry } from "../../lib/pipeline/runs/control.ts";
import { recentRuns } from "../../lib/pipeline/runs/status.ts";
import { planRegion } from "../../lib/planning/plan-region.ts";
import { ANTENNA, network, parts, resultOf, site, solvedDirectly } from "./network.ts";
import { World } from "./world.ts";

vi.mock("../../lib/planning/plan-region.ts", async (original) => {
  const real = await original();
  return { ...real, planRegion: vi.fn(real.planRegion) };
});

let world = new World();
beforeEach(() => {
  world = new World();
  vi.useFakeTimers({ toFake: ["Date"] });
});
afterEach(() => vi.useRealTimers());

async function night(upload, days = 1) {
  if (upload) await world.write("nightly/net.json", upload);
  vi.setSystemTime(Date.now() + days * 86_400_000);
  planRegion.mockClear();
  world.send({ step: "nightly", time: new Date().toISOString() });
  await world.settle();
  const [status] = await recentRuns(world.store, 1);
  return { ...status, searched: planRegion.mock.calls.length, reports: world.reports(status.run) };
}

const withCapacity = () => {
  const { clients, ...hill } = site("hill", 60, 4);
  const demanding = clients.map((client, index) => ({ ...client, demand: 3 + (index % 5) }));
  return { antenna: ANTENNA, capacity: 20, algorithm: "sweep", sites: [{ ...hill, clients: demanding }] };
};

test.each([
  ["sites", network],
  ["a network", parts],
  ["a plan that is not proven", withCapacity],
])("unchanged nights of %s have no tasks, and the reports that --previous gives", async (_, upload) => {
  const first = await night(upload());
  const expected = await solvedDirectly(upload(), resultOf(first.reports));
  for (const again of [await night(), await night(upload())]) {
    expect(again).toMatchObject({ state: "succeeded", repeats: first.run, tasks: { total: 0 }, changes: {} });
    expect(again.summary).toEqual({ ...first.summary, reused: first.summary.sites });
    expect(again.reports).toEqual(expected);
  }
});

test("the night after a change does not list that change again", async () => {
  await night(network());
  const changed = { antenna: ANTENNA, sites: [site("hill", 30, 8), network().sites[1], site("new", 5, 9)] };
  const second = await night(changed);
  expect(second.changes.added).toBeGreaterThan(0);
  const third = await night();
  expect([third.repeats, third.changes]).toEqual([second.run, {}]);
  expect(third.reports).toEqual(await solvedDirectly(changed, resultOf(second.reports)));
});

const forget = (prefix) => async (run) => {
  for (const { key } of await world.store.list(prefix(run))) world.store.objects.delete(key);
};

test.each([
  ["the bucket's settings change", () => world.write(keys.settings, { antenna: ANTENNA })],
  ["other code is deployed", () => Object.assign(world, { build: "next" })],
  ["the origin is over a week old", () => vi.setSystemTime(Date.now() + 7 * 86_400_000)],
  ["a report of the origin is deleted", forget((run) => `${keys.results(run)}clients.csv`)],
  ["the origin's reports have expired", forget(keys.results)],
  ["what the origin left is deleted", forget(keys.repeat)],
  ["all scratch is deleted", forget(() => "work/")],
])("when %s, a night is worked out, and the next repeats that one", async (_, change) => {
  const first = await night(network());
  await change(first.run);
  const second = await night();
  expect([second.state, second.repeats, second.summary.reused]).toEqual(["succeeded", undefined, 3]);
  expect(await night()).toMatchObject({ repeats: second.run, reports: second.reports });
});

test("a network that the clock cut short is searched again", async () => {
  world.deadline = () => Date.now() - 1;
  await night(parts());
  world.deadline = () => undefined;
  const second = await night();
  expect([second.repeats, second.searched]).toEqual([undefined, 2]);
});

test.each([
  ["moves", (upload) => Object.assign(upload.clients[0], { lat: upload.clients[0].lat + 1e-3 })],
  ["goes", (upload) => upload.clients.shift()],
])("when a client of one part %s, only that part is searched", async (_, change) => {
  const first = await night(parts());
  const upload = parts();
  change(upload);
  const second = await night(upload);
  expect([first.searched, second.searched, second.summary.reused]).toEqual([2, 1, 5]);
  expect(second.reports).toEqual(await solvedDirectly(upload, resultOf(first.reports)));
});

test("a repeat is a later night, whose plans the retry of an earlier one leaves alone", async () => {
  const first = await night(network());
  world.fault = ({ message, dead }) => (message.step === "aggregate" && !dead ? "error" : undefined);
  const second = await night({ ...network(), maxOverlap: 1 });
  world.fault = () => undefined;
  expect((await night(network())).repeats).toBe(first.run);
  await retry(world.store, second.run);
  await world.settle();
  expect((await world.status(second.run)).state).toBe("succeeded");
  expect((await night()).repeats).toBe(first.run);
});

test.each(["crash-before", "crash-after", "lost-response"])(
  "%s at any call leaves a repeat right",
  async (fault) => {
    const first = await night(network());
    const start = new Map(world.store.objects);
    const expected = await solvedDirectly(network(), resultOf(first.reports));
    for (let target = 0, calls = 1; target < calls; target++) {
      world.store.objects = new Map(start);
      calls = 0;
      world.fault = () => (calls++ === target ? fault : undefined);
      expect(await night(undefined, 0.001)).toMatchObject({ repeats: first.run, reports: expected });
    }
  },
);

import { beforeEach, expect, test, vi } from "vitest";
import { listExports } from "../../lib/pipeline/nights/exports.ts";
import { retry, startNightly } from "../../lib/pipeline/runs/control.ts";
import { recentRuns } from "../../lib/pipeline/runs/status.ts";
import { nightlyTickets } from "../../lib/pipeline/runs/tickets.ts";
import { planSite } from "../../lib/planning/plan-site.ts";
import { network, parts, resultOf, site, solvedDirectly, statuses } from "./network.ts";
import { World } from "./world.ts";

const solver = vi.hoisted(() => ({ version: 0 }));
vi.mock("../../lib/planning/plan-site.ts", async (original) => {
  const real = await original();
  return { ...real, planSite: vi.fn(real.planSite) };
});
vi.mock("../../lib/planning/road.ts", async (original) => {
  const real = await original();
  return {
    ...real,
    get SOLVER_VERSION() {
      return real.SOLVER_VERSION + solver.version;
    },
  };
});

const timeOf = (day) => new Date(Date.now() - (10 - day) * 86_400_000).toISOString();
const HILL = 1;
let world = new World();

beforeEach(() => {
  world = new World();
  solver.version = 0;
});

/** Runs one night, and names the sites that were solved. */
async function night(day, upload) {
  if (upload) await world.write("nightly/net.json", upload);
  planSite.mockClear();
  const time = timeOf(day);
  world.send({ step: "nightly", time });
  await world.settle();
  const [{ run }] = nightlyTickets(await listExports(world.store), time);
  const solved = planSite.mock.calls.filter(([, { covers }]) => covers === "later").map(([{ id }]) => id);
  return { run, solved: solved.sort(), status: await world.status(run), reports: world.reports(run) };
}

test("an unchanged export is reused, not solved, and nothing changes", async () => {
  const first = await night(1, network());
  expect(first.solved).toEqual(["hill", "ridge", "vale"]);
  expect(first.reports).toEqual(await solvedDirectly(network()));

  const second = await night(2);
  expect(second.solved).toEqual([]);
  expect(second.status.summary.reused).toBe(3);
  expect(second.reports["result.json"]).toBe(first.reports["result.json"]);
  expect(second.reports["changes.csv"].trim().split("\n")).toHaveLength(1);
});

test.each(["nearest", "best"])(
  "a night lists the same clients to turn as solve does, when masts go from %s",
  async (assign) => {
    const upload = parts();
    const first = await night(1, assign === "best" ? upload : { ...upload, assign, effort: undefined });
    const busiest = resultOf(first.reports).sites.find(({ count }) => count > 0).id;
    const fewer = { ...upload, sites: upload.sites.filter(({ id }) => id !== busiest) };
    const { reports, status } = await night(2, fewer);
    expect(reports).toEqual(await solvedDirectly(fewer, resultOf(first.reports)));

    const mastOf = (result) =>
      new Map(
        result.sites.flatMap(({ id, beams }) =>
          beams.flatMap(({ clients }) => clients.map((client) => [client, id])),
        ),
      );
    const [was, now] = [mastOf(resultOf(first.reports)), mastOf(resultOf(reports))];
    const turned = [...now]
      .filter(([client, id]) => was.has(client) && was.get(client) !== id)
      .map(([client]) => client);
    expect(turned.length).toBeGreaterThan(0);
    expect([...reports["changes.csv"].matchAll(/,moved,[^,]*,([^,]*)/g)].map(([, client]) => client)).toEqual(
      turned,
    );
    expect(status.changes.moved).toBe(turned.length);
  },
);

test.each([
  ["clients", (upload) => upload.sites[0].clients.pop(), ["hill"]],
  ["a site's settings", (upload) => Object.assign(upload.sites[2], { maxOverlap: 1 }), ["vale"]],
  [
    "the antenna",
    (upload) => Object.assign(upload, { antenna: { width: 25, range: 2000 } }),
    ["hill", "ridge", "vale"],
  ],
  ["the solver", () => solver.version++, ["hill", "ridge", "vale"]],
  ["the list of sites", (upload) => upload.sites.splice(0, 1, site("moor", 9, 7)), ["moor"]],
])("a change to %s solves only what it touches, as --previous would", async (_, change, solved) => {
  const first = await night(1, network());
  const upload = network();
  change(upload);
  const second = await night(2, upload);
  expect(second.solved).toEqual(solved);
  expect(second.reports).toEqual(await solvedDirectly(upload, resultOf(first.reports)));
});

test("a plan that is still valid and minimal stays, though a fresh one would be aimed otherwise", async () => {
  const at = (...azimuths) => ({
    antenna: { width: 40, range: 2000 },
    sites: [
      { id: "hill", clients: azimuths.map((azimuth) => ({ id: `c${azimuth}`, azimuth, distance: 2000 })) },
    ],
  });
  const aims = (reports) =>
    resultOf(reports).sites[0].beams.map(({ id, azimuth, width, range }) => [id, azimuth, width, range]);
  const first = await night(1, at(10, 30, 200));
  const second = await night(2, at(10, 15, 200));
  expect(second.solved).toEqual(["hill"]);
  expect(aims(second.reports)).toEqual(aims(first.reports));
  expect(aims(await solvedDirectly(at(10, 15, 200)))).not.toEqual(aims(first.reports));
});

test("an unproven site gets another try", async () => {
  const upload = { antenna: { width: 5, range: 2000 }, sites: [site("hill", 3000, 1)] };
  world.deadline = () => Date.now() - 1;
  expect(statuses((await night(1, upload)).reports)).toEqual({ hill: "feasible" });
  world.deadline = () => undefined;
  expect(statuses((await night(2)).reports)).toEqual({ hill: "optimal" });
});

test("a failed site gets another try", async () => {
  world.fault = ({ message, dead }) => (message.task === HILL && !dead ? "crash-before" : undefined);
  expect((await night(1, network())).status.state).toBe("partial");
  world.fault = () => undefined;
  expect(await night(2)).toMatchObject({ solved: ["hill"], status: { state: "succeeded" } });
});

test("the last good plan outlasts a night when its site fails, and a night when the export does", async () => {
  const first = await night(1, network());
  const broken = network();
  broken.sites[0].antenna = { width: -1, range: 5 };
  expect((await night(2, broken)).status.state).toBe("partial");
  expect((await night(3, "{")).status.state).toBe("failed");

  const upload = network();
  upload.sites[0].clients.pop();
  expect((await night(4, upload)).reports).toEqual(await solvedDirectly(upload, resultOf(first.reports)));
});

test("retrying an old night leaves a later night's plans as the ones to keep", async () => {
  world.fault = ({ message, dead }) => (message.task === HILL && !dead ? "crash-before" : undefined);
  const first = await night(1, network());
  world.fault = () => undefined;
  await night(2, { ...network(), maxOverlap: 1 });
  await retry(world.store, first.run);
  await world.settle();
  expect((await world.status(first.run)).state).toBe("succeeded");
  expect((await night(3)).solved).toEqual([]);
});

test("one night delivered twice is one run, though the export changed in between", async () => {
  const first = await night(1, network());
  await world.write("nightly/net.json", { ...network(), maxOverlap: 1 });
  world.send({ step: "nightly", time: first.status.createdAt });
  await world.settle();
  expect(await recentRuns(world.store, 9)).toEqual([first.status]);
  expect(world.reports(first.run)).toEqual(first.reports);
});

test.each(["crash-after", "lost-response"])(
  "%s at any write leaves a night's changes right",
  async (fault) => {
    const first = await night(1, network());
    const start = new Map(world.store.objects);
    const upload = network();
    upload.sites[0] = site("hill", 30, 8);
    const expected = await solvedDirectly(upload, resultOf(first.reports));
    for (let target = 0, writes = 1; target < writes; target++) {
      world.store.objects = new Map(start);
      writes = 0;
      world.fault = ({ method }) =>
        method !== "get" && method !== "list" && writes++ === target ? fault : undefined;
      expect((await night(2, upload)).reports).toEqual(expected);
    }
  },
);

test("each export is a run of its own, and a folder marker is none", async () => {
  for (const key of ["nightly/north/net.json", "nightly/south/net.json"]) await world.write(key, network());
  await world.write("nightly/north/", "");
  const runs = await startNightly(world.store);
  await world.settle();
  const ended = await Promise.all(runs.map((run) => world.status(run)));
  expect(ended.map(({ source, state, summary }) => [source, state, summary.reused])).toEqual([
    ["nightly/north/net.json", "succeeded", 0],
    ["nightly/south/net.json", "succeeded", 0],
  ]);
});

test("a night whose own message always dies ends as failed runs", async () => {
  world.fault = ({ message, dead }) => (message.step === "nightly" && !dead ? "error" : undefined);
  expect((await night(1, network())).status).toMatchObject({ state: "failed", cause: "service" });
});

import { describe, expect, test } from "vitest";
import { keys } from "../../lib/pipeline/keys.ts";
import { cancel, retry } from "../../lib/pipeline/runs/control.ts";
import { recentRuns } from "../../lib/pipeline/runs/status.ts";
import { open } from "../../lib/pipeline/runs/tickets.ts";
import { network, site, solvedDirectly } from "./network.ts";
import { World } from "./world.ts";

const small = { ...network(), sites: [site("hill", 5, 1)] };
const endEvents = (world) => world.notices.filter(({ state }) => state).map(({ event }) => event);

describe("cancelling", () => {
  test.each([
    ["its upload is read", ({ message }) => message.step === "ingest"],
    ["its sites are planned", ({ message }) => message.step === "solve"],
    ["its shards are searched", ({ message }) => message.kind === "shards"],
  ])("before %s ends a run at once, solves no more, and leaves it to a retry", async (_, hold) => {
    const world = Object.assign(new World(), { hold });
    const run = await world.upload("net.json", network());
    const { step: __, ...ticket } = world.waiting[0].message;
    await open(world.store, ticket);
    await world.settle();
    const cancelled = await cancel(world.store, run);
    expect(cancelled).toMatchObject({ state: "failed", cause: "cancelled" });

    Object.assign(world, { hold: () => false, notices: [] });
    await world.settle();
    expect([await world.status(run), world.reports(run)]).toEqual([cancelled, {}]);
    expect(world.notices).toEqual([{ event: "RunCancelled", run, state: "failed" }]);
    expect(world.announcements).toMatchObject([{ run, state: "failed", cause: "cancelled" }]);

    await retry(world.store, run);
    await world.settle();
    expect(world.reports(run)).toEqual(await solvedDirectly(network()));
  });

  test("a run that has ended changes nothing", async () => {
    const world = new World();
    const run = await world.upload("net.json", small);
    await world.settle();
    const before = new Map(world.store.objects);
    expect((await cancel(world.store, run)).state).toBe("succeeded");
    expect(world.store.objects).toEqual(before);
  });

  test("a night that is being aggregated leaves it no baseline", async () => {
    const world = Object.assign(new World(), { hold: ({ key }) => key?.includes("/verdicts/") });
    await world.write("nightly/net.json", small);
    world.send({ step: "nightly", time: new Date().toISOString() });
    await world.settle();
    const [{ run }] = await recentRuns(world.store, 1);
    await cancel(world.store, run);
    await Object.assign(world, { hold: () => false }).settle();
    expect([await world.store.list("baselines/"), world.reports(run)]).toEqual([[], {}]);
  });
});

describe("the end of a run", () => {
  const badSite = {
    ...small,
    sites: [...small.sites, site("bad", 2, 2, { antenna: { width: -1, range: 5 } })],
  };
  const dying =
    (victim) =>
    ({ message, dead }) =>
      message.step === victim && !dead ? "error" : undefined;

  test.each([
    ["a good upload", small, undefined, "succeeded", "RunSucceeded"],
    ["an unreadable one", "{", undefined, "failed", "BadUpload"],
    ["one with a bad site", badSite, undefined, "partial", "BadUpload"],
    ["a task that dies", badSite, "solve", "partial", "RunFailed"],
    ["an intake that dies", small, "ingest", "failed", "RunFailed"],
    ["reports that cannot be written", small, "aggregate", "failed", "RunFailed"],
  ])(
    "is announced once, and counted by whose fault it is, for %s",
    async (_, upload, victim, state, event) => {
      const world = Object.assign(new World(), { fault: dying(victim) });
      const run = await world.upload("net.json", upload);
      await world.settle();
      expect(world.announcements).toMatchObject([{ run, state, text: expect.stringContaining(run) }]);
      expect(endEvents(world)).toEqual([event]);
    },
  );

  test("is announced by the dead letter when the topic refuses the step", async () => {
    const world = new World();
    world.fault = ({ method, dead }) => (method === "publish" && !dead ? "error" : undefined);
    const run = await world.upload("net.json", small);
    await world.settle();
    expect(world.announcements).toMatchObject([{ run, state: "succeeded" }]);
  });
});

describe("the recent runs", () => {
  /** Every third run failed, and the oldest ten are a release's that kept no index. */
  async function worldOfRuns(count) {
    const world = new World();
    const start = Date.now() - count * 1000;
    const ids = Array.from({ length: count }, (_, age) => `run-${age}`);
    for (const [index, run] of ids.toReversed().entries()) {
      const ticket = { run, attempt: 1, createdAt: new Date(start + index * 1000).toISOString() };
      await open(world.store, { ...ticket, source: { key: "inbox/a.csv", size: 1 } });
      world.store.objects.get(keys.ticket(ticket)).modified = new Date(ticket.createdAt);
      const state = ids.indexOf(run) % 3 ? "succeeded" : "failed";
      if (run !== "run-1") await world.write(keys.manifest(run), { version: 1, ...ticket, state });
      if (index < 10) world.store.objects.delete((await world.store.list("index/"))[0].key);
    }
    return { store: world.store, ids };
  }
  const idsOf = async (...given) => (await recentRuns(...given)).map(({ run }) => run);

  test("come newest first, by state, and on into those that have no index", async () => {
    const { store, ids } = await worldOfRuns(60);
    expect(await idsOf(store, 25)).toEqual(ids.slice(0, 25));
    expect(await idsOf(store, 99)).toEqual(ids);
    expect(await idsOf(store, 99, "failed")).toEqual(ids.filter((_, age) => age % 3 === 0));
    expect(await idsOf(store, 2, "succeeded")).toEqual(["run-2", "run-4"]);
    expect(await idsOf(store, 9, "running")).toEqual(["run-1"]);
  });

  test("pass over one whose records have expired before its place in the index", async () => {
    const { store } = await worldOfRuns(15);
    store.objects.delete(keys.ticket({ run: "run-0", attempt: 1 }));
    expect(await idsOf(store, 1)).toEqual(["run-1"]);
  });
});

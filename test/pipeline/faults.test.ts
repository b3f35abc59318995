import { afterEach, describe, expect, test, vi } from "vitest";
import { keys, RETRY_DAYS } from "../../lib/pipeline/keys.ts";
import { retry } from "../../lib/pipeline/runs/control.ts";
import { network, resultOf, solvedDirectly, statuses } from "./network.ts";
import { MAX_RECEIVES, World } from "./world.ts";

const clean = await solvedDirectly(network());
const [RIDGE, HILL, SHARD, FINISH] = [0, 1, 4, 6];
const dies = (matches) => (call) => (!call.dead && matches(call.message, call) ? "crash-before" : undefined);
const isPublishing = ({ method, key }) => method.startsWith("put") && key.startsWith("results/");
const solved = (world) =>
  world.received.filter(({ step, dead }) => step === "solve" && !dead).map(({ task }) => task);

async function start(options = {}) {
  const world = Object.assign(new World(), options);
  const run = await world.upload("net.json", network());
  await world.settle();
  return { world, run };
}

async function expectClean(world, run) {
  expect(world.errors).toEqual([]);
  expect(await world.status(run)).toMatchObject({
    state: "succeeded",
    tasks: { total: 7, done: 7, failed: 0 },
  });
  expect(world.reports(run)).toEqual(clean);
}

async function mend(world, run) {
  world.fault = () => undefined;
  world.received = [];
  expect(await retry(world.store, run)).toBe(true);
  expect((await world.status(run)).state).toBe("running");
  await world.settle();
}

afterEach(() => vi.useRealTimers());

describe("messages", () => {
  test("each delivered three times, in any order and at once", async () => {
    const { world, run } = await start({ copies: () => 3, shuffle: true, concurrency: 6 });
    await expectClean(world, run);
  });

  test("delivered again after the end, solve and write nothing", async () => {
    const { world, run } = await start();
    const before = new Map(world.store.objects);
    world.notices = [];
    for (const { dead: _, ...message } of world.received) {
      world.send(message);
      world.waiting.push({ message, receives: 0, dead: true });
    }
    await world.settle();
    for (const [key, object] of before) expect(world.store.objects.get(key)).toBe(object);
    expect(world.notices).toEqual([]);
    await expectClean(world, run);
  });

  test("tasks that end together ask for each round once", async () => {
    const { world, run } = await start({ concurrency: 9 });
    expect(world.received.filter(({ step }) => step === "aggregate")).toHaveLength(3);
    expect(solved(world)).toEqual([0, 1, 2, 3, 4, 5, 6]);
    await expectClean(world, run);
  });

  test("two aggregators in step with each other", async () => {
    const { world, run } = await start({
      copies: ({ step }) => (step === "aggregate" ? 2 : 1),
      concurrency: 2,
      shuffle: true,
      hold: isPublishing,
    });
    world.hold = () => false;
    await world.settle();
    const writers = world.calls.filter(isPublishing);
    expect(new Set(writers.map(({ invocation }) => invocation)).size).toBeGreaterThan(1);
    await expectClean(world, run);
  });

  test("lost altogether: a retry queues only what is missing", async () => {
    const { world, run } = await start({ copies: ({ task }) => (task === HILL ? 0 : 1) });
    expect(await world.status(run)).toMatchObject({
      state: "running",
      tasks: { total: 3, done: 2, failed: 0 },
    });
    world.copies = () => 1;
    await mend(world, run);
    expect(solved(world)).toEqual([HILL, 3, 4, 5, FINISH]);
    await expectClean(world, run);
  });

  test("lost and never retried: the run ends as failed before its scratch expires", async () => {
    const { world, run } = await start({ copies: ({ task }) => (task === HILL ? 0 : 1) });
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + (RETRY_DAYS + 1) * 86_400_000 });
    expect(await world.status(run)).toMatchObject({ state: "failed", error: expect.stringMatching(/lost/) });
    await expect(retry(world.store, run)).rejects.toThrow("too old to retry");
  });
});

test.each(["crash-before", "crash-after", "error", "lost-response", "half-sent"])(
  "%s at every single call in turn",
  async (fault) => {
    const { calls } = (await start()).world;
    expect(calls.filter(({ method }) => method !== "get" && method !== "list").length).toBeGreaterThan(20);
    for (let target = 0; target < calls.length; target++) {
      let count = 0;
      const { world, run } = await start({ fault: () => (count++ === target ? fault : undefined) });
      expect(count).toBeGreaterThan(target);
      await expectClean(world, run);
    }
  },
);

describe("a step that always dies", () => {
  test.each([
    ["a whole site", HILL, "hill", []],
    ["a site that is yet to be spread", RIDGE, "ridge", [3, 4, 5, FINISH]],
    ["one shard", SHARD, "ridge", [FINISH]],
    ["the finish of a spread site", FINISH, "ridge", []],
  ])("solving %s: the run is partial, and a retry finishes it", async (_, victim, lost, following) => {
    const total = 7 - following.length;
    const expected = { hill: "optimal", ridge: "optimal", vale: "optimal", [lost]: "failed" };
    const { world, run } = await start({ fault: dies(({ task }) => task === victim) });
    expect(solved(world).filter((task) => task === victim)).toHaveLength(MAX_RECEIVES);
    expect(await world.status(run)).toMatchObject({
      state: "partial",
      tasks: { total, done: total - 1, failed: 1 },
    });
    expect(statuses(world.reports(run))).toEqual(expected);
    expect(resultOf(world.reports(run)).sites.find(({ error }) => error).error).toMatch(/it died/);
    expect(world.notices.at(-1)).toEqual({ event: "RunFailed", run, state: "partial" });

    await mend(world, run);
    expect(solved(world)).toEqual([victim, ...following]);
    await expectClean(world, run);
  });

  test.each([
    ["ingest", /could not be taken in: it died/],
    ["aggregate", /could not be written: it died/],
  ])("in %s: the run fails, and a retry finishes it", async (victim, error) => {
    const { world, run } = await start({ fault: dies(({ step }) => step === victim) });
    expect(await world.status(run)).toMatchObject({
      state: "failed",
      cause: "service",
      error: expect.stringMatching(error),
    });
    await mend(world, run);
    await expectClean(world, run);
  });

  test.each(["ingest", "solve"])(
    "in %s, between its write and its send: the dead letter sends",
    async (victim) => {
      const { world, run } = await start({
        fault: dies(({ step }, { method }) => step === victim && method === "send"),
      });
      await expectClean(world, run);
    },
  );

  test("in aggregate, between adding a round and sending it: the run fails, and a retry sends it", async () => {
    const { world, run } = await start({
      fault: dies(({ step }, { method }) => step === "aggregate" && method === "send"),
    });
    expect(await world.status(run)).toMatchObject({ state: "failed", tasks: { total: 6, done: 3 } });
    await mend(world, run);
    await expectClean(world, run);
  });

  test("in the retry's own ingest: the run still ends", async () => {
    const { world, run } = await start({
      fault: dies(({ task, step }) => task === HILL || step === "request"),
    });
    await retry(world.store, run);
    await world.settle();
    expect(await world.status(run)).toMatchObject({ state: "partial", attempt: 2 });
  });

  test("because its share is gone: the run fails and says so", async () => {
    const { world, run } = await start({ fault: dies(({ task }) => task === HILL) });
    for (const { key } of await world.store.list(keys.share(run, ""))) world.store.objects.delete(key);
    await mend(world, run);
    expect(await world.status(run)).toMatchObject({ state: "failed", cause: "service", attempt: 2 });
    expect(world.errors[0].message).toMatch(/deleted, or has expired/);
  });
});

test("an aggregator that wakes after a retry has ended overwrites nothing", async () => {
  let sleeper = null;
  const { world, run } = await start({
    fault: dies(({ task }) => task === HILL),
    copies: ({ step }) => (step === "aggregate" ? 2 : 1),
    concurrency: 2,
    hold(call) {
      if (isPublishing(call)) sleeper ??= call.invocation;
      return call.invocation === sleeper;
    },
  });
  expect((await world.status(run)).state).toBe("partial");
  await mend(world, run);
  world.hold = () => false;
  await world.settle();
  expect(world.calls.at(-1).invocation).toBe(sleeper);
  await expectClean(world, run);
});

test.each([
  ["was given up on", "crash-before", "partial"],
  ["its twin finished", undefined, "succeeded"],
])("a straggler that ends a task which %s changes nothing under the aggregators", async (_, fate, state) => {
  const isPart = ({ method, key }) => method.startsWith("put") && key.endsWith("0001.part");
  const isManifest = (call) => isPublishing(call) && call.key.endsWith("manifest.json");
  let straggler = null;
  const { world, run } = await start({
    copies: ({ task }) => (task === HILL ? 2 : 1),
    concurrency: 9,
    fault: (call) => (isPart(call) && call.invocation !== straggler ? fate : undefined),
    hold(call) {
      if (isPart(call)) straggler ??= call.invocation;
      return call.invocation === straggler || isManifest(call);
    },
  });
  const reports = world.reports(run);
  const part = world.store.objects.get(keys.output(run, HILL));
  // The first aggregator has written all but the manifest. The straggler now calls a second.
  for (const hold of [isManifest, () => false]) await Object.assign(world, { hold }).settle();
  expect((await world.status(run)).state).toBe(state);
  expect(world.reports(run)).toEqual(reports);
  if (part) expect(world.store.objects.get(keys.output(run, HILL))).toBe(part);
});

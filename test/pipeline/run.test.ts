import { describe, expect, test } from "vitest";
import { verifyResult } from "../../lib/check/verify.ts";
import { keys } from "../../lib/pipeline/keys.ts";
import { writePrevious } from "../../lib/pipeline/nights/baseline.ts";
import { retry } from "../../lib/pipeline/runs/control.ts";
import { recentRuns, resolveRun } from "../../lib/pipeline/runs/status.ts";
import { ANTENNA, instanceOf, network, resultOf, site, solvedDirectly, statuses } from "./network.ts";
import { World } from "./world.ts";

async function runOf(upload, world = new World()) {
  const run = await world.upload("net.json", upload);
  await world.settle();
  expect(world.errors).toEqual([]);
  return { world, run, status: await world.status(run), reports: world.reports(run) };
}

describe("a clean run", () => {
  test("writes the bytes that solving in one go does, and the manifest last", async () => {
    const { world, run, status, reports } = await runOf(network());
    expect(reports).toEqual(await solvedDirectly(network()));
    expect(status).toMatchObject({ state: "succeeded", tasks: { total: 7, done: 7, failed: 0 } });
    expect(status.files).toEqual(Object.keys(reports));
    const published = world.calls.filter(
      ({ method, key }) => method === "putIf" && key.startsWith("results/"),
    );
    expect(published.at(-1).key).toBe(keys.manifest(run));
  });

  test("accounts for its tasks, seconds and cost", async () => {
    const { status } = await runOf(network());
    expect(status.summary).toMatchObject({ sites: 3, optimal: 3, clients: 72, reused: 0 });
    expect(status.taskList.map(({ kind, site, clients, shards }) => [kind, site, clients, shards])).toEqual([
      ...[40, 20, 12].map((clients) => [undefined, undefined, clients, undefined]),
      ...[0, 1, 2].map((shard) => ["shards", "ridge", 40, [shard]]),
      ["finish", "ridge", 40, undefined],
    ]);
    const { ingest, solve, aggregate, total } = status.computeSeconds;
    expect(solve).toBeCloseTo(status.taskList.reduce((sum, task) => sum + task.seconds, 0));
    expect(total).toBeCloseTo(ingest + solve + aggregate);
    expect(status.cost.estimatedUsd).toBeGreaterThan(solve * status.cost.pricesUsd.lambdaGbSecond);
  });

  test("lets a worker read no share but its own", async () => {
    const { world, run } = await runOf(network());
    const reads = world.calls.filter(
      ({ message, method, key }) => message.step === "solve" && method === "get" && key.includes("/shares/"),
    );
    expect(reads.map(({ key }) => key)).toEqual(reads.map(({ message }) => keys.share(run, message.share)));
    expect(reads).toHaveLength(7);
  });

  test.each([
    [
      "rectangles on a circle, in shards",
      {
        area: 1,
        period: 10,
        shards: 2,
        points: [
          [0, 0.3],
          [4, 0.5],
          [9, 0.3],
        ],
      },
    ],
    [
      "demands and a capacity",
      {
        antenna: ANTENNA,
        capacity: 3,
        sites: [
          {
            id: "a",
            shards: 2,
            clients: [1, 2, 2].map((demand, azimuth) => ({ azimuth, distance: 90, demand })),
          },
        ],
      },
    ],
    ["a site with no clients", { antenna: ANTENNA, sites: [site("a", 0, 1), site("b", 3, 1)] }],
  ])("gives the same bytes for %s", async (_, upload) => {
    const { reports } = await runOf(upload);
    expect(reports).toEqual(await solvedDirectly(upload));
  });

  test("stays close to a previous plan, and reports the changes", async () => {
    const previous = resultOf(await solvedDirectly(network()));
    const changed = {
      antenna: ANTENNA,
      sites: [site("ridge", 55, 2, { shards: 3 }), site("hill", 25, 1), site("new", 5, 9)],
    };
    const world = new World();
    const run = await world.upload("net.json", changed);
    await writePrevious(world.store, run, previous);
    await world.settle();
    expect(world.reports(run)).toEqual(await solvedDirectly(changed, previous));
    expect(world.reports(run)["changes.csv"]).toMatch(/vale.*removed/);
  });

  test("past its deadline, still gives every site a valid plan", async () => {
    const upload = {
      antenna: { width: 5, range: 2000 },
      sites: [site("a", 3000, 1), site("b", 3000, 2, { shards: 2 })],
    };
    const world = new World();
    world.deadline = () => Date.now() - 1;
    const { reports, status } = await runOf(upload, world);
    expect(status.state).toBe("succeeded");
    expect(statuses(reports)).toEqual({ a: "feasible", b: "feasible" });
    expect(await verifyResult(await instanceOf(upload), resultOf(reports))).toEqual([]);
  });
});

describe("bad input", () => {
  test("one bad site makes the run partial, and a retry has nothing to do", async () => {
    const upload = network();
    upload.sites[0].antenna = { width: -1, range: 5 };
    const { world, run, status, reports } = await runOf(upload);
    expect(statuses(reports)).toEqual({ hill: "failed", ridge: "optimal", vale: "optimal" });
    expect(status).toMatchObject({ state: "partial", tasks: { failed: 0 }, failures: [{ site: "hill" }] });
    expect(await retry(world.store, run)).toBe(false);
  });

  test("an unreadable upload fails at once, with its reason in the bucket", async () => {
    const { world, run, status, reports } = await runOf('{ "sites": [');
    expect(status).toMatchObject({
      state: "failed",
      cause: "input",
      error: expect.stringMatching(/^net\.json, line 1/),
    });
    expect(JSON.parse(world.store.objects.get(keys.manifest(run)).bytes).error).toBe(status.error);
    expect(reports).toEqual({});
    expect(world.received).toHaveLength(1);
    expect(world.notices).toEqual([{ event: "BadUpload", run, state: "failed" }]);
  });

  test("an upload over the limit is refused unread", async () => {
    const world = new World();
    const run = await world.upload("net.json", network());
    world.waiting[0].message.source.size = 5e9;
    await world.settle();
    expect((await world.status(run)).error).toMatch(/over the limit/);
    expect(world.calls.map(({ key }) => key)).not.toContain("inbox/net.json");
  });

  test("an object overwritten before ingest fails its own run, and not its successor's", async () => {
    const world = new World();
    const first = await world.upload("net.json", { ...network(), maxOverlap: 1 });
    const { reports } = await runOf(network(), world);
    expect(await world.status(first)).toMatchObject({
      state: "failed",
      error: expect.stringMatching(/replaced or deleted/),
    });
    expect(reports).toEqual(await solvedDirectly(network()));
  });

  test("an object deleted before ingest fails its run", async () => {
    const world = new World();
    const run = await world.upload("net.json", network());
    world.store.objects.delete("inbox/net.json");
    await world.settle();
    expect(await world.status(run)).toMatchObject({
      state: "failed",
      error: expect.stringMatching(/replaced or deleted/),
    });
  });

  test("once the bucket has settings, both a retry and the same upload again succeed", async () => {
    const bare = { sites: network().sites };
    const { world, run, status } = await runOf(bare);
    expect(status).toMatchObject({ state: "failed", error: expect.stringMatching(/antenna/) });
    await world.write(keys.settings, { antenna: ANTENNA });
    const again = await runOf(bare, world);
    expect(again.reports).toEqual(await solvedDirectly(network()));

    world.store.objects.delete("inbox/net.json");
    await retry(world.store, run);
    await world.settle();
    expect(world.reports(run)).toEqual(again.reports);
  });
});

describe("looking up runs", () => {
  test("the latest is the last one uploaded, whichever was ingested first", async () => {
    const world = new World();
    const runs = [await world.upload("a.json", network()), await world.upload("b.json", network())];
    world.waiting[0].message.createdAt = new Date(Date.now() - 500).toISOString();
    world.waiting.reverse();
    await world.settle();
    expect((await recentRuns(world.store, 5)).map(({ run }) => run)).toEqual(runs.toReversed());
    expect(await resolveRun(world.store, "latest")).toBe(runs[1]);
  });

  test("an unknown run, and an empty bucket, are told plainly", async () => {
    await expect(new World().status("nope")).rejects.toThrow('There is no run "nope"');
    await expect(resolveRun(new World().store, "latest")).rejects.toThrow("no runs yet");
  });
});

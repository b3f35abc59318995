/** End to end: the built CLI and the built bundles, wired as the template says, through the real SDK. */
import { cpSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CreateBucketCommand, DeleteObjectCommand, PutObjectCommand } from "@aws-sdk/client-s3";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { BUCKET } from "../../infra/local/wiring.ts";
import { S3Store } from "../../lib/adapters/s3-store.ts";
import { filesIn, scratch } from "../adapters/scratch.ts";
import { dbf, geometry, geoPackage, shp } from "../input/formats/writers.ts";
import {
  ANTENNA,
  nested,
  network,
  parts,
  resultOf,
  site,
  solvedDirectly,
  statuses,
} from "../pipeline/network.ts";
import { eventually, ROOT, runCli } from "./cli.ts";
import { allows } from "./iam.ts";
import {
  beamplan,
  downloaded,
  endOf,
  faults,
  functionOf,
  grantsFor,
  invocations,
  json,
  logs,
  mend,
  needs,
  OTHER_REGION,
  put,
  refusedTo,
  runsOf,
  send,
  stack,
  stored,
  tasksOf,
} from "./service.ts";

const highs = vi.hoisted(() => ({ loaded: false }));
vi.mock("highs", (original) => {
  highs.loaded = true;
  return original();
});

describe("a plain upload to inbox/", () => {
  test("has one site's cuts solved by several invocations, and gives the bytes that solve does", async () => {
    await put("inbox/Zürich north+1.json", network());
    const { run, state } = await endOf("inbox/Zürich north+1.json");
    expect([run.slice(0, 15), state]).toEqual(["Zürich-north-1-", "succeeded"]);
    const solved = await runCli(scratch({ "net.json": network() }), ["solve", "net.json", "--json"]);
    expect(await stored(run, "result.json")).toBe(solved.stdout);
    expect(
      tasksOf(run)
        .flatMap(({ shards = [] }) => shards)
        .sort(),
    ).toEqual([0, 1, 2]);
  });

  test("shares one budget among its tasks, and gives the bytes that solve does", async () => {
    const cwd = scratch({ "net.json": parts() });
    const flags = ["--minimize", "cost", "--beam-cost", "100", "--mast-cost", "250", "--budget", "1500"];
    const { run, network } = await json(cwd, "submit", "net.json", ...flags, "--wait");
    expect(network.cost).toBeLessThanOrEqual(1500);
    expect(await stored(run, "result.json")).toBe(
      (await runCli(cwd, ["solve", "net.json", ...flags, "--json"])).stdout,
    );
    expect([...new Set(tasksOf(run).map(({ kind }) => kind))].sort()).toEqual(["offers", "render", "sites"]);
  });

  test("has a hard site's cuts spread unasked, as batch does, and an easy one's kept whole", async () => {
    const upload = { sites: [nested("easy", 2000), nested("hard", 24_000)] };
    await put("inbox/hard.json", upload);
    const cwd = scratch({ "hard.json": upload });
    const { stdout } = await runCli(cwd, ["batch", "hard.json", "--out", "out"]);
    const { run, spread, summary } = await endOf("inbox/hard.json");
    const shards = tasksOf(run).filter(({ kind }) => kind === "shards").length;
    expect([spread, summary.optimal]).toEqual([[{ site: "hard", index: 1, shards, tasks: shards }], 2]);
    expect(stdout).toContain(`1 site over tasks: hard (${shards} shards).`);
    expect(await stored(run, "result.json")).toBe(filesIn(cwd, "out")["result.json"]);
  });

  test("starts nothing when it is a folder marker or S3's test event", async () => {
    const seen = invocations.length;
    await put("inbox/new folder/", "");
    await send(
      functionOf("ingest").queueUrl,
      JSON.stringify({ Service: "Amazon S3", Event: "s3:TestEvent" }),
    );
    const ingests = () => invocations.slice(seen).filter(({ name }) => name === "ingest");
    await eventually(() => ingests().length === 2);
    expect(ingests().map(({ failed }) => failed)).toEqual([false, false]);
    expect(await runsOf("inbox/new folder/")).toEqual([]);
  });

  test("that needs HiGHS finds it in the bundle, for a whole site and for a spread one", async () => {
    // Demand alone asks for six beams. They are too many clients for subsets, so only HiGHS proves that it takes seven.
    const clients = [...Array(12).fill(4), 3.5].map((demand, azimuth) => ({
      azimuth,
      distance: 1000,
      demand,
    }));
    const upload = {
      antenna: ANTENNA,
      capacity: 10,
      sites: [
        { id: "whole", clients },
        { id: "spread", clients, shards: 2 },
      ],
    };
    await put("inbox/capacity.json", upload);
    const { run, summary } = await endOf("inbox/capacity.json");
    expect(summary.optimal).toBe(2);
    expect(await stored(run, "result.json")).toBe((await solvedDirectly(upload))["result.json"]);
    expect(highs.loaded).toBe(true);
  });
});

describe("the commands", () => {
  test("submit, status and download a folder with flags, and the bucket's settings", async () => {
    await put("settings/beamplan.json", { antenna: ANTENNA });
    const cwd = scratch({ "valley/net.json": { sites: network().sites } });
    const submitted = await json(cwd, "submit", "valley", "--max-overlap", "1");
    expect(submitted).toEqual({ run: expect.stringMatching(/^valley-/) });
    const { run } = submitted;
    expect(await json(cwd, "status", run, "--wait")).toMatchObject({
      state: "succeeded",
      tasks: { total: 7, done: 7, failed: 0 },
    });
    expect((await beamplan(cwd, "status")).stdout.split("\n")[2]).toMatch(
      new RegExp(`^${run} +succeeded +7/7 +valley.zip$`),
    );

    const reports = await downloaded(cwd, "latest");
    expect(reports["result.json"]).toBe(
      (await solvedDirectly({ ...network(), maxOverlap: 1 }))["result.json"],
    );
    const page = await fetch((await beamplan(cwd, "download", run, "--link")).stdout.trim());
    expect(page.headers.get("content-type")).toMatch(/^text\/html/);
    expect(await page.text()).toBe(reports["report.html"]);
  });

  test("submit a projected shapefile, whose readers and grids are in the bundle with SQLite", async () => {
    const cwd = scratch({});
    const files = {
      "homes.shp": shp([[361_530, 468_510]]),
      "homes.dbf": dbf([{ name: "a" }]),
      "masts.gpkg": geoPackage({ masts: [{ name: "hill", geom: geometry([-2.6, 54.1]) }] }),
    };
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
    const args = "homes.shp --sites masts.gpkg --crs EPSG:27700 --width 60 --range 2000".split(" ");
    const { stdout } = await beamplan(cwd, "submit", ...args, "--wait");
    const result = resultOf(await downloaded(cwd, stdout.trim()));
    expect(result.sites).toMatchObject([{ id: "hill", beams: [{ clients: ["a"] }] }]);
    expect(result).toEqual(await json(cwd, "solve", ...args));
  });

  test("terrain gives the same reports in solve, in batch, in an upload and from the bucket", async () => {
    const cwd = scratch({});
    cpSync(`${ROOT}examples/valley`, join(cwd, "valley"), { recursive: true });
    const flags = ["valley", "--effort", "0.05", "--channels", "4"];
    const local = async (command) => {
      await beamplan(cwd, command, ...flags, "--out", command);
      const { "manifest.json": _, ...reports } = filesIn(cwd, command);
      return reports;
    };
    const submitted = async (...more) =>
      downloaded(cwd, (await beamplan(cwd, "submit", ...flags, ...more, "--wait")).stdout.trim());
    const solved = await local("solve");
    expect(solved["clients.csv"]).toContain("hidden by the ground");
    expect(await local("batch")).toEqual(solved);
    expect(await submitted()).toEqual(solved);

    renameSync(join(cwd, "valley/terrain"), join(cwd, "moved"));
    const object = { Bucket: BUCKET, Key: "terrain/alps/landscape.tif" };
    await stack.s3.send(
      new PutObjectCommand({ ...object, Body: readFileSync(join(cwd, "moved/landscape.tif")) }),
    );
    onTestFinished(() => stack.s3.send(new DeleteObjectCommand(object)));
    expect(await submitted("--terrain", "terrain/alps")).toEqual(solved);
  });

  test("submit with a previous plan reports the changes", async () => {
    const previous = resultOf(await solvedDirectly(network()));
    const changed = { ...network(), sites: [site("hill", 30, 1)] };
    const cwd = scratch({ "net.json": changed, "old.json": previous });
    const { code, stdout } = await beamplan(cwd, "submit", "net.json", "--previous", "old.json", "--wait");
    expect(code).toBe(0);
    expect(await downloaded(cwd, stdout.trim())).toEqual(await solvedDirectly(changed, previous));
  });

  test("an unreadable upload fails with its reason, after one try", async () => {
    const cwd = scratch({ "bad.json": "{" });
    const { code, stdout, stderr } = await beamplan(cwd, "submit", "bad.json", "--wait");
    expect([code, stderr]).toEqual([2, expect.stringContaining("bad.json, line 1")]);
    const run = stdout.trim();
    expect(await json(cwd, "status", run)).toMatchObject({
      state: "failed",
      error: expect.stringMatching(/^bad\.json/),
    });
    expect(await beamplan(cwd, "download", run, "--out", "out")).toMatchObject({ code: 2, stdout: "" });
    expect(invocations.filter(({ bodies }) => bodies[0].includes(run)).map(({ failed }) => failed)).toEqual([
      false,
    ]);
  });

  test("--wait outlasts five seconds of 503s", async () => {
    let end = Infinity;
    // The SDK's own five tries may span more than that, so the outage also outlasts those.
    let refused = 0;
    faults.fateOf = (who, { url, method }) => {
      if (who !== "planner" || method !== "GET") return undefined;
      if (url.includes("prefix=runs")) end = Math.min(end, Date.now() + 5000);
      return end < Infinity && (refused++ <= 5 || Date.now() < end) ? "overload" : undefined;
    };
    const { code, stderr } = await beamplan(
      scratch({ "net.json": network() }),
      "submit",
      "net.json",
      "--wait",
    );
    expect([code, stderr]).toEqual([0, expect.stringContaining("warning: S3 answered SlowDown")]);
  });

  test("--wait that cannot go on gives the run's id, and does not blame the upload", async () => {
    faults.fateOf = (who, { url }) => (who === "planner" && url.includes("prefix=runs") ? "deny" : undefined);
    const { code, stdout, stderr } = await beamplan(
      scratch({ "lost.json": network() }),
      "submit",
      "lost.json",
      "--wait",
      "--json",
    );
    mend();
    const run = /beamplan status (lost-\S+) --wait/.exec(stderr)[1];
    expect([code, stdout]).toEqual([1, ""]);
    expect((await json(scratch(), "status", run, "--wait")).state).toBe("succeeded");
  });

  test("a link is signed for the bucket's region, and not the caller's", async () => {
    faults.fateOf = (who, { headers }) =>
      who === "local" && headers.authorization?.includes("/us-west-2/") ? "redirect" : undefined;
    const environment = { ...stack.environment, AWS_REGION: "us-west-2" };
    const { stdout } = await runCli(scratch(), ["download", "latest", "--link"], environment);
    expect(new URL(stdout).searchParams.get("X-Amz-Credential")).toContain(`/${OTHER_REGION}/s3/`);
  });

  test("submit uploads nothing to a bucket that no stack watches", async () => {
    await stack.s3.send(new CreateBucketCommand({ Bucket: "other" }));
    const { code, stderr } = await beamplan(
      scratch({ "net.json": network() }),
      "submit",
      "net.json",
      "--bucket",
      "other",
    );
    expect([code, stderr]).toEqual([
      2,
      expect.stringContaining('No beamplan stack watches the bucket "other"'),
    ]);
    expect(await new S3Store(stack.s3, "other").list("")).toEqual([]);
  });

  test.each([
    [
      "no credentials",
      { AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined },
      /^No AWS credentials/,
    ],
    ["no region", { AWS_REGION: undefined }, /^No AWS region/],
    ["no bucket", { BEAMPLAN_BUCKET: undefined }, /^No bucket is named/],
    ["a wrong bucket", { BEAMPLAN_BUCKET: "wrong" }, /^There is no bucket "wrong"/],
    ["an unknown run", {}, /^There is no run "nope"/],
  ])("%s gets one sentence", async (_, change, sentence) => {
    const { code, stdout, stderr } = await runCli(scratch(), ["status", "nope"], {
      ...stack.environment,
      ...change,
    });
    expect([code, stdout]).toEqual([2, ""]);
    expect(stderr.replace(/^error: /, "").split("\n")).toEqual([expect.stringMatching(sentence), ""]);
  });
});

describe("the nightly set", () => {
  test("starts nothing until the schedule or the command does, and one night is one run", async () => {
    const cwd = scratch({ "net.json": network() });
    expect(await json(cwd, "submit", "net.json", "--nightly")).toEqual({ key: "nightly/net.json" });
    const { queueUrl, input } = stack.wiring.schedule;
    const time = `${new Date().toISOString().slice(0, 19)}Z`;
    for (const _ of [1, 2]) await send(queueUrl, input.replace("<aws.scheduler.scheduled-time>", time));
    const first = await endOf("nightly/net.json");

    const { runs } = await json(cwd, "nightly", "--wait");
    expect((await runsOf("nightly/net.json")).map(({ run }) => run)).toEqual([...runs, first.run]);
    expect((await json(cwd, "status", runs[0])).summary.reused).toBe(3);
    expect(await downloaded(cwd, runs[0])).toEqual(
      await solvedDirectly(network(), JSON.parse(await stored(first.run, "result.json"))),
    );
  });
});

describe("a step that never gets through", () => {
  const isHillsPart = (who, { method, url }) =>
    who === "solve" && method === "PUT" && url.includes("0001.part");

  test.each([
    ["is denied", "deny", /the last with "AccessDenied: Access Denied"/],
    ["times out", "hang", /left no error, so it must have crashed, timed out/],
  ])("a task that always %s ends the run as partial, and retry finishes it", async (_, fate, cause) => {
    faults.fateOf = (who, request) => (isHillsPart(who, request) ? fate : undefined);
    if (fate === "hang") functionOf("solve").timeoutSeconds = 5;
    const cwd = scratch({ "net.json": network() });
    const { code, stdout, stderr } = await beamplan(cwd, "submit", "net.json", "--wait");
    const run = stdout.trim();
    expect([code, stderr]).toEqual([1, expect.stringContaining(`beamplan retry ${run}`)]);
    expect(stderr).toMatch(cause);
    expect(statuses(await downloaded(cwd, run, 1))).toEqual({
      hill: "failed",
      ridge: "optimal",
      vale: "optimal",
    });

    mend();
    const before = tasksOf(run).length;
    expect(await json(cwd, "retry", run, "--wait")).toMatchObject({ state: "succeeded", attempt: 2 });
    expect(tasksOf(run).slice(before)).toMatchObject([{ task: 1 }]);
    expect(await downloaded(cwd, run)).toEqual(await solvedDirectly(network()));
  });

  test("a function that passes its memory is killed", async () => {
    functionOf("solve").memoryMb = 40;
    const seen = invocations.length;
    const status = await json(
      scratch({ "one.json": { antenna: ANTENNA, sites: [site("a", 3, 1)] } }),
      "submit",
      "one.json",
      "--wait",
    );
    expect(status).toMatchObject({
      state: "partial",
      failures: [{ error: expect.stringMatching(/out of memory/) }],
    });
    const tries = invocations.slice(seen).filter(({ name }) => name === "solve");
    expect(tries.map(({ failed }) => failed)).toEqual([true, true, true, true, true]);
    expect(tries.some(({ peakMemoryMb }) => peakMemoryMb > 40)).toBe(true);
    // Node's own report of a full heap is not JSON, and nor is the stack's.
    logs.splice(0, Infinity, ...logs.filter(({ name, line }) => name !== "solve" || line.startsWith("{")));
  });

  test("ingest and aggregate end the run as failed, and retry finishes it", async () => {
    const refusing =
      (victim, part) =>
      (who, { url, body }) =>
        who === victim && (url + body?.QueueUrl).includes(part) ? "refuse" : undefined;
    const cwd = scratch({ "net.json": network() });
    faults.fateOf = refusing("ingest", "snapshot");
    const { run, error } = await json(cwd, "submit", "net.json", "--wait");
    expect(error).toMatch(/could not be taken in/);

    // The retry's ingest makes a plan but cannot queue it, so its dead letter does.
    faults.fateOf = (...call) =>
      refusing("ingest", "solve")(...call) ?? refusing("aggregate", "beams.csv")(...call);
    expect((await json(cwd, "retry", run, "--wait")).error).toMatch(/could not be written/);
    mend();
    expect((await json(cwd, "retry", run, "--wait")).state).toBe("succeeded");
    expect(await downloaded(cwd, run)).toEqual(await solvedDirectly(network()));
  });

  test("a night that cannot be queued ends as failed runs", async () => {
    await put("nightly/lost.json", network());
    faults.fateOf = (who, { url }) =>
      who === "ingest" && url.includes("prefix=nightly") ? "refuse" : undefined;
    const { queueUrl, input } = stack.wiring.schedule;
    await send(queueUrl, input.replace("<aws.scheduler.scheduled-time>", new Date().toISOString()));
    expect((await endOf("nightly/lost.json")).state).toBe("failed");
  });

  test("a site too slow for the function's timeout still gets a plan", async () => {
    functionOf("solve").timeoutSeconds = 8;
    await put("inbox/slow.json", {
      antenna: ANTENNA,
      algorithm: "paper",
      shards: 1,
      sites: [site("slow", 200, 1)],
    });
    expect(await endOf("inbox/slow.json")).toMatchObject({ state: "succeeded", summary: { feasible: 1 } });
  });
});

/** An aggregator queues itself only when a twin's round has already ended, and a dead letter seldom loses a race. */
const RARELY_NEEDED = [
  /^aggregate sqs:SendMessage .*aggregate/,
  /^aggregate s3:PutObject .*shares/,
  /^dead-letter s3:GetObject .*askers/,
];

describe("over all of the above", () => {
  test.each(["ingest", "solve", "aggregate", "dead-letter"])(
    "the role of %s allows every call that it made",
    (name) => {
      const grants = grantsFor(name);
      const own = needs.filter(({ who }) => who === name);
      expect(refusedTo(name)).toEqual([]);
      // And no more: each grant to read, write or send was needed.
      const spare = grants.filter((grant) => !own.some((need) => allows(grant, need)));
      const rare = ({ action, resource }) =>
        RARELY_NEEDED.some((pattern) => pattern.test(`${name} ${action} ${resource}`));
      expect(
        spare.filter((grant) => /GetObject|PutObject|SendMessage/.test(grant.action) && !rare(grant)),
      ).toEqual([]);
    },
  );

  test("a planner's grant allows every call that the commands made", () => {
    expect(refusedTo("planner").filter(({ resource }) => !resource.endsWith(":::other"))).toEqual([]);
  });

  test("logs and metrics are JSON that names the run, and holds no client", () => {
    const entries = logs.map(({ line }) => JSON.parse(line));
    expect(entries.filter(({ run, step }) => !run && step !== "nightly")).toEqual([]);
    expect(logs.filter(({ line }) => /hill|azimuth|distance|\blat\b/.test(line))).toEqual([]);
    expect(entries.find((entry) => entry.RunFailed === 1)).toMatchObject({
      service: functionOf("aggregate").environment.POWERTOOLS_SERVICE_NAME,
      _aws: { CloudWatchMetrics: [{ Namespace: "beamplan", Dimensions: [["service"]] }] },
    });
  });
});

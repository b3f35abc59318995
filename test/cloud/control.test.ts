/** What operators and exporters do and hear, through the built CLI and the local stack. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SubscribeCommand } from "@aws-sdk/client-sns";
import { CreateQueueCommand, ReceiveMessageCommand } from "@aws-sdk/client-sqs";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { BUCKET } from "../../infra/local/wiring.ts";
import { open } from "../../lib/pipeline/runs/tickets.ts";
import { scratch } from "../adapters/scratch.ts";
import { ANTENNA, network, parts, resultOf, site, solvedDirectly } from "../pipeline/network.ts";
import { eventually, ROOT, runCli } from "./cli.ts";
import { allows, needsOf } from "./iam.ts";
import {
  beamplan,
  downloaded,
  endOf,
  faults,
  functionOf,
  invocations,
  json,
  logs,
  mend,
  needs,
  put,
  refusedTo,
  runAs,
  runsOf,
  send,
  stack,
  store,
  stored,
  tasksOf,
} from "./service.ts";

const small = (size = 5) => ({ antenna: ANTENNA, sites: [site("hill", size, 1)] });
const keysUnder = async (prefix) => (await store.list(prefix)).map(({ key }) => key).sort();
const metricsOf = (run) =>
  logs
    .map(({ line }) => JSON.parse(line))
    .filter((entry) => entry._aws && entry.run === run)
    .map(({ _aws }) => _aws.CloudWatchMetrics[0].Metrics[0].Name);

const { QueueUrl } = await stack.sqs.send(new CreateQueueCommand({ QueueName: "subscriber" }));
await stack.sns.send(
  new SubscribeCommand({
    TopicArn: functionOf("aggregate").environment.BEAMPLAN_RUN_TOPIC,
    Protocol: "sqs",
    Endpoint: "arn:aws:sqs:us-east-1:000000000000:subscriber",
  }),
);
const heard = [];

/** What a subscriber was told of a run's first end. */
function announcementOf(run) {
  return eventually(async () => {
    const receive = new ReceiveMessageCommand({ QueueUrl, MaxNumberOfMessages: 10, VisibilityTimeout: 3600 });
    for (const { Body } of (await stack.sqs.send(receive)).Messages ?? []) {
      const { Message, ...envelope } = JSON.parse(Body);
      heard.push({ ...envelope, ...JSON.parse(Message) });
    }
    return heard.find((each) => each.run === run);
  });
}

test("a bucket that release 0.1.0 wrote carries on: its runs, the one under way, and its night", async () => {
  const fixture = (name) => readFileSync(join(ROOT, "test/releases/0.1.0", name));
  for (const [key, bytes] of Object.entries(unzipSync(fixture("bucket.zip")))) {
    // Writing these again would start runs of their own.
    if (!key.startsWith("inbox/")) await store.put(key, { chunks: [bytes] });
  }
  const { finished, underWay, messages } = JSON.parse(fixture("queue.json"));
  const { sites } = JSON.parse(fixture("output/result.json"));
  const cwd = scratch();
  expect((await json(cwd, "status")).runs).toHaveLength(3);
  expect(resultOf(await downloaded(cwd, finished)).sites).toEqual(sites);

  for (const message of messages)
    await send(functionOf("solve").queueUrl, JSON.stringify({ version: 1, ...message }));
  expect(await json(cwd, "status", underWay, "--wait")).toMatchObject({
    state: "succeeded",
    summary: { beams: 23 },
  });

  const { runs } = await json(cwd, "nightly", "north", "--wait");
  expect((await json(cwd, "status", runs[0])).changes).toEqual({});
  expect(resultOf(await downloaded(cwd, runs[0])).sites).toMatchObject(sites);
  await beamplan(cwd, "exports", "remove", "north");
});

describe("the nightly set", () => {
  test("has one export for a name, which keeps its baseline when a flag changes its format", async () => {
    const cwd = scratch({ "a.json": small(30), "b.json": small() });
    const submit = (...args) => runAs("exporter", cwd, "submit", "--nightly", ...args);
    await submit("a.json", "--name", "east");
    await submit("b.json", "--name", "west");
    const first = (await json(cwd, "nightly", "east", "--wait")).runs;
    expect((await submit("a.json", "--name", "east", "--max-overlap", "9")).stderr).toBe(
      "east.zip replaces east.json.\n",
    );
    expect(JSON.parse((await runAs("exporter", cwd, "exports", "--json")).stdout).exports).toMatchObject([
      { name: "east", key: "nightly/east.zip", twins: [] },
      { name: "west", key: "nightly/west.json", twins: [] },
    ]);
    const second = (await json(cwd, "nightly", "east", "--wait")).runs;
    expect([first.length, second.length, await runsOf("nightly/west.json")]).toEqual([1, 1, []]);
    expect((await json(cwd, "status", second[0])).changes).toEqual({});
    expect(await announcementOf(second[0])).toMatchObject({
      changes: 0,
      MessageAttributes: { trigger: { Value: "nightly" } },
    });

    expect(await json(cwd, "exports", "remove", "east")).toEqual({
      name: "east",
      removed: ["nightly/east.zip"],
    });
    await beamplan(cwd, "exports", "remove", "west");
    expect([await keysUnder("nightly/"), await keysUnder("baselines/")]).toEqual([[], []]);
    for (const command of [["nightly"], ["exports", "remove"]]) {
      expect(await beamplan(cwd, ...command, "east")).toMatchObject({
        code: 2,
        stderr: expect.stringContaining("no export"),
      });
    }
  });

  test("still runs twins that it already holds, and warns of them", async () => {
    await put("nightly/twin.json", small());
    await put("nightly/twin.geojson", small(9));
    const cwd = scratch();
    const { code, stdout, stderr } = await beamplan(cwd, "nightly", "--wait");
    expect([code, stdout.trim().split("\n").length]).toEqual([0, 2]);
    expect(stderr).toContain("warning: The export twin has 2 files");
    await beamplan(cwd, "exports", "remove", "twin.geojson");
    expect(await beamplan(cwd, "exports")).toMatchObject({
      stdout: expect.stringContaining("twin.json"),
      stderr: "",
    });
    await beamplan(cwd, "exports", "remove", "twin");
  });

  test("and inbox/ pass over what a desktop leaves about", async () => {
    const seen = invocations.length;
    const litter = ["inbox/.DS_Store", "inbox/a/Thumbs.db", "nightly/~$clients.xlsx", "nightly/.DS_Store"];
    for (const key of litter) await put(key, "litter");
    const { queueUrl, input } = stack.wiring.schedule;
    await send(queueUrl, input.replace("<aws.scheduler.scheduled-time>", new Date().toISOString()));
    await eventually(() => invocations.length === seen + 3);
    for (const key of litter) expect(await runsOf(key)).toEqual([]);
    expect(await json(scratch(), "exports")).toEqual({ exports: [] });
    await eventually(() => logs.some(({ line }) => JSON.parse(line).NightStarted === 1));
  });

  test("plans a network in regions as solve does, and then repeats it", async () => {
    const cwd = scratch({ "net.json": parts() });
    await beamplan(cwd, "submit", "net.json", "--nightly");
    const [first] = (await json(cwd, "nightly", "--wait")).runs;
    expect(await stored(first, "result.json")).toBe(
      (await runCli(cwd, ["solve", "net.json", "--json"])).stdout,
    );

    const { stdout, stderr } = await beamplan(cwd, "nightly", "--wait");
    expect(stderr).toContain(`these are the plans of ${first}.`);
    expect(tasksOf(stdout.trim())).toEqual([]);
    expect(await downloaded(cwd, stdout.trim())).toEqual(
      await solvedDirectly(parts(), JSON.parse(await stored(first, "result.json"))),
    );
  });
});

describe("a run", () => {
  test("tells its end to subscribers, with its totals and changes, and names the sites that it spread", async () => {
    const cwd = scratch({ "net.json": network(), "old.json": resultOf(await solvedDirectly(small())) });
    const { run, summary, spread } = await json(
      cwd,
      "submit",
      "net.json",
      "--previous",
      "old.json",
      "--wait",
    );
    const rows = (await stored(run, "changes.csv")).trim().split("\n").length - 1;
    expect(await announcementOf(run)).toMatchObject({
      Subject: `beamplan succeeded: ${run}`,
      MessageAttributes: { state: { Value: "succeeded" }, trigger: { Value: "upload" } },
      ...{ state: "succeeded", summary, changes: rows, bucket: BUCKET, reports: `results/${run}/` },
    });
    expect(spread).toEqual([{ site: "ridge", index: 1, shards: 3, tasks: 3 }]);
    expect((await beamplan(cwd, "status", run)).stdout).toContain("ridge (3 shards)");
    expect(logs.map(({ line }) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({ message: "SiteSpread", run, site: 1, shards: 3, tasks: 3 }),
    );
  });

  test("of a bad upload is told to subscribers, and not counted as an outage", async () => {
    await put("inbox/bad.json", "{");
    const { run, error } = await endOf("inbox/bad.json");
    expect(await announcementOf(run)).toMatchObject({ state: "failed", cause: "input", error });
    expect(await eventually(() => metricsOf(run).length > 0 && metricsOf(run))).toEqual(["BadUpload"]);
  });

  test("is cancelled at once, skips what was queued, and can be retried", async () => {
    let release = () => {};
    const gate = new Promise((resolve) => {
      release = resolve;
    });
    faults.fateOf = (who) => (who === "solve" ? gate : undefined);
    const cwd = scratch({ "net.json": network() });
    const { run } = await json(cwd, "submit", "net.json");
    await eventually(async () => (await json(cwd, "status", run)).tasks.total > 0);
    expect((await json(cwd, "status", "--state", "running")).runs).toMatchObject([{ run }]);
    expect(await json(cwd, "cancel", run)).toMatchObject({ state: "failed", cause: "cancelled" });
    release();
    expect(await announcementOf(run)).toMatchObject({ cause: "cancelled" });
    await eventually(() => tasksOf(run).length === 3);
    expect(await keysUnder(`work/${run}/outcomes/`)).toEqual([]);
    expect((await beamplan(cwd, "status", run, "--wait")).code).toBe(1);

    expect((await json(cwd, "retry", run, "--wait")).state).toBe("succeeded");
    expect(await beamplan(cwd, "cancel", run)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("had ended"),
    });
  });
});

test("the permissions that release 0.1.0 asked for still run its commands", async () => {
  const bucket = `arn:aws:s3:::${BUCKET}`;
  const readable = ["runs/*", "results/*", "work/*", "nightly/*"];
  const writable = ["inbox/*", "nightly/*", "runs/*", "work/*/previous", "requests/*"];
  const grants = [
    ...writable.map((keys) => ({ action: "s3:PutObject", resource: `${bucket}/${keys}` })),
    ...readable.map((keys) => ({ action: "s3:GetObject", resource: `${bucket}/${keys}` })),
    ...readable.map((prefix) => ({ action: "s3:ListBucket", resource: bucket, prefix })),
  ];
  const isAllowed = (request) =>
    needsOf(request).every((need) => grants.some((grant) => allows(grant, need)));
  faults.fateOf = (who, request) => (who === "former" && !isAllowed(request) ? "deny" : undefined);
  const cwd = scratch({ "net.json": small() });
  const commands = [
    "submit net.json --wait",
    "submit net.json --nightly",
    "nightly --wait",
    "status",
    "download latest --out out",
  ];
  for (const command of commands)
    expect(await runAs("former", cwd, ...command.split(" "))).toMatchObject({ code: 0 });
  mend();
});

test("status goes past twenty runs, and reads no more of a long history than it shows", async () => {
  const source = { key: "inbox/old.csv", size: 1 };
  for (let age = 1; age <= 200; age++) {
    await open(store, {
      run: `old-${age}`,
      attempt: 1,
      createdAt: new Date(Date.now() - age * 3_600_000).toISOString(),
      source,
    });
  }
  const cwd = scratch();
  expect((await json(cwd, "status", "--limit", "45")).runs).toHaveLength(45);
  const seen = needs.length;
  expect((await beamplan(cwd, "status")).stderr).toContain("--limit gives more");
  const listed = needs.slice(seen).flatMap(({ prefix }) => prefix ?? []);
  expect(listed).not.toContain("runs/");
  expect(listed.filter((prefix) => prefix === "index/").length).toBeLessThanOrEqual(2);
  expect(listed.filter((prefix) => prefix.startsWith("runs/")).length).toBeLessThan(50);
  const failed = (await json(cwd, "status", "--state", "failed")).runs;
  expect(failed).toMatchObject([{ source: "inbox/bad.json" }]);
});

test.each(["planner", "exporter", "ingest", "solve", "aggregate"])(
  "over all of the above, the grants of the %s allow every call that it made",
  (who) => {
    expect(needs.some((need) => need.who === who)).toBe(true);
    expect(refusedTo(who)).toEqual([]);
  },
);

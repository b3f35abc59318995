import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { App, Stack } from "aws-cdk-lib";
import { Template } from "aws-cdk-lib/assertions";
import { afterAll, expect, test } from "vitest";
import { Beamplan } from "../../dist/cdk.js";
import { BUCKET } from "../../infra/local/wiring.ts";
import { ROOT } from "./cli.ts";
import { allows, grantsBy } from "./iam.ts";

const outdir = mkdtempSync(join(tmpdir(), "beamplan-synth-"));
afterAll(() => rmSync(outdir, { recursive: true }));

// With --strict, a finding of cdk-nag or of the template's validation fails the command, even a warning.
const context = [
  "nightlyTime=01:05",
  "nightlyTimeZone=Europe/Rome",
  "alarmEmail=ops@example.com",
  "runEmail=planners@example.com",
];
await promisify(execFile)(
  process.execPath,
  [
    "node_modules/aws-cdk/bin/cdk",
    "synth",
    "--quiet",
    "--strict",
    "--output",
    outdir,
    ...context.flatMap((pair) => ["-c", pair]),
  ],
  {
    cwd: ROOT,
    env: {
      PATH: process.env.PATH,
      HOME: outdir,
      AWS_EC2_METADATA_DISABLED: "true",
      CDK_DISABLE_CLI_TELEMETRY: "true",
      npm_config_update_notifier: "false",
    },
  },
);
const resources = JSON.parse(readFileSync(join(outdir, "Beamplan.template.json"), "utf8")).Resources;
const all = (type) =>
  Object.entries(resources)
    .filter(([, { Type }]) => Type === type)
    .map(([id, { Properties, ...rest }]) => ({ id, ...rest, ...Properties }));
const target = (reference) => resources[reference.Ref ?? reference["Fn::GetAtt"][0]].Properties;
const mappings = all("AWS::Lambda::EventSourceMapping");

test("the bucket is private, encrypted and kept, and only its scratch expires", () => {
  const [bucket] = all("AWS::S3::Bucket");
  expect(bucket).toMatchObject({ DeletionPolicy: "Retain", UpdateReplacePolicy: "Retain" });
  expect(Object.values(bucket.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
  expect(JSON.stringify(bucket.BucketEncryption)).toContain("AES256");
  expect(
    bucket.LifecycleConfiguration.Rules.map(
      ({ Prefix, ExpirationInDays, AbortIncompleteMultipartUpload }) => [
        Prefix,
        ExpirationInDays ?? AbortIncompleteMultipartUpload,
      ],
    ),
  ).toEqual([
    [undefined, { DaysAfterInitiation: 1 }],
    ["work/", 30],
    ["requests/", 30],
  ]);
});

test("the bucket, the topics and every queue refuse plain HTTP", () => {
  const policies = ["AWS::S3::BucketPolicy", "AWS::SNS::TopicPolicy", "AWS::SQS::QueuePolicy"].flatMap(all);
  expect(policies).toHaveLength(3 + all("AWS::SQS::Queue").length);
  for (const { PolicyDocument } of policies) {
    expect(PolicyDocument.Statement).toContainEqual(
      expect.objectContaining({ Effect: "Deny", Condition: { Bool: { "aws:SecureTransport": "false" } } }),
    );
  }
});

test("only inbox/ and requests/ start work, and no function may write to them", () => {
  const watched = all("Custom::S3BucketNotifications")[0].NotificationConfiguration.QueueConfigurations;
  expect(watched.map(({ Events, Filter }) => [...Events, Filter.Key.FilterRules[0].Value])).toEqual([
    ["s3:ObjectCreated:*", "inbox/"],
    ["s3:ObjectCreated:*", "requests/"],
  ]);
  const writes = all("AWS::IAM::Policy")
    .flatMap(({ PolicyDocument }) => PolicyDocument.Statement)
    .filter(({ Action }) => [Action].flat().includes("s3:PutObject"));
  const prefixes = writes
    .flatMap(({ Resource }) => Resource)
    .map((arn) => arn["Fn::Join"][1][1].split("/")[1]);
  expect([...new Set(prefixes)].sort()).toEqual(["baselines", "index", "results", "runs", "work"]);
});

test("each function is fed as AWS advises, and keeps its logs for a while", () => {
  expect(mappings).toHaveLength(4);
  for (const mapping of mappings) {
    const [handler, queue] = [target(mapping.FunctionName), target(mapping.EventSourceArn)];
    expect(mapping).toMatchObject({ BatchSize: 1, FunctionResponseTypes: ["ReportBatchItemFailures"] });
    expect(handler).toMatchObject({ Runtime: "nodejs24.x", Architectures: ["arm64"] });
    expect(handler.Timeout).toBeLessThanOrEqual(900);
    expect(queue).toMatchObject({ SqsManagedSseEnabled: true, VisibilityTimeout: 6 * handler.Timeout });
    expect(queue.RedrivePolicy.maxReceiveCount).toBeGreaterThanOrEqual(5);
    expect(target(queue.RedrivePolicy.deadLetterTargetArn).MessageRetentionPeriod).toBe(14 * 86_400);
    expect(target(handler.LoggingConfig.LogGroup).RetentionInDays).toBe(30);
  }
});

test("it fits a new account's limits", () => {
  expect(
    mappings.reduce((sum, { ScalingConfig }) => sum + ScalingConfig.MaximumConcurrency, 0),
  ).toBeLessThanOrEqual(10);
  for (const { MemorySize = 128, ReservedConcurrentExecutions } of all("AWS::Lambda::Function")) {
    expect(MemorySize).toBeLessThanOrEqual(3008);
    expect(ReservedConcurrentExecutions).toBeUndefined();
  }
});

test("the schedule fires at the given time, in the given zone", () => {
  expect(all("AWS::Scheduler::Schedule")).toMatchObject([
    {
      ScheduleExpression: "cron(5 1 * * ? *)",
      ScheduleExpressionTimezone: "Europe/Rome",
      Target: { DeadLetterConfig: {} },
    },
  ]);
});

test("every alarm reaches the topic, and has its section in the runbook", () => {
  const runbook = readFileSync(join(ROOT, "docs/operations.md"), "utf8");
  const topic = all("AWS::SNS::Topic").find(({ id }) => id.includes("Alarms"));
  const alarms = all("AWS::CloudWatch::Alarm");
  const sections = new Set(alarms.map(({ AlarmDescription }) => /See "(\w+)"/.exec(AlarmDescription)[1]));
  expect([...sections].sort()).toEqual([
    "DeadLetters",
    "FailedRuns",
    "MissedNight",
    "ParkedMessages",
    "QueueAge",
  ]);
  for (const section of sections) expect(runbook).toContain(`### ${section}\n`);
  for (const { AlarmActions } of alarms) expect(AlarmActions).toEqual([{ Ref: topic.id }]);
  expect(JSON.stringify(all("AWS::SNS::TopicPolicy"))).toContain("cloudwatch.amazonaws.com");

  const { Namespace, Dimensions } = alarms.find(({ MetricName }) => MetricName === "RunFailed");
  const service = target(mappings[0].FunctionName).Environment.Variables.POWERTOOLS_SERVICE_NAME;
  expect([Namespace, Dimensions]).toEqual(["beamplan", [{ Name: "service", Value: service }]]);
});

test("alarms and ended runs go to topics of their own", () => {
  const heard = all("AWS::SNS::Subscription").map(({ Endpoint, TopicArn }) => [Endpoint, TopicArn.Ref]);
  expect(Object.fromEntries(heard)).toEqual({
    "ops@example.com": expect.stringMatching(/^ServiceAlarmsTopic/),
    "planners@example.com": expect.stringMatching(/^ServiceRunTopic/),
  });
});

test("no alarm watches bad uploads, and one watches for a day without a night", () => {
  const own = all("AWS::CloudWatch::Alarm").filter(({ Namespace }) => Namespace === "beamplan");
  expect(own.map(({ MetricName }) => MetricName).sort()).toEqual(["NightStarted", "RunFailed"]);
  expect(own.find(({ MetricName }) => MetricName === "NightStarted")).toMatchObject({
    Statistic: "Sum",
    ComparisonOperator: "LessThanThreshold",
    Threshold: 1,
    Period: 3600,
    EvaluationPeriods: 26,
    TreatMissingData: "breaching",
  });
});

test("the dashboard shows every alarm, queue and function, and can be left out", () => {
  const body = JSON.stringify(all("AWS::CloudWatch::Dashboard")[0].DashboardBody);
  const shown = [...all("AWS::CloudWatch::Alarm"), ...all("AWS::SQS::Queue")].map(({ id }) => id);
  for (const id of [...shown, ...mappings.map(({ FunctionName }) => FunctionName.Ref)])
    expect(body).toContain(id);
  expect(templateOf({ dashboard: false })("AWS::CloudWatch::Dashboard")).toEqual([]);
});

test("an exporter may touch only the nightly set and read nothing, and a planner may not forge a report", () => {
  const [planner, exporter] = grantsBy("grantPlanner", "grantExporter");
  const may = (grants, action, key) =>
    grants.some((grant) =>
      allows(grant, { action: `s3:${action}`, resource: `arn:aws:s3:::${BUCKET}/${key}` }),
    );
  const keys = [
    "nightly/a.csv",
    "inbox/a.csv",
    "settings/beamplan.json",
    "results/a/beams.csv",
    "work/a/snapshot",
  ];
  expect(keys.filter((key) => may(exporter, "PutObject", key))).toEqual(keys.slice(0, 1));
  expect(keys.filter((key) => may(exporter, "GetObject", key))).toEqual([]);
  expect(keys.filter((key) => may(planner, "PutObject", key))).toEqual(keys.slice(0, 3));
  expect(keys.filter((key) => may(planner, "DeleteObject", key))).toEqual(keys.slice(0, 1));
});

function templateOf(props, extend = () => {}) {
  const stack = new Stack(new App({ outdir: join(outdir, "other") }));
  extend(new Beamplan(stack, "Service", props), stack);
  const template = Template.fromStack(stack);
  return (type) => Object.values(template.findResources(type)).map(({ Properties }) => Properties);
}

test("props give the stages more memory, and let runs expire beside the bucket's own rules", () => {
  const allOf = templateOf({ memoryMb: 6000, retentionDays: 90 });
  const sizes = allOf("AWS::Lambda::Function").flatMap(({ MemorySize }) => MemorySize ?? []);
  expect(sizes.sort()).toEqual([512, 6000, 6000, 6000]);
  const { Rules } = allOf("AWS::S3::Bucket")[0].LifecycleConfiguration;
  expect(
    Object.fromEntries(Rules.map(({ Id, Prefix, ExpirationInDays }) => [Prefix ?? Id, ExpirationInDays])),
  ).toStrictEqual({
    "abandoned-uploads": undefined,
    "work/": 30,
    "requests/": 30,
    "inbox/": 90,
    "results/": 90,
    "runs/": 90,
    "index/": 90,
  });
});

test("the built construct goes into another app, even twice", () => {
  const stack = new Stack(new App({ outdir: join(outdir, "other") }));
  const buckets = ["North", "South"].map((id) => new Beamplan(stack, id).bucket.node.path);
  expect(buckets).toEqual(["Default/North/Bucket", "Default/South/Bucket"]);
});

test.each([
  { nightlyTime: "24:00" },
  { nightlyTimeZone: "Mars/Olympus" },
  { maxConcurrency: 1 },
  { memoryMb: 1024 },
  { memoryMb: 10_241 },
  { retentionDays: 13 },
])("%o is refused", (props) => {
  const stack = new Stack(new App({ outdir: join(outdir, "other") }));
  expect(() => new Beamplan(stack, "Service", props)).toThrow(`${Object.keys(props)[0]} must be`);
});

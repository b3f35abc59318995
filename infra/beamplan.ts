import { Duration, RemovalPolicy, Stack, TimeZone, Validations } from "aws-cdk-lib";
import type { Dashboard } from "aws-cdk-lib/aws-cloudwatch";
import type { IGrantable } from "aws-cdk-lib/aws-iam";
import { RetentionDays } from "aws-cdk-lib/aws-logs";
import {
  BlockPublicAccess,
  Bucket,
  BucketEncryption,
  EventType,
  type IBucket,
  type LifecycleRule,
} from "aws-cdk-lib/aws-s3";
import { SqsDestination } from "aws-cdk-lib/aws-s3-notifications";
import {
  ContextAttribute,
  Schedule,
  ScheduleExpression,
  ScheduleTargetInput,
} from "aws-cdk-lib/aws-scheduler";
import { SqsSendMessage } from "aws-cdk-lib/aws-scheduler-targets";
import { type ITopic, Topic } from "aws-cdk-lib/aws-sns";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { MEMORY_MB } from "../lib/pipeline/aggregate/cost.ts";
import { PREFIX, RETRY_DAYS, SCRATCH_DAYS } from "../lib/pipeline/keys.ts";
import { MESSAGE_VERSION, type NightlyMessage } from "../lib/pipeline/messages.ts";
import { EXPORTER, grantCommands, PLANNER } from "./access.ts";
import { Alarms } from "./alarms.ts";
import { createDashboard } from "./dashboard.ts";
import { Pipeline } from "./pipeline.ts";

const MOST_MEMORY_MB = 10_240;
const MOST_RETENTION_DAYS = 36_500;

export interface BeamplanProps {
  /**
   * When the exports under `nightly/` are re-optimized, as `HH:MM`.
   * @default "03:30"
   */
  readonly nightlyTime?: string;
  /**
   * The IANA time zone of `nightlyTime`.
   * @default "UTC"
   */
  readonly nightlyTimeZone?: string;
  /**
   * The most tasks solved at once, from 2 to 1,000. The other functions run at most 6 copies between them.
   * @default 4, which keeps the whole within a new account's limit of 10
   */
  readonly maxConcurrency?: number;
  /**
   * The memory of the ingest, solve and aggregate functions, from 3,008 to 10,240 MB.
   * @default 3008, which is a new account's limit
   */
  readonly memoryMb?: number;
  /**
   * The days after which a run's upload, reports and records are deleted, 14 or more. Exports, their baselines and
   * the settings are never deleted.
   * @default - runs are kept for good
   */
  readonly retentionDays?: number;
  /**
   * How long the functions' logs are kept.
   * @default RetentionDays.ONE_MONTH
   */
  readonly logRetention?: RetentionDays;
  /**
   * Whether to make a CloudWatch dashboard.
   * @default true
   */
  readonly dashboard?: boolean;
}

/** A bucket that turns each file put in its `inbox/` into beam plans under `results/`. */
export class Beamplan extends Construct {
  /** Holds the uploads and the results. It is kept when the stack is destroyed. */
  readonly bucket: IBucket;
  /** Every alarm goes here. */
  readonly alarmTopic: ITopic;
  /** Gets a message whenever a run ends, with its id, state, totals and count of changes. */
  readonly runTopic: ITopic;
  readonly dashboard?: Dashboard;

  constructor(scope: Construct, id: string, props: BeamplanProps = {}) {
    super(scope, id);
    const {
      maxConcurrency = 4,
      memoryMb = MEMORY_MB,
      retentionDays,
      logRetention = RetentionDays.ONE_MONTH,
    } = props;
    checkWhole("maxConcurrency", maxConcurrency, 2, 1000);
    checkWhole("memoryMb", memoryMb, MEMORY_MB, MOST_MEMORY_MB);
    // Any sooner, and a run's records could go while it is under way.
    if (retentionDays !== undefined)
      checkWhole("retentionDays", retentionDays, RETRY_DAYS, MOST_RETENTION_DAYS);
    this.bucket = this.createBucket(retentionDays);
    this.runTopic = new Topic(this, "RunTopic", { enforceSSL: true });
    const pipeline = new Pipeline(this, "Pipeline", {
      bucket: this.bucket,
      runTopic: this.runTopic,
      maxConcurrency,
      memoryMb,
      logRetention,
    });
    this.watchBucket(pipeline.queues.ingest);
    new Schedule(this, "Nightly", {
      description: "Re-optimizes each export under nightly/",
      schedule: daily(props.nightlyTime ?? "03:30", props.nightlyTimeZone ?? "UTC"),
      target: new SqsSendMessage(pipeline.queues.ingest, {
        input: ScheduleTargetInput.fromObject({
          version: MESSAGE_VERSION,
          ...({ step: "nightly", time: ContextAttribute.scheduledTime } satisfies NightlyMessage),
        }),
        deadLetterQueue: pipeline.parked,
      }),
    });
    const alarms = new Alarms(this, "Alarms", pipeline);
    this.alarmTopic = alarms.topic;
    if (props.dashboard !== false) this.dashboard = createDashboard(this, pipeline, alarms.all);
  }

  /** Allows every command, and keeping the bucket's default settings. */
  grantPlanner(grantee: IGrantable): void {
    grantCommands(this.bucket, grantee, PLANNER);
  }

  /** Allows writing, listing and replacing the nightly exports, and reading nothing. */
  grantExporter(grantee: IGrantable): void {
    grantCommands(this.bucket, grantee, EXPORTER);
  }

  private createBucket(retentionDays?: number): Bucket {
    const expiring = (days: number, prefixes: string[]): LifecycleRule[] =>
      prefixes.map((prefix) => ({ id: prefix.slice(0, -1), prefix, expiration: Duration.days(days) }));
    const bucket = new Bucket(this, "Bucket", {
      encryption: BucketEncryption.S3_MANAGED,
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      enforceSSL: true,
      removalPolicy: RemovalPolicy.RETAIN,
      lifecycleRules: [
        { id: "abandoned-uploads", abortIncompleteMultipartUploadAfter: Duration.days(1) },
        ...expiring(SCRATCH_DAYS, [PREFIX.work, PREFIX.requests]),
        ...(retentionDays
          ? expiring(retentionDays, [PREFIX.inbox, PREFIX.results, PREFIX.runs, PREFIX.index])
          : []),
      ],
    });
    // The bucket outlives the stack, and its demand for TLS should too.
    bucket.policy?.applyRemovalPolicy(RemovalPolicy.RETAIN);
    Validations.of(bucket).acknowledge({
      id: "AwsSolutions-S1",
      reason:
        "Access logs would be mostly the pipeline's own scratch traffic. Audit with CloudTrail data events.",
    });
    return bucket;
  }

  private watchBucket(queue: IQueue): void {
    for (const prefix of [PREFIX.inbox, PREFIX.requests]) {
      this.bucket.addEventNotification(EventType.OBJECT_CREATED, new SqsDestination(queue), { prefix });
    }
    const handler = Stack.of(this).node.children.find(({ node }) =>
      node.id.startsWith("BucketNotificationsHandler"),
    );
    if (!handler) return;
    Validations.of(handler).acknowledge({
      id: "AwsSolutions-IAM4[Policy::arn:<AWS::Partition>:iam::aws:policy/service-role/AWSLambdaBasicExecutionRole]",
      reason:
        "The CDK's own function, which sets the notification during a deployment, logs through this policy.",
    });
  }
}

function checkWhole(prop: keyof BeamplanProps, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new Error(`${prop} must be a whole number from ${least} to ${most}, not ${value}`);
}

function daily(time: string, zone: string): ScheduleExpression {
  const match = /^([01]?\d|2[0-3]):([0-5]\d)$/.exec(time);
  if (!match) throw new Error(`nightlyTime must be a time of day such as 03:30, not "${time}"`);
  try {
    new Intl.DateTimeFormat("en", { timeZone: zone });
  } catch {
    throw new Error(`nightlyTimeZone must be an IANA time zone such as Europe/Rome, not "${zone}"`);
  }
  const [hour, minute] = match.slice(1).map((digits) => String(Number(digits)));
  return ScheduleExpression.cron({ hour, minute, timeZone: TimeZone.of(zone) });
}

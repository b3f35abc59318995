import { Duration, RemovalPolicy, Stack, TimeZone, Validations } from "aws-cdk-lib";
import { RetentionDays } from "aws-cdk-lib/aws-logs";
import { BlockPublicAccess, Bucket, BucketEncryption, EventType, type IBucket } from "aws-cdk-lib/aws-s3";
import { SqsDestination } from "aws-cdk-lib/aws-s3-notifications";
import {
  ContextAttribute,
  Schedule,
  ScheduleExpression,
  ScheduleTargetInput,
} from "aws-cdk-lib/aws-scheduler";
import { SqsSendMessage } from "aws-cdk-lib/aws-scheduler-targets";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { PREFIX, SCRATCH_DAYS } from "../lib/pipeline/keys.ts";
import { MESSAGE_VERSION, type NightlyMessage } from "../lib/pipeline/messages.ts";
import { Alarms } from "./alarms.ts";
import { Pipeline } from "./pipeline.ts";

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
   * How long the functions' logs are kept.
   * @default RetentionDays.ONE_MONTH
   */
  readonly logRetention?: RetentionDays;
}

/** A bucket that turns each file put in its `inbox/` into beam plans under `results/`. */
export class Beamplan extends Construct {
  /** Holds the uploads and the results. It is kept when the stack is destroyed. */
  readonly bucket: IBucket;
  /** Every alarm goes here. */
  readonly alarmTopic: ITopic;

  constructor(scope: Construct, id: string, props: BeamplanProps = {}) {
    super(scope, id);
    const { maxConcurrency = 4, logRetention = RetentionDays.ONE_MONTH } = props;
    if (!Number.isInteger(maxConcurrency) || maxConcurrency < 2 || maxConcurrency > 1000) {
      throw new Error(`maxConcurrency must be a whole number from 2 to 1000, not ${maxConcurrency}`);
    }
    this.bucket = this.createBucket();
    const pipeline = new Pipeline(this, "Pipeline", { bucket: this.bucket, maxConcurrency, logRetention });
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
    this.alarmTopic = new Alarms(this, "Alarms", pipeline).topic;
  }

  private createBucket(): Bucket {
    const bucket = new Bucket(this, "Bucket", {
      encryption: BucketEncryption.S3_MANAGED,
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      enforceSSL: true,
      removalPolicy: RemovalPolicy.RETAIN,
      lifecycleRules: [
        { id: "abandoned-uploads", abortIncompleteMultipartUploadAfter: Duration.days(1) },
        { id: "work", prefix: PREFIX.work, expiration: Duration.days(SCRATCH_DAYS) },
        { id: "requests", prefix: PREFIX.requests, expiration: Duration.days(SCRATCH_DAYS) },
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

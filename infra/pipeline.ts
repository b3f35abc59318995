import { fileURLToPath } from "node:url";
import { Duration, RemovalPolicy, Size, Stack, Validations } from "aws-cdk-lib";
import { PolicyStatement, Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import * as lambda from "aws-cdk-lib/aws-lambda";
import { SqsEventSource } from "aws-cdk-lib/aws-lambda-event-sources";
import { LogGroup, type RetentionDays } from "aws-cdk-lib/aws-logs";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import { Queue, QueueEncryption, type QueueProps } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import {
  BUCKET_VARIABLE,
  MAX_RECEIVES,
  queueVariable,
  TOPIC_VARIABLE,
} from "../lib/adapters/lambda-environment.ts";
import { DISK_MB } from "../lib/pipeline/aggregate/cost.ts";
import { QUEUE_DAYS } from "../lib/pipeline/keys.ts";
import { ACCESS, grantBucket } from "./access.ts";

export interface PipelineProps {
  bucket: IBucket;
  runTopic: ITopic;
  maxConcurrency: number;
  memoryMb: number;
  logRetention: RetentionDays;
}

type Name = keyof typeof ACCESS;

const TIMEOUT_MINUTES: Record<Name, number> = { ingest: 10, solve: 15, aggregate: 15, "dead-letter": 2 };
const DEAD_LETTER_MEMORY_MB = 512;
const LONGEST_RETENTION = Duration.days(14);
/** AWS's advice for a queue that feeds Lambda: hide a message for six timeouts. */
const VISIBILITY_TIMEOUTS = 6;
/** The least that an event source takes. */
const MIN_CONCURRENCY = 2;

/** The queues, and the function that reads each. */
export class Pipeline extends Construct {
  readonly queues: Record<Name, Queue>;
  readonly functions: Partial<Record<Name, lambda.IFunction>> = {};
  /** What not even the dead-letter function could deal with. Nothing reads it. */
  readonly parked: Queue;
  /** Tells this pipeline's logs and metrics from those of another in the account. */
  readonly service = `${Stack.of(this).stackName}-${this.node.addr.slice(-6)}`;

  constructor(scope: Construct, id: string, props: PipelineProps) {
    super(scope, id);
    this.parked = this.createQueue("parked", { retentionPeriod: LONGEST_RETENTION });
    Validations.of(this.parked).acknowledge({
      id: "AwsSolutions-SQS3",
      reason: "This is the last dead-letter queue. An alarm watches its depth.",
    });
    const feeding = (name: Name, queue: Queue, retentionPeriod = Duration.days(QUEUE_DAYS)): Queue =>
      this.createQueue(name, {
        retentionPeriod,
        visibilityTimeout: Duration.minutes(VISIBILITY_TIMEOUTS * TIMEOUT_MINUTES[name]),
        // A message brings its count of receives along to the dead-letter queue.
        deadLetterQueue: {
          queue,
          maxReceiveCount: queue === this.parked ? 2 * MAX_RECEIVES + 1 : MAX_RECEIVES,
        },
      });
    const dead = feeding("dead-letter", this.parked, LONGEST_RETENTION);
    this.queues = {
      ingest: feeding("ingest", dead),
      solve: feeding("solve", dead),
      aggregate: feeding("aggregate", dead),
      "dead-letter": dead,
    };
    for (const name of Object.keys(this.queues) as Name[]) this.createFunction(name, props);
  }

  private createQueue(name: string, props: QueueProps): Queue {
    // S3 cannot send to a queue under the KMS key that AWS manages.
    return new Queue(this, `${name}-queue`, {
      encryption: QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
      ...props,
    });
  }

  private createFunction(
    name: Name,
    { bucket, runTopic, maxConcurrency, memoryMb, logRetention }: PipelineProps,
  ): void {
    const access = ACCESS[name];
    const isStage = name !== "dead-letter";
    const send: Name[] = isStage ? [...access.send, "dead-letter"] : access.send;
    const logGroup = new LogGroup(this, `${name}-logs`, {
      retention: logRetention,
      removalPolicy: RemovalPolicy.DESTROY,
    });
    const role = new Role(this, `${name}-role`, { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
    logGroup.grantWrite(role);
    grantBucket(bucket, role, access);
    const allow = (action: string, resources: string[]): boolean =>
      role.addToPolicy(new PolicyStatement({ actions: [action], resources }));
    allow(
      "sqs:SendMessage",
      send.map((stage) => this.queues[stage].queueArn),
    );
    if (access.announces) allow("sns:Publish", [runTopic.topicArn]);
    Validations.of(role).acknowledge({
      id: "AwsSolutions-IAM5",
      reason: "Keys hold run ids, so each grant is a pattern under one prefix. No action has a wildcard.",
    });

    const bundle = isStage ? "step" : name;
    const handler = new lambda.Function(this, name, {
      description: `beamplan: ${name}`,
      runtime: lambda.Runtime.NODEJS_24_X,
      architecture: lambda.Architecture.ARM_64,
      // The same path from this file in the source and from its build in dist/.
      code: lambda.Code.fromAsset(fileURLToPath(new URL(`../dist/functions/${bundle}`, import.meta.url))),
      handler: "index.handler",
      memorySize: isStage ? memoryMb : DEAD_LETTER_MEMORY_MB,
      ...(isStage && { ephemeralStorageSize: Size.mebibytes(DISK_MB) }),
      timeout: Duration.minutes(TIMEOUT_MINUTES[name]),
      role,
      logGroup,
      environment: {
        POWERTOOLS_SERVICE_NAME: this.service,
        [BUCKET_VARIABLE]: bucket.bucketName,
        ...(access.announces && { [TOPIC_VARIABLE]: runTopic.topicArn }),
        [queueVariable("own")]: this.queues[name].queueUrl,
        ...Object.fromEntries(send.map((stage) => [queueVariable(stage), this.queues[stage].queueUrl])),
      },
    });
    this.functions[name] = handler;
    Validations.of(handler).acknowledge({
      id: "AwsSolutions-L1",
      reason: "The bundles are tested on Node 24, which Lambda supports until April 2028.",
    });
    handler.addEventSource(
      new SqsEventSource(this.queues[name], {
        // The messages of a batch would share one timeout.
        batchSize: 1,
        reportBatchItemFailures: true,
        // Reserved concurrency would not deploy on a new account, and would dead-letter healthy messages.
        maxConcurrency: name === "solve" ? maxConcurrency : MIN_CONCURRENCY,
      }),
    );
  }
}

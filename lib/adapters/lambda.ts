/** Turns a step into a Lambda handler for SQS: one failure protocol, one deadline rule, logs and metrics. */
import { BatchProcessor, EventType, processPartialResponse } from "@aws-lambda-powertools/batch";
import { Logger } from "@aws-lambda-powertools/logger";
import { Metrics, MetricUnit } from "@aws-lambda-powertools/metrics";
import { ChangeMessageVisibilityCommand, SendMessageCommand } from "@aws-sdk/client-sqs";
import type { Context as LambdaContext, SQSHandler, SQSRecord } from "aws-lambda";
import type { Message } from "../pipeline/messages.ts";
import type { Context, Notice } from "../pipeline/ports.ts";
import { s3Client, sqsClient } from "./aws-clients.ts";
import { DiskSpool } from "./disk-spool.ts";
import {
  BUCKET_VARIABLE,
  MAX_RECEIVES,
  METRICS_NAMESPACE,
  queueVariable,
  requireVariable,
  TOPIC_VARIABLE,
} from "./lambda-environment.ts";
import { S3Store } from "./s3-store.ts";
import { snsTopic } from "./sns-topic.ts";
import { lastErrorOf, parseBody, withLastError } from "./sqs-body.ts";
import { SqsQueue } from "./sqs-queue.ts";

/** Solving stops with this much of the time left, for verifying, rendering and writing. */
const RESERVE = 0.2;

/** `lastError` comes with a dead letter whose last try ended in one. */
type Step = (context: Context, message: Message, lastError?: string) => Promise<void>;

interface Where {
  step?: Message["step"];
  run?: string;
}

export function sqsHandler(step: Step, build?: string): SQSHandler {
  const logger = new Logger();
  const metrics = new Metrics({ namespace: METRICS_NAMESPACE });
  const processor = new BatchProcessor(EventType.SQS);
  const sqs = sqsClient();
  const [s3, bucket] = [s3Client(), requireVariable(BUCKET_VARIABLE)];
  const queue = new SqsQueue(sqs, (stage) => requireVariable(queueVariable(stage)));
  const topicArn = process.env[TOPIC_VARIABLE];
  const topic = topicArn ? snsTopic(topicArn, bucket) : undefined;

  function count(event: Notice["event"], where: Where): void {
    // Metadata, since a dimension for each run would be billed as a metric for each run.
    for (const [name, value] of Object.entries(where)) if (value) metrics.addMetadata(name, value);
    metrics.addMetric(event, MetricUnit.Count, 1);
    metrics.publishStoredMetrics();
  }

  /** Only ever hastens a retry, so its own failure is no reason to fail the step. */
  async function retryIn(seconds: number, { receiptHandle }: SQSRecord): Promise<void> {
    const command = new ChangeMessageVisibilityCommand({
      QueueUrl: requireVariable(queueVariable("own")),
      ReceiptHandle: receiptHandle,
      VisibilityTimeout: Math.ceil(seconds),
    });
    await sqs.send(command).catch((error) => logger.warn("Could not hasten the retry", { error }));
  }

  /** Says whether it was sent. If not, the queue moves the message itself, without the error. */
  async function sendDeadLetter({ body }: SQSRecord, error: unknown): Promise<boolean> {
    const QueueUrl = process.env[queueVariable("dead-letter")];
    if (!QueueUrl) return false;
    try {
      await sqs.send(new SendMessageCommand({ QueueUrl, MessageBody: withLastError(body, error) }));
      return true;
    } catch (refusal) {
      logger.warn("Could not pass the error on", { error: refusal });
      return false;
    }
  }

  async function handle(record: SQSRecord, lambda: LambdaContext): Promise<void> {
    const tries = Number(record.attributes.ApproximateReceiveCount);
    const remaining = lambda.getRemainingTimeInMillis();
    const deadline = Date.now() + remaining * (1 - RESERVE);
    const memoryMb = Number(lambda.memoryLimitInMB);
    let where: Where = {};
    const notify = ({ event, ...facts }: Notice): void => {
      logger.info(event, facts);
      count(event, { ...where, run: facts.run });
    };
    logger.resetKeys();
    // The queue hides a message for six timeouts, to ride out throttling. After a crash, one is enough.
    await retryIn(remaining / 1000 + 30, record);
    const disk = new DiskSpool();
    const store = new S3Store(s3, bucket, disk);
    try {
      for (const message of parseBody(record.body)) {
        where = { step: message.step, run: "run" in message ? message.run : undefined };
        logger.appendKeys({ ...where, task: "task" in message ? message.task : undefined });
        // Names the run even when the step dies without a word.
        logger.info("StepStarted", { tries });
        const context = { store, queue, topic, memoryMb, build, deadline, notify };
        await step(context, message, lastErrorOf(record.body));
      }
    } catch (error) {
      logger.error("StepFailed", { error, tries });
      count("StepFailed", where);
      if (tries >= MAX_RECEIVES && (await sendDeadLetter(record, error))) return;
      await retryIn(Math.min(10 * 2 ** tries, 900), record);
      throw error;
    } finally {
      disk.close();
    }
  }

  return (event, context) => {
    logger.addContext(context);
    return processPartialResponse(event, handle, processor, { context, throwOnFullBatchFailure: false });
  };
}

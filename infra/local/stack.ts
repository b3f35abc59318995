/** The whole service on this machine: the built bundles, the real SDK, and a server for S3, SQS and SNS. */

import { setMaxListeners } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { CreateBucketCommand, PutBucketNotificationConfigurationCommand, S3Client } from "@aws-sdk/client-s3";
import { CreateTopicCommand, SNSClient } from "@aws-sdk/client-sns";
import { CreateQueueCommand, SQSClient } from "@aws-sdk/client-sqs";
import { BUCKET_VARIABLE } from "../../lib/adapters/lambda-environment.ts";
import { loopback } from "./loopback.ts";
import { type Observers, Poller } from "./poller.ts";
import { type Server, serve } from "./server.ts";
import { BUCKET, REGION, synthesizeWiring, type Wiring } from "./wiring.ts";

export interface LocalOptions extends Observers {
  port?: number;
  configure?(server: Server): void;
}

export interface LocalStack {
  /** The variables that point the CLI, or any AWS tool, at this stack. */
  environment: Record<string, string>;
  wiring: Wiring;
  s3: S3Client;
  sqs: SQSClient;
  sns: SNSClient;
  stop(): Promise<void>;
}

export async function startLocalStack(options: LocalOptions = {}): Promise<LocalStack> {
  const [server, endpoint] = await serve(options.port, options.configure);
  const outdir = await mkdtemp(join(tmpdir(), "beamplan-local-"));
  const wiring = synthesizeWiring(outdir, endpoint);
  const environment = {
    AWS_ENDPOINT_URL: loopback(endpoint),
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID: "local",
    AWS_SECRET_ACCESS_KEY: "local",
    AWS_EC2_METADATA_DISABLED: "true",
    [BUCKET_VARIABLE]: BUCKET,
  };
  const config = {
    endpoint: loopback(endpoint),
    region: REGION,
    credentials: { accessKeyId: "local", secretAccessKey: "local" },
  };
  const s3 = new S3Client({ ...config, forcePathStyle: true });
  const sqs = new SQSClient({ ...config, useQueueUrlAsEndpoint: false });
  const sns = new SNSClient(config);

  for (const arn of wiring.topics) await sns.send(new CreateTopicCommand({ Name: arn.split(":").at(-1) }));
  for (const { name, attributes } of wiring.queues) {
    await sqs.send(new CreateQueueCommand({ QueueName: name, Attributes: attributes }));
  }
  await s3.send(new CreateBucketCommand({ Bucket: BUCKET }));
  await s3.send(
    new PutBucketNotificationConfigurationCommand({
      Bucket: BUCKET,
      NotificationConfiguration: wiring.notifications,
    }),
  );

  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const polling = wiring.functions.flatMap((fn) => {
    // Each function signs with its own name, so that the server can tell whose request it sees.
    fn.environment = { ...environment, AWS_ACCESS_KEY_ID: fn.name, ...fn.environment };
    const length = Math.min(fn.maxConcurrency, availableParallelism());
    return Array.from({ length }, () => new Poller(sqs, fn, options).run(stopping.signal));
  });

  async function stop(): Promise<void> {
    stopping.abort();
    await Promise.all(polling);
    s3.destroy();
    sqs.destroy();
    sns.destroy();
    await server.close();
    await rm(outdir, { recursive: true });
  }
  return { environment, wiring, s3, sqs, sns, stop };
}

/** Reads from the synthesized template what is wired to what, so that the local stack cannot drift from it. */
import { join } from "node:path";
import type { NotificationConfiguration } from "@aws-sdk/client-s3";
import { App } from "aws-cdk-lib";
import { BeamplanStack } from "../stack.ts";

export const REGION = "us-east-1";
export const BUCKET = "beamplan-local";
const ACCOUNT = "000000000000";

export interface QueueWiring {
  name: string;
  attributes: Record<string, string>;
}

export interface Statement {
  Effect: string;
  Action: string | string[];
  Resource: string | string[];
  Condition?: Record<string, Record<string, string | string[]>>;
}

export interface FunctionWiring {
  name: string;
  /** The folder that would be zipped and deployed. */
  code: string;
  handler: string;
  memoryMb: number;
  timeoutSeconds: number;
  environment: Record<string, string>;
  statements: Statement[];
  queueUrl: string;
  batchSize: number;
  maxConcurrency: number;
  reportsFailures: boolean;
}

export interface Wiring {
  queues: QueueWiring[];
  /** ARNs. */
  topics: string[];
  notifications: NotificationConfiguration;
  functions: FunctionWiring[];
  schedule: { queueUrl: string; input: string };
}

// biome-ignore lint/suspicious/noExplicitAny: CloudFormation's JSON has no types.
type Json = any;

export function synthesizeWiring(outdir: string, endpoint: string): Wiring {
  // `npm run synth` validates the template. Doing so here too would only slow the start.
  process.env.CDK_VALIDATION = "false";
  const app = new App({ outdir });
  const stack = new BeamplanStack(app, "Beamplan");
  const resources: Record<string, Json> = app.synth().getStackArtifact(stack.artifactId).template.Resources;

  const urlOf = (arn: string): string => `${endpoint}/${ACCOUNT}/${arn.split(":").at(-1)}`;
  const arnOf = (id: string): string => {
    const { Type } = resources[id];
    if (Type === "AWS::S3::Bucket") return `arn:aws:s3:::${BUCKET}`;
    return Type === "AWS::SQS::Queue" ? `arn:aws:sqs:${REGION}:${ACCOUNT}:${id}` : id;
  };
  const refOf = (id: string): string => {
    if (resources[id]?.Type === "AWS::S3::Bucket") return BUCKET;
    if (resources[id]?.Type === "AWS::SNS::Topic") return `arn:aws:sns:${REGION}:${ACCOUNT}:${id}`;
    return resources[id]?.Type === "AWS::SQS::Queue" ? urlOf(arnOf(id)) : id;
  };
  const resolve = (_key: string, value: Json): Json => {
    if (value?.Ref) return refOf(value.Ref);
    if (value?.["Fn::GetAtt"]) return arnOf(value["Fn::GetAtt"][0]);
    return value?.["Fn::Join"] ? value["Fn::Join"][1].join(value["Fn::Join"][0]) : value;
  };
  const resolved: Record<string, Json> = JSON.parse(JSON.stringify(resources), resolve);
  const all = (type: string): Json[] =>
    Object.entries(resolved).flatMap(([id, { Type, Properties }]) =>
      Type === type ? [{ id, ...Properties }] : [],
    );

  const [{ Target }] = all("AWS::Scheduler::Schedule");
  return {
    queues: all("AWS::SQS::Queue").map(({ id, VisibilityTimeout = 30, RedrivePolicy }) => ({
      name: id,
      attributes: {
        VisibilityTimeout: String(VisibilityTimeout),
        ...(RedrivePolicy && { RedrivePolicy: JSON.stringify(RedrivePolicy) }),
      },
    })),
    topics: all("AWS::SNS::Topic").map(({ id }) => refOf(id)),
    notifications: all("Custom::S3BucketNotifications")[0].NotificationConfiguration,
    functions: all("AWS::Lambda::EventSourceMapping").map((mapping): FunctionWiring => {
      const { Description, Code, Handler, MemorySize, Timeout, Environment, Role } =
        resolved[mapping.FunctionName].Properties;
      return {
        name: Description.replace("beamplan: ", ""),
        code: join(outdir, `asset.${Code.S3Key.replace(".zip", "")}`),
        handler: Handler,
        memoryMb: MemorySize,
        timeoutSeconds: Timeout,
        environment: Environment.Variables,
        statements: all("AWS::IAM::Policy")
          .filter(({ Roles }) => Roles.includes(Role))
          .flatMap(({ PolicyDocument }) => PolicyDocument.Statement),
        queueUrl: urlOf(mapping.EventSourceArn),
        batchSize: mapping.BatchSize,
        maxConcurrency: mapping.ScalingConfig.MaximumConcurrency,
        reportsFailures: mapping.FunctionResponseTypes?.includes("ReportBatchItemFailures") ?? false,
      };
    }),
    schedule: { queueUrl: urlOf(Target.Arn), input: Target.Input },
  };
}

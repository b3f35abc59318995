/** AWS's errors as the commands meet them: which will pass, and how to say each in plain words. */
import { setTimeout as sleep } from "node:timers/promises";
import type { S3Client } from "@aws-sdk/client-s3";
import { UsageError } from "../model/errors.ts";

export const WHICH_BUCKET = "give the stack's BucketName output as --bucket or BEAMPLAN_BUCKET";
const LONGEST_PAUSE_MS = 5000;
const UNREACHABLE = [
  "ECONNREFUSED",
  "ECONNRESET",
  "ENOTFOUND",
  "EAI_AGAIN",
  "EPIPE",
  "ETIMEDOUT",
  "ENETUNREACH",
  "EHOSTUNREACH",
];

type AwsError = Error & { code?: string; $metadata?: { httpStatusCode?: number } };

/** S3 or the way to it is at fault, and neither the user nor the upload. */
export class Outage extends Error {}

export const isDenied = (error: unknown): boolean => (error as Error).name === "AccessDenied";

const isUnreachable = ({ name, code = "" }: AwsError): boolean =>
  name === "TimeoutError" || UNREACHABLE.includes(code);

const isOverloaded = ({ name, $metadata: { httpStatusCode: status = 0 } = {} }: AwsError): boolean =>
  status >= 500 || status === 429 || name === "RequestTimeout";

export interface Patience {
  /** How long one request is tried for, after the SDK has given it up. */
  seconds: number;
  /** Called once for each outage. */
  onOutage(sentence: string): void;
}

/** Makes every request ride out an outage. An endpoint that has never answered is more likely a wrong one. */
export function bePatient(client: S3Client, { seconds, onOutage }: Patience): void {
  let hasAnswered = false;
  let isOut = false;
  client.middlewareStack.add(
    (next) => async (args) => {
      const end = Date.now() + 1000 * seconds;
      for (let pause = 500; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
        try {
          const result = await next(args);
          [hasAnswered, isOut] = [true, false];
          return result;
        } catch (caught) {
          const error = caught as AwsError;
          const willPass = isOverloaded(error) || (hasAnswered && isUnreachable(error));
          if (!willPass || Date.now() >= end) throw error;
          if (!isOut) onOutage(symptomOf(error));
          [hasAnswered, isOut] = [true, true];
          await sleep(pause);
        }
      }
    },
    { step: "initialize", priority: "high" },
  );
}

function symptomOf(error: AwsError): string {
  if (isUnreachable(error)) return `S3 could not be reached (${error.code ?? "timed out"})`;
  return `S3 answered ${error.name} (${error.message.split("\n")[0].replace(/\.$/, "")})`;
}

/** A `UsageError` or an `Outage` for one of AWS's errors. Any other comes back as it is. */
export function explained(error: unknown, bucket: string): unknown {
  if (!(error instanceof Error)) return error;
  const remedy = remedyFor(error, bucket);
  if (remedy) return new UsageError(remedy, { cause: error });
  if (isUnreachable(error)) {
    const advice = "check the network, and AWS_ENDPOINT_URL if you set it";
    return new Outage(`${symptomOf(error)}: ${advice}.`, { cause: error });
  }
  return (error as AwsError).$metadata
    ? new Outage(`${symptomOf(error)}: try again.`, { cause: error })
    : error;
}

function remedyFor({ name, message }: Error, bucket: string): string | undefined {
  if (message === "Region is missing") return "No AWS region is set: set AWS_REGION to the bucket's region.";
  switch (name) {
    case "CredentialsProviderError":
    case "TokenProviderError":
      return "No AWS credentials were found: sign in and set AWS_PROFILE, or set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.";
    case "InvalidAccessKeyId":
    case "SignatureDoesNotMatch":
    case "ExpiredToken":
    case "InvalidToken":
      return `AWS refused your credentials (${name}): sign in again, or check the keys.`;
    case "NoSuchBucket":
    case "InvalidBucketName":
      return `There is no bucket "${bucket}": ${WHICH_BUCKET}.`;
    case "AccessDenied":
      return `Your credentials may not use the bucket "${bucket}": check its name, and your permissions on it.`;
    default:
      return undefined;
  }
}

/** What only the commands do with the bucket: large uploads, links, and AWS's errors in plain words. */
import { GetBucketNotificationConfigurationCommand, GetObjectCommand } from "@aws-sdk/client-s3";
import { Upload } from "@aws-sdk/lib-storage";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import { UsageError } from "../model/errors.ts";
import { s3Client } from "./aws-clients.ts";
import { bare, S3Store } from "./s3-store.ts";

const WHICH_BUCKET = "give the stack's BucketName output as --bucket or BEAMPLAN_BUCKET";
const PART_BYTES = 8 * 1024 * 1024;

export class Bucket extends S3Store {
  /** An upload to some other bucket would start nothing, and its run would never end. */
  async checkWatched(): Promise<void> {
    const { QueueConfigurations = [] } = await this.client
      .send(new GetBucketNotificationConfigurationCommand({ Bucket: this.bucket }))
      .catch((error) => {
        // Someone who may upload need not be allowed to look.
        if (error.name === "AccessDenied") return { QueueConfigurations: [{}] };
        throw error;
      });
    if (QueueConfigurations.length > 0) return;
    throw new UsageError(`No beamplan stack watches the bucket "${this.bucket}": ${WHICH_BUCKET}.`);
  }

  /** In several parts when large. Returns the ETag. */
  async upload(key: string, bytes: Uint8Array, onProgress: (bytes: number) => void): Promise<string> {
    const params = { Bucket: this.bucket, Key: key, Body: bytes };
    const upload = new Upload({ client: this.client, params, partSize: PART_BYTES });
    upload.on("httpUploadProgress", ({ loaded = 0 }) => onProgress(loaded));
    return bare((await upload.done()).ETag);
  }

  link(key: string, seconds: number): Promise<string> {
    return getSignedUrl(this.client, new GetObjectCommand({ Bucket: this.bucket, Key: key }), {
      expiresIn: seconds,
    });
  }
}

export async function withBucket(name: string, work: (bucket: Bucket) => Promise<void>): Promise<void> {
  // The SDK otherwise greets every command on Node 20 with a notice about its own future releases.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  const client = s3Client();
  try {
    await work(new Bucket(client, name));
  } catch (error) {
    const sentence = error instanceof Error && explain(error, name);
    throw sentence ? new UsageError(sentence, { cause: error }) : error;
  } finally {
    client.destroy();
  }
}

const UNREACHABLE = [
  "ECONNREFUSED",
  "ECONNRESET",
  "ENOTFOUND",
  "EAI_AGAIN",
  "ETIMEDOUT",
  "ENETUNREACH",
  "EHOSTUNREACH",
];

function explain(error: Error & { code?: string; $metadata?: object }, bucket: string): string | undefined {
  if (error.message === "Region is missing")
    return "No AWS region is set: set AWS_REGION to the bucket's region.";
  if (error.name === "TimeoutError" || UNREACHABLE.includes(error.code ?? "")) {
    return `S3 could not be reached (${error.code ?? "timed out"}): check the network, and AWS_ENDPOINT_URL if you set it.`;
  }
  switch (error.name) {
    case "CredentialsProviderError":
    case "TokenProviderError":
      return "No AWS credentials were found: sign in and set AWS_PROFILE, or set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.";
    case "InvalidAccessKeyId":
    case "SignatureDoesNotMatch":
    case "ExpiredToken":
    case "InvalidToken":
      return `AWS refused your credentials (${error.name}): sign in again, or check the keys.`;
    case "NoSuchBucket":
    case "InvalidBucketName":
      return `There is no bucket "${bucket}": ${WHICH_BUCKET}.`;
    case "AccessDenied":
      return `Your credentials may not use the bucket "${bucket}": check its name, and your permissions on it.`;
    default:
      return error.$metadata && `S3 answered ${error.name} (${error.message.replace(/\.$/, "")}): try again.`;
  }
}

/** What only the commands do with the bucket: large uploads, deletions and links. */
import {
  DeleteObjectCommand,
  GetBucketNotificationConfigurationCommand,
  GetObjectCommand,
  HeadObjectCommand,
} from "@aws-sdk/client-s3";
import { Upload } from "@aws-sdk/lib-storage";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import { UsageError } from "../model/errors.ts";
import { PREFIX } from "../pipeline/keys.ts";
import type { Body, ListedObject } from "../pipeline/ports.ts";
import { s3Client } from "./aws-clients.ts";
import { bePatient, explained, isDenied, type Patience, WHICH_BUCKET } from "./s3-faults.ts";
import { bare, S3Store } from "./s3-store.ts";

const PART_BYTES = 8 * 1024 * 1024;

export class Bucket extends S3Store {
  /** An upload to some other bucket would start nothing, and its run would never end. */
  async checkWatched(): Promise<void> {
    const { QueueConfigurations = [] } = await this.client
      .send(new GetBucketNotificationConfigurationCommand({ Bucket: this.bucket }))
      .catch((error) => {
        // Someone who may upload need not be allowed to look.
        if (isDenied(error)) return { QueueConfigurations: [{}] };
        throw error;
      });
    if (QueueConfigurations.length > 0) return;
    throw new UsageError(`No beamplan stack watches the bucket "${this.bucket}": ${WHICH_BUCKET}.`);
  }

  /** Permissions that were written for release 0.1.0 leave out the index, and every command can do without it. */
  override async *pages(prefix: string, pageSize?: number): AsyncIterable<ListedObject[]> {
    try {
      yield* super.pages(prefix, pageSize);
    } catch (error) {
      if (!isDenied(error) || prefix !== PREFIX.index) throw error;
    }
  }

  override putIf(key: string, body: Body, etag?: string): Promise<boolean> {
    return super.putIf(key, body, etag).catch((error) => {
      if (isDenied(error) && key.startsWith(PREFIX.index)) return false;
      throw error;
    });
  }

  async delete(key: string): Promise<void> {
    await this.client.send(new DeleteObjectCommand({ Bucket: this.bucket, Key: key }));
  }

  /** In several parts when large. Returns the ETag. */
  async upload(key: string, bytes: Uint8Array, onProgress: (bytes: number) => void): Promise<string> {
    const params = { Bucket: this.bucket, Key: key, Body: bytes };
    const upload = new Upload({ client: this.client, params, partSize: PART_BYTES });
    upload.on("httpUploadProgress", ({ loaded = 0 }) => onProgress(loaded));
    return bare((await upload.done()).ETag);
  }

  /** A signature names a region. The SDK follows a redirect to the bucket's own, but a browser cannot sign again. */
  async link(key: string, seconds: number): Promise<string> {
    const input = { Bucket: this.bucket, Key: key };
    const head = new HeadObjectCommand(input);
    let region: string | undefined;
    head.middlewareStack.add(
      (next) => async (args) => {
        const result = await next(args);
        const { statusCode, headers } = result.response as {
          statusCode: number;
          headers: Record<string, string>;
        };
        if (statusCode >= 300) region ??= headers["x-amz-bucket-region"];
        return result;
      },
      { step: "deserialize", priority: "low" },
    );
    await this.client.send(head);
    return getSignedUrl(region ? s3Client(region) : this.client, new GetObjectCommand(input), {
      expiresIn: seconds,
    });
  }
}

/** Throws AWS's errors as `explained` gives them. */
export async function withBucket(
  name: string,
  work: (bucket: Bucket) => Promise<void>,
  patience?: Patience,
): Promise<void> {
  // The SDK otherwise greets every command on Node 20 with a notice about releases that this bundle does not hold.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  const client = s3Client();
  if (patience) bePatient(client, patience);
  try {
    await work(new Bucket(client, name));
  } catch (error) {
    throw explained(error, name);
  } finally {
    client.destroy();
  }
}

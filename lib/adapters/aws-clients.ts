import { S3Client } from "@aws-sdk/client-s3";
import { SQSClient } from "@aws-sdk/client-sqs";

/** The SDK waits for ever by default, and a step that hangs holds its message until Lambda kills it. */
export const COMMON = {
  maxAttempts: 5,
  requestHandler: { connectionTimeout: 10_000, socketTimeout: 60_000 },
};

/** Region, credentials and endpoint come from the SDK's usual settings. */
export function s3Client(region?: string): S3Client {
  // A server that stands in for S3 has no host name for each bucket.
  const forcePathStyle = Boolean(process.env.AWS_ENDPOINT_URL_S3 || process.env.AWS_ENDPOINT_URL);
  return new S3Client({ ...COMMON, region, forcePathStyle, followRegionRedirects: true });
}

export function sqsClient(): SQSClient {
  return new SQSClient({ ...COMMON, useQueueUrlAsEndpoint: false });
}

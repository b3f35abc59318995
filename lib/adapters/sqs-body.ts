/** What an SQS message's body asks for: it is one of the pipeline's own, or an S3 event notification. */
import type { S3EventRecord } from "aws-lambda";
import { PREFIX } from "../pipeline/keys.ts";
import { MESSAGE_VERSION, type Message } from "../pipeline/messages.ts";
import { isNoUpload } from "../pipeline/nights/exports.ts";
import { uploadTicket } from "../pipeline/runs/tickets.ts";

const MOST_ERROR_LENGTH = 400;

/** SQS moves a dead letter as it is. A function whose last try ends in an error sends this instead. */
export function withLastError(body: string, error: unknown): string {
  const [line] = String(error).split("\n");
  return JSON.stringify({ version: MESSAGE_VERSION, lastError: line.slice(0, MOST_ERROR_LENGTH), body });
}

export function lastErrorOf(body: string): string | undefined {
  return JSON.parse(body).lastError;
}

export function parseBody(body: string): Message[] {
  const { version, Records, Event, ...message } = JSON.parse(body);
  if ("lastError" in message) return parseBody(message.body);
  if (Event === "s3:TestEvent") return [];
  if (Records) return Records.flatMap(fromS3);
  if (version === MESSAGE_VERSION) return [message];
  throw new Error(`The message has version ${version}, but this beamplan reads ${MESSAGE_VERSION}`);
}

function fromS3({ eventVersion, eventName, eventTime, s3: { object } }: S3EventRecord): Message[] {
  if (!eventVersion.startsWith("2.")) throw new Error(`S3 event version ${eventVersion} is not 2.x`);
  // Keys arrive form-encoded: a space is `+`, and a `+` is `%2B`.
  const key = decodeURIComponent(object.key.replaceAll("+", " "));
  if (!eventName.startsWith("ObjectCreated:") || isNoUpload(key)) return [];
  if (key.startsWith(PREFIX.requests)) return [{ step: "request", run: key.split("/")[1], key }];
  if (!key.startsWith(PREFIX.inbox)) return [];
  const source = { key, size: object.size, etag: object.eTag };
  return [{ step: "ingest", ...uploadTicket(source, eventTime, object.sequencer ?? "") }];
}

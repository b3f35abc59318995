/** Objects to and from S3 with no second copy in memory. One task's output may take a third of a function's. */
import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import {
  type GetObjectCommandOutput,
  PutObjectCommand,
  type PutObjectCommandInput,
} from "@aws-sdk/client-s3";
import { sum } from "../model/sum.ts";

interface Request {
  headers: Record<string, string>;
  body: unknown;
}

/** Each write to the socket costs more than joining a few bytes does. */
const MOST_JOINED_BYTES = 1 << 20;

/**
 * The SDK takes one buffer, or a stream that it cannot send a second time. So it is told the length and the digest,
 * signs those, and each of its tries is handed a stream of its own at the last moment.
 */
export function putCommand(input: PutObjectCommandInput, chunks: Uint8Array[]): PutObjectCommand {
  const ContentLength = sum(chunks, ({ length }) => length);
  if (ContentLength <= MOST_JOINED_BYTES)
    return new PutObjectCommand({ ...input, Body: Buffer.concat(chunks) });
  const digest = chunks.reduce((hash, chunk) => hash.update(chunk), createHash("sha256")).digest();
  const command = new PutObjectCommand({
    ...input,
    Body: new Uint8Array(),
    ContentLength,
    ChecksumSHA256: digest.toString("base64"),
  });
  const changing =
    (change: (request: Request) => void) =>
    <Args, Output>(next: (args: Args) => Output) =>
    (args: Args): Output => {
      change((args as { request: Request }).request);
      return next(args);
    };
  command.middlewareStack.add(
    changing(({ headers }) => Object.assign(headers, { "x-amz-content-sha256": digest.toString("hex") })),
    { step: "build" },
  );
  command.middlewareStack.add(
    changing((request) => Object.assign(request, { body: Readable.from(chunks) })),
    { step: "deserialize" },
  );
  return command;
}

/** The SDK's own way gathers the pieces and then joins them. */
export async function bytesOfResponse({ Body, ContentLength }: GetObjectCommandOutput): Promise<Uint8Array> {
  if (ContentLength === undefined) return (await Body?.transformToByteArray()) ?? new Uint8Array();
  const bytes = new Uint8Array(ContentLength);
  let end = 0;
  for await (const piece of Body as Readable) {
    bytes.set(piece, end);
    end += piece.length;
  }
  if (end < ContentLength) throw new Error(`S3 sent ${end} of an object's ${ContentLength} bytes`);
  return bytes;
}

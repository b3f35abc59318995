/** Objects to and from S3 with no second copy in memory. One task's output may be larger than a function's. */
import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import {
  type GetObjectCommandOutput,
  PutObjectCommand,
  type PutObjectCommandInput,
} from "@aws-sdk/client-s3";
import { BLOCK_BYTES, type Bytes, blocksOf, lengthOf, loaded } from "../model/bytes.ts";
import type { DiskSpool } from "./disk-spool.ts";

interface Request {
  headers: Record<string, string>;
  body: unknown;
}

/**
 * The SDK takes one buffer, or a stream that it cannot send a second time. So it is told the length and the digest,
 * signs those, and each of its tries is handed a stream of its own at the last moment.
 */
export function putCommand(input: PutObjectCommandInput, chunks: Bytes[]): PutObjectCommand {
  const ContentLength = lengthOf(chunks);
  if (ContentLength <= BLOCK_BYTES)
    return new PutObjectCommand({ ...input, Body: Buffer.concat(chunks.map(loaded)) });
  const hash = createHash("sha256");
  for (const block of blocksOf(chunks)) hash.update(block);
  const digest = hash.digest();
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
    changing((request) => Object.assign(request, { body: Readable.from(copiesOf(chunks)) })),
    { step: "deserialize" },
  );
  return command;
}

/** A socket holds on to what it is given, so each block is a copy. */
function* copiesOf(chunks: Bytes[]): Generator<Uint8Array> {
  for (const block of blocksOf(chunks)) yield Buffer.from(block);
}

/** The SDK's own way gathers the pieces and then joins them. */
export async function bytesOfResponse(
  { Body, ContentLength }: GetObjectCommandOutput,
  spool: DiskSpool,
): Promise<Bytes> {
  if (ContentLength === undefined) return (await Body?.transformToByteArray()) ?? new Uint8Array();
  return spool.receive(ContentLength, Body as Readable);
}

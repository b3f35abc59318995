import {
  CopyObjectCommand,
  type CopyObjectRequest,
  GetObjectCommand,
  type GetObjectCommandOutput,
  paginateListObjectsV2,
  type S3Client,
  type S3ServiceException,
} from "@aws-sdk/client-s3";
import { type Bytes, loaded, type Spool } from "../model/bytes.ts";
import type { Body, ListedObject, Store, StoredObject } from "../pipeline/ports.ts";
import { backOff, MAX_TRIES } from "./backoff.ts";
import { DiskSpool } from "./disk-spool.ts";
import { bytesOfResponse, putCommand } from "./s3-bodies.ts";

const statusOf = (error: unknown): number | undefined =>
  (error as S3ServiceException).$metadata?.httpStatusCode;

/** Either way the key does not hold what the request named. A missing bucket is also a 404, but is a fault. */
const isMismatch = (error: unknown): boolean =>
  statusOf(error) === 412 || (error as Error).name === "NoSuchKey";

/** Events give an ETag bare, and the API gives and takes it in quotes. Here it is always bare. */
export const bare = (etag = ""): string => etag.replaceAll('"', "");

const NO_DISK = new DiskSpool(Infinity);

export class S3Store implements Store {
  readonly client: S3Client;
  readonly bucket: string;
  readonly spool: Spool;
  readonly #disk: DiskSpool;

  constructor(client: S3Client, bucket: string, disk = NO_DISK) {
    this.client = client;
    this.bucket = bucket;
    this.spool = disk.keep;
    this.#disk = disk;
  }

  async get(key: string, etag?: string, range?: string): Promise<StoredObject | undefined> {
    const response = await this.#request(key, etag, range);
    return response && { bytes: loaded(await bytesOfResponse(response, NO_DISK)), etag: bare(response.ETag) };
  }

  async getRange(key: string, etag: string, start: number, length: number): Promise<Uint8Array | undefined> {
    return (await this.get(key, etag, `bytes=${start}-${start + length - 1}`))?.bytes;
  }

  async open(key: string): Promise<Bytes | undefined> {
    const response = await this.#request(key);
    return response && bytesOfResponse(response, this.#disk);
  }

  async #request(
    key: string,
    etag?: string,
    Range?: string,
    isListed = false,
  ): Promise<GetObjectCommandOutput | undefined> {
    try {
      const input = { Bucket: this.bucket, Key: key, IfMatch: etag && `"${etag}"`, Range };
      return await this.client.send(new GetObjectCommand(input));
    } catch (error) {
      if (isMismatch(error)) return undefined;
      if (statusOf(error) !== 403 || isListed) throw error;
      // A role that may list only some prefixes can be told 403 for a key that is merely missing. If the key is
      // listed, it may have been written since, so only a second 403 is a refusal.
      const isThere = (await this.list(key)).some((object) => object.key === key);
      return isThere ? this.#request(key, etag, Range, true) : undefined;
    }
  }

  async put(key: string, { chunks, contentType }: Body): Promise<void> {
    await this.client.send(putCommand({ Bucket: this.bucket, Key: key, ContentType: contentType }, chunks));
  }

  async putIf(key: string, { chunks, contentType }: Body, etag?: string): Promise<boolean> {
    const command = putCommand({ ...this.#target(key, etag), ContentType: contentType }, chunks);
    for (let tries = 1; ; tries++) {
      try {
        await this.client.send(command);
        return true;
      } catch (error) {
        if (isMismatch(error)) return false;
        // 409 is a race with a write that may itself fail, so it says nothing of what the key holds.
        if (statusOf(error) !== 409 || tries === MAX_TRIES) throw error;
        await backOff(tries);
      }
    }
  }

  copyIf(key: string, source: string, etag?: string): Promise<boolean> {
    const CopySource = `${this.bucket}/${source}`.split("/").map(encodeURIComponent).join("/");
    return this.client.send(new CopyObjectCommand({ ...this.#target(key, etag), CopySource })).then(
      () => true,
      () => false,
    );
  }

  #target(key: string, etag?: string): Pick<CopyObjectRequest, "Bucket" | "Key" | "IfMatch" | "IfNoneMatch"> {
    return { Bucket: this.bucket, Key: key, ...(etag ? { IfMatch: `"${etag}"` } : { IfNoneMatch: "*" }) };
  }

  async list(prefix: string): Promise<ListedObject[]> {
    const objects: ListedObject[] = [];
    for await (const page of this.pages(prefix)) objects.push(...page);
    return objects;
  }

  async *pages(prefix: string, pageSize?: number): AsyncIterable<ListedObject[]> {
    const input = { Bucket: this.bucket, Prefix: prefix };
    for await (const { Contents = [] } of paginateListObjectsV2({ client: this.client, pageSize }, input)) {
      yield Contents.map(({ Key = "", ETag, Size = 0, LastModified = new Date(0) }) => {
        return { key: Key, etag: bare(ETag), size: Size, modified: LastModified };
      });
    }
  }
}

/** The two stored formats: JSON records, and frames, which carry bytes beside a JSON header. Both are versioned. */
import { type Bytes, encoded, inMemory, lengthOf, loaded, type Spool } from "../../model/bytes.ts";
import { jsonParts } from "../../model/json-parts.ts";
import type { Body, Store } from "../store.ts";
import { fromJson } from "./long-json.ts";

const FORMAT_VERSION = 1;
const MAGIC = 0x6e6c7062; // "bpln"
const WORD = 4;

export interface Frame<Header> {
  header: Header;
  blobs: Bytes[];
}

/** A frame to be written. A blob may be in pieces, which saves joining them. */
interface LooseFrame<Header> {
  header: Header;
  blobs: (Bytes | Bytes[])[];
}

export const toJson = (value: unknown, spool: Spool = inMemory): Bytes => spool(encoded(jsonParts(value)));

function checkVersion(version: unknown): void {
  if (version === FORMAT_VERSION) return;
  throw new Error(`Stored state has format ${version}, but this beamplan reads ${FORMAT_VERSION}`);
}

export function encodeRecord(record: object): Body {
  const text = `${JSON.stringify({ version: FORMAT_VERSION, ...record }, null, 2)}\n`;
  return { chunks: [...encoded([text])], contentType: "application/json" };
}

export function decodeRecord<T>(bytes: Uint8Array): T {
  const { version, ...record } = fromJson<{ version: unknown }>(bytes);
  checkVersion(version);
  return record as T;
}

/** Little-endian words (magic, version, the number of sections, each one's length), then the sections. */
export function frameChunks<Header>({ header, blobs }: LooseFrame<Header>, spool?: Spool): Bytes[] {
  const sections = [toJson(header, spool), ...blobs].map((blob) => (Array.isArray(blob) ? blob : [blob]));
  const lengths = sections.map(lengthOf);
  const words = [MAGIC, FORMAT_VERSION, sections.length, ...lengths];
  const table = new DataView(new ArrayBuffer(WORD * words.length));
  for (const [index, word] of words.entries()) {
    if (word >= 2 ** 32)
      throw new RangeError(`A section of ${word} bytes is too long for a frame, which takes under 4 GiB`);
    table.setUint32(WORD * index, word, true);
  }
  return [new Uint8Array(table.buffer), ...sections.flat()];
}

function wordsOf(bytes: Uint8Array): (index: number) => number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (index: number): number => view.getUint32(WORD * index, true);
  if (bytes.length < 3 * WORD || word(0) !== MAGIC) throw new Error("Stored state is not a beamplan frame");
  checkVersion(word(1));
  return word;
}

/** The blobs are views of `bytes`, not copies. */
export function decodeFrame<Header>(bytes: Bytes): Frame<Header> {
  let end = WORD * (3 + wordsOf(loaded(bytes.subarray(0, 3 * WORD)))(2));
  const word = wordsOf(loaded(bytes.subarray(0, end)));
  const [header, ...blobs] = Array.from({ length: word(2) }, (_, index) => {
    const start = end;
    end += word(3 + index);
    return bytes.subarray(start, end);
  });
  if (end !== bytes.length) throw new Error(`Stored state has ${bytes.length} bytes, but should have ${end}`);
  return { header: fromJson(header), blobs };
}

/** Reads a frame's header and none of its blobs. `undefined` when there is none, or it is replaced meanwhile. */
export async function peekFrame<Header>(
  store: Store,
  key: string,
): Promise<{ header: Header; etag: string } | undefined> {
  const etag = (await store.list(key)).find((object) => object.key === key)?.etag;
  const table = etag && (await store.getRange(key, etag, 0, 4 * WORD));
  if (!table) return undefined;
  const word = wordsOf(table);
  const header = await store.getRange(key, etag, WORD * (3 + word(2)), word(3));
  return header && { header: fromJson(header), etag };
}

export async function readRecord<T>(store: Store, key: string): Promise<T | undefined> {
  const object = await store.get(key);
  return object && decodeRecord<T>(object.bytes);
}

export async function mustReadRecord<T>(store: Store, key: string): Promise<T> {
  return (await readRecord<T>(store, key)) ?? missing(key);
}

export async function mustRead(store: Store, key: string): Promise<Uint8Array> {
  return (await store.get(key))?.bytes ?? missing(key);
}

export async function mustOpen(store: Store, key: string): Promise<Bytes> {
  return (await store.open(key)) ?? missing(key);
}

export function missing(key: string): never {
  throw new Error(`${key} is missing: it was deleted, or has expired`);
}

/** The first writer wins, and every writer goes on with the winner's bytes. That is how twins come to agree. */
export async function agreeOn(store: Store, key: string, body: Body): Promise<Uint8Array> {
  if (!(await store.putIf(key, body))) return mustRead(store, key);
  return inMemory(body.chunks.map(loaded));
}

export async function agreeOnRecord<T extends object>(store: Store, key: string, record: T): Promise<T> {
  return decodeRecord(await agreeOn(store, key, encodeRecord(record)));
}

/** Zip and gzip by byte range: listing one costs two small reads, and a member is unpacked only when it is read. */
import { crc32, gunzipSync, inflateRawSync } from "node:zlib";
import { InputError, messageOf } from "../../model/errors.ts";
import { figure } from "../../model/wording.ts";
import type { Cache } from "../cache.ts";
import { damaged, readRange, type TerrainFile } from "../file.ts";
import type { Entry } from "../grid.ts";

/** A compressed member has no windows: it is unpacked whole. */
const LARGEST_MEMBER = 500_000_000;
const END_RECORD = "PK\x05\x06";
const END_RECORD_BYTES = 22;
const DIRECTORY_ENTRY_BYTES = 46;
const LOCAL_HEADER_BYTES = 30;
/** A field that holds this is in an extension for archives over 4 GB. */
const ZIP64 = 0xffffffff;

async function bufferAt(file: TerrainFile, start: number, length: number): Promise<Buffer> {
  const bytes = await readRange(file, { start, length });
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export async function gzipEntry(file: TerrainFile): Promise<Entry> {
  const trailer = await bufferAt(file, file.size - 8, 8);
  const [checksum, size] = [trailer.readUInt32LE(0), trailer.readUInt32LE(4)];
  const name = file.name.replace(/^.*\/|\.gz$/gi, "");
  return checked(file, { name, method: "gzip", start: 0, packedSize: file.size, size, checksum });
}

export async function zipEntries(file: TerrainFile, wanted: (name: string) => boolean): Promise<Entry[]> {
  const tailSize = Math.min(file.size, END_RECORD_BYTES + 0xffff);
  const tail = await bufferAt(file, file.size - tailSize, tailSize);
  const end = tailSize < END_RECORD_BYTES ? -1 : tail.lastIndexOf(END_RECORD, tailSize - END_RECORD_BYTES);
  if (end < 0) throw damaged(file, "the zip has no table of contents");
  if (tail.readUInt32LE(end + 16) === ZIP64) throw mustUnpack(file, "is a zip of over 4 GB");
  const directory = await bufferAt(file, tail.readUInt32LE(end + 16), tail.readUInt32LE(end + 12));

  const entries: Entry[] = [];
  for (let at = 0; at + DIRECTORY_ENTRY_BYTES <= directory.length; ) {
    const record = directory.subarray(at);
    const [flags, method, nameLength, extraLength, commentLength] = [8, 10, 28, 30, 32].map((offset) =>
      record.readUInt16LE(offset),
    );
    const [checksum, packedSize, size, start] = [16, 20, 24, 42].map((offset) => record.readUInt32LE(offset));
    const name = record.toString("utf8", DIRECTORY_ENTRY_BYTES, DIRECTORY_ENTRY_BYTES + nameLength);
    at += DIRECTORY_ENTRY_BYTES + nameLength + extraLength + commentLength;
    if (!wanted(name)) continue;
    if (flags & 1 || (method !== 0 && method !== 8) || size === ZIP64) {
      throw mustUnpack(file, "is locked with a password, or packed in an unusual way");
    }
    entries.push(
      checked(file, { name, method: method ? "deflated" : "stored", start, packedSize, size, checksum }),
    );
  }
  return entries;
}

function checked(file: TerrainFile, entry: Entry): Entry {
  if (entry.method === "stored" || entry.size <= LARGEST_MEMBER) return entry;
  throw mustUnpack(file, `is cut short, or holds a file of over ${figure(LARGEST_MEMBER)} bytes`);
}

function mustUnpack({ name }: TerrainFile, problem: string): InputError {
  return new InputError({ file: name, problem, remedy: "Unpack it, and give the files that it holds" });
}

export type Unpacked = Cache<Entry, Promise<Uint8Array>>;

export function memberOf(archive: TerrainFile, entry: Entry, unpacked: Unpacked): TerrainFile {
  const name = entry.method === "gzip" ? archive.name : `${archive.name}/${entry.name}`;
  let dataStart: Promise<number> | undefined;
  const packed = async (start: number, length: number): Promise<Uint8Array> => {
    dataStart ??= dataStartOf(archive, entry);
    return readRange(archive, { start: (await dataStart) + start, length });
  };
  const unpack = async (): Promise<Uint8Array> => inflate(name, entry, await packed(0, entry.packedSize));
  const read = async (start: number, length: number): Promise<Uint8Array> =>
    (await unpacked.keep(entry, entry.size, unpack)).subarray(start, start + length);
  return { name, size: entry.size, read: entry.method === "stored" ? packed : read };
}

async function dataStartOf(archive: TerrainFile, { method, start }: Entry): Promise<number> {
  if (method === "gzip") return 0;
  const header = await bufferAt(archive, start, LOCAL_HEADER_BYTES);
  return start + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
}

function inflate(name: string, { method, size, checksum }: Entry, packed: Uint8Array): Uint8Array {
  try {
    const options = { chunkSize: size + 64, maxOutputLength: size + 1 };
    const bytes = (method === "gzip" ? gunzipSync : inflateRawSync)(packed, options);
    if (bytes.length !== size || crc32(bytes) !== checksum) throw new Error("it fails its checksum");
    return bytes;
  } catch (error) {
    throw damaged({ name }, messageOf(error));
  }
}

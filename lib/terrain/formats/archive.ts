/** Zip and gzip by byte range: listing one costs two small reads, and a member is unpacked only when it is read. */
import { crc32, gunzipSync, inflateRawSync } from "node:zlib";
import { InputError, messageOf } from "../../model/errors.ts";
import { figure } from "../../model/wording.ts";
import {
  entriesIn,
  findDirectory,
  LOCAL_HEADER_BYTES,
  localHeaderLength,
  TAIL_BYTES,
} from "../../model/zip-directory.ts";
import type { Cache } from "../cache.ts";
import { damaged, parsing, Unusable } from "../faults.ts";
import { memoryFile, readRange, readRanges, type TerrainFile } from "../file.ts";
import type { Entry } from "../grid.ts";

/** A compressed member has no windows: it is unpacked whole. */
const LARGEST_MEMBER = 500_000_000;

export async function gzipEntry(file: TerrainFile): Promise<Entry> {
  const { buffer } = new Uint8Array(await readRange(file, { start: file.size - 8, length: 8 }));
  const [checksum, size] = [0, 4].map((at) => new DataView(buffer).getUint32(at, true));
  const name = file.name.replace(/^.*\/|\.gz$/gi, "");
  return { name, method: "gzip", start: 0, packedSize: file.size, size, checksum };
}

export async function zipEntries(file: TerrainFile): Promise<Entry[]> {
  const length = Math.min(file.size, TAIL_BYTES);
  const tail = await readRange(file, { start: file.size - length, length });
  const { count, ...place } = await parsing(file, async () => findDirectory(tail, file.size));
  const directory = await readRange(file, place);
  return parsing(file, async () => entriesIn(directory, count));
}

/** Throws for a member that cannot be read where it lies. */
export function checkMember(member: TerrainFile, { method, size }: Entry): void {
  const remedy = "Unpack it, and give the files that it holds";
  if (method === "other")
    throw new Unusable(member, "is locked with a password, or packed in an unusual way", remedy);
  if (method === "stored" || size <= LARGEST_MEMBER) return;
  const problem = `unpacks to over ${figure(LARGEST_MEMBER)} bytes`;
  // The last bytes of a gzip give its size, so in one that is cut short they give nonsense.
  if (method === "gzip")
    throw new InputError({ file: member.name, problem: `is cut short, or ${problem}`, remedy });
  throw new Unusable(member, problem, remedy);
}

export type Unpacked = Cache<Entry, Promise<Uint8Array>>;

export function memberOf(archive: TerrainFile, entry: Entry, unpacked: Unpacked): TerrainFile {
  const name = entry.method === "gzip" ? archive.name : `${archive.name}/${entry.name}`;
  let dataStart: Promise<number> | undefined;
  const packed = async (start: number, length: number): Promise<Uint8Array> => {
    dataStart ??= dataStartOf(archive, entry);
    return readRange(archive, { start: (await dataStart) + start, length });
  };
  if (entry.method === "stored") return { name, size: entry.size, read: packed, spool: archive.spool };
  const unpack = async (): Promise<Uint8Array> => inflate(name, entry, await packed(0, entry.packedSize));
  const whole = async (): Promise<TerrainFile> =>
    memoryFile(name, await unpacked.keep(entry, entry.size, unpack));
  return {
    name,
    size: entry.size,
    read: async (start, length) => (await whole()).read(start, length),
    readEach: async (ranges) => readRanges(await whole(), ranges),
    spool: archive.spool,
  };
}

async function dataStartOf(archive: TerrainFile, { method, start }: Entry): Promise<number> {
  if (method === "gzip") return 0;
  return start + localHeaderLength(await readRange(archive, { start, length: LOCAL_HEADER_BYTES }));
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

/**
 * A zip's directory is read here, and Node inflates. The libraries copy an entry that is merely stored, as those of a
 * packed upload are, and check no checksum, though a damaged entry may well unpack to other digits.
 */
import { isUtf8 } from "node:buffer";
import { crc32, inflateRawSync } from "node:zlib";
import { Zip, type ZipInputFile } from "fflate";
import { InputError, messageOf } from "../../model/errors.ts";
import { checkLimit, type Quota } from "../limits.ts";
import type { InputFile } from "../upload.ts";
import { quote } from "../user-text.ts";
import { noteInflated, SPARE_BYTES } from "./inflated.ts";
import { asBuffer } from "./text.ts";

export interface ZipEntry {
  name: string;
  size: number;
  packedSize: number;
  /** Where its local header stands. */
  offset: number;
  isStored: boolean;
  checksum: number;
}

const [DIRECTORY_ENTRY, END_64] = [0x02014b50, 0x06064b50];
/** In place of a size or an offset that stands in the Zip64 field. */
const ELSEWHERE = 0xffffffff;

/** An archive's table of contents, which costs no unpacking. */
export function listZip(archive: InputFile): ZipEntry[] {
  const bytes = asBuffer(archive.bytes);
  const long = (at: number) => Number(bytes.readBigUInt64LE(at));
  return explained(archive, () => {
    const end = bytes.lastIndexOf("PK\x05\x06", -22, "latin1");
    if (end < 0) throw new Error("it has no directory");
    const end64 =
      end >= 20 && bytes.toString("latin1", end - 20, end - 16) === "PK\x06\x07" ? long(end - 12) : -1;
    const is64 = end64 >= 0 && bytes.readUInt32LE(end64) === END_64;
    const count = is64 ? long(end64 + 32) : bytes.readUInt16LE(end + 10);
    checkLimit("files", count, archive.name);
    let at = is64 ? long(end64 + 48) : bytes.readUInt32LE(end + 16);
    return Array.from({ length: count }, () => {
      if (bytes.readUInt32LE(at) !== DIRECTORY_ENTRY) throw new Error("its directory is broken");
      const [nameLength, extraLength, commentLength] = [28, 30, 32].map((field) =>
        bytes.readUInt16LE(at + field),
      );
      const extra = at + 46 + nameLength;
      const name = bytes.subarray(at + 46, extra);
      let wide = extra;
      while (wide < extra + extraLength && bytes.readUInt16LE(wide) !== 1)
        wide += 4 + bytes.readUInt16LE(wide + 2);
      let taken = 0;
      const [size, packedSize, offset] = [24, 20, 42]
        .map((field) => bytes.readUInt32LE(at + field))
        .map((value) => (value === ELSEWHERE ? long(wide + 4 + 8 * taken++) : value));
      const [isStored, checksum] = [bytes.readUInt16LE(at + 10) === 0, bytes.readUInt32LE(at + 16)];
      at = extra + extraLength + commentLength;
      return {
        name: name.toString(isUtf8(name) ? "utf8" : "latin1"),
        size,
        packedSize,
        offset,
        isStored,
        checksum,
      };
    });
  });
}

/** The wanted entries by name, in order of name, once all of them are known to be within the limits. */
export function admit(
  archive: InputFile,
  quota: Quota,
  wanted: (name: string) => boolean,
): Map<string, ZipEntry> {
  const entries = new Map<string, ZipEntry>();
  const listed = listZip(archive).filter(({ name }) => wanted(name));
  for (const entry of listed.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const { name, size, packedSize } = entry;
    if (entries.has(name)) throw damaged(archive, `it holds ${quote(name)} twice`);
    entries.set(name, entry);
    checkLimit("bytes", size, `${archive.name}/${name}`);
    quota.spend("unpackedBytes", Math.max(size, packedSize), archive.name);
  }
  return entries;
}

export function extract(archive: InputFile, entry: ZipEntry): InputFile {
  const { name, size, packedSize, offset } = entry;
  const all = asBuffer(archive.bytes);
  return explained(archive, () => {
    const start = offset + 30 + all.readUInt16LE(offset + 26) + all.readUInt16LE(offset + 28);
    const packed = all.subarray(start, start + packedSize);
    // One chunk holds it all, so that no second copy is made to join several.
    const bytes = entry.isStored
      ? packed
      : noteInflated(inflateRawSync(packed, { chunkSize: size + SPARE_BYTES, maxOutputLength: size + 1 }));
    if (bytes.length !== size || crc32(bytes) !== entry.checksum)
      throw new Error(`${quote(name)} fails its checksum`);
    return { name, bytes };
  });
}

/** The wanted entries, in order of name. */
export function unzip(archive: InputFile, quota: Quota, wanted: (name: string) => boolean): InputFile[] {
  return [...admit(archive, quota, wanted).values()].map((entry) => extract(archive, entry));
}

/** The same files give the same bytes, in any time zone. */
export function zip(files: InputFile[]): Uint8Array {
  const chunks: Uint8Array[] = [];
  const archive = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const { name, bytes } of files) {
    // Node's checksum is ten times as quick as the library's own.
    const entry: ZipInputFile = {
      filename: name,
      size: bytes.length,
      crc: crc32(bytes),
      compression: 0,
      mtime: new Date(2000, 0, 1, 12),
    };
    archive.add(entry);
    entry.ondata?.(null, bytes as Uint8Array<ArrayBuffer>, true);
  }
  archive.end();
  return Buffer.concat(chunks);
}

function explained<Value>(archive: InputFile, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw damaged(archive, error instanceof RangeError ? "its sizes do not add up" : messageOf(error));
  }
}

function damaged(archive: InputFile, detail: string): InputError {
  return new InputError({
    file: archive.name,
    problem: `the archive is damaged, cut short or locked with a password (${detail})`,
    remedy: "Save or zip it again, with no password",
  });
}

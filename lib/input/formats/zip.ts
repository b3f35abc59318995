/**
 * Zips that are held whole. Node inflates their entries: the libraries copy an entry that is merely stored, as those of a
 * packed upload are, and check no checksum, though a damaged entry may well unpack to other digits.
 */
import { crc32, inflateRawSync } from "node:zlib";
import { zipSync } from "fflate";
import { InputError, messageOf } from "../../model/errors.ts";
import { entriesIn, findDirectory, localHeaderLength, type ZipEntry } from "../../model/zip-directory.ts";
import { checkLimit, type Quota } from "../limits.ts";
import type { InputFile } from "../upload.ts";
import { quote } from "../user-text.ts";
import { noteInflated, SPARE_BYTES } from "./inflated.ts";

/** An archive's table of contents, which costs no unpacking. */
export function listZip(archive: InputFile): ZipEntry[] {
  return explained(archive, () => {
    const { start, count } = findDirectory(archive.bytes, archive.bytes.length);
    checkLimit("files", count, archive.name);
    return entriesIn(archive.bytes.subarray(start), count);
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
  const { name, method, size, packedSize } = entry;
  return explained(archive, () => {
    if (method === "other") throw new Error(`${quote(name)} is locked, or packed in an unusual way`);
    const start = entry.start + localHeaderLength(archive.bytes.subarray(entry.start));
    const packed = archive.bytes.subarray(start, start + packedSize);
    // One chunk holds it all, so that no second copy is made to join several.
    const bytes =
      method === "stored"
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
  const entries = Object.fromEntries(files.map(({ name, bytes }) => [name, bytes]));
  return zipSync(entries, { level: 0, mtime: new Date(2000, 0, 1, 12) });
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

import { crc32 } from "node:zlib";
import { type UnzipFileInfo, unzipSync, zipSync } from "fflate";
import { InputError, messageOf } from "../../model/errors.ts";
import { type Allowance, checkLimit } from "../limits.ts";
import type { InputFile } from "../upload.ts";
import { quote } from "../user-text.ts";
import { asBuffer } from "./text.ts";

const DIRECTORY_ENTRY = "PK\x01\x02";
const CHECKSUM_OFFSET = 16;

/** An archive's table of contents, which costs no unpacking. */
export function listZip(archive: InputFile): UnzipFileInfo[] {
  const entries: UnzipFileInfo[] = [];
  extract(archive, (entry) => {
    checkLimit("files", entries.push(entry), archive.name);
    return false;
  });
  return entries;
}

/** The wanted entries, in order of name. None is unpacked until all are known to be within the limits. */
export function unzip(
  archive: InputFile,
  allowance: Allowance,
  wanted: (name: string) => boolean,
): InputFile[] {
  const names = new Set<string>();
  for (const { name, size, originalSize } of listZip(archive).filter((entry) => wanted(entry.name))) {
    if (names.has(name)) throw damaged(archive, `it holds ${quote(name)} twice`);
    names.add(name);
    checkLimit("bytes", originalSize, `${archive.name}/${name}`);
    allowance.spend("unpackedBytes", Math.max(size, originalSize), archive.name);
  }
  const contents = extract(archive, ({ name }) => names.has(name));
  const checksums = recordedChecksums(archive.bytes);
  return [...names].sort().map((name) => {
    const bytes = contents[name];
    const isWhole = Object.hasOwn(contents, name) && checksums.has(crc32(bytes));
    if (!isWhole) throw damaged(archive, `${quote(name)} fails its checksum`);
    return { name, bytes };
  });
}

/** The same files give the same bytes, in any time zone. */
export function zip(files: InputFile[]): Uint8Array {
  const entries = Object.fromEntries(files.map(({ name, bytes }) => [name, bytes]));
  return zipSync(entries, { level: 0, mtime: new Date(2000, 0, 1, 12) });
}

function extract(archive: InputFile, filter: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array> {
  try {
    return unzipSync(archive.bytes, { filter });
  } catch (error) {
    throw error instanceof InputError ? error : damaged(archive, messageOf(error));
  }
}

/** fflate checks no checksum, and a damaged entry may well unpack to other digits. */
function recordedChecksums(bytes: Uint8Array): Set<number> {
  const buffer = asBuffer(bytes);
  const checksums = new Set<number>();
  let entry = buffer.indexOf(DIRECTORY_ENTRY);
  while (entry >= 0 && entry + CHECKSUM_OFFSET + 4 <= buffer.length) {
    checksums.add(buffer.readUInt32LE(entry + CHECKSUM_OFFSET));
    entry = buffer.indexOf(DIRECTORY_ENTRY, entry + 1);
  }
  return checksums;
}

function damaged(archive: InputFile, detail: string): InputError {
  return new InputError({
    file: archive.name,
    problem: `the archive is damaged, cut short or locked with a password (${detail})`,
    remedy: "Save or zip it again, with no password",
  });
}

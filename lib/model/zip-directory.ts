/**
 * A zip's table of contents, with or without Zip64. It is parsed from pieces of the archive, so that one which is too
 * large to hold can be listed in two reads. Damage throws a plain `Error` or a `RangeError`.
 */

export interface ZipEntry {
  name: string;
  /** `other` is any that cannot be unpacked here, or a password. */
  method: "stored" | "deflated" | "other";
  /** Of its local header in the archive. */
  start: number;
  packedSize: number;
  size: number;
  checksum: number;
}

const SIGNATURE = { entry: 0x02014b50, end: 0x06054b50, end64: 0x06064b50, locator64: 0x07064b50 };
const BYTES = { entry: 46, end: 22, locator64: 20 };
export const LOCAL_HEADER_BYTES = 30;
/** The records that close an archive lie within this many bytes of its end, with the longest comment. */
export const TAIL_BYTES = 0xffff + 1024;
/** In place of a size or an offset that stands in the Zip64 field. */
const ELSEWHERE = 0xffffffff;
const ZIP64_FIELD = 1;
const IS_LOCKED = 1;
const METHODS: Record<number, ZipEntry["method"] | undefined> = { 0: "stored", 8: "deflated" };
const UTF8 = new TextDecoder("utf-8", { fatal: true });

function numbersIn(bytes: Uint8Array) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    short: (at: number) => view.getUint16(at, true),
    word: (at: number) => view.getUint32(at, true),
    long: (at: number) => Number(view.getBigUint64(at, true)),
  };
}

/** Takes the last bytes of an archive, and its whole size. */
export function findDirectory(
  tail: Uint8Array,
  size: number,
): { start: number; length: number; count: number } {
  const { short, word, long } = numbersIn(tail);
  let end = tail.length - BYTES.end;
  while (end >= 0 && word(end) !== SIGNATURE.end) end--;
  if (end < 0) throw new Error("it has no directory");
  const locator = end - BYTES.locator64;
  const isLocated = locator >= 0 && word(locator) === SIGNATURE.locator64;
  const end64 = isLocated ? long(locator + 8) - (size - tail.length) : -1;
  return end64 >= 0 && word(end64) === SIGNATURE.end64
    ? { start: long(end64 + 48), length: long(end64 + 40), count: long(end64 + 32) }
    : { start: word(end + 16), length: word(end + 12), count: short(end + 10) };
}

export function entriesIn(directory: Uint8Array, count: number): ZipEntry[] {
  const { short, word, long } = numbersIn(directory);
  const entries: ZipEntry[] = [];
  for (let at = 0; entries.length < count; ) {
    if (word(at) !== SIGNATURE.entry) throw new Error("its directory is broken");
    const extras = at + BYTES.entry + short(at + 28);
    const comment = extras + short(at + 30);
    let wide = extras;
    while (wide < comment && short(wide) !== ZIP64_FIELD) wide += 4 + short(wide + 2);
    let taken = 0;
    const [size, packedSize, start] = [24, 20, 42]
      .map((field) => word(at + field))
      .map((value) => (value === ELSEWHERE ? long(wide + 4 + 8 * taken++) : value));
    const method = short(at + 8) & IS_LOCKED ? "other" : (METHODS[short(at + 10)] ?? "other");
    const name = nameOf(directory.subarray(at + BYTES.entry, extras));
    entries.push({ name, method, start, packedSize, size, checksum: word(at + 16) });
    at = comment + short(at + 32);
  }
  return entries;
}

/** With the name and the extra fields that follow it. The entry's bytes come next. */
export function localHeaderLength(header: Uint8Array): number {
  const { short } = numbersIn(header);
  return LOCAL_HEADER_BYTES + short(26) + short(28);
}

function nameOf(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return String.fromCharCode(...bytes);
  }
}

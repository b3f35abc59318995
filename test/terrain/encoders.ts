/** The least that it takes to write some forms of data, from their specifications. */
import { crc32 } from "node:zlib";

/** Little-endian whole numbers, each as [bytes, value]. */
const whole = (...fields) =>
  Buffer.concat(fields.map(([size, value]) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, size)));

/** As TIFF has it: codes widen one step early, and the table starts afresh before it is full. */
export function lzw(bytes) {
  let table = new Map();
  const bits = [];
  const emit = (code) => bits.push(code.toString(2).padStart((258 + table.size).toString(2).length, "0"));
  emit(256);
  let prefix = bytes[0];
  for (const byte of bytes.subarray(1)) {
    const key = 256 * prefix + byte;
    if (table.has(key)) {
      prefix = table.get(key);
      continue;
    }
    emit(prefix);
    table.set(key, 258 + table.size);
    if (258 + table.size === 4094) {
      emit(256);
      table = new Map();
    }
    prefix = byte;
  }
  emit(prefix);
  table.set(-1, 0);
  emit(257);
  return Buffer.from(
    bits
      .join("")
      .match(/.{1,8}/g)
      .map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2)),
  );
}

/** LERC 2.2 of floats that are all 0. `mask` has a bit for each cell, set where there is a sample. */
export function maskedLerc(columns, mask) {
  const runs = Buffer.concat([whole([2, mask.length]), Buffer.from(mask), whole([2, 0x8000])]);
  const samples = mask
    .map((byte) => byte.toString(2))
    .join("")
    .replaceAll("0", "").length;
  const header = [2, (8 * mask.length) / columns, columns, samples, 8, 62 + runs.length, 6];
  return Buffer.concat([
    Buffer.from("Lerc2 "),
    whole(...header.map((value) => [4, value])),
    Buffer.alloc(24),
    whole([4, runs.length]),
    runs,
  ]);
}

/** One stored file, with every size and offset in the fields that are meant for archives of over 4 GB. */
export function zip64(name, bytes) {
  const elsewhere = [4, 0xffffffff];
  const facts = whole([2, 45], [8, 0], [4, crc32(bytes)], elsewhere, elsewhere, [2, name.length], [2, 28]);
  const nameAndSizes = Buffer.concat([
    Buffer.from(name),
    whole([2, 1], [2, 24], [8, bytes.length], [8, bytes.length], [8, 0]),
  ]);
  const body = Buffer.concat([whole([4, 0x04034b50]), facts, nameAndSizes, bytes]);
  const entry = Buffer.concat([
    whole([4, 0x02014b50], [2, 45]),
    facts,
    Buffer.alloc(10),
    whole(elsewhere),
    nameAndSizes,
  ]);
  const end64 = whole(
    [4, 0x06064b50],
    [8, 44],
    [2, 45],
    [2, 45],
    [8, 0],
    [8, 1],
    [8, 1],
    [8, entry.length],
    [8, body.length],
  );
  const locator = whole([4, 0x07064b50], [4, 0], [8, body.length + entry.length], [4, 1]);
  const end = whole([4, 0x06054b50], [4, 0], elsewhere, elsewhere, elsewhere, [2, 0]);
  return Buffer.concat([body, entry, end64, locator, end]);
}

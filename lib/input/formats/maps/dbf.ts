/** The dBASE table that holds a shapefile's fields. */
import { InputError } from "../../../model/errors.ts";
import type { InputFile } from "../../upload.ts";
import { quote } from "../../user-text.ts";
import type { Fields } from "../records.ts";
import { asBuffer, type DecodeOptions, decoderFor, encodingOf, Text } from "../text.ts";

export interface Dbf {
  count: number;
  encoding: string;
  /** `undefined` for a record that is marked as deleted. */
  fieldsOf(index: number): Fields | undefined;
}

const DESCRIPTOR = 32;
const [END_OF_FIELDS, DELETED] = [0x0d, 0x2a];
/** Code pages by the header's language byte. The Western ones are left out, as tools write them whatever is true. */
const LANGUAGES: Record<number, string> = {
  19: "932",
  38: "866",
  77: "936",
  78: "949",
  79: "950",
  101: "866",
  123: "932",
  200: "1250",
  201: "1251",
  202: "1254",
  203: "1253",
};
const CODE_PAGES: Record<string, string> = {
  866: "ibm866",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  65001: "utf-8",
};

/** From a .cpg, which may say `UTF-8`, `1251`, `ANSI 1251` or `88592`. `undefined` for one that Node lacks. */
function encodingNamed(codePage: string): string | undefined {
  const name = codePage.replace(/^(ansi|oem|cp|windows)[\s-]*/i, "");
  const label =
    CODE_PAGES[name] ?? name.replace(/^(iso[\s-]*)?8859-?/i, "iso-8859-").replace(/^\d+$/, "windows-$&");
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

export function damagedPart(file: string): InputError {
  return new InputError({ file, problem: "is damaged or cut short", remedy: "Export the shapefile again" });
}

export function readDbf(file: InputFile, codePage: string | undefined, options: DecodeOptions): Dbf {
  const bytes = asBuffer(file.bytes);
  const damaged = damagedPart(file.name);
  if (bytes.length < DESCRIPTOR) throw damaged;
  const [count, start, length] = [bytes.readUInt32LE(4), bytes.readUInt16LE(8), bytes.readUInt16LE(10)];
  if (length === 0 || start + count * length > bytes.length) throw damaged;

  const declared = codePage && encodingNamed(codePage);
  const given = declared || (options.encoding ?? encodingNamed(LANGUAGES[bytes[29]] ?? ""));
  const body = { name: file.name, bytes: bytes.subarray(start, start + count * length) };
  const found = encodingOf(body, { ...options, encoding: given });
  if (codePage && !given && found !== "utf-8") {
    options.warn?.(
      `${file.name}: its code page ${quote(codePage)} is not known, so some letters may be wrong.`,
    );
  }
  const text = new Text(bytes, found, decoderFor(found, file.name));
  const cell = (from: number, size: number) => {
    let end = from + size;
    while (end > from && bytes[end - 1] <= 32) end--;
    while (from < end && bytes[from] === 32) from++;
    return text.slice(from, end);
  };

  const columns: { name: string; offset: number; size: number; isNumber: boolean }[] = [];
  let offset = 1;
  for (let at = DESCRIPTOR; at + DESCRIPTOR <= start && bytes[at] !== END_OF_FIELDS; at += DESCRIPTOR) {
    const type = String.fromCharCode(bytes[at + 11]);
    const size = bytes[at + 16];
    // Memos and binary fields hold only a pointer into another file.
    if ("CNFLD".includes(type)) {
      columns.push({ name: cell(at, 11).split("\0")[0], offset, size, isNumber: "NF".includes(type) });
    }
    offset += size;
  }
  if (offset > length) throw damaged;

  const fieldsOf = (index: number) => {
    const record = start + index * length;
    if (bytes[record] === DELETED) return undefined;
    const fields: Fields = {};
    for (const { name, offset, size, isNumber } of columns) {
      const written = cell(record + offset, size);
      fields[name] = isNumber ? numberIn(written) : written;
    }
    return fields;
  };
  return { count, encoding: found, fieldsOf };
}

/** Stars are how GDAL writes a null. An account number too long for a double stays as its digits. */
function numberIn(written: string): number | string {
  if (/^\**$/.test(written)) return "";
  const value = Number(written);
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : written;
}

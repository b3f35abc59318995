import readWorkbook from "read-excel-file/universal";
import { InputError, messageOf } from "../../model/errors.ts";
import type { Allowance } from "../limits.ts";
import type { InputFile } from "../upload.ts";
import { type RawTable, ValueRows } from "./raw-table.ts";
import { asBuffer } from "./text.ts";
import { unzip, zip } from "./zip.ts";

export interface Worksheet {
  title: string;
  raw: RawTable;
}

/** The sheets that hold anything. With more than one, each is named as `book.xlsx#Title`. */
export async function readXlsx(file: InputFile, allowance: Allowance): Promise<Worksheet[]> {
  // The library has no limits of its own, so it is handed only what has been unpacked and measured here.
  const parts = unzip(file, allowance, (name) => /\.(xml|rels)$/.test(name));
  for (const part of parts) {
    const xml = asBuffer(part.bytes).toString("latin1");
    allowance.spend("cells", cellsSpanned(xml), file.name);
    // It would also read #N/A as a blank, and a blank demand is 1.
    if (xml.includes(' t="e"')) part.bytes = Buffer.from(xml.replaceAll(' t="e"', ' t="str"'), "latin1");
  }
  const workbook = await readWorkbook(zip(parts).buffer as ArrayBuffer).catch((error) => {
    throw new InputError({
      file: file.name,
      problem: `the workbook cannot be read (${messageOf(error)})`,
      remedy: "Save it again as .xlsx, or as CSV",
    });
  });
  const filled = workbook.filter(({ data }) => data.length > 0);
  return filled.map(({ sheet: title, data }) => ({
    title,
    raw: {
      file: filled.length > 1 ? `${file.name}#${title}` : file.name,
      size: data.length,
      readings: [() => new ValueRows(data.length, (index) => data[index])],
    },
  }));
}

/** The library makes every row up to the last, and fills the rectangle up to the last value, however few there are. */
function cellsSpanned(xml: string): number {
  const ROW_COST = 8;
  let [rows, filledRows, filledColumns] = [0, 0, 0];
  const addresses = /<(?:\w+:)?(?:row|c)\s(?:[^<>]*?\s)?r=["']([A-Z]*)([^"'<]+)["'][^<>]*/g;
  for (const [tag, letters, digits] of xml.matchAll(addresses)) {
    const row = Number(digits) || 0;
    rows = Math.max(rows, row);
    // A cell that closes itself has a style and no value.
    if (!letters || tag.endsWith("/")) continue;
    const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
    [filledRows, filledColumns] = [Math.max(filledRows, row), Math.max(filledColumns, column)];
  }
  return Math.max(rows * ROW_COST, filledRows * filledColumns);
}

import readWorkbook from "read-excel-file/universal";
import { InputError, messageOf } from "../../model/errors.ts";
import type { Budget } from "../limits.ts";
import { type Sheet, ValueRows } from "../sheet.ts";
import type { InputFile } from "../upload.ts";
import { asBuffer } from "./text.ts";
import { unzip, zip } from "./zip.ts";

export interface Worksheet {
  title: string;
  sheet: Sheet;
}

/** The sheets that hold anything. With more than one, each is named as `book.xlsx#Title`. */
export async function readXlsx(file: InputFile, budget: Budget): Promise<Worksheet[]> {
  // The library has no limits of its own, so it is handed only what has been unpacked and measured here.
  const parts = unzip(file, budget, (name) => /\.(xml|rels)$/.test(name));
  for (const part of parts) budget.spend("cells", cellsSpanned(part), file.name);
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
    sheet: {
      file: filled.length > 1 ? `${file.name}#${title}` : file.name,
      size: data.length,
      readings: [() => new ValueRows(data.length, (index) => data[index])],
    },
  }));
}

/** The library fills the rectangle up to a sheet's last cell, however few cells are in it. */
function cellsSpanned({ bytes }: InputFile): number {
  const ROW_COST = 8;
  let [rows, columns] = [0, 0];
  const addresses = /<(?:\w+:)?(?:row|c)\s(?:[^<>]*?\s)?r=["']([A-Z]*)([^"'<]+)["'][^<>]*/g;
  for (const [tag, letters, row] of asBuffer(bytes).toString("latin1").matchAll(addresses)) {
    rows = Math.max(rows, Number(row) || 0);
    // A cell that closes itself has a style and no value.
    if (tag.endsWith("/")) continue;
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * Math.max(columns, ROW_COST);
}

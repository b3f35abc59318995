/** Every format comes down to tables of rows, so that names, units and faults are handled in one place. */
import type { IdWriter } from "../../model/ids.ts";
import type { Projection } from "../../model/projection.ts";
import type { Text } from "./text.ts";

export type DecimalMark = "." | ",";

/** The fault of a row that its sheet does not show. */
export const HIDDEN = "is hidden in the workbook";

/** A cursor over rows. It makes no object for a row and no string for a number, since there may be millions. */
export interface Rows {
  /** Moves to the next row that is not empty. */
  next(): boolean;
  /** From 1: a table's line, or the place in a list. */
  readonly row: number;
  /** The cells up to the last filled one. */
  readonly width: number;
  /** Why the format itself rules this row out. */
  readonly fault?: string;
  /** What parts the cells, in delimited text. */
  readonly delimiter?: string;
  /** Empty for a blank or absent cell. Trimmed, except in JSON, where a string is exact. */
  text(column: number): string;
  /** Adds the text if it can be copied as it stands, with no string made, and says whether it did. */
  copyText?(column: number, into: IdWriter): boolean;
  /** Whether the format stores the cell as a number, so that it has no spelling. */
  isTyped(column: number): boolean;
  /** The cell's value if it is plainly a finite number, else NaN. Without a mark, no fraction is plain. */
  plainNumber(column: number, mark: DecimalMark | undefined): number;
}

/** How a table was got out of its file, for those who want to check the reading. */
export interface Source {
  /** As users know it: `CSV`, `xlsx`, `shapefile`. */
  format: string;
  /** Present where the format leaves it open. */
  encoding?: string;
  /** Such as `sheet "Clients"`, in a file that has several parts. */
  part?: string;
  /** What else the file holds that was passed over, such as `2 hidden rows`. */
  notes?: string[];
}

/** What a map says of the x and y in its first two columns. */
export interface MapFrame {
  /** Absent when the map names none. Once the file is read, it is the one in force. */
  crs?: string;
  /** Whether the format allows no other, so that `--crs` cannot be meant for it. */
  isFixed?: boolean;
  /** Whether some features have no geometry, so that their fields must say where they are. */
  hasBare?: boolean;
  /** Absent for degrees on WGS 84. */
  projection?: Projection;
}

export interface RawTable {
  file: string;
  source: Source;
  /** At least its number of rows. */
  size: number;
  /** Each opens the rows in another way, one for each delimiter. The one that shows a header is right. */
  readings: (() => Rows)[];
  /** Present for delimited text, whose rows are read where they stand. */
  text?: Text;
  /** Present when fields have names of their own, and no row is a header. */
  headers?: string[];
  /** Present for a map, whose first two columns are each geometry's x and y. */
  map?: MapFrame;
  /** Where a row stands in its file, when that is not simply line `row`. */
  locate?(row: number): { line: number; place?: string };
}

/** Where a row is, as a message says it. */
export function originOf(raw: RawTable, row: number): { file: string; place: string } {
  return { file: raw.file, place: raw.locate?.(row).place ?? `line ${row}` };
}

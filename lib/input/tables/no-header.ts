/** The error for a table in which no row names the columns that are needed. */
import { InputError } from "../../model/errors.ts";
import type { RawTable } from "../formats/raw-table.ts";
import { flag, quote, some } from "../user-text.ts";
import { parsePosition } from "./degrees.ts";
import { AXIS_WORDS } from "./fields.ts";
import { wordsOf } from "./headers.ts";
import { cellsOf, type Form, HEADER_WITHIN, listed } from "./layout.ts";

export function noHeader(raw: RawTable, form: Form): InputError {
  const { headers, place, beneath, hasNames } = widestRow(raw);
  if (headers.length === 0)
    return new InputError({ file: raw.file, problem: "is empty", remedy: form.remedy });
  if (!hasNames) {
    const problem = `seems to have no header row, since it starts with values: ${some(headers.map(quote), 8)}`;
    return new InputError({
      file: raw.file,
      place,
      problem,
      remedy: `Add a first line that names the columns. ${form.remedy}`,
    });
  }
  const problem = `the columns that are needed are not among ${listed(headers)}`;
  const guesses = form.fields.includes("position") ? likelyMappings(headers, beneath) : [];
  const flags = guesses.map((fields) => fields.map((field) => flag(form.flag, field)).join(" "));
  const remedy = flags.length > 0 ? `Give ${flags.join(" or ")} if that is where they stand` : form.remedy;
  return new InputError({ file: raw.file, place, problem, remedy });
}

interface Likeliest {
  headers: string[];
  place?: string;
  beneath: string[];
  /** Whether it, or a row above it, could be a header. */
  hasNames: boolean;
}

/** The widest of the first rows, and the cells of the row beneath it. */
function widestRow(raw: RawTable): Likeliest {
  const widest: Likeliest = { headers: raw.headers ?? [], beneath: [], hasNames: true };
  for (const reading of raw.headers ? [] : raw.readings) {
    const rows = reading();
    let [isBeneath, hasNames] = [false, false];
    for (let count = 0; count < HEADER_WITHIN && rows.next(); count++) {
      const cells = cellsOf(rows);
      if (isBeneath) widest.beneath = cells;
      isBeneath = rows.width > widest.headers.length;
      const areNames = !areValues(cells);
      if (isBeneath)
        Object.assign(widest, {
          headers: cells,
          place: `line ${rows.row}`,
          beneath: [],
          hasNames: hasNames || areNames,
        });
      hasNames ||= areNames && cells.length > 1;
    }
  }
  return widest;
}

/** A header may have years among its names, but has no fractions or angles. */
function areValues(cells: string[]): boolean {
  const numbers = cells.filter((cell) => /^[^\p{L}]*\d[^\p{L}]*[NSEW]?$/u.test(cell));
  return numbers.length >= cells.length / 2 || numbers.some((cell) => /\d[.,°]/.test(cell));
}

/** Pairs of headers that differ only as a latitude's and a longitude's do, or else a column whose cell is a position. */
function likelyMappings(headers: string[], beneath: string[]): string[][] {
  const without = (header: string, axis: RegExp) => {
    const words = wordsOf(header);
    return words.some((word) => axis.test(word)) && words.filter((word) => !axis.test(word)).join();
  };
  const pairs = headers.flatMap((lat) => {
    const rest = without(lat, AXIS_WORDS.lat);
    const lon = rest !== false && headers.find((header) => without(header, AXIS_WORDS.lon) === rest);
    return lon ? [[`lat=${lat}`, `lon=${lon}`]] : [];
  });
  if (pairs.length > 0) return pairs.slice(0, 2);
  const isPosition = (cell = "") => /\d[.°]/.test(cell) && parsePosition(cell) !== undefined;
  const header = headers.find((name, index) => !isPosition(name) && isPosition(beneath[index]));
  return header ? [[`position=${header}`]] : [];
}

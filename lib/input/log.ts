import { InputError } from "../model/errors.ts";
import type { Reading } from "../model/reading.ts";
import type { Rejected } from "../model/result.ts";
import type { RawTable } from "./formats/raw-table.ts";
import { doubtsAbout } from "./implausible.ts";
import { Readings, readingOf } from "./readings.ts";

/** All that reading has to say besides the instance: how each file was read, warnings, and the rows left out. */
export class Log {
  readonly readings = new Readings();
  readonly #rejectedRows = new Map<RawTable, number[]>();
  readonly #warnings = new Set<string>();
  readonly #rejected = new Map<RawTable, Rejected[]>();

  warn(message: string): void {
    this.#warnings.add(message);
  }

  reject(raw: RawTable, row: number, reason: string): void {
    const { line, place } = raw.locate?.(row) ?? { line: row };
    const rejected = this.#rejected.get(raw) ?? [];
    this.#rejected.set(raw, rejected);
    rejected.push({ file: raw.file, line, reason: place ? `${place}: ${reason}` : reason });
    const rows = this.#rejectedRows.get(raw) ?? [];
    this.#rejectedRows.set(raw, rows);
    rows.push(row);
  }

  /** How each file was read. It warns of what is implausible, which shows only once all of a file has been seen. */
  conclude(): Reading[] {
    const tallies = this.readings.all();
    for (const doubt of tallies.flatMap(doubtsAbout)) this.warn(doubt);
    return tallies.map((tally) => readingOf(tally, (raw) => this.#rejectedRows.get(raw) ?? []));
  }

  get warnings(): string[] {
    return [...this.#warnings];
  }

  /** In order of line within each table. */
  rejected(tables: Iterable<RawTable> = this.#rejected.keys()): Rejected[] {
    return [...tables].flatMap((raw) => this.#rejected.get(raw)?.sort((a, b) => a.line - b.line) ?? []);
  }

  /** The error for tables from which nothing could be read. */
  nothingUsable(file: string, tables: RawTable[], flag = "--column"): InputError {
    const [first] = this.rejected(tables);
    if (!first)
      return new InputError({ file, problem: "has no rows", remedy: "Check that it is the right file" });
    return new InputError({
      file: first.file,
      place: `line ${first.line}`,
      problem: `${first.reason}. No row is usable`,
      remedy: `Mend the rows, or name the right columns with ${flag} FIELD=HEADER (no HEADER for none)`,
    });
  }
}

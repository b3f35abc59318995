import { InputError } from "../model/errors.ts";
import type { Rejected } from "../model/result.ts";
import type { RawTable } from "./formats/raw-table.ts";

/** All that reading has to say besides the instance: its warnings, and the rows that it left out. */
export class Log {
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
  }

  get warnings(): string[] {
    return [...this.#warnings];
  }

  /** In order of line within each table. */
  rejected(tables: Iterable<RawTable> = this.#rejected.keys()): Rejected[] {
    return [...tables].flatMap((raw) => this.#rejected.get(raw)?.sort((a, b) => a.line - b.line) ?? []);
  }

  /** The error for tables from which nothing could be read. */
  nothingUsable(file: string, tables: RawTable[]): InputError {
    const [first] = this.rejected(tables);
    if (!first)
      return new InputError({ file, problem: "has no rows", remedy: "Check that it is the right file" });
    return new InputError({
      file: first.file,
      place: `line ${first.line}`,
      problem: `${first.reason}. No row is usable`,
      remedy: "Mend the rows, or name the right columns with --column FIELD=HEADER (no HEADER for none)",
    });
  }
}

import { InputError } from "../model/errors.ts";
import type { Rejected } from "../model/result.ts";
import type { Sheet } from "./sheet.ts";

/** All that reading has to say besides the instance: its warnings, and the rows that it left out. */
export class Log {
  readonly #warnings = new Set<string>();
  readonly #rejected = new Map<Sheet, Rejected[]>();

  warn(message: string): void {
    this.#warnings.add(message);
  }

  reject(sheet: Sheet, row: number, reason: string): void {
    const { line, place } = sheet.locate?.(row) ?? { line: row };
    const rejected = this.#rejected.get(sheet) ?? [];
    this.#rejected.set(sheet, rejected);
    rejected.push({ file: sheet.file, line, reason: place ? `${place}: ${reason}` : reason });
  }

  get warnings(): string[] {
    return [...this.#warnings];
  }

  /** In order of line within each sheet. */
  rejected(sheets: Iterable<Sheet> = this.#rejected.keys()): Rejected[] {
    return [...sheets].flatMap((sheet) => this.#rejected.get(sheet)?.sort((a, b) => a.line - b.line) ?? []);
  }

  /** The error for sheets from which nothing could be read. */
  nothingUsable(file: string, sheets: Sheet[]): InputError {
    const [first] = this.rejected(sheets);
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

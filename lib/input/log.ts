import { InputError } from "../model/errors.ts";
import { IdWriter } from "../model/ids.ts";
import { joined, type List, mapped } from "../model/list.ts";
import type { Reading } from "../model/reading.ts";
import type { Rejected } from "../model/result.ts";
import type { RawTable } from "./formats/raw-table.ts";
import { doubtsAbout } from "./implausible.ts";
import { Readings, readingOf } from "./readings.ts";

/** One table's, by column, since every row of it may be rejected. */
interface Rejections {
  rows: number[];
  lines: number[];
  reasons: IdWriter;
}

/** All that reading has to say besides the instance: how each file was read, warnings, and the rows left out. */
export class Log {
  readonly readings = new Readings();
  readonly #warnings = new Set<string>();
  readonly #rejected = new Map<RawTable, Rejections>();

  warn(message: string): void {
    this.#warnings.add(message);
  }

  reject(raw: RawTable, row: number, reason: string): void {
    const { line, place } = raw.locate?.(row) ?? { line: row };
    const rejected = this.#rejected.get(raw) ?? { rows: [], lines: [], reasons: new IdWriter(1) };
    this.#rejected.set(raw, rejected);
    rejected.rows.push(row);
    rejected.lines.push(line);
    rejected.reasons.add(place ? `${place}: ${reason}` : reason);
  }

  /** How each file was read. It warns of what is implausible, which shows only once all of a file has been seen. */
  conclude(): Reading[] {
    const tallies = this.readings.all();
    for (const doubt of tallies.flatMap(doubtsAbout)) this.warn(doubt);
    return tallies.map((tally) => readingOf(tally, (raw) => this.#rejected.get(raw)?.rows ?? []));
  }

  get warnings(): string[] {
    return [...this.#warnings];
  }

  /** In order of line within each table. */
  rejected(tables: Iterable<RawTable> = this.#rejected.keys()): List<Rejected> {
    return joined([...tables].map((raw) => inOrder(raw.file, this.#rejected.get(raw))));
  }

  /** The error for tables from which nothing could be read. */
  nothingUsable(file: string, tables: RawTable[], flag = "--column"): InputError {
    const [first] = this.rejected(tables);
    if (!first) return emptyFile(file, "has no rows");
    const remedy = `Mend the rows, or name the right columns with ${flag} FIELD=HEADER (no HEADER for none)`;
    return faultOfRow(first, remedy, ". No row is usable");
  }
}

/** For a rejected row that ends the reading. `more` follows its reason. */
export function faultOfRow({ file, line, reason }: Rejected, remedy: string, more = ""): InputError {
  return new InputError({ file, place: `line ${line}`, problem: reason + more, remedy });
}

export function emptyFile(file: string, problem = "is empty"): InputError {
  return new InputError({ file, problem, remedy: "Check that it is the right file" });
}

function inOrder(file: string, rejections?: Rejections): List<Rejected> {
  if (!rejections) return [];
  const { lines } = rejections;
  const reasons = rejections.reasons.finish();
  const order = [...lines.keys()].sort((a, b) => lines[a] - lines[b]);
  return mapped(order, (each) => ({ file, line: lines[each], reason: reasons.at(each) }));
}

/** Matches a sheet's rows, in any order, with those that it should have. */
import type { List } from "../model/list.ts";

/** A spreadsheet may save a number with fewer digits. */
const NUMBER_SLACK = 1e-9;

export interface Row {
  line: number;
  /** Trimmed. Absent only where the sheet has no such column. */
  text(column: string): string | undefined;
  /** NaN for a cell that is not one. */
  number(column: string): number;
}

type Cell = string | number | undefined;

/** One site's rows. */
export interface Expected {
  site: string;
  keys: List<string>;
  cellsOf(index: number, row: Row): Record<string, Cell>;
  /** What comes of a row that is wrong or missing, to end the sentence with. */
  harmOf?(index: number, row?: Row): string;
}

interface Sheet {
  name: string;
  /** The column that tells one site's rows apart. */
  key: string;
  rows: Iterable<Row>;
}

/** A text as a sheet gives it back: without the apostrophe that keeps it from being a formula, or spaces at its ends. */
const bare = (text: string): string => text.replace(/^[\s']+(?=[=+\-@])|^'*\s+/, "").trim();

/** The rows of the sites that are `passedOver` may be anything. */
export function rowFaults({ name, key, rows }: Sheet, expected: Expected[], passedOver: string[]): string[] {
  const ignored = new Set(passedOver.map(bare));
  const waiting = waitingRows(expected);
  const subject = (site: string, id: string): string =>
    `${id ? `${key} ${id}` : `no ${key}`} at ${site || "all sites"}`;
  const faults: string[] = [];
  for (const row of rows) {
    const [site, id] = [row.text("site"), row.text(key)];
    if (site === undefined || id === undefined) return [`${name}: it has no header with site and ${key}`];
    const found = take(waiting, site, id);
    if (!found && ignored.has(bare(site))) continue;
    const fault = found ? mismatchOf(...found, row) : "is not in the plan, or is listed twice";
    if (fault) faults.push(`${name}, line ${row.line}: ${subject(site, id)} ${fault}`);
  }
  for (const [{ site, keys, harmOf }, index] of [...waiting.values()].filter((row) => row !== undefined))
    faults.push(
      `${name}: it has no row for ${subject(site, keys.at(index) as string)}${harmOf?.(index) ?? ""}`,
    );
  return faults;
}

function mismatchOf({ cellsOf, harmOf }: Expected, index: number, row: Row): string | undefined {
  const wrong = Object.entries(cellsOf(index, row)).flatMap(([column, cell]) => {
    const text = row.text(column);
    if (text === undefined) return [];
    const isSame =
      typeof cell === "number"
        ? Math.abs(row.number(column) - cell) <= NUMBER_SLACK * Math.max(1, Math.abs(cell))
        : bare(text) === bare(cell ?? "");
    return isSame
      ? []
      : `${text ? `${column} ${text}` : `no ${column}`} where the plan has ${cell ?? "none"}`;
  });
  return wrong.length > 0 ? `has ${wrong.join(", and ")}${harmOf?.(index, row) ?? ""}` : undefined;
}

/** The rows that have not been met. Those whose names a sheet cannot tell apart are taken in their order. */
type Waiting = Map<string, [Expected, number] | undefined>;

function waitingRows(expected: Expected[]): Waiting {
  const waiting: Waiting = new Map();
  for (const part of expected) {
    let index = 0;
    for (const id of part.keys) {
      let name = nameOf(part.site, id);
      while (waiting.has(name)) name += " ";
      waiting.set(name, [part, index++]);
    }
  }
  return waiting;
}

function take(waiting: Waiting, site: string, id: string): [Expected, number] | undefined {
  for (let name = nameOf(site, id); waiting.has(name); name += " ") {
    const row = waiting.get(name);
    waiting.set(name, undefined);
    if (row) return row;
  }
  return undefined;
}

const nameOf = (site: string, id: string): string => `${bare(site)}\0${bare(id)}`;

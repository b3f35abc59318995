import { InputError, messageOf } from "../../model/errors.ts";
import type { InputFile } from "../upload.ts";
import { formatPath, type Path } from "../validate.ts";
import { itemLines } from "./json-lines.ts";
import type { RawTable } from "./raw-table.ts";
import { decodeText } from "./text.ts";

export interface JsonDocument {
  file: string;
  value: unknown;
  /** The line on which each item of a list starts. Absent for a value that was never text. */
  linesOf?(list: string): number[] | undefined;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Programs write null for what they leave out. */
export function withoutNulls(value: unknown): unknown {
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).filter(([, field]) => field !== null))
    : value;
}

/** Finds the rows of the list at `path`. */
export function locateIn(document: JsonDocument, path: Path): RawTable["locate"] {
  const list = formatPath(path);
  return (row) => ({ line: document.linesOf?.(list)?.[row - 1] ?? row, place: `${list}[${row - 1}]` });
}

/** Reads JSON that a program wrote. */
export function readStrictJson(file: InputFile): unknown {
  const text = decodeText(file);
  try {
    return JSON.parse(text);
  } catch (error) {
    const problem = `not valid JSON (${messageOf(error).replace(/\s+/g, " ")})`;
    throw new InputError({ file: file.name, problem, remedy: "Check that it is the right file, and whole" });
  }
}

/** Reads JSON that a person may have written, with comments and trailing commas. */
export async function parseJson(file: string, text: string): Promise<JsonDocument> {
  let lines: Map<string, number[]> | undefined;
  const linesOf = (list: string) => {
    lines ??= itemLines(text);
    return lines.get(list);
  };
  try {
    return { file, value: JSON.parse(text), linesOf };
  } catch {
    const { parseLeniently } = await import("./lenient-json.ts");
    return { file, value: parseLeniently(file, text), linesOf };
  }
}

import * as jsonc from "jsonc-parser";
import { InputError } from "../../model/errors.ts";
import { LimitError } from "../limits.ts";
import type { Sheet } from "../sheet.ts";
import type { InputFile } from "../upload.ts";
import { formatPath, type Path } from "../validate.ts";
import { decodeText } from "./text.ts";

export interface JsonDocument {
  file: string;
  value: unknown;
  /** The line on which an item of a list starts. Absent for a value that was never text. */
  lineOf?(path: Path): number | undefined;
}

const LENIENT = { allowTrailingComma: true };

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
export function locateIn(document: JsonDocument, path: Path): Sheet["locate"] {
  return (row) => {
    const item = [...path, row - 1];
    return { line: document.lineOf?.(item) ?? row, place: formatPath(item) };
  };
}

export function readJson(file: InputFile): JsonDocument {
  return parseJson(file.name, decodeText(file));
}

/** Reads JSON, with comments and trailing commas too. */
export function parseJson(file: string, text: string): JsonDocument {
  let lines: Map<string, number[]> | undefined;
  const lineOf = (path: Path) => {
    lines ??= withinStack(file, () => itemLines(text));
    return lines.get(formatPath(path.slice(0, -1)))?.[path.at(-1) as number];
  };
  try {
    return { file, value: JSON.parse(text), lineOf };
  } catch {
    // The native parser is several times as fast, but is strict and does not say where it stopped.
    return { file, value: withinStack(file, () => parseLeniently(file, text)), lineOf };
  }
}

function parseLeniently(file: string, text: string): unknown {
  const onError: jsonc.JSONVisitor["onError"] = (code, _offset, _length, line, column) => {
    const fault = jsonc.printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
    throw new InputError({
      file,
      place: `line ${line + 1}, column ${column + 1}`,
      problem: `not valid JSON (${fault.toLowerCase()})`,
      remedy: "Check the commas, quotes and brackets there, and that the file is whole",
    });
  };
  jsonc.visit(text, { onError }, LENIENT);
  return jsonc.parse(text, [], LENIENT);
}

/** The line of each item of the lists that hold rows, by the list's path. */
function itemLines(text: string): Map<string, number[]> {
  const lists = new Map<string, number[]>();
  const note = (line: number, path: jsonc.JSONPath) => {
    const index = path.pop();
    if (typeof index !== "number" || path.length > 3) return;
    const key = formatPath(path);
    const lines = lists.get(key) ?? [];
    lists.set(key, lines);
    lines[index] = line + 1;
  };
  jsonc.visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, _column, path) => note(line, path()),
      onArrayBegin: (_offset, _length, line, _column, path) => note(line, path()),
      onLiteralValue: (_value, _offset, _length, line, _column, path) => note(line, path()),
    },
    LENIENT,
  );
  return lists;
}

/** The lenient parser recurses, so only nesting far past the limit can exhaust the stack. */
function withinStack<Value>(file: string, parse: () => Value): Value {
  try {
    return parse();
  } catch (error) {
    throw error instanceof RangeError ? new LimitError("nesting", file) : error;
  }
}

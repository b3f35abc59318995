import { InputError, messageOf } from "../../model/errors.ts";
import type { InputFile } from "../upload.ts";
import { formatPath, type Path } from "../validate.ts";
import type { RawTable } from "./raw-table.ts";
import { decodeText } from "./text.ts";

export interface JsonDocument {
  file: string;
  value: unknown;
  /** The line on which an item of a list starts. Absent for a value that was never text. */
  lineOf?(path: Path): number | undefined;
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
  return (row) => {
    const item = [...path, row - 1];
    return { line: document.lineOf?.(item) ?? row, place: formatPath(item) };
  };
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
  const lineOf = (path: Path) => {
    lines ??= itemLines(text);
    return lines.get(formatPath(path.slice(0, -1)))?.[path.at(-1) as number];
  };
  try {
    return { file, value: JSON.parse(text), lineOf };
  } catch {
    const { parseLeniently } = await import("./lenient-json.ts");
    return { file, value: parseLeniently(file, text), lineOf };
  }
}

/** A string, a comment, a line break or bracket, or any other value. Commas and colons tell nothing more. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\/\/.*|\/\*[\s\S]*?\*\/|[\n{}[\]]|[^\s{}[\]",:/]+/g;
/** No list of rows lies deeper than `sites[0].clients`. */
const DEEPEST_LIST = 3;

/** The line of each item in the outer lists of a valid text, by the list's path. */
function itemLines(text: string): Map<string, number[]> {
  const lists = new Map<string, number[]>();
  // For each open list or object: its path, and the lines of its items or the key whose value comes next.
  const open: { path: Path; lines?: number[]; key?: string }[] = [];
  let line = 1;
  for (const [token] of text.matchAll(TOKEN)) {
    const parent = open.at(-1);
    if (token === "\n" || token[0] === "/") {
      line += token.split("\n").length - 1;
    } else if (token === "}" || token === "]") {
      open.pop();
    } else if (parent && !parent.lines && parent.key === undefined) {
      parent.key = token.slice(1, -1);
    } else {
      const step = parent?.lines ? parent.lines.push(line) - 1 : parent?.key;
      if (parent) parent.key = undefined;
      if (token !== "{" && token !== "[") continue;
      const path = parent ? [...parent.path, step as PropertyKey].slice(0, DEEPEST_LIST + 1) : [];
      const lines = token === "[" ? [] : undefined;
      if (lines && path.length <= DEEPEST_LIST) lists.set(formatPath(path), lines);
      open.push({ path, lines });
    }
  }
  return lists;
}

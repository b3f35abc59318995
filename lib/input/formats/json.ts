import { InputError, messageOf } from "../../model/errors.ts";
import type { InputFile } from "../upload.ts";
import { formatPath, type Path } from "../validate.ts";
import { type Item, JsonList, outline } from "./json-outline.ts";
import { openText, type Text } from "./text.ts";

/** In memory, or still in its file's text. */
export type List = unknown[] | JsonList;

export function isList(value: unknown): value is List {
  return Array.isArray(value) || value instanceof JsonList;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !isList(value);
}

/** Nothing, for a value that is no list. With `areOpened`, the items' own lists of rows know their lines too. */
export function itemsOf(list: unknown, areOpened = false): Iterable<Item> {
  return list instanceof JsonList ? list.items(areOpened) : inMemory(Array.isArray(list) ? list : []);
}

function* inMemory(list: unknown[]): Iterable<Item> {
  for (const value of list) yield [value];
}

export function firstItemOf(list: unknown): unknown {
  for (const [value] of itemsOf(list)) return value;
  return undefined;
}

/** For a list that is known to be short. */
export function arrayOf(list: unknown): unknown[] {
  return Array.isArray(list) ? list : Array.from(itemsOf(list), ([value]) => value);
}

/** A value as a schema checks it: lists of rows are read apart, and programs write null for what they leave out. */
export function forSchema(value: unknown): unknown {
  const emptied = (field: unknown) => (field instanceof JsonList ? [] : field);
  if (!isObject(value)) return emptied(value);
  const fields = Object.entries(value).filter(([, field]) => field !== null);
  return Object.fromEntries(fields.map(([name, field]) => [name, emptied(field)]));
}

/** Names the rows of the list at `path`. */
export function placesIn(path: Path): (row: number) => string {
  const list = formatPath(path);
  return (row) => `${list}[${row - 1}]`;
}

/** Reads JSON that a program wrote. */
export function readStrictJson(file: InputFile): unknown {
  const text = openText(file).slice();
  try {
    return JSON.parse(text);
  } catch (error) {
    const problem = `not valid JSON (${messageOf(error).replace(/\s+/g, " ")})`;
    throw new InputError({ file: file.name, problem, remedy: "Check that it is the right file, and whole" });
  }
}

/** Reads JSON that a person may have written, with comments and trailing commas. `use` may be called twice. */
export async function readJson<Value>(
  file: string,
  text: Text,
  use: (value: unknown) => Value,
): Promise<Value> {
  try {
    return use(outline(file, text));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const { madeStrict } = await import("./lenient-json.ts");
    return use(outline(file, madeStrict(file, text)));
  }
}

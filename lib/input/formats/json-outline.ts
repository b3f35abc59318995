/**
 * JSON without a tree of all of it. The outer objects are opened here, their long lists stay as text, and
 * `JSON.parse` reads those a few items at a time. Any fault is a `SyntaxError`, perhaps only once a list is read.
 */
import { checkLimit } from "../limits.ts";
import type { Text } from "./text.ts";

const [LF, SPACE, QUOTE, COMMA, COLON, OPEN_LIST, BACKSLASH, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [
  ...'\n ",:[\\]{}',
].map((character) => character.charCodeAt(0));

/** These hold rows, so they stay as text however short they are: each item must know its line. */
const ROW_LISTS = new Set(["features", "sites", "clients", "installed", "points"]);
/** In bytes: a value that is never parsed at once, and the items that are parsed together. */
const LARGE = 2 ** 23;
const BATCH = 2 ** 16;

/** Where a value stands. */
interface Span {
  file: string;
  text: Text;
  start: number;
  end: number;
  line: number;
  depth: number;
}

export function outline(file: string, text: Text): unknown {
  const before = new Scanner({ file, text, start: 0, end: text.bytes.length, line: 1, depth: 0 });
  before.skipSpace();
  const end = text.bytes.findLastIndex((byte) => byte > SPACE) + 1;
  return read({ file, text, start: before.at, end, line: before.line, depth: 0 }, true);
}

function read(span: Span, isOpened: boolean): unknown {
  const { text, start, end } = span;
  if (isOpened || end - start > LARGE) {
    checkLimit("nesting", span.depth, span.file);
    if (text.bytes[start] === OPEN_LIST) return new JsonList(span);
    if (text.bytes[start] === OPEN_OBJECT) return readMembers(span);
  }
  return JSON.parse(text.slice(start, end));
}

function readMembers(span: Span): object {
  const scanner = new Scanner(span);
  const members: [string, unknown][] = [];
  for (let hasMore = scanner.enter(CLOSE_OBJECT); hasMore; hasMore = scanner.proceed(CLOSE_OBJECT)) {
    const key = read(scanner.takeValue(), false);
    if (typeof key !== "string" || scanner.takeMark() !== COLON) throw new SyntaxError("a name is expected");
    members.push([key, read(scanner.takeValue(), ROW_LISTS.has(key))]);
  }
  return Object.fromEntries(members);
}

export type Item = [value: unknown, line?: number];

export class JsonList {
  readonly #span: Span;

  constructor(span: Span) {
    this.#span = span;
  }

  /** With `areOpened`, each item's own lists of rows stay as text too. */
  *items(areOpened: boolean): Generator<Item> {
    const scanner = new Scanner(this.#span);
    let batch: Span[] = [];
    for (let hasMore = scanner.enter(CLOSE_LIST); hasMore; hasMore = scanner.proceed(CLOSE_LIST)) {
      const item = scanner.takeValue();
      const isAlone = areOpened || item.end - item.start > BATCH;
      if (batch.length > 0 && (isAlone || item.end - batch[0].start > BATCH)) {
        yield* parseTogether(batch);
        batch = [];
      }
      if (isAlone) yield [read(item, areOpened), item.line];
      else batch.push(item);
    }
    if (batch.length > 0) yield* parseTogether(batch);
  }

  /** As a cell shows it. */
  toJSON(): string {
    return "a list";
  }
}

function parseTogether(batch: Span[]): Item[] {
  const [{ text, start }] = batch;
  const values: unknown[] = JSON.parse(`[${text.slice(start, batch[batch.length - 1].end)}]`);
  return values.map((value, index) => [value, batch[index].line]);
}

/** Finds where the members of one list or object start and end. What lies between is `JSON.parse`'s to check. */
class Scanner {
  at: number;
  line: number;
  readonly #span: Span;
  readonly #bytes: Buffer;

  constructor(span: Span) {
    this.#span = span;
    this.#bytes = span.text.bytes;
    this.at = span.start;
    this.line = span.line;
  }

  /** Past the opening bracket. False if nothing is inside. */
  enter(closing: number): boolean {
    this.at++;
    this.skipSpace();
    return this.#bytes[this.at] !== closing || this.proceed(closing);
  }

  /** Past a comma, or else past the closing bracket, which must be the end. */
  proceed(closing: number): boolean {
    const mark = this.takeMark();
    if (mark === COMMA || (mark === closing && this.at === this.#span.end)) return mark === COMMA;
    throw new SyntaxError("a comma or the end is expected");
  }

  takeMark(): number {
    this.skipSpace();
    return this.#bytes[this.at++];
  }

  skipSpace(): void {
    for (; this.#bytes[this.at] <= SPACE; this.at++) if (this.#bytes[this.at] === LF) this.line++;
  }

  takeValue(): Span {
    this.skipSpace();
    const bytes = this.#bytes;
    const { file, text, end, depth } = this.#span;
    const { at: start, line } = this;
    let open = 0;
    let at = start;
    for (; at < end; at++) {
      const code = bytes[at];
      if (code === QUOTE) {
        for (at++; at < end && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
      } else if (code === OPEN_OBJECT || code === OPEN_LIST) {
        open++;
      } else if (code === CLOSE_OBJECT || code === CLOSE_LIST) {
        if (open-- === 0) break;
      } else if (open === 0 && (code === COMMA || code === COLON)) {
        break;
      } else if (code === LF) {
        this.line++;
      }
    }
    if (at >= end || at === start) throw new SyntaxError("a value is expected");
    this.at = at;
    while (bytes[at - 1] <= SPACE) at--;
    return { file, text, start, end: at, line, depth: depth + 1 };
  }
}

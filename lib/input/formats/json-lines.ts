/** Where the rows of a JSON text stand, which `JSON.parse` does not say. */
import { formatPath } from "../validate.ts";

const [LF, SPACE, QUOTE, COMMA, SLASH, OPEN_LIST, BACKSLASH, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [
  ...'\n ",/[\\]{}',
].map((character) => character.charCodeAt(0));
/** No list of rows lies deeper than `sites[0].clients`. */
const DEEPEST_LIST = 3;

/** A list or an object that has not been closed yet. */
interface Open {
  /** Of a list's items so far. */
  lines?: number[];
  /** Where an object's latest key starts. */
  keyAt: number;
  /** Whether an item or a key comes next. */
  isAtStart: boolean;
}

/** The line of each item in the outer lists of a valid text, by the list's path. It may have comments. */
export function itemLines(text: string): Map<string, number[]> {
  const lists = new Map<string, number[]>();
  const open: Open[] = [];
  const stepOf = ({ lines, keyAt }: Open) =>
    lines ? lines.length - 1 : text.slice(keyAt + 1, endOfString(text, keyAt));
  let [line, depth] = [1, 0];
  let parent: Open | undefined;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= SPACE) {
      if (code === LF) line++;
    } else if (code === SLASH) {
      const end = endOfComment(text, at);
      for (; at < end; at++) if (text.charCodeAt(at + 1) === LF) line++;
    } else if (code === COMMA) {
      if (parent) parent.isAtStart = true;
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
      parent = open[--depth - 1];
    } else {
      if (parent?.isAtStart) {
        parent.isAtStart = false;
        parent.keyAt = at;
        parent.lines?.push(line);
      }
      if (code === QUOTE) at = endOfString(text, at);
      if (code !== OPEN_LIST && code !== OPEN_OBJECT) continue;
      const lines = code === OPEN_LIST && depth <= DEEPEST_LIST ? [] : undefined;
      if (lines && !parent?.lines) lists.set(formatPath(open.slice(0, depth).map(stepOf)), lines);
      if (depth <= DEEPEST_LIST) open[depth] = { lines, keyAt: at, isAtStart: true };
      parent = open[depth++];
    }
  }
  return lists;
}

/** The place of the closing quote. */
function endOfString(text: string, opening: number): number {
  let at = opening + 1;
  while (at < text.length && text.charCodeAt(at) !== QUOTE) at += text.charCodeAt(at) === BACKSLASH ? 2 : 1;
  return at;
}

/** The place of its last character. */
function endOfComment(text: string, opening: number): number {
  const closing = text[opening + 1] === "*" ? /\*\//g : /[\r\n]/g;
  closing.lastIndex = opening + 2;
  return closing.test(text) ? closing.lastIndex - 1 : text.length;
}

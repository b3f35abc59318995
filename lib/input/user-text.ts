import { distance } from "fastest-levenshtein";

export { some } from "../model/list.ts";

/** A user's value as a message shows it: quoted, on one line, and short. */
export function quote(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
}

/** A name as it is compared with one that a person typed again. */
export function loosely(name: string): string {
  return name.trim().toLowerCase().normalize();
}

const MOST_REMEMBERED = 1000;

/** The same function, for the short texts that come again and again: ten thousand sites have the same few headers. */
export function remembered<Value>(compute: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, { value: Value }>();
  return (text) => {
    let entry = known.get(text);
    if (!entry) {
      entry = { value: compute(text) };
      if (known.size >= MOST_REMEMBERED) known.clear();
      if (text.length <= 100) known.set(text, entry);
    }
    return entry.value;
  };
}

/** A name without its case, accents, spaces and punctuation. */
export const squash = remembered((name) =>
  name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, ""),
);

/** The known name that a misspelt one most likely stands for, if any is close. */
export function closest(given: string, known: readonly string[]): string | undefined {
  const squashed = squash(given.slice(0, 100));
  let best: string | undefined;
  let least = Math.max(2, squashed.length / 3) + 0.5;
  for (const name of known) {
    const edits = distance(squashed, squash(name));
    if (edits < least && edits <= squashed.length / 2) [best, least] = [name, edits];
  }
  return best;
}

/**
 * A flag and its value, as they can be pasted into a shell. Double quotes serve on Windows too, so they are used
 * where they can be. A message never ends with one, since its full stop would be pasted along.
 */
export function flag(name: string, value: string): string {
  const word = value.replace(/\s+/g, " ");
  if (/^[\p{L}\p{N}_.,:=+/@-]+$/u.test(word)) return `${name} ${word}`;
  return /["$`\\!]/.test(word) ? `${name} '${word.replaceAll("'", "'\\''")}'` : `${name} "${word}"`;
}

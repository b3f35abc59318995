/** Labels for a map, which has no room for long names. */
import { groupBy } from "../../model/group-by.ts";

const LONGEST = 22;
/** A run of letters or of digits, with the marks that follow it. */
const WORD = /(?:[\p{L}\p{M}]+|\p{N}+|.)[^\p{L}\p{M}\p{N}]*/gsu;

/** A long name loses the words that most of the others have too. Names that would then read alike stay whole. */
export function shortNames(names: string[]): string[] {
  const wordsOf = names.map((name): string[] => name.match(WORD) ?? []);
  const shares = groupBy(
    wordsOf.flatMap((words) => [...new Set(words)]),
    (word) => word,
  );
  const shortened = wordsOf.map((words) => {
    const shared = (place: number): number => shares.get(words[place])?.length ?? 0;
    const commonestFirst = [...words.keys()].sort((a, b) => shared(b) - shared(a) || b - a);
    const dropped = new Set<number>();
    const label = (): string =>
      words
        .map((word, place) => (!dropped.has(place) ? word : dropped.has(place - 1) ? "" : "…"))
        .join("")
        .replaceAll(" …", "…");
    for (const place of commonestFirst.slice(0, -1)) {
      if (label().length <= LONGEST) break;
      dropped.add(place);
    }
    return label();
  });
  const alike = groupBy(shortened, (label) => label);
  return shortened.map((label, index) => (alike.get(label)?.length === 1 ? label : names[index]));
}

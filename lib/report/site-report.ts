/** Site reports as they are stored between a run's steps. */
import { type Bytes, loaded } from "../model/bytes.ts";
import { FILES } from "./files.ts";
import type { SiteSummary } from "./summary.ts";
import { utf8 } from "./text.ts";

/** One site's share of every output file, ready to be joined to the others'. */
export interface SiteReport {
  summary: SiteSummary;
  /** One for each of `FILES`. */
  fragments: Bytes[];
  /** Likewise, but empty where a file shows no changes: the fragments as they would be had the site none. */
  unchanged?: Bytes[];
}

/** Reports that were stored with other files or columns than today's give only their results' JSON, to be rendered again. */
export type StoredReports = { reports: SiteReport[] } | { results: Bytes[] };

/** Each site's summary, and the lengths of its fragments of both kinds. In every version the first fragment is its result. */
type Entries = [SiteSummary, number[], number[]?][];

const MAGIC = "beamplan site reports";
const VERSION = 2;
const LAYOUT = FILES.map(({ name, layout = "" }) => `${name} ${layout}`).join("\n");
const NEWLINE = 10;

/** The magic line, a line of JSON with the layout and the entries, then the fragments end to end. */
export function encodeSiteReports(reports: SiteReport[]): Bytes[] {
  const lengthsOf = (parts: Bytes[]): number[] => parts.map(({ length }) => length);
  const entries: Entries = reports.map(({ summary, fragments, unchanged }) =>
    unchanged ? [summary, lengthsOf(fragments), lengthsOf(unchanged)] : [summary, lengthsOf(fragments)],
  );
  const index = JSON.stringify({ layout: LAYOUT, entries });
  return [
    utf8(`${MAGIC} ${VERSION}\n${index}\n`),
    ...reports.flatMap(({ fragments, unchanged = [] }) => [...fragments, ...unchanged]),
  ];
}

/** The fragments are views of `bytes`, not copies. */
export function decodeSiteReports(bytes: Bytes): StoredReports {
  const decoder = new TextDecoder();
  const head = headOf(bytes);
  const start = head.indexOf(NEWLINE) + 1;
  let offset = head.indexOf(NEWLINE, start) + 1;
  const magic = decoder.decode(head.subarray(0, start));
  const version = [1, VERSION].find((known) => magic === `${MAGIC} ${known}\n`);
  if (!version || offset === 0) {
    throw new Error(`Stored site reports should begin "${MAGIC} ${VERSION}" and an index, but do not`);
  }
  const index = JSON.parse(decoder.decode(head.subarray(start, offset)));
  const { layout, entries }: { layout?: string; entries: Entries } =
    version === 1 ? { entries: index } : index;
  const take = (length: number): Bytes => {
    offset += length;
    return bytes.subarray(offset - length, offset);
  };
  const reports = entries.map(
    ([summary, lengths, unchanged]): SiteReport => ({
      summary,
      fragments: lengths.map(take),
      ...(unchanged && { unchanged: unchanged.map(take) }),
    }),
  );
  if (offset !== bytes.length) {
    throw new Error(`Stored site reports should be ${offset} bytes long, but are ${bytes.length}`);
  }
  if (layout === LAYOUT) return { reports };
  return { results: reports.map(({ fragments: [result] }) => result) };
}

/** Enough to hold the first two lines, if there are two. */
function headOf(bytes: Bytes): Uint8Array {
  for (let length = 1 << 16; ; length *= 4) {
    const head = loaded(bytes.subarray(0, length));
    if (head.length < length || head.includes(NEWLINE, head.indexOf(NEWLINE) + 1)) return head;
  }
}

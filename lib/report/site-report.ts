import type { SiteSummary } from "./summary.ts";
import { utf8 } from "./text.ts";

const FRAGMENTS = ["result", "summary", "beams", "clients", "changes", "features", "folder", "page"] as const;
export type Fragment = (typeof FRAGMENTS)[number];

/** One site's share of every output file, ready to be joined to the others'. */
export interface SiteReport {
  summary: SiteSummary;
  fragments: Record<Fragment, Uint8Array>;
}

const MAGIC = "beamplan site reports 1\n";
const NEWLINE = 10;

/** The magic line, a line of JSON with each site's summary and fragment lengths, then the fragments end to end. */
export function encodeSiteReports(reports: SiteReport[]): Uint8Array {
  const index = reports.map(({ summary, fragments }) => [
    summary,
    FRAGMENTS.map((fragment) => fragments[fragment].length),
  ]);
  const bodies = reports.flatMap(({ fragments }) => FRAGMENTS.map((fragment) => fragments[fragment]));
  return Buffer.concat([utf8(`${MAGIC}${JSON.stringify(index)}\n`), ...bodies]);
}

/** The fragments are views of `bytes`, not copies. */
export function decodeSiteReports(bytes: Uint8Array): SiteReport[] {
  const decoder = new TextDecoder();
  let offset = bytes.indexOf(NEWLINE, MAGIC.length) + 1;
  if (decoder.decode(bytes.subarray(0, MAGIC.length)) !== MAGIC || offset === 0) {
    throw new Error(`Stored site reports should begin "${MAGIC.trim()}" and an index, but do not`);
  }
  const index: [SiteSummary, number[]][] = JSON.parse(decoder.decode(bytes.subarray(MAGIC.length, offset)));
  const reports = index.map(([summary, lengths]) => {
    const fragments = {} as SiteReport["fragments"];
    FRAGMENTS.forEach((fragment, place) => {
      fragments[fragment] = bytes.subarray(offset, offset + lengths[place]);
      offset += lengths[place];
    });
    return { summary, fragments };
  });
  if (offset !== bytes.length) {
    throw new Error(`Stored site reports should be ${offset} bytes long, but are ${bytes.length}`);
  }
  return reports;
}

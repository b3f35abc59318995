/**
 * The limits on an upload count its rows and bytes, and the functions hold whatever those admit. Two things can
 * outgrow a function all the same. They are refused at once and with the remedy, and not killed on every try.
 */
import { UsageError } from "../../model/errors.ts";
import { clientCount, type Site } from "../../model/instance.ts";
import { sum } from "../../model/sum.ts";
import { figure } from "../../model/wording.ts";
import { MEMORY_MB } from "../aggregate/cost.ts";

/** What the default memory holds. Ids may be longer than their file, where a workbook repeats one or an archive packs them. */
const ID_BYTES_HELD = 500_000_000;
/** A frame gives its lengths in 32 bits, and S3 takes 5 GB in one write. */
const MOST_REPORT_BYTES = 4_200_000_000;
/** In all the reports together, for a client who is newly out of range, besides the names. */
const BYTES_PER_CLIENT = 450;

export const mostIdBytes = (memoryMb: number): number => Math.floor((ID_BYTES_HELD * memoryMb) / MEMORY_MB);

export function checkReportSize(sites: Site[]): void {
  const bytes = sum(sites, reportBytesOf);
  if (bytes <= MOST_REPORT_BYTES) return;
  throw new UsageError(
    `The reports could take ${figure(Math.round(bytes / 1e6))} MB, and the service writes at most ` +
      `${figure(MOST_REPORT_BYTES / 1e6)} MB. Each client's rows name its site and its file, so shorten those names, or ` +
      "split the upload into several runs.",
  );
}

const byteLength = (text: string): number => new TextEncoder().encode(text).length;

function reportBytesOf(site: Site): number {
  if (site.kind !== "antenna") return clientCount(site) * (BYTES_PER_CLIENT + byteLength(site.id));
  const { ids, fileNames = [] } = site.clients;
  const file = fileNames.reduce((longest, name) => Math.max(longest, byteLength(name)), 0);
  return ids.length * (BYTES_PER_CLIENT + 2 * byteLength(site.id) + file) + 3 * ids.bytes.length;
}

/**
 * A night whose inputs are byte for byte those of the last has no tasks. The night that did the work, its *origin*, has
 * left the reports that show changes as they are with none. The others are copied from the origin's own.
 */
import type { Bytes } from "../../model/bytes.ts";
import type { OutputFile } from "../../report/reports.ts";
import type { Findings } from "../aggregate/summary.ts";
import type { Work } from "../ingest/first-round.ts";
import { keys } from "../keys.ts";
import type { Ticket } from "../messages.ts";
import type { Store } from "../ports.ts";
import { endOf, type Published } from "../stored/manifest.ts";
import { decodeFrame, frameChunks, mustOpen } from "../stored/records.ts";
import { type Origin, readTaskList } from "../stored/tasks.ts";
import { readBaselineOrigin } from "./baseline.ts";

/** What the origin leaves is scratch, and must outlast the last retry of a night that repeats it. */
const MOST_ORIGIN_DAYS = 7;

export type Repeat = Work & { repeats: Origin };

/** All that is left to publish of a run, whether it has made its plans or repeats them. */
export interface Conclusion {
  findings: Findings;
  files: Published[];
  /** Of a night: each site's `Remembered` as JSON, for the next. */
  plans?: Bytes[][];
  /** Of a night that a later one may repeat: the run that made the plans. */
  origin?: Origin;
}

/** The blobs are the files that are not copied, and then the plans. */
interface Header {
  findings: Findings;
  files: { name: string; contentType: string; isCopied: boolean }[];
}

/** The origin's part. A file that comes without its bytes is to be copied. */
export async function prepareRepeats(
  store: Store,
  run: string,
  findings: Findings,
  files: (Omit<OutputFile, "chunks"> & Partial<OutputFile>)[],
  plans: Bytes[][],
): Promise<void> {
  const header: Header = {
    findings,
    files: files.map(({ name, contentType, chunks }) => ({ name, contentType, isCopied: !chunks })),
  };
  const blobs = [...files.flatMap(({ chunks }) => (chunks ? [chunks] : [])), ...plans];
  await store.put(keys.repeat(run), { chunks: frameChunks({ header, blobs }) });
}

/** `inputs` is this night's `inputsDigest`. */
export async function repeatOf(store: Store, ticket: Ticket, inputs: string): Promise<Repeat | undefined> {
  const origin = await readBaselineOrigin(store, ticket);
  if (!origin || Date.now() - Date.parse(origin.createdAt) > MOST_ORIGIN_DAYS * 86_400_000) return undefined;
  const taskList = await readTaskList(store, origin.run);
  if (taskList?.inputs !== inputs || !taskList.totals || !(await isWhole(store, origin))) return undefined;
  const { notes, totals } = taskList;
  return { repeats: origin, tasks: [], notes, totals, reusedSites: totals.sites };
}

/** Reports expire, and scratch may be deleted by hand. That must cost a night no more than its speed. */
async function isWhole(store: Store, { run }: Origin): Promise<boolean> {
  const [manifest, reports, left] = await Promise.all([
    endOf(store, { run, attempt: 1 }),
    store.list(keys.results(run)),
    store.list(keys.repeat(run)),
  ]);
  const isThere = (name: string): boolean => reports.some(({ key }) => key === keys.results(run) + name);
  return left.length > 0 && manifest?.state === "succeeded" && manifest.files.every(isThere);
}

export async function concludeAgain(store: Store, origin: Origin): Promise<Conclusion> {
  const { header, blobs } = decodeFrame<Header>(await mustOpen(store, keys.repeat(origin.run)));
  const files = header.files.map(({ isCopied, ...file }) =>
    isCopied
      ? { ...file, copyOf: keys.results(origin.run) + file.name }
      : { ...file, chunks: blobs.splice(0, 1) },
  );
  return { findings: header.findings, files, plans: blobs.map((plan) => [plan]), origin };
}

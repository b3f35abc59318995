/**
 * A night whose inputs are byte for byte those of the last has no tasks. The night that did the work, its *origin*, has
 * left the reports that show changes as they are with none. The others are copied from the origin's own.
 */
import { assembleUnchanged, withoutChanges } from "../../report/reports.ts";
import type { Conclusion } from "../aggregate/conclude.ts";
import type { Gathered } from "../aggregate/gather.ts";
import { type Findings, findingsOf } from "../aggregate/summary.ts";
import type { Work } from "../ingest/first-round.ts";
import { keys } from "../keys.ts";
import type { Ticket } from "../messages.ts";
import type { Store } from "../ports.ts";
import { endOf } from "../stored/manifest.ts";
import { rememberedOf } from "../stored/output.ts";
import { decodeFrame, frameChunks, mustOpen } from "../stored/records.ts";
import { readTaskList } from "../stored/tasks.ts";
import { readBaselineOrigin } from "./baseline.ts";

/** What the origin leaves is scratch, and must outlast the last retry of a night that repeats it. */
const MOST_ORIGIN_DAYS = 7;

export interface Origin {
  run: string;
  createdAt: string;
}

export type Repeat = Work & { repeats: Origin };

/** The blobs are the files that are not copied, and then the plans. */
interface Header {
  findings: Findings;
  files: { name: string; contentType: string; isCopied: boolean }[];
}

/** The origin's part. */
export async function prepareRepeats(
  store: Store,
  run: string,
  title: string,
  gathered: Gathered,
): Promise<void> {
  const { network, channels } = gathered;
  const notes = { ...gathered.notes, compared: true, removed: [] };
  const sites = gathered.sites.map((site) => ({ ...site, report: withoutChanges(site.report) }));
  const reports = sites.map(({ report }) => report);
  const files = assembleUnchanged({ title, sites: reports, network, channels, ...notes }, store.spool);
  const header: Header = {
    findings: findingsOf({ ...gathered, notes, sites }, files),
    files: files.map(({ name, contentType, chunks }) => ({ name, contentType, isCopied: !chunks })),
  };
  const blobs = [...files.flatMap(({ chunks }) => (chunks ? [chunks] : [])), ...sites.map(rememberedOf)];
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

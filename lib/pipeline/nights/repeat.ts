/**
 * A night whose inputs are byte for byte those of the last has no tasks. Its reports are joined again from the outputs
 * of the night that did the work, its *origin*, with the changes of that night left out.
 */
import { lengthOf } from "../../model/bytes.ts";
import { type OutputFile, showsChanges, withoutChanges } from "../../report/reports.ts";
import { type Gathered, gather } from "../aggregate/gather.ts";
import { readEndings } from "../aggregate/rounds.ts";
import type { Work } from "../ingest/first-round.ts";
import { keys } from "../keys.ts";
import type { Ticket } from "../messages.ts";
import type { Body, Store } from "../ports.ts";
import { endOf } from "../stored/manifest.ts";
import { listOutcomes, mustReadTaskList, readTaskList } from "../stored/tasks.ts";
import { readBaselineOrigin } from "./baseline.ts";

/** The origin's outputs are scratch, and must outlast the last retry of a night that repeats them. */
const MOST_ORIGIN_DAYS = 7;

export interface Origin {
  run: string;
  createdAt: string;
}

export type Repeat = Work & { repeats: Origin };

/** `inputs` is this night's `inputsDigest`. */
export async function repeatOf(store: Store, ticket: Ticket, inputs: string): Promise<Repeat | undefined> {
  const origin = await readBaselineOrigin(store, ticket);
  if (!origin || Date.now() - Date.parse(origin.createdAt) > MOST_ORIGIN_DAYS * 86_400_000) return undefined;
  const { run } = origin;
  const taskList = await readTaskList(store, run);
  if (taskList?.inputs !== inputs || !taskList.totals) return undefined;
  // Scratch may be deleted by hand, which must cost a night no more than its speed.
  const outcomes = await listOutcomes(store, { run, attempt: 1 }, taskList.tasks.length);
  const { notes, totals } = taskList;
  const isWhole = outcomes.every((outcome) => outcome === "done");
  if (!isWhole || (await store.list(keys.share(run, notes))).length === 0) return undefined;
  return { repeats: origin, tasks: [], notes, totals, reusedSites: totals.sites };
}

export async function gatherAgain(store: Store, { run }: Origin): Promise<Gathered> {
  const taskList = await mustReadTaskList(store, run);
  const { tasks } = taskList;
  const endings = await readEndings(
    store,
    { run, attempt: 1 },
    tasks,
    tasks.map(() => "done"),
  );
  const { notes, sites, ...rest } = await gather(store, run, taskList, endings);
  return {
    ...rest,
    notes: { ...notes, compared: true, removed: [] },
    sites: sites.map((site) => ({ ...site, report: withoutChanges(site.report) })),
  };
}

/** Notes which of the files the origin has published already: all that do not show changes, unless they have expired. */
export async function withOriginals(
  store: Store,
  { run }: Origin,
  files: OutputFile[],
): Promise<(OutputFile & Body)[]> {
  if ((await endOf(store, { run, attempt: 1 }))?.state !== "succeeded") return files;
  const sizes = new Map((await store.list(keys.results(run))).map(({ key, size }) => [key, size]));
  return files.map((file) => {
    const sameAs = keys.results(run) + file.name;
    return !showsChanges(file) && sizes.get(sameAs) === lengthOf(file.chunks) ? { ...file, sameAs } : file;
  });
}

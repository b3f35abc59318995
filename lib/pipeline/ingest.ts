/** Reads an upload, cuts it into tasks, and queues them. */

import pMap from "p-map";
import { checkUploadSize } from "../input/limits.ts";
import { readUpload } from "../input/read.ts";
import { InputError, UsageError } from "../model/errors.ts";
import { clientCount, type Instance } from "../model/instance.ts";
import type { SiteResult } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import { splitUpload } from "../planning/assign/split.ts";
import { SOLVER_VERSION } from "../planning/road.ts";
import { estimateRegionSeconds, estimateSeconds, shardCount } from "../planning/workload.ts";
import { arrivalsOf, holdingsOf } from "../report/moves.ts";
import { type InputFacts, inputFactsOf } from "../report/subject.ts";
import { balance, keptInTurn } from "./balance.ts";
import { isNightly, readBaseline } from "./baseline.ts";
import { exportOf, twinWarnings } from "./exports.ts";
import { digest, fileName, keys } from "./keys.ts";
import { endOf, NO_TASKS, publish } from "./manifest.ts";
import type { Ticket } from "./messages.ts";
import type { Context, Store } from "./ports.ts";
import { agreeOn, agreeOnRecord } from "./records.ts";
import { type Job, reusable, type ShareHeader, writeShare } from "./share.ts";
import { encodeProblem, encodeSite } from "./site-codec.ts";
import { dispatch, type FirstRound, type PlannedTask, readTaskList, secondsSince } from "./tasks.ts";
import { open } from "./tickets.ts";

/** What the reports say of the input as a whole. */
export interface Notes extends InputFacts {
  compared: boolean;
  /** Sites that only the previous plan has. */
  removed: SiteResult[];
  /** Whether the sites are planned together, and the result speaks of them all. */
  isNetwork?: boolean;
}

export async function ingest(context: Context, given: Ticket): Promise<void> {
  const { store } = context;
  const ticket = await open(store, given);
  if (await endOf(store, ticket)) return;
  try {
    const taskList = (await readTaskList(store, ticket.run)) ?? (await cutIntoTasks(context, ticket));
    await dispatch(context, ticket, taskList);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    await publish(context, ticket, [], {
      state: "failed",
      cause: "input",
      error: error.message,
      tasks: NO_TASKS,
    });
  }
}

/** Twins may read different settings or baselines, but a share is named by its content, and only one list wins. */
async function cutIntoTasks({ store, notify }: Context, ticket: Ticket): Promise<FirstRound> {
  const start = performance.now();
  const { run } = ticket;
  const instance = await readInstance(store, ticket);
  const { network } = instance;
  const { sites, regions } = await splitUpload(instance);
  const baseline = await readBaseline(store, ticket);
  const compared = baseline !== undefined;
  const totals = { sites: sites.length, clients: sum(sites.map(clientCount)) };

  const previous = [...(baseline?.values() ?? [])].map(({ result }) => result);
  const arrivals = arrivalsOf(holdingsOf(sites), previous);

  const encoded = sites.map(encodeSite);
  const jobs = sites.map(
    (site, index): Job => ({
      index,
      previous: baseline?.get(site.id),
      arrivals: arrivals[index].length > 0 ? arrivals[index] : undefined,
      fingerprint: isNightly(ticket)
        ? digest([JSON.stringify([SOLVER_VERSION, network]), encodeProblem(site)])
        : undefined,
    }),
  );
  for (const region of regions) for (const index of region.sites) jobs[index].inRegion = true;
  // What one task takes whole: a region, or a site that is in none.
  const loads = [
    ...regions.map((region) => {
      const seconds = estimateRegionSeconds(
        region.sites.map((index) => sites[index]),
        region,
      );
      return { sites: region.sites, regions: [region], seconds, shards: 1 };
    }),
    ...jobs.flatMap((job, index) => {
      const shards = reusable(job) ? 1 : shardCount(sites[index]);
      return job.inRegion
        ? []
        : { sites: [index], regions: [], seconds: estimateSeconds(sites[index]), shards };
    }),
  ];
  for (const load of keptInTurn(loads)) jobs[loads[load].sites[0]].inTurn = true;

  const tasks = await pMap(
    balance(loads),
    async ({ sites: bundled, seconds }): Promise<PlannedTask> => {
      const members = bundled.flatMap((load) => loads[load].sites);
      const header: ShareHeader = { totals, compared, jobs: members.map((index) => jobs[index]) };
      if (network) header.regions = bundled.flatMap((load) => loads[load].regions);
      return {
        share: await writeShare(
          store,
          run,
          header,
          members.map((index) => encoded[index]),
        ),
        sites: members.length,
        clients: sum(members, (index) => clientCount(sites[index])),
        estimatedSeconds: seconds,
      };
    },
    { concurrency: 16 },
  );

  const present = new Set(sites.map((site) => site.id));
  const removed = previous.filter(({ id }) => !present.has(id));
  const taskList = await agreeOnRecord<FirstRound>(store, keys.round(run, 0), {
    tasks,
    notes: await writeShare<Notes>(store, run, {
      ...inputFactsOf(instance),
      compared,
      removed,
      isNetwork: network !== undefined,
    }),
    warnings: isNightly(ticket) ? twinWarnings([await exportOf(store, ticket.source.key)]) : undefined,
    reusedSites: jobs.filter(reusable).length,
    seconds: secondsSince(start),
  });
  notify?.({ event: "RunPlanned", run, tasks: taskList.tasks.length, ...totals });
  return taskList;
}

async function readInstance(store: Store, ticket: Ticket): Promise<Instance> {
  const bytes = await snapshot(store, ticket);
  const settings = await store.get(keys.settings);
  return readUpload({
    files: [{ name: fileName(ticket.source.key), bytes }],
    defaults: settings ? [{ name: keys.settings, bytes: settings.bytes }] : [],
  });
}

/** The upload as it first was, whatever has happened to its key since. */
async function snapshot(store: Store, { run, source }: Ticket): Promise<Uint8Array> {
  checkUploadSize(fileName(source.key), source.size);
  const kept = await store.get(keys.snapshot(run));
  if (kept) return kept.bytes;
  const upload = await store.get(source.key, source.etag);
  if (upload) return agreeOn(store, keys.snapshot(run), { chunks: [upload.bytes] });
  throw new InputError({
    file: source.key,
    problem: "it was replaced or deleted before it could be read",
    remedy: "A replacement gets a run of its own; otherwise upload the file again",
  });
}

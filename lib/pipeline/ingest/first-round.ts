/** Cuts an upload's sites into shares of similar weight, and stores them. Each is one task of the first round. */

import pMap from "p-map";
import { clientCount, hasChannels, type Site } from "../../model/instance.ts";
import { hasGoal } from "../../model/money.ts";
import type { SiteResult } from "../../model/result.ts";
import { sum } from "../../model/sum.ts";
import { type Region, splitUpload } from "../../planning/assign/split.ts";
import { sharesBudget } from "../../planning/money/allowances.ts";
import { type Brief, briefOf } from "../../planning/network-result.ts";
import { estimateRegionSeconds, estimateSeconds, shardCount } from "../../planning/workload.ts";
import { arrivalsOf, holdingsOf } from "../../report/moves.ts";
import { reliefOf } from "../../report/page/relief.ts";
import { type InputFacts, inputFactsOf, type RunTotals } from "../../report/subject.ts";
import type { InstanceOnTerrain } from "../../terrain/survey.ts";
import type { Ticket } from "../messages.ts";
import { isNightly, type Remembered } from "../nights/baseline.ts";
import { fingerprintsOf, reusableRegion, reusableSite } from "../nights/reuse.ts";
import type { Context } from "../ports.ts";
import { pinTerrain } from "../solve/terrain.ts";
import { type Job, type ShareHeader, writeShare } from "../stored/share.ts";
import { encodeSite } from "../stored/site-codec.ts";
import type { FirstRound, PlannedTask } from "../stored/tasks.ts";
import { balance, keptInTurn, type Load } from "./balance.ts";
import { checkReportSize } from "./memory.ts";

/** What the reports say of the input as a whole. */
export interface Notes extends InputFacts {
  compared: boolean;
  /** Sites that only the previous plan has. */
  removed: SiteResult[];
  /** Present when the sites are planned together, and the result speaks of them all. */
  brief?: Brief;
}

export type Work = Pick<FirstRound, "tasks" | "notes" | "reusedSites"> & { totals: RunTotals };

/** What one task takes whole: a region, or a site that is in none. */
interface Piece extends Load {
  sites: number[];
  region?: Region;
  isReused: boolean;
}

export async function cutIntoTasks(
  { store, memoryMb }: Context,
  ticket: Ticket,
  instance: InstanceOnTerrain,
  baseline?: Map<string, Remembered>,
): Promise<Work> {
  const { run } = ticket;
  const { network } = instance;
  const { sites, regions } = await splitUpload(instance);
  if (memoryMb) checkReportSize(sites);
  const pinned = instance.terrain && (await pinTerrain(store, run, instance.terrain));
  const compared = baseline !== undefined;
  const totals = { sites: sites.length, clients: sum(sites.map(clientCount)) };

  const previous = [...(baseline?.values() ?? [])].map(({ result }) => result);
  // Finding them looks up every id, and nobody arrives from a site's own plan.
  const mayArrive = previous.some(({ id }) => sites.length > 1 || id !== sites[0]?.id);
  const arrivals = mayArrive ? arrivalsOf(holdingsOf(sites), previous) : sites.map(() => []);
  const fingerprints = isNightly(ticket) ? fingerprintsOf(sites, regions, network, pinned?.version) : [];
  const jobs = sites.map(
    (site, index): Job => ({
      index,
      previous: baseline?.get(site.id),
      arrivals: arrivals[index].length > 0 ? arrivals[index] : undefined,
      fingerprint: fingerprints[index],
    }),
  );
  for (const region of regions) for (const index of region.sites) jobs[index].inRegion = true;
  const pieces = [
    ...regions.map((region) => regionPiece(region, sites, jobs, sharesBudget(regions))),
    ...jobs.filter((job) => !job.inRegion).map((job) => sitePiece(sites[job.index], job)),
  ];
  for (const piece of keptInTurn(pieces)) jobs[pieces[piece].sites[0]].inTurn = true;

  const isDraft = hasGoal(network) || sites.some(hasChannels);

  async function writeTask(bundled: Piece[], estimatedSeconds: number): Promise<PlannedTask> {
    const members = bundled.flatMap((piece) => piece.sites);
    const header: ShareHeader = {
      totals,
      compared,
      pins: pinned?.share,
      jobs: members.map((index) => jobs[index]),
    };
    if (network) header.regions = bundled.flatMap(({ region }) => region ?? []);
    const own = members.map((index) => sites[index]);
    const share = await writeShare(
      store,
      run,
      header,
      own.map((site) => encodeSite(site, store.spool)),
    );
    return {
      ...(sharesBudget(regions) && header.regions?.length ? { kind: "offers" } : {}),
      share,
      sites: own.length,
      clients: sum(own, clientCount),
      estimatedSeconds,
      ...(isDraft && { isDraft }),
    };
  }

  const present = new Set(sites.map((site) => site.id));
  return {
    totals,
    tasks: await pMap(
      balance(pieces),
      (bundle) =>
        writeTask(
          bundle.sites.map((piece) => pieces[piece]),
          bundle.seconds,
        ),
      { concurrency: 16 },
    ),
    notes: await writeShare<Notes>(store, run, {
      ...inputFactsOf(instance),
      relief: await reliefOf(instance),
      compared,
      removed: previous.filter(({ id }) => !present.has(id)).map(withoutClients),
      brief: briefOf(instance),
    }),
    reusedSites: sum(pieces, (piece) => (piece.isReused ? piece.sites.length : 0)),
  };
}

function regionPiece(region: Region, sites: Site[], jobs: Job[], isShared: boolean): Piece {
  const own = region.sites.map((index) => sites[index]);
  const isReused = !isShared && reusableRegion(region.sites.map((index) => jobs[index])) !== undefined;
  const seconds = isReused
    ? sum(own, (site) => estimateSeconds(site, { searched: true }))
    : estimateRegionSeconds(own, region);
  return { sites: region.sites, region, isReused, seconds, shards: 1 };
}

function sitePiece(site: Site, job: Job): Piece {
  const isReused = reusableSite(job) !== undefined;
  const seconds = estimateSeconds(site, { searched: isReused });
  return { sites: [job.index], isReused, seconds, shards: isReused ? 1 : shardCount(site) };
}

/** The reports name only the beams of a site that is gone. */
function withoutClients(site: SiteResult): SiteResult {
  return {
    ...site,
    beams: site.beams.map(({ conflicts: _, ...beam }) => ({ ...beam, clients: [] })),
    unreachable: [],
    rectangles: undefined,
  };
}

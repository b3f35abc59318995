/** Cuts an upload's sites into shares of similar weight, and stores them. Each is one task of the first round. */

import pMap from "p-map";
import { clientCount } from "../../model/instance.ts";
import type { SiteResult } from "../../model/result.ts";
import { sum } from "../../model/sum.ts";
import { makesDrafts } from "../../planning/amendments.ts";
import { splitUpload } from "../../planning/assign/split.ts";
import { sharesBudget } from "../../planning/money/allowances.ts";
import { type Brief, briefOf } from "../../planning/network-result.ts";
import { type Piece, piecesOf, sitesOf } from "../../planning/pieces.ts";
import { estimateRegionSeconds, estimateSeconds, shardCount } from "../../planning/workload.ts";
import { arrivalsOf, holdingsOf } from "../../report/moves.ts";
import { reliefOf } from "../../report/page/relief.ts";
import { type InputFacts, inputFactsOf, type RunTotals } from "../../report/subject.ts";
import type { InstanceOnTerrain } from "../../terrain/survey.ts";
import type { Ticket } from "../messages.ts";
import { isNightly } from "../nights/baseline.ts";
import { fingerprintsOf, isReusable } from "../nights/reuse.ts";
import type { Context } from "../ports.ts";
import { pinTerrain } from "../solve/terrain.ts";
import { type Entry, type Remembered, type ShareHeader, writeShare } from "../stored/share.ts";
import { encodeSite } from "../stored/site-codec.ts";
import type { FirstRound, PlannedTask } from "../stored/tasks.ts";
import { type Bundle, balance, keptInTurn, type Load } from "./balance.ts";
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

type Weighed = Piece<Entry> & Load & { isReused: boolean };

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
  const entries = sites.map((site, index): Entry => {
    const own = arrivals[index].length > 0 ? arrivals[index] : undefined;
    const job = { index, previous: baseline?.get(site.id), arrivals: own, fingerprint: fingerprints[index] };
    return { index, site, job };
  });
  for (const region of regions) for (const index of region.sites) entries[index].job.inRegion = true;
  const isShared = sharesBudget(regions);
  const pieces = piecesOf(entries, regions).map((piece) => weighed(piece, isShared));
  for (const piece of keptInTurn(pieces)) pieces[piece].members[0].job.inTurn = true;
  const isDraft = makesDrafts(instance);

  async function writeTask(bundle: Bundle): Promise<PlannedTask> {
    const members = bundle.sites.flatMap((piece) => pieces[piece].members);
    const header: ShareHeader = {
      totals,
      compared,
      pins: pinned?.share,
      jobs: members.map(({ job }) => job),
    };
    if (network) header.regions = bundle.sites.flatMap((piece) => pieces[piece].region ?? []);
    const blobs = members.map(({ site }) => encodeSite(site, store.spool));
    return {
      ...(isShared && header.regions?.length ? { kind: "offers" } : {}),
      share: await writeShare(store, run, header, blobs),
      sites: members.length,
      clients: sum(sitesOf(members), clientCount),
      estimatedSeconds: bundle.seconds,
      ...(isDraft && { isDraft }),
    };
  }

  const present = new Set(sites.map((site) => site.id));
  return {
    totals,
    tasks: await pMap(balance(pieces), writeTask, { concurrency: 16 }),
    notes: await writeShare<Notes>(store, run, {
      ...inputFactsOf(instance),
      relief: await reliefOf(instance),
      compared,
      removed: previous.filter(({ id }) => !present.has(id)).map(withoutClients),
      brief: briefOf(instance),
    }),
    reusedSites: sum(pieces, (piece) => (piece.isReused ? piece.members.length : 0)),
  };
}

function weighed(piece: Piece<Entry>, isBudgetShared: boolean): Weighed {
  const { region } = piece;
  const sites = sitesOf(piece.members);
  const isReused = !(region && isBudgetShared) && isReusable(piece);
  const seconds =
    region && !isReused
      ? estimateRegionSeconds(sites, region)
      : sum(sites, (site) => estimateSeconds(site, { searched: isReused }));
  return { ...piece, isReused, seconds, shards: region || isReused ? 1 : shardCount(sites[0]) };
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

/** When a night may take last night's plan for a site or a region, and not search again. */
import type { AntennaSite, Instance, Site } from "../../model/instance.ts";
import type { SiteResult } from "../../model/result.ts";
import type { Region } from "../../planning/assign/split.ts";
import type { RegionBounds } from "../../planning/network-result.ts";
import { SOLVER_VERSION } from "../../planning/road.ts";
import { digest } from "../keys.ts";
import type { Job } from "../stored/share.ts";
import { bytesOf, encodeProblem } from "../stored/site-codec.ts";

/** No stage of planning has a deadline within this part of the time that the whole is allowed. */
const UNHURRIED_PART = 0.25;

/** For each site, a digest of all that its plan depends on. The sites of a region have one between them. */
export function fingerprintsOf(
  sites: Site[],
  regions: Region[],
  network: Instance["network"],
  terrainVersion = "",
): string[] {
  const settings = JSON.stringify([SOLVER_VERSION, network]) + terrainVersion;
  const fingerprints = sites.map((site) => digest([settings, ...encodeProblem(site)]));
  for (const { sites: members, ...outline } of regions) {
    // It moves with the size of the whole upload, but matters only where there are that many masts.
    outline.mostLinks = Math.min(outline.mostLinks, members.length + outline.neighbours.length + 1);
    const order = bytesOf(inputOrder(members.map((index) => sites[index] as AntennaSite)));
    const together = digest([JSON.stringify(outline), order, ...members.map((index) => fingerprints[index])]);
    for (const index of members) fingerprints[index] = together;
  }
  return fingerprints;
}

/** The clients of these sites, numbered end to end, in the upload's order. A region's results list them so. */
function inputOrder(sites: AntennaSite[]): Uint32Array {
  const ranks = sites.flatMap(({ clients }) =>
    Array.from(clients.ids.keys(), (client) => clients.ranks?.[client] ?? 0),
  );
  return Uint32Array.from(ranks.keys()).sort((a, b) => ranks[a] - ranks[b]);
}

/**
 * Start this before planning the sites, and call what it returns after. A plan is *settled* when no clock can have cut
 * its search short. The search then ended by its counted work, and would end there again.
 */
export function watchClock(sites: Site[], deadline = Infinity): () => boolean {
  const start = Date.now();
  const allowed = sites.reduce(
    (least, site) => Math.min(least, 1000 * ((site.kind !== "invalid" && site.rules.timeLimit) || Infinity)),
    deadline - start,
  );
  return () => Date.now() - start < UNHURRIED_PART * allowed;
}

const isUnchanged = ({ previous, fingerprint }: Job): boolean =>
  fingerprint !== undefined && previous?.fingerprint === fingerprint && previous.result.status !== "failed";

/** Last night's result, when it was proven or settled, and nothing that went into it has changed. */
export function reusableSite(job: Job): SiteResult | undefined {
  const { previous } = job;
  if (!previous || !isUnchanged(job)) return undefined;
  return previous.settled || previous.result.status === "optimal" ? previous.result : undefined;
}

/** The same for the jobs of a region's sites. A site's own proof says nothing of its region's search. */
export function reusableRegion(jobs: Job[]): { results: SiteResult[]; bounds: RegionBounds } | undefined {
  const results = jobs.flatMap((job) =>
    isUnchanged(job) && job.previous?.settled ? job.previous.result : [],
  );
  const bounds = jobs[0].previous?.bounds;
  if (!bounds || results.length < jobs.length) return undefined;
  return { results, bounds: { ...bounds, sites: jobs.map(({ index }) => index) } };
}

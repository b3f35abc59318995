/** When a night may take last night's plan for a site or a region, and not search again. */

import { regionAsPlanned } from "../../model/as-planned.ts";
import type { AntennaSite, Instance, Site } from "../../model/instance.ts";
import type { SiteResult } from "../../model/result.ts";
import type { Region } from "../../planning/assign/split.ts";
import type { RegionBounds } from "../../planning/network-result.ts";
import { type Ground, type Piece, type PlannedPiece, sitesOf, surveyed } from "../../planning/pieces.ts";
import { SOLVER_VERSION } from "../../planning/road.ts";
import { verified } from "../../planning/verified.ts";
import { digest } from "../keys.ts";
import type { Entry } from "../stored/share.ts";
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

/** Whether nothing that went into last night's plan has changed, and that plan was settled or, for a lone site, proven. */
export function isReusable({ members, region }: Piece<Entry>): boolean {
  if (region && !members[0].job.previous?.bounds) return false;
  return members.every(({ job: { previous, fingerprint } }) => {
    if (fingerprint === undefined || previous?.fingerprint !== fingerprint) return false;
    const { status } = previous.result;
    return status !== "failed" && (previous.settled || (!region && status === "optimal"));
  });
}

/** Takes the place of `planPiece` for a piece that `isReusable`. */
export async function reuse({ members, region }: Piece<Entry>, ground: Ground): Promise<PlannedPiece<Entry>> {
  const results = members.map(({ previous }) => previous as SiteResult);
  if (!region) return { plans: [verified({ ...members[0], result: results[0] })] };
  const sites = regionAsPlanned(sitesOf(members), results);
  const plans = members.map((member, place) => ({ ...member, site: sites[place], result: results[place] }));
  const bounds = { ...(members[0].job.previous?.bounds as RegionBounds), sites: region.sites };
  return { plans: (await surveyed(plans, ground)).map(verified), bounds };
}

/** Planning goes by *pieces*: a region, or a site that is in none. No piece needs to see another. */

import type { AntennaSite, Site } from "../model/instance.ts";
import { budgetOf } from "../model/money.ts";
import type { SiteResult } from "../model/result.ts";
import { surveySites } from "../terrain/survey.ts";
import type { Region } from "./assign/split.ts";
import type { Covers } from "./group/shard.ts";
import { type Allowance, allowancesFor } from "./money/allowances.ts";
import type { RegionBounds } from "./network-result.ts";
import { planRegion, type RegionOptions, regionOffers } from "./plan-region.ts";
import { planSite } from "./plan-site.ts";
import { verified } from "./verified.ts";

/** A site on its way through the steps. Whatever else a caller puts on it comes back with its plan. */
export interface Member {
  /** Its place in the upload. */
  index: number;
  site: Site;
  previous?: SiteResult;
}

/** Its `site` has the clients that it was given. */
export type Planned<M extends Member = Member> = M & { result: SiteResult };

export interface Piece<M extends Member = Member> {
  members: M[];
  region?: Region;
}

export interface PlannedPiece<M extends Member = Member> {
  plans: Planned<M>[];
  /** Of a region. */
  bounds?: RegionBounds;
}

/** A region goes by the index of its first site. Both survive JSON. */
export type Allowances = Record<number, Allowance>;
export type RegionOffers = {
  region: number;
  budget: number;
  offers: Awaited<ReturnType<typeof regionOffers>>;
};

export type Ground = Pick<RegionOptions, "terrain" | "siteCount">;

export interface PieceOptions extends Ground, Pick<RegionOptions, "deadline" | "onProgress"> {
  allowances?: Allowances;
  covers?: Covers;
}

/** The regions, and then each site that is in none. */
export function piecesOf<M extends Member>(members: M[], regions: Region[]): Piece<M>[] {
  const byIndex = new Map(members.map((member) => [member.index, member]));
  const inRegions = new Set(regions.flatMap(({ sites }) => sites));
  return [
    ...regions.map((region) => ({ region, members: region.sites.map((index) => byIndex.get(index) as M) })),
    ...members.filter(({ index }) => !inRegions.has(index)).map((member) => ({ members: [member] })),
  ];
}

/** A site needs its sight lines to be planned, verified or rendered. */
export async function surveyed<M extends Member>(members: M[], { terrain, siteCount }: Ground): Promise<M[]> {
  const sites = await surveySites(sitesOf(members), terrain, siteCount);
  return members.map((member, place) => ({ ...member, site: sites[place] }));
}

/** Surveys the lone sites together, which reads the least ground. A region surveys its own once it has moved their clients. */
export async function readyToPlan<M extends Member>(pieces: Piece<M>[], ground: Ground): Promise<Piece<M>[]> {
  const alone = pieces.flatMap(({ members, region }) => (region ? [] : members));
  const seen = await surveyed(alone, ground);
  return [...pieces.filter(({ region }) => region), ...seen.map((member) => ({ members: [member] }))];
}

/** What a piece could serve for a rising spend. A lone site takes no part in a budget. */
export async function offersOf({ members, region }: Piece, options: PieceOptions): Promise<RegionOffers[]> {
  if (!region) return [];
  const previous = members.map((member) => member.previous);
  const offers = await regionOffers(sitesOf(members) as AntennaSite[], region, { ...options, previous });
  return [{ region: region.sites[0], budget: budgetOf(region) as number, offers }];
}

/** Ties go by the upload's order, in whatever order the offers came. */
export function shareBudget(offered: RegionOffers[]): Allowances {
  const regions = offered.toSorted((a, b) => a.region - b.region);
  const parts = allowancesFor(
    regions.map(({ offers }) => offers),
    regions[0].budget,
  );
  return Object.fromEntries(regions.map(({ region }, place) => [region, parts[place]]));
}

/** Plans a piece that is `readyToPlan`, and verifies each site. It rejects with `Postponed` where `covers` asks for that. */
export async function planPiece<M extends Member>(
  { members, region }: Piece<M>,
  { allowances = {}, covers, ...options }: PieceOptions,
): Promise<PlannedPiece<M>> {
  if (!region) {
    const [{ site, previous }] = members;
    const result = await planSite(site, { previous, deadline: options.deadline, covers });
    return { plans: [verified({ ...members[0], result })] };
  }
  const { sites, results, bounds } = await planRegion(sitesOf(members) as AntennaSite[], region, {
    ...options,
    previous: members.map((member) => member.previous),
    allowance: allowances[region.sites[0]],
  });
  const plans = members.map((member, place) => ({ ...member, site: sites[place], result: results[place] }));
  return { plans: plans.map(verified), bounds };
}

export function sitesOf(members: Member[]): Site[] {
  return members.map(({ site }) => site);
}

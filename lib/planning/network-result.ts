/** What the regions prove, added up for the whole upload. */

import { neededFor, type Supply, supplyOf } from "../check/load-bound.ts";
import { checkedBoundOf } from "../check/proof.ts";
import type { Bill } from "../model/bill.ts";
import type { Instance, NetworkRules } from "../model/instance.ts";
import { demandAt, hasGoal } from "../model/money.ts";
import type { NetworkResult, PricedClients, SiteResult } from "../model/result.ts";
import { sum, tidied } from "../model/sum.ts";
import type { Terrain } from "../terrain/terrain.ts";
import type { Assignment } from "./assign/assign.ts";
import { isAlone, type Region } from "./assign/split.ts";
import type { Allowance } from "./money/allowances.ts";
import { joinedProof, type MoneyBounds, moneyBounds, moneyTotals } from "./money/totals.ts";

/** What is known of one region's sites together. Survives JSON. */
export interface RegionBounds extends Pick<NetworkResult, "lowerBound" | "checkedBound" | "nearestCount"> {
  /** Indices into the upload's sites. */
  sites: number[];
  prices: PricedClients[];
  /** The demand that it serves. Absent in what an earlier release stored. */
  served?: number;
  money?: MoneyBounds;
}

type Counted = Pick<SiteResult, "status" | "count" | "lowerBound"> & { bill?: Bill };

/** What was asked of a network. Survives JSON. */
export interface Brief {
  rules: NetworkRules;
  /** That of all clients. */
  demand: number;
  supply?: Supply;
}

export function briefOf({ network: rules, sites }: Instance): Brief | undefined {
  return rules && { rules, demand: tidied(sum(sites, demandAt)), supply: supplyOf(sites) };
}

/** The checked bound is the verifier's own figure, so a result never claims more than its proof carries. */
export async function regionBounds(
  region: Region,
  assignment: Assignment,
  results: SiteResult[],
  nearestCount: number,
  { allowance, terrain }: { allowance?: Allowance; terrain?: Terrain },
): Promise<RegionBounds> {
  const { sites, lowerBound, prices, served } = assignment;
  const checkedBound = await checkedBoundOf(sites, prices, terrain);
  const fewestAlone = isAlone(region) ? results[0].lowerBound : 0;
  return {
    sites: region.sites,
    lowerBound: Math.max(lowerBound, checkedBound, fewestAlone),
    checkedBound,
    nearestCount,
    prices,
    served,
    money: await moneyBounds(assignment, { rules: region, allowance, fewestAlone, terrain }),
  };
}

/** A site in no region shares no client, so its own bound counts. A region in which a site failed proves nothing. */
export function networkResult(
  sites: Counted[],
  regions: RegionBounds[],
  { rules, demand, supply }: Brief,
): NetworkResult {
  const hasFailed = ({ status }: Counted): boolean => status === "failed";
  const inRegions = new Set(regions.flatMap((region) => region.sites));
  const alone = sites.filter((_, index) => !inRegions.has(index));
  const sound = regions
    .filter((region) => !region.sites.some((index) => hasFailed(sites[index])))
    .sort((a, b) => a.sites[0] - b.sites[0]);
  const count = sum(sites, (site) => site.count);
  const hasFailures = sites.some(hasFailed);
  const needed = neededFor(
    hasFailures ? undefined : supply,
    sum(sound, (region) => region.served ?? 0),
  );
  const lowerBound = Math.max(
    needed.beams,
    sum([...alone, ...sound], (part) => part.lowerBound),
  );
  const money = sound.flatMap((region) => region.money ?? []);
  const bills = sites.flatMap(({ bill }) => bill ?? []);
  return {
    status: count === lowerBound && !hasFailures ? "optimal" : "feasible",
    count,
    lowerBound,
    checkedBound: Math.max(
      needed.beams,
      sum(sound, (region) => region.checkedBound),
    ),
    nearestCount: sum(alone, (site) => site.count) + sum(regions, (region) => region.nearestCount),
    ...(rules.assign === "nearest" && { assign: "nearest" }),
    ...(hasGoal(rules) &&
      moneyTotals(rules, demand, {
        bills,
        regions: money,
        hasFailures,
        supply,
        isFewest: count === lowerBound,
      })),
    proof: {
      sites: sound.flatMap((region) => region.prices),
      ...((rules.minimize || rules.budget !== undefined) && { money: joinedProof(money) }),
    },
  };
}

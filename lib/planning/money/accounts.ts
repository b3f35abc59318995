/** What a site's plan costs, and what each beam serves. */
import type { AntennaSite } from "../../model/instance.ts";
import { amountOf, beamCostOf, mastCostOf } from "../../model/money.ts";
import type { SiteResult } from "../../model/result.ts";
import { sum, tidied } from "../../model/sum.ts";
import type { AimedGroup } from "../aim/aim.ts";

/** Whole, and without the mast. */
export function costOfBeams(site: AntennaSite, beams: AimedGroup[]): number {
  return sum(beams, ({ fixed, setting }) => (fixed?.installed ? 0 : beamCostOf(site, setting.model)));
}

/** `beams` are the result's, in its order. */
export function withAccounts(site: AntennaSite, result: SiteResult, beams: AimedGroup[]): SiteResult {
  return {
    ...result,
    ...(site.costs && { mastCost: beams.length > 0 ? amountOf(mastCostOf(site)) : 0 }),
    beams: result.beams.map((beam, index) => ({
      ...beam,
      demand: tidied(beams[index].load),
      ...(site.costs && !beam.installed && { cost: amountOf(beamCostOf(site, beam.model)) }),
    })),
  };
}

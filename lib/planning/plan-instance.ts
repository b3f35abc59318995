import type { Instance } from "../model/instance.ts";
import { RESULT_VERSION, type Result, type SiteResult, siteWarnings } from "../model/result.ts";
import { planSite } from "./plan.ts";

/** Plans every site in turn, on this thread. */
export async function planInstance(instance: Instance, previous?: Result): Promise<Result> {
  const before = new Map(previous?.sites.map((site) => [site.id, site]));
  const sites: SiteResult[] = [];
  for (const site of instance.sites) sites.push(await planSite(site, { previous: before.get(site.id) }));
  const warnings = instance.warnings.concat(sites.flatMap(siteWarnings));
  return { version: RESULT_VERSION, sites, rejected: instance.rejected, warnings };
}

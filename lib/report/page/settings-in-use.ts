import type { SiteSummary } from "../summary.ts";
import type { SettingsInUse } from "./page-data.ts";

/** Each set of settings once, the most used first. */
export function settingsInUse(sites: SiteSummary[]): SettingsInUse[] {
  const sets = new Map<string, SettingsInUse>();
  for (const { id, settings } of sites) {
    if (!settings) continue;
    const key = JSON.stringify(settings);
    const set = sets.get(key) ?? { settings, sites: 0, first: id };
    set.sites++;
    sets.set(key, set);
  }
  return [...sets.values()].sort((a, b) => b.sites - a.sites);
}

/** Plans that stay close to a previous one: how many beams they keep, and what that costs beside a fresh solve. */

import { verifySite } from "../lib/check/verify.ts";
import { Ids } from "../lib/model/ids.ts";
import { type AntennaSite, Frame, type Rules } from "../lib/model/instance.ts";
import type { SiteResult } from "../lib/model/result.ts";
import { planSite } from "../lib/planning/plan-site.ts";
import { type Family, sampleClients } from "./families.ts";
import { check, duration, figure, median, section } from "./measure.ts";

const SIZE = 50_000;
const CHANGED = 500;
const SEEDS = [1, 2, 3];
/** With the width of a beam at 10 km. */
const CASES: [name: string, family: Family, width: number, rules: Partial<Rules>][] = [
  ["town", "town", 1, {}],
  ["town, overlap limit 1", "town", 1, { maxOverlap: 1 }],
  ["disk", "disk", 2, {}],
  ["villages", "villages", 2, {}],
  ["town, capacity 400", "town", 1, { capacity: 400 }],
  ["town, capacity 400, time limit 2 s", "town", 1, { capacity: 400, timeLimit: 2 }],
];

/** `SIZE` clients of one endless sample, from the `first` on. */
export function siteFrom(
  first: number,
  [, family, width, rules]: (typeof CASES)[number],
  seed: number,
): AntennaSite {
  const { azimuths, distances } = sampleClients(family, first + SIZE, seed);
  return {
    kind: "antenna",
    id: family,
    antenna: { width, range: 10_000, exponent: 2, minWidth: 0, maxWidth: 360 },
    rules: { algorithm: "exact", ...rules },
    installed: [],
    clients: {
      ids: Ids.of(Array.from({ length: SIZE }, (_, client) => `c${first + client}`)),
      frames: new Uint8Array(SIZE).fill(Frame.polar),
      coordinates: Float64Array.from(
        { length: 2 * SIZE },
        (_, cell) => (cell % 2 ? distances : azimuths)[first + (cell >> 1)],
      ),
    },
  };
}

/** With the processor time that it took. */
async function planned(site: AntennaSite, previous?: SiteResult): Promise<{ plan: SiteResult; ms: number }> {
  const start = process.cpuUsage();
  const plan = await planSite(site, { previous });
  const { user, system } = process.cpuUsage(start);
  const faults = verifySite(site, plan);
  check(faults.length === 0, faults.join("; "));
  return { plan, ms: (user + system) / 1000 };
}

function countKept(plan: SiteResult, previous: SiteResult): number {
  const settings = ({ beams }: SiteResult): string[] =>
    beams.map(({ id, azimuth, width, range }) => `${id} ${azimuth} ${width} ${range}`);
  const old = new Set(settings(previous));
  return settings(plan).filter((setting) => old.has(setting)).length;
}

export async function benchPrevious(): Promise<void> {
  const row = section("Previous plans", [
    "Case",
    "Kept, by seed",
    "Fresh",
    "With the previous plan",
    "Ratio",
  ]);
  for (const theCase of CASES) {
    const runs = [];
    for (const seed of SEEDS) {
      const { plan: previous } = await planned(siteFrom(0, theCase, seed));
      const changed = siteFrom(CHANGED, theCase, seed);
      const fresh = await planned(changed);
      const close = await planned(changed, previous);
      if (changed.rules.timeLimit === undefined)
        check(close.plan.count <= fresh.plan.count, `the previous plan costs a beam on ${theCase[0]}`);
      const kept = `${countKept(close.plan, previous)} of ${close.plan.count}`;
      runs.push({ kept, fresh: fresh.ms, close: close.ms });
    }
    row(
      theCase[0],
      runs.map(({ kept }) => kept).join(", "),
      duration(median(runs.map(({ fresh }) => fresh))),
      duration(median(runs.map(({ close }) => close))),
      figure(median(runs.map(({ fresh, close }) => close / fresh))),
    );
  }
}

/** Plans with capacities: how many are proven, how far the rest are from their bound, and how HiGHS alone does. */

import { verifySite } from "../lib/check/verify.ts";
import type { AntennaSite } from "../lib/model/instance.ts";
import { solveWithHighs } from "../lib/planning/highs.ts";
import { planSite } from "../lib/planning/plan-site.ts";
import { WorkLimit } from "../lib/solver/core/work-limit.ts";
import { integerProgramme } from "../lib/solver/exact/integer-programme.ts";
import { FAMILIES, type Family, sampleClients } from "./families.ts";
import { check, duration, figure, median, section } from "./measure.ts";
import { seeded } from "./random.ts";
import { problemAt, siteWith } from "./site.ts";

/** Clients to a beam. They bracket the load at which range and capacity both bind, which is the hardest. */
const LOADS: [size: number, perBeam: number[]][] = [
  [50, [4, 8]],
  [500, [12, 30]],
  [5000, [30, 130]],
];
const SEEDS = [1, 2, 3];
const TARIFFS = [10, 25, 50, 100];
const MEAN_TARIFF = 46;
const MOST_PEER_TERMS = 3_000_000;

interface Outcome {
  /** Infinite when there is no plan. */
  count: number;
  bound: number;
  ms: number;
}

export function tariffs(size: number, seed: number): Float64Array {
  const { uniform } = seeded(-seed);
  return Float64Array.from({ length: size }, () => TARIFFS[Math.floor(uniform() * TARIFFS.length)]);
}

function siteOf(family: Family, size: number, seed: number, perBeam: number, weighted: boolean): AntennaSite {
  const capacity = perBeam * (weighted ? MEAN_TARIFF : 1);
  const site = siteWith(
    sampleClients(family, size, seed),
    { capacity },
    weighted ? tariffs(size, seed) : undefined,
  );
  return { ...site, id: family };
}

export async function byBeamplan(site: AntennaSite): Promise<Outcome> {
  const start = performance.now();
  const result = await planSite(site);
  const ms = performance.now() - start;
  const faults = verifySite(site, result);
  check(faults.length === 0, faults.join("; "));
  return { count: result.count, bound: result.lowerBound, ms };
}

/** Our integer programme with no start and no bound. Building it is not counted against it. */
async function byHighsAlone(site: AntennaSite, ms: number): Promise<Outcome> {
  const never = (): boolean => false;
  const [mast] = problemAt(site).masts;
  const model = integerProgramme(
    mast,
    [...mast.clients.keys()],
    { least: 0, most: Infinity },
    new WorkLimit(MOST_PEER_TERMS, never),
  );
  if (!model) return { count: Infinity, bound: 0, ms };
  const { chosen, bound } = await solveWithHighs(model, { deadline: Date.now() + ms });
  return { count: chosen ? model.groupsOf(chosen).length : Infinity, bound: Math.ceil(bound - 1e-4), ms };
}

function quality(outcomes: Outcome[]): [proven: string, gap: string] {
  const gaps = outcomes
    .filter(({ count }) => count < Infinity)
    .map(({ count, bound }) => (count - bound) / count);
  const mean = `${figure((100 * gaps.reduce((sum, gap) => sum + gap, 0)) / gaps.length)}%`;
  const proven = `${gaps.filter((gap) => gap === 0).length} of ${outcomes.length}`;
  if (gaps.length === outcomes.length) return [proven, mean];
  return [
    proven,
    gaps.length === 0 ? "no plan" : `${mean}, and ${outcomes.length - gaps.length} with no plan`,
  ];
}

export async function benchCapacity(): Promise<void> {
  const headers = [
    "Clients",
    "Demands",
    "Proven",
    "Mean gap",
    "Median time",
    "Longest",
    "HiGHS: proven",
    "HiGHS: mean gap",
  ];
  const row = section("Capacity", headers);
  for (const [size, loads] of LOADS) {
    for (const weighted of [false, true]) {
      const sites = FAMILIES.flatMap((family) =>
        SEEDS.flatMap((seed) => loads.map((load) => siteOf(family, size, seed, load, weighted))),
      );
      const ours: Outcome[] = [];
      const theirs: Outcome[] = [];
      for (const site of sites) {
        const own = await byBeamplan(site);
        const peer = await byHighsAlone(site, Math.max(own.ms, 1000));
        check(own.bound <= peer.count && peer.bound <= own.count, `a bound is over a plan on ${site.id}`);
        ours.push(own);
        theirs.push(peer);
      }
      const times = ours.map(({ ms }) => ms);
      row(
        size,
        weighted ? "weighted" : "unit",
        ...quality(ours),
        duration(median(times)),
        duration(Math.max(...times)),
        ...quality(theirs),
      );
    }
  }
}

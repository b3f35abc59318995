import { expect, it } from "vitest";
import { seeded } from "../../../bench/random.ts";
import { leastByPartition } from "../exhaustive/oracle.ts";
import { CATALOG, LAW, mast, planned } from "../planned.ts";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 50);
const settingOf = ({ azimuth, width, range }) => `${azimuth} ${width} ${range}`;
const keptOf = (plan, previous) =>
  plan.beams.filter((beam) => previous.beams.some((old) => settingOf(old) === settingOf(beam))).length;

/** The largest set of old beams that, if they were installed, would cost no beam. */
function mostKeptBySubsets({ antenna, sites: [site] }, previous, settings, count) {
  let most = 0;
  for (let set = 1; set < 2 ** previous.beams.length; set++) {
    const installed = previous.beams.filter((_, beam) => set & (1 << beam));
    if (installed.length <= most) continue;
    if (leastByPartition({ antenna, sites: [{ ...site, installed }] }, settings) === count)
      most = installed.length;
  }
  return most;
}

/** For sites of which two clients in seven change: the beams kept, the most that could be, and the count. */
async function changedSites(settings, runs) {
  const { between } = seeded(5);
  const outcomes = [];
  for (let run = 0; run < runs; run++) {
    const spread = run % 3 ? 360 : 150;
    const clients = Array.from({ length: 9 }, () => [
      Math.floor(between(0, spread)),
      500 * Math.ceil(between(0, 9)),
    ]);
    const antenna = run % 2 ? LAW : CATALOG;
    const previous = await planned(mast(antenna, clients.slice(0, 7)), settings);
    const changed = mast(antenna, clients.slice(2));
    const plan = await planned(changed, { ...settings, previous });
    const most = mostKeptBySubsets(changed, previous, settings, plan.count);
    outcomes.push({ kept: keptOf(plan, previous), most, count: plan.count });
  }
  return outcomes;
}

it.each([{}, { maxOverlap: 1 }, { maxOverlap: 2 }])(
  "keeps as many beams as a search of all their subsets, with %o",
  async (settings) => {
    const outcomes = await changedSites(settings, RUNS);
    expect(outcomes.map(({ kept }) => kept)).toEqual(outcomes.map(({ most }) => most));
    expect(outcomes.filter(({ most, count }) => most > 0 && most < count).length).toBeGreaterThan(RUNS / 4);
  },
);

it("keeps nearly as many with a capacity, where it searches by trials", async () => {
  const outcomes = await changedSites({ capacity: 3 }, RUNS);
  const total = (field) => outcomes.reduce((sum, outcome) => sum + outcome[field], 0);
  expect(total("kept")).toBeGreaterThan(0.97 * total("most"));
});

it("keeps most of a large plan of narrow beams when a few clients change", async () => {
  const { between, normal } = seeded(2);
  const town = Array.from({ length: 5050 }, () => [
    between(0, 360),
    Math.min(10_000, 1000 * Math.exp(0.7 * normal())),
  ]);
  const narrow = { width: 1, range: 10_000 };
  const previous = await planned(mast(narrow, town.slice(0, 5000)));
  const changed = mast(narrow, town.slice(50));
  const [fresh, plan] = [await planned(changed), await planned(changed, { previous })];
  expect(plan.count).toBe(fresh.count);
  expect(keptOf(plan, previous)).toBeGreaterThan(0.75 * plan.count);
});

it("leaves a beam that still serves its group as it is, even with no time to search", async () => {
  const before = [
    [0, 2000],
    [20, 2000],
    [120, 2000],
    [140, 2000],
  ];
  const previous = await planned(mast(LAW, before));
  const changed = mast(LAW, [...before, [20.5, 2000], [175, 2000]]);
  const plan = await planned(changed, { previous, timeLimit: 0 });
  expect(plan.beams.map(settingOf)).toEqual([settingOf(previous.beams[0]), expect.stringMatching(/^147.5 /)]);
});

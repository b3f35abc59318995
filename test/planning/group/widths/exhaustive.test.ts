import { expect, it } from "vitest";
import { seeded } from "../../../../bench/random.ts";
import { fullWidthOverlap, mast, planned } from "../../planned.ts";
import { isReachable, leastOnGrid } from "./grid.ts";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 120);
const ANTENNAS = [
  { width: 60, range: 2000, minWidth: 15, maxWidth: 360 },
  { width: 60, range: 2000, minWidth: 45, maxWidth: 360 },
  {
    catalog: [
      { name: "narrow", width: 45, range: 3000 },
      { name: "wide", width: 120, range: 1500 },
      { name: "omni", width: 360, range: 700 },
    ],
  },
  {
    catalog: [
      { name: "narrow", width: 15, range: 3000 },
      { name: "middle", width: 105, range: 2000 },
      { name: "wide", width: 210, range: 1500 },
    ],
  },
];

it("agrees with a search of all beams on a grid, on margins, widths, capacities and installed antennas", async () => {
  const { uniform } = seeded(11);
  const pick = (...options) => options[Math.floor(uniform() * options.length)];
  const seen = { noPlan: 0, widthsCost: 0, marginCosts: 0, tooNarrow: 0 };
  for (let run = 0; run < RUNS; run++) {
    const antenna = pick(...ANTENNAS);
    const maxOverlap = pick(undefined, 1, 1, 1, 2, 2);
    const overlapOf = maxOverlap && pick("arcs", "widths", "widths", "widths");
    const settings = {
      margin: pick(0, 0, 15),
      capacity: pick(undefined, undefined, 2),
      maxOverlap,
      overlapOf,
    };
    const spread = pick(6, 12, 24);
    const azimuth = () => (300 + 15 * Math.floor(uniform() * spread)) % 360;
    const clients = Array.from({ length: pick(3, 4, 5, 6) }, () => [
      azimuth(),
      pick(0, 600, 600, 1400, 1400, 2000, 2000, 3000, 3000),
    ])
      // Which of those who depend on a full antenna are left out is not this test's concern.
      .filter(
        ([at, distance]) =>
          !settings.capacity || isReachable(antenna, { azimuth: at, distance }, settings.margin),
      );
    const installed = Array.from({ length: pick(0, 0, 1, 2) }, () => ({
      azimuth: azimuth(),
      width: pick(30, 90),
      range: pick(1500, 3000),
    }));
    if (clients.length === 0) continue;
    const instance = mast(antenna, clients, installed);
    const site = await planned(instance, settings);
    const least = leastOnGrid(instance, settings);
    const about = JSON.stringify({ run, settings, antenna, clients, installed });
    if (least === Infinity) {
      // Under a limit on arcs, those whom only installed antennas reach may be left out instead.
      if (site.unreachable.some(({ reason }) => reason.startsWith("only installed"))) continue;
      expect(site.error, about).toMatch(/^No plan exists/);
      seen.noPlan++;
      continue;
    }
    expect([site.count, site.status], about).toEqual([least, "optimal"]);
    if (overlapOf === "widths") expect(fullWidthOverlap(site.beams), about).toBeLessThanOrEqual(maxOverlap);
    expect(await planned(instance, { ...settings, previous: site }), about).toEqual(site);
    if (site.unreachable.some(({ reason }) => reason.includes("margin"))) seen.tooNarrow++;
    if (least > (await planned(instance, { ...settings, overlapOf: undefined })).count) seen.widthsCost++;
    else if (least > (await planned(instance, { ...settings, margin: 0 })).count) seen.marginCosts++;
  }
  expect(Object.keys(seen).filter((kind) => seen[kind] === 0)).toEqual([]);
});

/** The oracle and its judge are themselves held to a cruder search, to values worked by hand, and to spoilt results. */
import { describe, expect, it } from "vitest";
import { seeded } from "../../../bench/random.ts";
import { solve } from "../../../lib/index.ts";
import { fullWidthOverlap, mast } from "../planned.ts";
import { judge } from "./judge.ts";
import { bestPlans, leastByPartition } from "./oracle.ts";
import { canBeTurned, keepLimits } from "./turning.ts";

const only = (width) => ({ catalog: [{ name: "only", width, range: 2000 }] });
const toward = (...azimuths) => azimuths.map((azimuth) => [azimuth, 1000]);

it("turns beams wherever trying every place on a grid does", () => {
  // The limits compare differences of angles, so where all figures are on a grid, some solution is too.
  const STEP = 30;
  const onGrid = (placed, [beam, ...rest], rules) =>
    keepLimits(placed, rules) &&
    (!beam ||
      Array.from({ length: beam.play / STEP + 1 }).some((_, step) =>
        onGrid([...placed, { ...beam, start: beam.start + step * STEP }], rest, rules),
      ));
  const { uniform } = seeded(3);
  const pick = (...choices) => choices[Math.floor(uniform() * choices.length)];
  const seen = { "as they stand": 0, turned: 0, never: 0 };
  for (let run = 0; run < 1000; run++) {
    const widths = { overlapOf: "widths", maxOverlap: pick(1, 2, 2) };
    const channels = { channels: pick(1, 2, 3), guard: pick(0, STEP) };
    const rules = pick(widths, channels, { ...widths, ...channels });
    const beams = Array.from({ length: pick(2, 3, 4, 5) }, () => ({
      start: STEP * Math.floor(12 * uniform()),
      play: STEP * pick(0, 1, 2, 3, 5, 12),
      width: STEP * pick(1, 2, 2, 3, 3, 4, 4, 7, 12),
      channel: pick(undefined, undefined, undefined, undefined, 1),
    }));
    const can = onGrid([], beams, rules);
    expect(canBeTurned(beams, rules), JSON.stringify({ beams, rules })).toBe(can);
    const aimed = beams.map(({ start, width }) => ({ azimuth: (start + width / 2) % 360, width }));
    if (rules === widths) expect(keepLimits(beams, rules)).toBe(fullWidthOverlap(aimed) <= widths.maxOverlap);
    seen[keepLimits(beams, rules) ? "as they stand" : can ? "turned" : "never"]++;
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(100);
});

describe("the oracle's count", () => {
  const ring = toward(0, 45, 90, 135, 180, 225, 270, 315);
  const dial = toward(...Array.from({ length: 12 }, (_, hour) => 30 * hour));
  const widths = { maxOverlap: 1, overlapOf: "widths" };
  it.each([
    ["has closed edges", mast(only(90), toward(0, 90)), {}, 1],
    ["keeps a margin", mast(only(90), toward(0, 90)), { margin: 1 }, 2],
    [
      "lets no two arcs share a direction",
      mast(only(90), toward(0, 0)),
      { capacity: 1, maxOverlap: 1 },
      Infinity,
    ],
    ["tiles a circle with 120° sectors", mast(only(120), ring), widths, 3],
    ["cannot tile it with 130° sectors", mast(only(130), ring), widths, Infinity],
    ["needs no guard between channels", mast(only(120), ring), { channels: 3, guard: 10 }, 3],
    [
      "takes a fourth beam for two channels to alternate",
      mast(only(100), dial),
      { channels: 2, guard: 60 },
      4,
    ],
  ])("%s", (_, instance, settings, count) => {
    expect(leastByPartition(instance, settings)).toBe(count);
  });
});

describe("the judge", () => {
  const clients = [
    [0, 1000, 3],
    [80, 1000, 1],
    [200, 1000, 2],
  ];
  const instance = { ...mast(only(90), clients), minimize: "cost", beamCost: 2, mastCost: 5 };
  const kindsIn = (judged, result) => judge(judged, result).faults.map((fault) => fault.split(":")[0]);

  it("knows what each budget buys", () => {
    expect(bestPlans(instance)).toEqual([
      { cost: 0, served: 0 },
      { cost: 7, served: 4 },
      { cost: 9, served: 6 },
    ]);
  });

  it.each([
    ["dearer", { margin: 10 }, {}],
    ["false optimal", { margin: 10 }, {}],
    ["false bound", { margin: 10 }, {}],
    ["impossible", {}, { margin: 10 }],
    ["dropped", { budget: 7 }, {}],
    ["less demand", { budget: 7 }, { budget: 9 }],
    ["wrong reason", { budget: 7 }, { partial: true }],
    ["missed failure", {}, { channels: 1, guard: 100 }],
  ])("says %s of a plan for %j, where %j was asked", async (kind, planned, asked) => {
    const result = await solve({ ...instance, ...planned });
    expect(kindsIn({ ...instance, ...planned }, result)).toEqual([]);
    expect(kindsIn({ ...instance, ...asked }, result)).toContain(kind);
  });

  it("knows a false failure", async () => {
    const result = await solve({ ...instance, channels: 1, guard: 100 });
    expect(kindsIn(instance, result)).toEqual(["false failure"]);
  });
});

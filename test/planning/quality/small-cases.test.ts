/** Small synthetic cases in which one limit or goal hides the best plan from a search that settles them in turn. */
import { describe, expect, test } from "vitest";
import { positionAt as at } from "../../../bench/quality-networks.ts";
import * as library from "../../../lib/index.ts";
import { compare } from "../exhaustive/compare.ts";
import { mast } from "../planned.ts";

/** The plan, which the exhaustive search must find no fault with. */
async function judged(instance, before) {
  const { faults, result } = await compare(library, { instance, before });
  expect(faults).toEqual([]);
  const left = result.sites.flatMap(({ unreachable }) => unreachable);
  return { ...result, counts: result.sites.map(({ count }) => count), left };
}

const only = (width, range) => ({ catalog: [{ name: "only", width, range }] });
const placed = (...spots) =>
  spots.map(([east, north, demand], index) => ({ id: `c${index}`, ...at(east, north), demand }));
const WIDTHS = { assign: "best", maxOverlap: 1, overlapOf: "widths" };
const PRICED = { minimize: "cost", beamCost: 4 };

describe("two clients in line, too heavy for one beam, where arcs may not overlap", () => {
  const clients = [
    [140, 700, 2],
    [140, 1600, 3],
  ];
  const instance = { ...mast(only(60, 2000), clients), capacity: 4, maxOverlap: 1 };

  test.each([{}, PRICED])("have no plan with %j", async (goal) => {
    expect((await judged({ ...instance, ...goal })).sites[0].status).toBe("failed");
  });

  test.each([{}, PRICED])("leave the lighter one out of a partial plan with %j", async (goal) => {
    const { left } = await judged({ ...instance, ...goal, partial: true });
    expect(left).toMatchObject([{ id: "c0", overLimit: true }]);
  });
});

describe("a previous plan", () => {
  test("takes no room on installed antennas that a newcomer needs", async () => {
    const omni = (id, range) => ({ id, azimuth: 0, width: 360, range });
    const network = (first) => ({
      antenna: only(30, 400),
      assign: "best",
      capacity: 3,
      maxOverlap: 1,
      sites: [
        { id: "church", ...at(0, 0), installed: [omni("near", 1000), omni("far", 4000)] },
        { id: "silo", ...at(-300, 1000), installed: [{ id: "north", azimuth: 10, width: 90, range: 4000 }] },
      ],
      clients: [first, ...placed([0, -800], [450, 650], [450, 1450])],
    });
    const { left, counts } = await judged(
      network({ id: "come", ...at(-1100, 650) }),
      network({ id: "gone", ...at(1500, 1200) }),
    );
    expect([left, counts]).toEqual([[], [2, 1]]);
  });

  test("of the same input, under a budget that leaves a client out, keeps everyone on their beam", async () => {
    const clients = [
      [270, 1400, 0.5],
      [255, 1250, 2],
      [345, 1000, 1],
      [345, 3000, 1],
      [260, 1800, 2],
    ];
    const instance = { ...mast(only(180, 3000), clients), ...PRICED, capacity: 3, budget: 11 };
    expect((await judged(instance, instance)).network).toMatchObject({ served: 6, cost: 8 });
  });
});

describe("a limit on widths", () => {
  test("sends a client to an idle mast when its own has no room for a third beam", async () => {
    const { counts, left } = await judged({
      ...WIDTHS,
      antenna: only(70, 2500),
      capacity: 1,
      sites: [
        { id: "near", ...at(0, 0) },
        { id: "idle", ...at(-200, -1500) },
      ],
      clients: placed([600, 100], [600, 0], [600, -100]),
    });
    expect([counts[0] + counts[1], left]).toEqual([3, []]);
    expect(counts[1]).toBeGreaterThan(0);
  });

  test("costs no beam where another mast has room for the wide one", async () => {
    const catalog = [
      { name: "wide", width: 210, range: 2000 },
      { name: "narrow", width: 15, range: 3000 },
    ];
    const { network } = await judged({
      ...WIDTHS,
      antenna: { catalog },
      capacity: 6,
      sites: [
        { id: "upper", ...at(1650, 1550), installed: [{ azimuth: 210, width: 30, range: 1000 }] },
        { id: "lower", ...at(0, 0), installed: [{ azimuth: 150, width: 60, range: 4000 }] },
      ],
      clients: placed([330, 660, 5], [-110, 550, 1.5], [1650, 660, 1]),
    });
    expect(network.count).toBe(4);
  });

  test("holds for least cost, which then buys two narrow beams in place of a wide one", async () => {
    const catalog = [
      { name: "wide", width: 200, range: 2000, cost: 3 },
      { name: "narrow", width: 30, range: 2000, cost: 2.5 },
    ];
    const clients = [0, 90, 180, 270].map((azimuth) => [azimuth, 1000]);
    const instance = { ...mast({ catalog }, clients), ...WIDTHS, ...PRICED, capacity: 2 };
    expect((await judged({ ...instance, overlapOf: "arcs" })).network.cost).toBe(6);
    expect((await judged(instance)).network.cost).toBe(8);
  });
});

describe("too few channels for the first grouping", () => {
  const law = { width: 120, range: 1000, exponent: 1, minWidth: 10, maxWidth: 120 };
  // One beam for the two near clients would lie over the far one's.
  const clients = [
    [60, 300],
    [90, 4000],
    [120, 500],
  ];

  test("are met by another, if it takes a beam more", async () => {
    expect((await judged({ ...mast(law, clients), margin: 2.5, channels: 1 })).counts).toEqual([3]);
  });

  test("are met by another of the same count", async () => {
    // Either neighbour can share the middle client's beam, but only one of the two gaps is as wide as the guard.
    const spread = [
      [250, 1100],
      [290, 1500],
      [308, 1400],
    ];
    const antenna = { width: 30, range: 2000, minWidth: 30 };
    const { sites } = await judged({ ...mast(antenna, spread), channels: 1, guard: 30 });
    expect(sites[0].beams.map(({ clients }) => clients)).toEqual([["c0"], ["c1", "c2"]]);
  });

  test.each([{ budget: 3 }, { ...PRICED, budget: 12 }])("fail nothing with %j", async (budget) => {
    const inLine = [
      [200, 500, 2],
      [201, 900, 3],
      [202, 1300, 4],
    ];
    const instance = { ...mast(only(40, 2000), inLine), capacity: 4, channels: 1, ...budget };
    const { network, left } = await judged(instance);
    expect([network.served, network.count]).toEqual([7, 2]);
    expect(left).toMatchObject([{ id: "c0", overLimit: true }]);
  });
});

test("an ample budget buys no beam that an installed antenna makes needless", async () => {
  const { network } = await judged({
    antenna: only(60, 2500),
    assign: "best",
    capacity: 3,
    channels: 1,
    budget: 5,
    sites: [
      { id: "roof", ...at(0, 0) },
      { id: "hill", ...at(0, 900), installed: [{ azimuth: 0, width: 360, range: 2500 }] },
    ],
    clients: placed([400, -50], [0, -600], [-400, -50], [350, -700]),
  });
  expect(network).toMatchObject({ served: 4, count: 2 });
});

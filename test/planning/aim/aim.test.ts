import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sampleClients } from "../../../bench/families.ts";
import { solve } from "../../../lib/index.ts";
import { readInstanceObject } from "../../../lib/input/read.ts";
import { aimGroups } from "../../../lib/planning/aim/aim.ts";
import { CATALOG, fullWidthOverlap, LAW, mast, planned } from "../planned.ts";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 300);

function town(size) {
  const { azimuths, distances } = sampleClients("town", size);
  return mast(
    { width: 10, range: 10_000 },
    [...azimuths].map((azimuth, index) => [azimuth, distances[index]]),
  );
}

describe("aiming", () => {
  it("centres a beam across north, and fits clients that lie exactly on its edges", async () => {
    const { beams } = await planned(
      mast(LAW, [
        [340.1, 2000],
        [40.1, 2000],
      ]),
    );
    expect(beams).toEqual([
      { id: "hill-1", azimuth: 10.1, width: 60, range: 2000, arc: [340.1, 40.1], clients: ["c0", "c1"] },
    ]);
    expect(
      (
        await planned(
          mast(LAW, [
            [340.1, 2000],
            [40.1001, 2000],
          ]),
        )
      ).count,
    ).toBe(2);
  });

  it("spreads the slack over the beams, and does not leave it all to the last", async () => {
    const clients = Array.from({ length: 71 }, (_, azimuth) => [azimuth, 2000]);
    const { beams } = await planned(mast(LAW, clients));
    // Aimed at 0° to 48° and 49° to 70°, where a stretched first beam would run to 60°.
    expect(beams.map(({ azimuth }) => azimuth)).toEqual([24, 59.5]);
  });

  it("gives a lone client margin in both pointing and range", async () => {
    expect((await planned(mast(LAW, [[90, 2000]]))).beams[0]).toMatchObject({
      azimuth: 90,
      width: 30,
      range: 2828,
    });
  });

  it.each([
    [1, 120],
    [2, 240],
    [0.5, 84.85],
  ])("follows an exponent of %f", async (exponent, widest) => {
    const countAt = async (span) =>
      (
        await planned(
          mast({ ...LAW, exponent }, [
            [0, 1000],
            [span / 2, 1000],
            [span, 1000],
            [span * 0.75, 900],
            [span / 4, 900],
          ]),
        )
      ).count;
    expect([await countAt(widest), await countAt(widest + 0.01)]).toEqual([1, 2]);
  });

  it("puts a ring of near clients on one full-circle beam", async () => {
    const site = await planned(
      mast(
        CATALOG,
        [0, 60, 120, 180, 240, 300].map((azimuth) => [azimuth, 500]),
      ),
    );
    expect(site.beams).toMatchObject([{ model: "omni", width: 360, range: 600 }]);
  });

  it("serves clients on the mast with any beam, or with one of their own", async () => {
    expect(
      await planned(
        mast(LAW, [
          [200, 0],
          [10, 3000],
        ]),
      ),
    ).toMatchObject({ count: 1, beams: [{ arc: [10, 10], clients: ["c0", "c1"] }] });
    expect(
      await planned(
        mast(LAW, [
          [0, 0],
          [99, 0],
        ]),
      ),
    ).toMatchObject({ status: "optimal", count: 1, lowerBound: 1 });
    expect(await planned(mast(LAW, []))).toMatchObject({ status: "optimal", count: 0, beams: [] });
  });

  it("lists clients that no beam reaches, and solves the rest", async () => {
    const site = await planned(
      mast({ ...LAW, minWidth: 15 }, [
        [0, 4000],
        [90, 4100],
      ]),
    );
    expect(site).toMatchObject({ status: "optimal", count: 1, beams: [{ width: 15, range: 4000 }] });
    expect(site.unreachable).toEqual([
      { id: "c1", reason: "4,100 m away, beyond the longest range of 4,000 m" },
    ]);
  });
});

describe("an overlap limit", () => {
  it("turns catalog beams off centre rather than let their widths overlap", async () => {
    const site = await planned(
      mast(CATALOG, [
        [0, 4000],
        [28, 4000],
        [31, 4000],
      ]),
      { maxOverlap: 1 },
    );
    expect([site.count, fullWidthOverlap(site.beams), site.warnings]).toEqual([2, 1, undefined]);
  });

  it("lets beams that tile the circle touch", async () => {
    const arcs = [
      [5, 85],
      [100, 170],
      [195, 265],
      [272, 350],
    ];
    const [site] = (
      await readInstanceObject(
        mast(
          CATALOG,
          arcs.flat().map((azimuth) => [azimuth, 2000]),
        ),
        { maxOverlap: 1 },
      )
    ).sites;
    const { beams, crowding } = aimGroups(
      site,
      arcs.map((arc, beam) => ({ arc, clients: [2 * beam, 2 * beam + 1] })),
    );
    const settings = beams.map(({ setting }) => setting);
    expect([settings.map(({ width }) => width), fullWidthOverlap(settings), crowding]).toEqual([
      [90, 90, 90, 90],
      1,
      undefined,
    ]);
  });

  it("turns beams that stand edge to edge together, to even margins and azimuths that can be read", async () => {
    const arcs = [
      [1.123456, 80],
      [95, 170],
      [185, 260],
      [275, 357.123456],
    ];
    const instance = mast(
      CATALOG,
      arcs.flat().map((azimuth) => [azimuth, 2000]),
    );
    const [site] = (await readInstanceObject(instance, { maxOverlap: 1 })).sites;
    const { beams } = aimGroups(
      site,
      arcs.map((arc, beam) => ({ arc, clients: [2 * beam, 2 * beam + 1] })),
    );
    expect(beams.map(({ setting }) => setting.azimuth)).toEqual([44.12, 134.12, 224.12, 314.12]);
  });

  it("rounds no azimuth off a client, where a beam is both off centre and crowded", async () => {
    const clients = [
      [125, 2501],
      [156.744, 2000],
      [245, 2000],
      [155, 2000],
      [244.925, 2501],
      [243.266, 600],
    ];
    expect((await planned(mast(CATALOG, clients), { maxOverlap: 1 })).count).toBe(3);
  });

  it("narrows hundreds of beams that would each rather be wide", async () => {
    const site = await planned(town(1200), { capacity: 3, maxOverlap: 1 });
    expect([site.count, fullWidthOverlap(site.beams), site.warnings]).toEqual([400, 1, undefined]);
  });

  it("warns where the least widths cannot keep it", async () => {
    const ring = Array.from({ length: 36 }, (_, index) => [10 * index, 2000]);
    const horn = { catalog: [{ name: "horn", width: 100, range: 2000 }] };
    const crowded = await solve(mast(horn, ring), { maxOverlap: 1 });
    expect(crowded.warnings).toEqual([
      expect.stringMatching(/^Site hill: the arcs keep the overlap limit of 1, but 2 beams overlap at/),
    ]);
  });
});

it("every plan verifies, has no beam 0° wide, and keeps the limit over full widths or says that it does not", async () => {
  const azimuth = fc.oneof(
    fc.nat(71).map((step) => 5 * step),
    fc.nat(359_999).map((step) => step / 1000),
  );
  const clients = fc.array(
    fc.tuple(azimuth, fc.oneof(fc.constantFrom(0, 600, 1000, 2000, 2500, 4000), fc.nat(9000))),
    { maxLength: 25, size: "max" },
  );
  const antennas = fc.constantFrom(
    LAW,
    { ...LAW, exponent: 1.5 },
    { ...LAW, minWidth: 20, maxWidth: 120 },
    CATALOG,
  );
  const algorithms = fc.constantFrom("exact", "paper", "tallest-first", "sweep");
  const holds = async (list, antenna, algorithm, maxOverlap) => {
    const site = await planned(mast(antenna, list), { algorithm, maxOverlap });
    expect(site.beams.every(({ width }) => width > 0)).toBe(true);
    expect(site.warnings !== undefined).toBe(fullWidthOverlap(site.beams) > (maxOverlap ?? Infinity));
    if (!antenna.catalog && !antenna.minWidth) expect(site.warnings).toBeUndefined();
  };
  await fc.assert(
    fc.asyncProperty(clients, antennas, algorithms, fc.constantFrom(1, 1, 2, undefined), holds),
    { seed: 6, numRuns: RUNS },
  );
});

describe("limits on the search", () => {
  it("ends at a deadline with a valid plan that is only called feasible", async () => {
    const instance = town(2000);
    const [full, cut] = [await planned(instance), await planned(instance, { timeLimit: 1e-9 })];
    expect([full.status, cut.status]).toEqual(["optimal", "feasible"]);
    expect(cut.lowerBound).toBeLessThanOrEqual(full.count);
    expect(cut.lowerBound).toBeGreaterThanOrEqual(cut.count / 2);
  });

  it("has paper refuse a site that it cannot hold, and lose no client", async () => {
    const site = await planned(town(201), { algorithm: "paper" });
    expect(site).toMatchObject({
      status: "failed",
      error: expect.stringMatching(/at most 200 .* has 201\. Use --algorithm exact/),
    });
    expect(site.unreachable).toHaveLength(201);
  });
});

import { describe, expect, it } from "vitest";
import { seeded } from "../../../bench/random.ts";
import { solve, verify } from "../../../lib/index.ts";
import { CATALOG, fullWidthOverlap, LAW, mast, planned } from "../planned.ts";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 25);
const HORN = { catalog: [{ name: "horn", width: 60, range: 3000 }] };
const WIDTHS = { maxOverlap: 1, overlapOf: "widths" };

describe("a margin", () => {
  it("costs a beam where the clients filled one, and is verified", async () => {
    const instance = mast(HORN, [
      [0, 1000],
      [55, 1000],
    ]);
    expect((await planned(instance, { margin: 2.5 })).count).toBe(1);
    expect((await planned(instance, { margin: 3 })).count).toBe(2);
    expect(await verify(instance, await solve(instance), { margin: 3 })).toContainEqual(
      "Site hill: beam hill-1 has client c0 2.5° inside its edge, under the margin of 3°",
    );
  });

  it("leaves out a client for whom no beam is wide enough, but binds no full circle and no installed antenna", async () => {
    const installed = [{ azimuth: 200, width: 20, range: 5000 }];
    const site = await planned(
      mast(
        CATALOG,
        [
          [0, 500],
          [170, 500],
          [90, 4000],
          [210, 4000],
        ],
        installed,
      ),
      { margin: 20 },
    );
    expect([site.count, site.status]).toEqual([2, "optimal"]);
    expect(site.unreachable).toEqual([
      {
        id: "c2",
        reason: "no beam that reaches it is wide enough for a margin of 20° on each side: the widest is 30°",
      },
    ]);
  });

  it("re-aims an old beam that does not keep it", async () => {
    const previous = await planned(
      mast(HORN, [
        [0, 1000],
        [20, 1000],
      ]),
    );
    const grown = mast(HORN, [
      [0, 1000],
      [20, 1000],
      [38, 1000],
    ]);
    expect((await planned(grown, { previous, margin: 2 })).beams[0].azimuth).toBe(10);
    expect((await planned(grown, { previous, margin: 3 })).beams[0].azimuth).toBe(19);
  });
});

describe("a limit on widths", () => {
  it("says that no plan exists where the beams cannot tile the circle, and the warning under arcs names it", async () => {
    const ring = mast(
      { catalog: [{ name: "wide", width: 100, range: 3000 }] },
      Array.from({ length: 36 }, (_, step) => [10 * step, 1000]),
    );
    expect((await planned(ring, WIDTHS)).error).toMatch(
      /^No plan exists .* --overlap-of arcs, which needs 4 beams/,
    );
    const result = await solve(ring, { maxOverlap: 1 });
    expect(result.warnings).toEqual([expect.stringContaining("--overlap-of widths")]);
    expect(await verify(ring, result, WIDTHS)).toEqual([
      expect.stringMatching(/the widths of .* overlap at/),
    ]);
  });

  it("binds installed antennas too", async () => {
    const installed = [0, 50].map((azimuth) => ({ azimuth, width: 60, range: 3000 }));
    expect((await planned(mast(HORN, [[0, 100]], installed), WIDTHS)).error).toContain(
      "2 installed antennas overlap at 25°",
    );
  });

  it("holds, with every other setting, on sites too large to search whole, and under arcs where that is free", async () => {
    const { uniform, between } = seeded(4);
    const pick = (...options) => options[Math.floor(uniform() * options.length)];
    let plans = 0;
    for (let run = 0; run < RUNS; run++) {
      const clients = Array.from({ length: pick(8, 30, 60) }, () => [
        between(0, pick(200, 360)),
        4800 * uniform() ** 2,
      ]);
      const installed = pick([], [], [{ azimuth: between(0, 360), width: 45, range: 5000 }]);
      const antenna = pick(CATALOG, LAW, { ...LAW, minWidth: 10 });
      const arcs = {
        maxOverlap: pick(1, 2),
        margin: pick(0, 0, 1),
        capacity: pick(undefined, undefined, undefined, 12),
      };
      const settings = { ...arcs, overlapOf: "widths", ...pick({}, { channels: 4, guard: 5 }) };
      const instance = mast(antenna, clients, installed);
      const [site, byArcs] = [await planned(instance, settings), await planned(instance, arcs)];
      if (site.status === "failed") {
        expect(site.error).toMatch(/^No plan|channels/);
        continue;
      }
      plans++;
      expect(fullWidthOverlap(site.beams)).toBeLessThanOrEqual(arcs.maxOverlap);
      expect(site.count).toBeGreaterThanOrEqual(byArcs.lowerBound);
      if (site.count === byArcs.count && arcs.maxOverlap === 1) expect(byArcs.warnings).toBeUndefined();
      expect(await planned(instance, { ...settings, previous: site })).toEqual(site);
      const changed = mast(antenna, [...clients, [between(0, 360), 2000]], installed);
      const [fresh, close] = [
        await planned(changed, settings),
        await planned(changed, { ...settings, previous: site }),
      ];
      if (fresh.status !== "failed")
        expect([close.error, close.count <= fresh.count]).toEqual([undefined, true]);
    }
    expect(plans).toBeGreaterThan(RUNS / 2);
  });
});

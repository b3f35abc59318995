import { describe, expect, it } from "vitest";
import { seeded } from "../../../bench/random.ts";
import { solve, verify } from "../../../lib/index.ts";
import { CATALOG, LAW, mast, planned } from "../planned.ts";

const SECTOR = { catalog: [{ name: "sector", width: 90, range: 3000 }] };
const channelsOf = ({ beams }) => beams.map(({ channel }) => channel);
const apart = (a, b) => Math.abs(((a.azimuth - b.azimuth + 540) % 360) - 180) - (a.width + b.width) / 2;
const standing = (...azimuths) => azimuths.map((azimuth) => ({ azimuth, width: 90, range: 3000 }));

/** Every way to give `size` beams one of `count` channels. */
function* assignments(size, count) {
  for (let code = 0; code < count ** size; code++)
    yield Array.from({ length: size }, (_, beam) => 1 + (Math.floor(code / count ** beam) % count));
}
const isValid = (beams, channels, guard = 0) =>
  beams.every((a, i) =>
    beams.every((b, j) => j >= i || channels[i] !== channels[j] || apart(a, b) >= guard - 1e-6),
  );

describe("on one mast", () => {
  it("lets beams that only touch share a channel, unless there is a guard", async () => {
    const ring = mast(SECTOR, [[0, 100]], standing(0, 90, 180, 270));
    expect(channelsOf(await planned(ring, { channels: 1 }))).toEqual([1, 1, 1, 1]);
    expect(channelsOf(await planned(ring, { channels: 2, guard: 10 }))).toEqual([1, 2, 1, 2]);
    expect((await planned(ring, { channels: 1, guard: 10 })).error).toMatch(
      /need 2 channels.*--channels 2, or lower --guard/,
    );
  });

  it("needs just as many channels as a search of all assignments", async () => {
    const { between } = seeded(3);
    for (let run = 0; run < 40; run++) {
      const beams = Array.from({ length: 6 }, () => ({
        azimuth: 10 * Math.floor(between(0, 36)),
        width: 20 * Math.ceil(between(0, 7)),
        range: 3000,
      }));
      const guard = run % 2 ? 0 : 15;
      const needed = [1, 2, 3, 4, 5, 6].find((count) =>
        assignments(6, count).some((each) => isValid(beams, each, guard)),
      );
      const instance = mast(SECTOR, [[0, 0]], beams);
      expect((await planned(instance, { channels: needed, guard })).status).toBe("optimal");
      if (needed > 1)
        expect((await planned(instance, { channels: 1, guard })).error).toContain(`need ${needed} channels`);
    }
  });

  it("narrows and parts beams that would need more channels as they were first aimed", async () => {
    const instance = mast(LAW, [
      [0, 2000],
      [50, 2000],
      [62, 2000],
      [112, 2000],
    ]);
    const loose = mast({ ...LAW, minWidth: 58 }, [
      [0, 2000],
      [30, 2000],
      [62, 2000],
      [92, 2000],
    ]);
    const catalog = mast(SECTOR, [
      [0, 2000],
      [40, 2000],
      [100, 2000],
      [140, 2000],
    ]);
    for (const [each, guard] of [
      [instance, 10],
      [loose, 20],
      [catalog, 30],
    ]) {
      const [plain, shared] = [await planned(each), await planned(each, { channels: 1, guard })];
      expect(apart(...plain.beams)).toBeLessThan(guard);
      expect([shared.count, ...channelsOf(shared)]).toEqual([2, 1, 1]);
    }
  });

  it("leaves installed antennas on their channels, and warns of those that clash", async () => {
    const [a, b, c] = standing(0, 45, 90);
    const site = await planned(mast(SECTOR, [[0, 100]], [{ ...a, channel: 149 }, { ...b, channel: 1 }, c]), {
      channels: 2,
    });
    expect([channelsOf(site), site.warnings]).toEqual([[149, 1, 2], undefined]);
    const clash = await planned(
      mast(
        SECTOR,
        [[0, 100]],
        [
          { ...a, channel: 1 },
          { ...b, channel: 1 },
        ],
      ),
      { channels: 2 },
    );
    expect(clash.warnings).toEqual([expect.stringContaining("too close to share channel 1")]);
    expect(channelsOf(await planned(mast(SECTOR, [[0, 100]], [{ ...a, channel: 2 }])))).toEqual([undefined]);
  });

  it("refuses a guard with no channels, and widths with no limit", async () => {
    const instance = mast(CATALOG, [[0, 100]]);
    await expect(solve(instance, { guard: 5 })).rejects.toThrow(/--guard.*--channels/);
    await expect(solve(instance, { overlapOf: "widths" })).rejects.toThrow(/--overlap-of.*--max-overlap/);
  });
});

describe("between masts", () => {
  const METRES_PER_DEGREE = { north: 110_574, east: 111_319 };

  /** Three masts near the equator, where east and north are as on a plane. Clients keep off the beams' edges by luck. */
  function town(seed, size = 14) {
    const { between } = seeded(seed);
    const places = [
      [0, 0],
      [1500, 200],
      [600, 1400],
    ];
    const at = ([east, north]) => ({
      lat: north / METRES_PER_DEGREE.north,
      lon: east / METRES_PER_DEGREE.east,
    });
    const spots = Array.from({ length: size }, () => [between(-500, 2000), between(-500, 1900)]);
    return {
      places,
      spots,
      instance: {
        antenna: { catalog: [{ name: "sector", width: 140, range: 2500 }] },
        sites: places.map((place, index) => ({ id: `m${index}`, ...at(place) })),
        clients: spots.map((spot, index) => ({ id: `${index}`, ...at(spot) })),
      },
    };
  }

  function conflictsUnder({ places, spots }, beams, channels) {
    const isInside = ({ site, azimuth, width, range }, [east, north]) => {
      const [x, y] = [east - places[site][0], north - places[site][1]];
      return (
        Math.hypot(x, y) <= range &&
        apart({ azimuth, width }, { azimuth: (360 + (Math.atan2(x, y) * 180) / Math.PI) % 360, width: 0 }) <=
          0
      );
    };
    return beams.flatMap((own, i) =>
      own.clients.filter((id) =>
        beams.some(
          (other, j) => other.site !== own.site && channels[j] === channels[i] && isInside(other, spots[id]),
        ),
      ),
    );
  }

  it("leaves as few clients in conflict as a search of all assignments, and counts a plain rotation's", async () => {
    let saved = 0;
    for (let seed = 1; seed <= 8; seed++) {
      const made = town(seed);
      const count = 2 + (seed % 2);
      const result = await solve(made.instance, { channels: count });
      expect(await verify(made.instance, result, { channels: count })).toEqual([]);
      const beams = result.sites.flatMap((plan, site) =>
        plan.beams.map((beam, turn) => ({ ...beam, site, turn })),
      );
      let least = Infinity;
      for (const channels of assignments(beams.length, count)) {
        const valid = [0, 1, 2].every((site) =>
          isValid(
            beams.filter((beam) => beam.site === site),
            channels.filter((_, index) => beams[index].site === site),
          ),
        );
        if (valid) least = Math.min(least, conflictsUnder(made, beams, channels).length);
      }
      const rotationConflicts = conflictsUnder(
        made,
        beams,
        beams.map(({ turn }) => turn % count),
      ).length;
      expect(result.channels).toEqual({ conflicts: least, rotationConflicts });
      expect(beams.flatMap(({ conflicts = [] }) => conflicts)).toEqual(
        conflictsUnder(made, beams, channelsOf({ beams })),
      );
      saved += rotationConflicts - least;
    }
    expect(saved).toBeGreaterThan(10);
  });

  it("keeps the previous plan's channels, even where others would do better", async () => {
    const { instance } = town(1, 40);
    const previous = await solve(instance, { channels: 2 });
    const again = await solve(instance, { channels: 6, previous });
    expect(again.sites.map(channelsOf)).toEqual(previous.sites.map(channelsOf));
    expect((await solve(instance, { channels: 6 })).channels.conflicts).toBeLessThan(
      again.channels.conflicts,
    );
  });

  it("has every channel and conflict verified", async () => {
    const { instance } = town(1, 40);
    const result = await solve(instance, { channels: 2 });
    const faultsAfter = async (spoil) => {
      const copy = structuredClone(result);
      spoil(
        copy,
        copy.sites.flatMap(({ beams }) => beams),
      );
      return (await verify(instance, copy, { channels: 2 })).join("\n");
    };
    expect(await faultsAfter((_, [beam]) => delete beam.channel)).toContain("has no channel");
    expect(await faultsAfter((_, [beam]) => Object.assign(beam, { channel: 3 }))).toContain(
      "there are only 2",
    );
    const twins = mast(SECTOR, [[0, 100]], standing(0, 100));
    const shared = await solve(twins, { channels: 1 });
    expect(await verify(twins, shared, { channels: 1, guard: 20 })).toEqual([
      expect.stringContaining("come within 20°, and share channel 1"),
    ]);
    expect(
      await faultsAfter((_, beams) => beams.find(({ conflicts }) => conflicts).conflicts.pop()),
    ).toContain("does not list the conflict");
    expect(await faultsAfter(({ channels }) => channels.rotationConflicts++)).toContain(
      "with a plain rotation",
    );
  });
});

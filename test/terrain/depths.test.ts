/** Ground below the sea's level. */
import { describe, expect, test } from "vitest";
import { readUpload } from "../../lib/input/read.ts";
import { View } from "../../lib/model/sight.ts";
import { planInstance } from "../../lib/planning/road.ts";
import { filesOf } from "../input/helpers.ts";
import { groundBytes, groundFile, look, ORIGIN, positionAt } from "./ground.ts";

const STRIP = { cell: 100, west: -100, east: 40_000, south: -200, north: 200 };
const viewsOver = async (heightAt, distances, ...others) => {
  const lines = await look(
    [groundFile(heightAt, STRIP), ...others],
    { height: 8 },
    distances.map((distance) => [90, distance, 5]),
  );
  return lines.map(({ view }) => view);
};

describe("a path over low ground", () => {
  /** Shores at 0, 10 km and 28 km, with a floor that falls by 1 in 2 between them. */
  const basins = (shore, depth) => (east) =>
    shore - Math.min(depth, Math.min(...[0, 10_000, 28_000].map((at) => Math.abs(east - at))) / 2);
  const strait = (shore, depth) => (east) =>
    shore - Math.min(depth, Math.abs(Math.min(east, 28_000 - east)) / 2);

  // Over water, antennas of 8 and 5 m on shores of 1 m see each other for 22.5 km.
  test.each([20, 60, 2000])(
    "that may be a sea %i m deep is not called clear if its surface would block it",
    async (depth) => {
      expect(await viewsOver(strait(1, depth), [28_000])).toEqual([View.unchecked]);
      expect(await viewsOver(basins(1, depth), [10_000])).toEqual([View.clear]);
    },
  );

  test("is doubted too where the shore's own cells are a little under the sea", async () => {
    expect(await viewsOver(strait(-4, 60), [28_000])).toEqual([View.unchecked]);
  });

  test("is clear between cliffs that see over any water", async () => {
    expect(await viewsOver(strait(10, 60), [28_000])).toEqual([View.clear]);
  });

  test.each([-28, -390])("is judged by the ground alone from a mast on dry land at %i m", async (shore) => {
    expect(await viewsOver(strait(shore, 40), [28_000])).toEqual([View.clear]);
    const ridged = (east) => (east === 1000 ? shore + 20 : shore);
    expect(await viewsOver(ridged, [900, 2000])).toEqual([View.clear, View.hidden]);
  });

  test("is hidden by a ridge that is itself below the sea's level", async () => {
    const basin = (east) => (east === 0 ? 5 : east === 1900 ? -50 : -80);
    expect(await viewsOver(basin, [1800, 2000])).toEqual([View.clear, View.hidden]);
  });
});

describe("a plan over a sea bed", () => {
  const sea = groundBytes((east) => (east <= 0 || east >= 28_000 ? 1 : east === 1900 ? -10 : -60), STRIP);
  const planned = async (east, settings = {}) => {
    const site = { ...ORIGIN, clients: [{ id: "c", ...positionAt(east, 0) }] };
    const net = {
      antenna: { width: 90, range: 30_000 },
      mastHeight: 8,
      clientHeight: 5,
      sites: [site],
      ...settings,
    };
    const files = filesOf({ "net.json": JSON.stringify(net), "terrain/sea.tif": sea });
    return (await planInstance(await readUpload({ files }))).result.sites[0];
  };

  test("says that water may block a link, and drops it on request", async () => {
    expect(await planned(28_000)).toMatchObject({
      unreachable: [],
      warnings: [
        expect.stringMatching(
          /^1 path could not be checked, since ground below sea level.*water.*--unknown-ground block/,
        ),
      ],
    });
    expect((await planned(28_000, { unknownGround: "block" })).unreachable).toEqual([
      { id: "c", reason: expect.stringMatching(/water/) },
    ]);
  });

  test("says that a hidden client may stand at the surface", async () => {
    expect(await planned(2000)).toMatchObject({
      sight: { hidden: 1 },
      warnings: [expect.stringMatching(/^1 hidden path would be clear if .* sea bed/)],
    });
  });
});

describe("a depth that no land has", () => {
  const faulty = (plain, depth, width) => (east) => (east >= 1000 && east <= 1000 + width ? depth : plain);

  test.each([
    [2100, -8566],
    [30, -999],
    [0, -500],
  ])("in a plain at %i m is a void at %i m", async (plain, depth) => {
    const views = await viewsOver(faulty(plain, depth, 400), [800, 1200, 3000]);
    expect(views).toEqual([View.clear, View.unchecked, View.unchecked]);
  });

  test("holds no antenna, however far it is from the patch's edge", async () => {
    expect(await viewsOver(faulty(2100, -8888, Infinity), [39_000])).toEqual([View.unchecked]);
  });

  test("is filled by a coarser file", async () => {
    const coarse = groundFile((east) => (east === 1200 ? 2200 : 2100), { cell: 200 }, "coarse.tif");
    expect(await viewsOver(faulty(2100, -8566, 400), [3000], coarse)).toEqual([View.hidden]);
  });
});

import { expect, test } from "vitest";
import { hgt } from "../../bench/elevation.ts";
import { seeded } from "../../bench/random.ts";
import { curveDrop, View } from "../../lib/model/sight.ts";
import { memoryFile } from "../../lib/terrain/file.ts";
import { profileOf } from "../../lib/terrain/sight.ts";
import { openTerrain } from "../../lib/terrain/terrain.ts";
import { groundFile, look, ORIGIN, wall } from "./ground.ts";

/** Metres, from kilometres and GHz, as engineers have them. */
const bulge = (d1, d2) => (d1 * d2) / 17;
const fresnel = (d1, d2, f) => 17.3 * Math.sqrt((d1 * d2) / (f * (d1 + d2)));
const close = (value, digits = 1) => expect.closeTo(value, digits);

test("a wall one sample thick hides what is behind it, by as much as geometry says", async () => {
  const [before, behind, raised, away] = await look([groundFile(wall(1000, 30))], { height: 20 }, [
    [90, 900, 10],
    [90, 4000, 10],
    [90, 4000, 62],
    [270, 4000, 10],
  ]);
  const intrusion = 30 + bulge(1, 3) - 17.5;
  expect(behind).toMatchObject({
    view: View.hidden,
    clearance: close(-intrusion),
    raise: close(4 * intrusion),
    obstacle: close(1000),
  });
  expect(raised).toMatchObject({ view: View.clear, clearance: close(13 - intrusion), raise: 0 });
  expect(before).toMatchObject({ view: View.clear, clearance: 10, slope: close(-10.048 / 900, 5) });
  expect(away.view).toBe(View.clear);
});

test("on level ground the horizon is where the earth's curve puts it", async () => {
  const sea = groundFile(() => 0, { cell: 100, east: 40_000, west: -100, north: 500, south: -500 });
  // 4.12 km × (√16 + √9) is 28.85 km.
  const lines = await look([sea], { height: 16 }, [
    [90, 28_700, 9],
    [90, 29_000, 9],
  ]);
  expect(lines.map(({ view }) => view)).toEqual([View.clear, View.hidden]);
});

test("with a frequency, 60% of the first Fresnel zone must be clear", async () => {
  const plain = [groundFile(() => 0, { east: 11_000 })];
  const needed = bulge(5, 5) + 0.6 * fresnel(5, 5, 5.8);
  const at = async (height) => (await look(plain, { height, frequency: 5.8 }, [[90, 10_000, height]]))[0];
  expect(await at(8.5)).toMatchObject({ view: View.clear, clearance: close(8.5 - needed) });
  expect(await at(8)).toMatchObject({ view: View.hidden, clearance: close(8 - needed) });
});

test("a path with unknown ground is never clear, but known ground can still hide it", async () => {
  const holed = groundFile((east, north) =>
    Math.abs(east) === 500 || north === 3000 ? Number.NaN : wall(1000, 30)(east),
  );
  const lines = await look([holed], { height: 20 }, [
    [270, 400, 10],
    [270, 2000, 10],
    [90, 4000, 10],
    [0, 3000, 10],
    [180, 9_000_000, 10],
  ]);
  expect(lines.map(({ view }) => view)).toEqual([
    View.clear,
    View.unchecked,
    View.hidden,
    View.unchecked,
    View.unchecked,
  ]);
});

test("a coarser file fills a finer one's voids and carries on past its edge", async () => {
  const patch = { cell: 10, west: -700, east: 700, south: -700, north: 700 };
  const fine = groundFile((east) => (east > 200 ? Number.NaN : 100), patch, "fine.tif");
  const coarse = groundFile((east) => ([400, -400, -3000].includes(east) ? 160 : 100));
  const lines = await look([coarse, fine], { height: 20 }, [
    [90, 600, 10],
    [270, 2000, 10],
    [270, 4000, 10],
  ]);
  expect(lines).toMatchObject([
    { view: View.hidden, obstacle: close(400) },
    { view: View.clear },
    { view: View.hidden, obstacle: close(3000) },
  ]);
});

test("a path crosses the antimeridian", async () => {
  const tiles = [
    memoryFile(
      "S17E179.hgt",
      hgt(-17, 179, 121, () => 0),
    ),
    memoryFile(
      "S17W180.hgt",
      hgt(-17, -180, 121, (_, lon) => (Math.abs(lon + 179.975) < 1e-3 ? 90 : 0)),
    ),
  ];
  const lines = await look(tiles, { lat: -16.5, lon: 179.99, height: 20 }, [
    [90, 2000, 10],
    [90, 6000, 10],
  ]);
  expect(lines.map(({ view }) => view)).toEqual([View.clear, View.hidden]);
});

test.each([undefined, 2.4])(
  "among hills at %s GHz, each line is as a walk in small steps finds it",
  async (frequency) => {
    const hills = (east, north) =>
      60 * Math.sin(east / 700) * Math.cos(north / 450) + 20 * Math.sin((east + north) / 260);
    const random = seeded(5);
    // Many share an azimuth, and so a ray.
    const clients = Array.from({ length: 400 }, () => [
      15 * Math.floor(random.between(0, 24)),
      random.between(5, 2900),
      random.between(2, 40),
    ]);
    const files = [groundFile(hills, { cell: 10, west: -3000, east: 3000, south: -3000, north: 3000 })];
    const lines = await look(files, { height: 45, frequency }, clients);

    for (const [at, [azimuth, distance, height]] of clients.entries()) {
      const ground = (d) =>
        hills(d * Math.sin((azimuth * Math.PI) / 180), d * Math.cos((azimuth * Math.PI) / 180));
      let [clearance, raise] = [Math.min(45, height), 0];
      for (let d = 1; d < distance; d++) {
        const [d1, d2] = [d / 1000, (distance - d) / 1000];
        const line = 45 + ((ground(distance) + height - 45) * d) / distance;
        const room = line - ground(d) - bulge(d1, d2) - (frequency ? 0.6 * fresnel(d1, d2, frequency) : 0);
        clearance = Math.min(clearance, room);
        raise = Math.max(raise, (-room * distance) / d);
      }
      expect(lines[at].clearance).toBeCloseTo(clearance, 0);
      expect(lines[at].raise).toBeCloseTo(raise, 0);
    }
    expect(new Set(lines.map(({ view }) => view))).toEqual(new Set([View.clear, View.hidden]));
    // Planner and verifier ask in different company, and must be told the same.
    const some = (list) => list.filter((_, at) => at % 37 === 0);
    expect(await look(files, { height: 45, frequency }, some(clients))).toEqual(some(lines));
  },
);

test("a profile keeps a crest that is narrower than its steps", async () => {
  const terrain = await openTerrain([
    groundFile(wall(1000, 30), { cell: 5, west: -50, north: 50, south: -50 }),
  ]);
  const profile = await profileOf(
    terrain,
    { ...ORIGIN, height: 20 },
    { azimuth: 90, distance: 4000, height: 10 },
  );
  expect(profile).toMatchObject({ distance: 4000, mast: 120, client: 110 });
  expect(profile.ground).toEqual(Array.from({ length: 161 }, (_, step) => close(step === 40 ? 130 : 100)));
});

test.each([
  ["just before the client, on a short path", 90, 100],
  ["just past the mast, on a short path", 30, 170],
  ["just before the client, on a long path", 4980, 4990],
])("a profile shows a crest that blocks the line %s", async (_, crest, distance) => {
  const file = groundFile(wall(crest, 30), { cell: 30, west: -60, north: 60, south: -60 });
  const { mast, client, ground } = await profileOf(
    await openTerrain([file]),
    { ...ORIGIN, height: 8 },
    { azimuth: 90, distance, height: 3 },
  );
  const [{ clearance }] = await look([file], { height: 8 }, [[90, distance, 3]]);
  const rooms = ground.map((height, step) => {
    const along = step / (ground.length - 1);
    return mast + (client - mast) * along - height - curveDrop(distance) * along * (1 - along);
  });
  expect(clearance).toBeLessThan(0);
  expect([rooms[0], Math.min(...rooms), rooms.at(-1)]).toEqual([close(8), close(clearance), close(3)]);
});

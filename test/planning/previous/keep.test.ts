import fc from "fast-check";
import { expect, it } from "vitest";
import { CATALOG, LAW, mast, planned } from "../planned.ts";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 150);
const settingsOf = ({ beams }) =>
  beams.map(({ id, azimuth, width, range }) => ({ id, azimuth, width, range }));
const THREE = [
  [0, 2000],
  [20, 2000],
  [120, 2000],
  [140, 2000],
  [240, 2000],
];

it("keeps a plan that is still valid and least, though a fresh one would be aimed differently", async () => {
  const previous = await planned(mast(LAW, THREE));
  const grown = mast(LAW, [...THREE, [25, 2000]]);
  expect(settingsOf(await planned(grown))).not.toEqual(settingsOf(previous));
  expect(settingsOf(await planned(grown, { previous }))).toEqual(settingsOf(previous));
});

it("re-aims only the beam that must turn, under its old id", async () => {
  const previous = await planned(mast(LAW, THREE));
  const [first, second, third] = settingsOf(previous);
  const site = await planned(mast(LAW, [...THREE, [175, 2000]]), { previous });
  expect(settingsOf(site)).toEqual([
    first,
    expect.objectContaining({ id: second.id, azimuth: 147.5 }),
    third,
  ]);
});

it("gives an added beam an id that no old beam had, and drops a beam that is no longer needed", async () => {
  const previous = await planned(mast(LAW, THREE));
  const site = await planned(mast(LAW, [...THREE.slice(0, 4), [10, 100], [300, 4000]]), { previous });
  expect(site.beams.map(({ id }) => id)).toEqual(["hill-1", "hill-2", "hill-4"]);
});

it("keeps no beam that the antenna can no longer make", async () => {
  const previous = await planned(mast(LAW, THREE));
  const site = await planned(mast(CATALOG, THREE), { previous });
  expect(site.beams.map(({ id, model }) => [id, model !== undefined])).toEqual(
    previous.beams.map(({ id }) => [id, true]),
  );
});

it("never costs a beam, and leaves an unchanged site exactly as it was", async () => {
  const clients = fc.array(fc.tuple(fc.nat(359), fc.nat(4500)), { maxLength: 14, size: "max" });
  const rules = fc.record({
    maxOverlap: fc.constantFrom(undefined, 1, 2),
    capacity: fc.constantFrom(undefined, undefined, 4),
  });
  const installed = fc.constantFrom([], [], [{ id: "old", azimuth: 30, width: 120, range: 2000 }]);
  const holds = async (old, added, antenna, settings, standing) => {
    const previous = await planned(mast(antenna, old, standing), settings);
    expect(await planned(mast(antenna, old, standing), { ...settings, previous })).toEqual(previous);
    const changed = mast(antenna, [...old, ...added.slice(0, 2)], standing);
    const site = await planned(changed, { ...settings, previous });
    expect(site.count).toBe((await planned(changed, settings)).count);
    // A kept plan is not the one that a fresh solve gives, and must stay all the same.
    expect(await planned(changed, { ...settings, previous: site })).toEqual(site);
  };
  await fc.assert(
    fc.asyncProperty(clients, clients, fc.constantFrom(LAW, CATALOG), rules, installed, holds),
    { seed: 7, numRuns: RUNS },
  );
});

/** Clients that only installed antennas can serve. */
import { describe, expect, it } from "vitest";
import { sampleClients } from "../../../bench/families.ts";
import { solve, verify } from "../../../lib/index.ts";
import { CATALOG, mast, planned } from "../planned.ts";

const dish = { id: "dish", azimuth: 0, width: 10, range: 9000 };
const idsOf = ({ unreachable }) => unreachable.map(({ id }) => id);

it("as many are served as fit", async () => {
  const clients = [4, 1, 2, 1].map((demand, index) => [index, 8000, demand]);
  expect(idsOf(await planned(mast(CATALOG, clients, [dish]), { capacity: 4 }))).toEqual(["c0"]);
});

it("they are shared out among antennas so that the most fit", async () => {
  const antennas = [dish, { ...dish, id: "other", azimuth: 4 }];
  const clients = [...[1, 2, 3].map((demand) => [2, 8000, demand]), [356, 8000, 4], [356, 8000, 9]];
  const site = await planned(mast(CATALOG, clients, antennas), { capacity: 5 });
  expect(idsOf(site)).toEqual(["c4"]);
});

describe("under an overlap limit", () => {
  const crowded = mast(
    CATALOG,
    [
      [0, 8000, 1],
      [0, 1000, 3],
      [3, 8000, 1],
      [90, 1000, 1],
    ],
    [dish],
  );
  const settings = { capacity: 3, maxOverlap: 1 };

  it("one for whom there is no room is unreachable, and the rest are served", async () => {
    const site = await planned(crowded, settings);
    expect(site).toMatchObject({ status: "optimal", count: 3 });
    expect(site.unreachable).toEqual([
      { id: "c0", reason: expect.stringContaining("within the overlap limit of 1") },
    ]);
  });

  it("the verifier objects to giving up one that the plan has room for", async () => {
    const result = await solve(crowded, settings);
    const [site] = result.sites;
    const beam = site.beams.find(({ id }) => id === "dish");
    site.unreachable.push({ id: beam.clients.pop(), reason: "" });
    Object.assign(beam, { idle: true, load: 0, arc: undefined });
    expect(await verify(crowded, result, settings)).toEqual([
      expect.stringMatching(/c2 .* but a beam can serve it/),
    ]);
  });

  it("a site too large for the integer programme gives up only those in the way", async () => {
    const ring = Array.from({ length: 300 }, (_, index) => [30 + index, 1000]);
    const stack = Array.from({ length: 10 }, () => [0, 1000]);
    const far = [0, 1, 2, 3, 4].map((azimuth) => [azimuth, 8000]);
    const instance = mast(CATALOG, [...far, ...stack, ...ring], [dish]);
    const site = await planned(instance, { capacity: 10, maxOverlap: 1 });
    expect(idsOf(site)).toEqual(["c0"]);
    expect(await planned(instance, { capacity: 10, maxOverlap: 1, previous: site })).toEqual(site);
  });
});

it.each([60, 90])("the room that they take on sectors of %i° counts toward the bound", async (width) => {
  const { azimuths, distances } = sampleClients("disk", 2000);
  const clients = [...azimuths].map((azimuth, index) => [azimuth, distances[index], 10 + (index % 90)]);
  const sectors = [0, 60, 120, 180, 240, 300].map((azimuth) => ({ azimuth, width, range: 10_000 }));
  const instance = mast({ width: 10, range: 10_000, minWidth: 20 }, clients, sectors);
  const site = await planned(instance, { capacity: 4000 });
  expect(site.status).toBe("optimal");
  expect(site.newCount).toBe(site.freshCount);
});

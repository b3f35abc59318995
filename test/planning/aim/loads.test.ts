import { describe, expect, it } from "vitest";
import { mast, planned } from "../planned.ts";

const HORN = { catalog: [{ name: "horn", width: 60, range: 3000 }] };
const loadsOf = ({ beams }) => beams.map(({ clients }) => clients.length);

describe("loads", () => {
  const crowd = Array.from({ length: 10 }, (_, step) => [step, 1000]);
  const twins = [60, 90].map((width) => ({ azimuth: 0, width, range: 3000 }));

  it("are evened where beams overlap, by demand and by shares of capacity", async () => {
    expect(loadsOf(await planned(mast(HORN, crowd, twins)))).toEqual([5, 5]);
    const weighted = await planned(mast(HORN, [[0, 1000, 9], ...crowd.slice(1)], twins), { capacity: 100 });
    expect(weighted.beams.map(({ load }) => load)).toEqual([9, 9]);
    const unequal = twins.map((beam, index) => ({ ...beam, capacity: [10, 40][index] }));
    expect(loadsOf(await planned(mast(HORN, crowd, unequal), { capacity: 100 })).sort()).toEqual([2, 8]);
  });

  it("give way to the overlap limit, to the previous plan, and to a client's distance from the edge", async () => {
    const previous = await planned(mast(HORN, crowd, twins.slice(0, 1)));
    expect(loadsOf(await planned(mast(HORN, crowd, twins), { previous })).toSorted()).toEqual([0, 10]);
    const [first, second] = (await planned(mast(HORN, crowd, twins), { maxOverlap: 1 })).beams.map(
      ({ arc }) => arc,
    );
    expect(!first || !second || first[1] < second[0] || second[1] < first[0]).toBe(true);
    const grazing = [twins[0], { azimuth: 53.5, width: 90, range: 3000 }];
    expect(loadsOf(await planned(mast(HORN, crowd, grazing)))).toEqual([10, 0]);
  });

  it("are left as they are once the time is up", async () => {
    expect(loadsOf(await planned(mast(HORN, crowd, twins), { timeLimit: 0 }))).toEqual([0, 10]);
  });
});

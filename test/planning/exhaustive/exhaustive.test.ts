import { expect, it } from "vitest";
import * as library from "../../../lib/index.ts";
import { mast } from "../planned.ts";
import { compare } from "./compare.ts";
import { instanceNumbered } from "./instances.ts";

const NEAREST = { best: false, cost: false, budget: false, partial: false, channels: false };

it.each([
  ["with demands", { ...NEAREST, installed: false }, 2],
  [
    "with installed antennas",
    { ...NEAREST, demands: false, installed: true, capacity: true, widths: false },
    3,
  ],
])("agrees with exhaustive search on the fewest beams, %s", async (_, forced, kinds) => {
  const outcomes = new Set();
  for (let number = 0; number < 500; number++) {
    const drawn = instanceNumbered(number, forced);
    const { outcome, faults } = await compare(library, drawn);
    expect(faults, `instance ${number}: ${JSON.stringify(drawn.instance)}`).toEqual([]);
    outcomes.add(outcome);
  }
  expect(outcomes.size).toBe(kinds);
});

it("gives no new beam to a lone client whom only an installed one reaches", async () => {
  const clients = [
    [20, 1000, 0.1],
    [10, 500, 1],
    [10, 4000, 3],
    [10, 2000, 2],
    [345, 4000, 2],
    [15, 1000, 1],
    [350, 500, 2],
    [10, 250, 4],
  ];
  const law = { width: 30, range: 2000, exponent: 1, minWidth: 30 };
  const site = mast(law, clients, [{ azimuth: 355, width: 360, range: 4000, capacity: 3 }]);
  const instance = { ...site, capacity: 3, maxOverlap: 1 };
  expect((await compare(library, { instance })).faults).toEqual([]);
});

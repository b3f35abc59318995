import { expect, it } from "vitest";
import * as library from "../../../lib/index.ts";
import { mast } from "../planned.ts";
import { compare } from "./compare.ts";
import { instanceNumbered } from "./instances.ts";

/** Instances in which the limits leave a choice of masts to be made are rare, so they have shares of their own. */
const BEST = { network: true, best: true };

it.each([
  [
    "every setting in combination",
    700,
    {},
    ["no plan", "over a limit", "over budget", "installed antennas full"],
  ],
  ["widths, on a choice of masts", 120, { ...BEST, widths: true }, ["no plan", "over a limit"]],
  ["channels, on a choice of masts", 120, { ...BEST, channels: true }, ["no plan", "over a limit"]],
  [
    "clients who depend on installed antennas",
    120,
    { installed: true, short: true, capacity: true },
    ["installed antennas full"],
  ],
])("agrees with exhaustive search on %s", async (_, count, forced, rare) => {
  const outcomes = new Set();
  const failures = [];
  for (let number = 0; number < count; number++) {
    const drawn = instanceNumbered(number, forced);
    const { outcome, faults } = await compare(library, drawn);
    if (faults.length > 0) failures.push({ number, faults, instance: JSON.stringify(drawn.instance) });
    outcomes.add(outcome);
  }
  expect(failures.slice(0, 3), `${failures.length} of ${count} have faults`).toEqual([]);
  expect([...outcomes]).toEqual(expect.arrayContaining(["all served who can be", ...rare]));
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

/** Plans and bounds may get better than these figures, and never worse. Work is counted, so they hold on any machine. */
import { expect, test } from "vitest";
import { FAMILIES } from "../../../bench/quality-families.ts";
import { scored, smallProblem } from "./problems.ts";

const SEEDS = [2, 4];
const EFFORT = 0.2;

/** Each is a sum over the seeds. Under a budget the value is the demand served, so more is better and a lower bound is tighter. */
const FLOORS = {
  "towns, no limit": { served: 799, value: 26, bound: 24 },
  "towns, capacity": { served: 799, value: 30, bound: 27 },
  "towns, demands": { served: 1490, value: 28, bound: 27 },
  "towns, least cost": { served: 799, value: 31900, bound: 29860 },
  "towns, budget of beams": { served: 400, value: 400, bound: 400 },
  "towns, budget of money": { served: 303, value: 303, bound: 359 },
  "towns, widths": { served: 799, value: 30, bound: 27 },
  "towns, channels": { served: 799, value: 31, bound: 27 },
  "towns, previous plan": { served: 799, value: 31, bound: 28 },
  "towns, power law": { served: 800, value: 37, bound: 34 },
  "city, no limit": { served: 600, value: 4, bound: 4 },
  "city, capacity": { served: 600, value: 16, bound: 16 },
  "city, demands": { served: 1144, value: 15, bound: 15 },
  "city, least cost": { served: 600, value: 7820, bound: 7140 },
  "city, budget of beams": { served: 320, value: 320, bound: 320 },
  "city, budget of money": { served: 320, value: 320, bound: 405 },
  "city, widths": { served: 600, value: 16, bound: 16 },
  "city, channels and least cost": { served: 600, value: 9360, bound: 7140 },
  "city, previous plan": { served: 600, value: 16, bound: 16 },
  "city, power law": { served: 600, value: 16, bound: 16 },
  "one mast, capacity": { served: 800, value: 72, bound: 72 },
  "one mast, demands": { served: 1491, value: 72, bound: 72 },
};

test("every family of the benchmark has a floor", () => {
  const rows = FAMILIES.flatMap(({ name, landscapes }) => landscapes.map((each) => `${each}, ${name}`));
  expect(Object.keys(FLOORS).sort()).toEqual(rows.sort());
});

test.each(Object.entries(FLOORS))("%s", async (row, floor) => {
  const total = { served: 0, value: 0, bound: 0 };
  for (const seed of SEEDS) {
    const { problem, before } = smallProblem(row, seed);
    // A mast that is planned by itself takes no effort.
    const effort = problem.assign === "best" ? EFFORT : undefined;
    const previous = before && (await scored({ ...before, effort })).result;
    const score = await scored({ ...problem, effort }, previous);
    for (const figure of Object.keys(total)) total[figure] += score[figure];
  }
  const sign = row.includes("budget") ? -1 : 1;
  const found = JSON.stringify(total);
  expect(total.served, found).toBeGreaterThanOrEqual(floor.served);
  expect(sign * total.value, found).toBeLessThanOrEqual(sign * floor.value);
  expect(sign * total.bound, found).toBeGreaterThanOrEqual(sign * floor.bound);
});

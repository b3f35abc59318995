/** Cities in which nearly every roof reaches every client. */
import { expect, test } from "vitest";
import { CAPACITY, MODELS } from "../../../bench/quality-families.ts";
import { scored, smallProblem } from "./problems.ts";

const CHEAPEST_BEAM = Math.min(...MODELS.map(({ cost }) => cost));
const SIZE = { masts: 100, clients: 810 };

test.each([0.01, 0.1])(
  "at an effort of %d, the bounds are at least what demand over capacity proves",
  async (effort) => {
    const { problem } = smallProblem("city, least cost", 8, SIZE);
    const { network } = (await scored({ ...problem, effort })).result;
    const beams = Math.ceil(SIZE.clients / CAPACITY);
    expect(network.lowerBound).toBeGreaterThanOrEqual(beams);
    expect(network.costBound).toBeGreaterThanOrEqual(beams * CHEAPEST_BEAM);
  },
);

test("the least cost has a gap under 10%", async () => {
  expect((await scored(smallProblem("city, least cost", 8, SIZE).problem)).gap).toBeLessThan(0.1);
});

test("no budget is said to buy more than its beams can carry", async () => {
  const { problem } = smallProblem("city, budget of money", 8, SIZE);
  const { bound } = await scored({ ...problem, effort: 0.01 });
  expect(bound).toBeLessThanOrEqual(Math.floor(problem.budget / CHEAPEST_BEAM) * CAPACITY);
});

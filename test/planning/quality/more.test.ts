/** Whatever was possible with less is possible with more, so a plan may be worse only by the search's noise. */
import { describe, expect, test } from "vitest";
import { MODELS } from "../../../bench/quality-families.ts";
import { mastsIn } from "../../../bench/quality-score.ts";
import { scored, smallProblem } from "./problems.ts";

const CHEAPEST_BEAM = Math.min(...MODELS.map(({ cost }) => cost));
/** Seeds for each row. They are slow, so there are few however many runs are asked for. */
const RUNS = Math.min(20, Number(process.env.PROPERTY_RUNS ?? 1));
const casesOf = (...rows) =>
  rows.flatMap((row, first) => Array.from({ length: RUNS }, (_, run) => [row, 3 + first + run]));

/** By 1%, or by one beam where beams or money are what is counted. */
async function expectNoWorse(less, more) {
  const before = await scored(less);
  if (less.budget !== undefined) {
    expect((await scored(more)).served).toBeGreaterThanOrEqual(0.99 * before.served);
    return;
  }
  // More may reach further, and that is no loss. So it is asked only for the same clients.
  const served = mastsIn(before.result);
  const after = await scored({ ...more, clients: more.clients.filter(({ id }) => served.has(id)) });
  const noise = Math.max(0.01 * before.value, less.minimize === "cost" ? CHEAPEST_BEAM : 1);
  expect(after.served).toBe(before.served);
  expect(after.value).toBeLessThanOrEqual(before.value + noise);
}

const cheapest = (count, { sites }) => sites.toSorted((a, b) => a.cost - b.cost).slice(0, count);

describe("a plan is no worse for more", () => {
  test.each(casesOf("towns, capacity", "towns, least cost"))("masts: %s, seed %i", (row, seed) => {
    const { problem } = smallProblem(row, seed);
    return expectNoWorse({ ...problem, sites: cheapest(8, problem) }, problem);
  });

  test.each(casesOf("city, least cost", "city, budget of money"))("roofs: %s, seed %i", (row, seed) => {
    const { problem } = smallProblem(row, seed, { masts: 80, clients: 400 });
    return expectNoWorse({ ...problem, sites: cheapest(4, problem) }, problem);
  });

  test.each(casesOf("towns, demands", "city, least cost"))("models: %s, seed %i", (row, seed) => {
    const { problem } = smallProblem(row, seed);
    return expectNoWorse({ ...problem, antenna: { catalog: MODELS.slice(0, 3) } }, problem);
  });

  test.each(casesOf("towns, budget of money"))("money: %s, seed %i", (row, seed) => {
    const { problem } = smallProblem(row, seed);
    return expectNoWorse({ ...problem, budget: 7000 }, { ...problem, budget: 7100 });
  });

  test.each(casesOf("towns, capacity", "towns, least cost"))("effort: %s, seed %i", (row, seed) => {
    const { problem } = smallProblem(row, seed);
    return expectNoWorse({ ...problem, effort: 0.2 }, problem);
  });
});

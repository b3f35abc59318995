/** What HiGHS says is relied on only when nothing speaks against it. */
import { beforeEach, expect, it, vi } from "vitest";
import { solveWithHighs } from "../../lib/planning/highs.ts";

const tampering = vi.hoisted(() => ({ with: () => ({}) }));
vi.mock("highs", async (original) => {
  const highs = await (await original()).default();
  const tampered = (model) => ({
    options: model.options,
    info: model.info,
    run: (callbacks) => model.run(callbacks),
    getSolution: () => model.getSolution(),
    ...tampering.with(model, highs.constants.modelStatus),
  });
  const withModel = (data, use) => highs.withModel(data, (model) => use(tampered(model)));
  return { default: async () => ({ constants: highs.constants, withModel }) };
});
beforeEach(() => {
  tampering.with = () => ({});
});

const atLeast = (least) => ({
  costs: [3, 1, 2],
  constraints: [{ terms: [0, 1, 2].map((variable) => [variable, 1]), least, most: Infinity }],
});
const ending = (name) => (model, statuses) => ({
  run: () => ({ ...model.run(), modelStatus: statuses[name] }),
});

it("gives the optimum, or proves that there is none", async () => {
  expect(await solveWithHighs(atLeast(2), {})).toEqual({ chosen: [false, true, true], bound: 3 });
  expect(await solveWithHighs(atLeast(4), {})).toEqual({ bound: Infinity });
});

it.each([
  ["an error", () => ({ run: () => JSON.parse("") })],
  ["an unknown status", ending("unknown")],
  ["no solution, beside a solution", ending("infeasible")],
  ["a solution that breaks a constraint", () => ({ getSolution: () => ({ colValue: [1, 0, 0] }) })],
  [
    "a bound over its own solution",
    ({ info }) => ({ info: { get: (name) => (name === "mip_dual_bound" ? 4 : info.get(name)) } }),
  ],
])("%s proves nothing, and spoils no later solve", async (_, tamper) => {
  tampering.with = tamper;
  expect(await solveWithHighs(atLeast(2), {})).toEqual({ bound: 0 });
  tampering.with = () => ({});
  expect((await solveWithHighs(atLeast(2), {})).bound).toBe(3);
});

/** The worked examples of Chin, Ting and Zhang, "Variable-Size Rectangle Covering". */
import fc from "fast-check";
import { expect, it } from "vitest";
import { planned } from "../planned.ts";

const countOf = async (instance, algorithm) => (await planned(instance, { algorithm })).count;

const SEVEN_POINTS = [
  [0, 0.05],
  [3, 0.3],
  [4, 0.35],
  [5, 0.45],
  [6, 0.1],
  [7, 0.12],
  [8, 0.09],
];

it.each(["exact", "paper"])("the seven points of figure 1 need two rectangles (%s)", async (algorithm) => {
  const site = await planned({ area: 1, points: SEVEN_POINTS }, { algorithm });
  expect(site).toMatchObject({ status: "optimal", count: 2, lowerBound: 2, sweepCount: 3 });
  expect(site.rectangles).toEqual([
    { left: 0, right: 8, height: 0.12, points: [0, 4, 5, 6] },
    { left: 3, right: 5, height: 0.45, points: [1, 2, 3] },
  ]);
});

it.each([1, 2, 3, 6])("figure 6's family needs k rectangles where VSRC2 takes 2k − 1 (k = %i)", async (k) => {
  const points = Array.from({ length: k }, (_, level) => {
    const half = 4 ** level;
    const xs = level === 0 ? [-half, half] : [-half, -0.99 * half, 0.99 * half, half];
    return xs.map((x) => [x, 1 / (2 * half)]);
  }).flat();
  const counts = ["exact", "paper", "sweep"].map((algorithm) => countOf({ area: 1, points }, algorithm));
  expect(await Promise.all(counts)).toEqual([k, k, 2 * k - 1]);
});

it("theorem 2's points (i, h) need one rectangle each, and VSRC1 drops those that cover nothing new", async () => {
  const instance = { area: 1, points: [1, 2, 3, 4, 5].map((i) => [i, 1.5]) };
  expect(await planned(instance, { algorithm: "tallest-first" })).toMatchObject({ count: 5, lowerBound: 5 });
  expect(await countOf(instance, "exact")).toBe(5);
});

it("a line needs as many rectangles as the circle that wraps it 1/h + 1 past its last point", async () => {
  const points = fc.array(fc.tuple(fc.nat(30), fc.constantFrom(0.05, 0.1, 0.125, 0.25, 0.5, 1, 2)), {
    minLength: 1,
    maxLength: 14,
  });
  const holds = async (points, algorithm) => {
    const period = Math.max(...points.map(([x]) => x)) + 1 / Math.min(...points.map(([, y]) => y)) + 1;
    expect(await countOf({ area: 1, period, points }, algorithm)).toBe(
      await countOf({ area: 1, points }, "exact"),
    );
  };
  await fc.assert(fc.asyncProperty(points, fc.constantFrom("exact", "paper"), holds), { seed: 5 });
});

it("a tall rectangle may span low points", async () => {
  const instance = {
    area: 8,
    points: [
      [0, 1],
      [3, 4],
      [4, 1],
      [5, 4],
      [8, 1],
    ],
  };
  expect([await countOf(instance, "exact"), await countOf(instance, "paper")]).toEqual([2, 2]);
  expect(await planned(instance, { algorithm: "tallest-first" })).toMatchObject({
    status: "optimal",
    count: 2,
  });
});

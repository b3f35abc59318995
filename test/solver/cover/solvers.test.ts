import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { logUniformLine, sampleClients, underLaw } from "../../../bench/families.ts";
import { groupsOf } from "../../../lib/solver/cover/cover.ts";
import { exact } from "../../../lib/solver/cover/exact.ts";
import { paper } from "../../../lib/solver/cover/paper.ts";
import { preparePoints } from "../../../lib/solver/cover/points.ts";
import { sweep } from "../../../lib/solver/cover/sweep.ts";
import { tallestFirst } from "../../../lib/solver/cover/tallest-first.ts";
import { sortWithOrder } from "../../../lib/solver/order.ts";
import { faultOf, LIMITS, leastByExhaustion, nested, scattered } from "./exhaustive.ts";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 400);
const prepared = ({ x, w, period }) => preparePoints(Float64Array.from(x), Float64Array.from(w), period);

describe.each([
  ["a line", false],
  ["a circle", true],
])("on %s", (_, onCircle) => {
  it("exact and paper find the least cover at every limit, and the approximations bracket it", () => {
    const seen = new Set();
    const holds = (sample) => {
      const points = prepared(sample);
      const optima = LIMITS.map((limit) => leastByExhaustion(sample, limit));
      LIMITS.forEach((maxOverlap, index) => {
        const least = optima[index];
        if (least > optima[index + 1]) seen.add(`limit ${maxOverlap} costs a beam`);
        for (const method of [exact, paper]) {
          const { cover, complete } = method(points, { maxOverlap });
          const groups = groupsOf(points, cover);
          expect([cover.length, complete, faultOf(sample, groups, maxOverlap)]).toEqual([
            least,
            true,
            undefined,
          ]);
          if (groups.some(({ arc }) => arc[1] < arc[0])) seen.add("a beam wraps round");
        }
        for (const method of [sweep, tallestFirst]) {
          const { cover, lowerBound } = method(points, maxOverlap);
          expect(faultOf(sample, groupsOf(points, cover), maxOverlap)).toBeUndefined();
          expect(lowerBound).toBeLessThanOrEqual(least);
          expect(cover.length).toBeLessThanOrEqual(2 * lowerBound);
        }
      });
      if (points.size < sample.x.length) seen.add("points tie");
      if (sample.w.some((w) => w >= sample.period)) seen.add("a beam may go all round");
    };
    fc.assert(fc.property(fc.oneof(scattered(onCircle), nested(onCircle)), holds), {
      seed: 1,
      numRuns: RUNS,
    });
    const everywhere = ["limit 1 costs a beam", "limit 2 costs a beam", "limit 3 costs a beam", "points tie"];
    expect(seen).toEqual(
      new Set(onCircle ? [...everywhere, "a beam wraps round", "a beam may go all round"] : everywhere),
    );
  });

  it("exact agrees with paper on sites too large to exhaust", () => {
    const size = onCircle ? 28 : 70;
    const holds = (seed, maxOverlap, squeeze) => {
      const { x, w } = logUniformLine(size, seed);
      const sample = {
        x: [...x],
        w: [...w].map((tolerance) => tolerance ** squeeze / 4),
        period: onCircle ? size : undefined,
      };
      const points = prepared(sample);
      const { cover } = exact(points, { maxOverlap });
      expect(cover.length).toBe(paper(points, { maxOverlap }).cover.length);
      expect(faultOf(sample, groupsOf(points, cover), maxOverlap)).toBeUndefined();
    };
    fc.assert(fc.property(fc.nat(), fc.constantFrom(...LIMITS), fc.constantFrom(1, 1.4, 2), holds), {
      seed: 2,
      numRuns: RUNS / 2,
    });
  });

  it.each([exact, paper])("any number of shards gives the same cover (%o)", (method) => {
    const holds = (sample, of, maxOverlap) => {
      const points = prepared(sample);
      const covers = Array.from(
        { length: of },
        (_, index) => method(points, { maxOverlap, shard: { index, of } }).cover,
      );
      expect(covers.toSorted((a, b) => a.length - b.length)[0]).toEqual(method(points, { maxOverlap }).cover);
    };
    const samples = fc.oneof(scattered(onCircle, 16), nested(onCircle));
    fc.assert(fc.property(samples, fc.integer({ min: 2, max: 20 }), fc.constantFrom(...LIMITS), holds), {
      seed: 3,
      numRuns: RUNS,
    });
  });
});

describe("a search that is stopped", () => {
  it.each([
    [exact, underLaw(sampleClients("town", 3000), 2)],
    [paper, underLaw(sampleClients("town", 40), 10)],
  ])("leaves a valid cover and does not claim to be complete (%o)", (method, problem) => {
    const sample = { ...problem, x: [...problem.x], w: [...problem.w] };
    const points = prepared(sample);
    for (const checks of [0, 1, 5]) {
      let asked = 0;
      const { cover, complete } = method(points, { shouldStop: () => asked++ >= checks });
      expect([complete, faultOf(sample, groupsOf(points, cover), Infinity)]).toEqual([false, undefined]);
    }
  });
});

it("nests hundreds deep", () => {
  // Rings must grow geometrically to stay apart, so this is about as deep as doubles allow.
  const depth = 600;
  const radii = Array.from({ length: depth }, (_, ring) => 3.01 ** ring);
  const points = prepared({ x: radii.flatMap((r) => [-r, r]), w: radii.flatMap((r) => [2 * r, 2 * r]) });
  expect(exact(points).cover).toHaveLength(depth);
  expect(sweep(points).cover).toHaveLength(2 * depth - 1);
});

it("sorts as the built-in sort does, and keeps ties in order", () => {
  const values = fc.array(fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.nat(5)), {
    maxLength: 400,
    size: "max",
  });
  const holds = (numbers) => {
    const order = [...numbers.keys()].sort((a, b) =>
      numbers[a] < numbers[b] ? -1 : numbers[a] > numbers[b] ? 1 : 0,
    );
    expect([...sortWithOrder(Float64Array.from(numbers)).order]).toEqual(order);
  };
  fc.assert(fc.property(values, holds), { seed: 4 });
});

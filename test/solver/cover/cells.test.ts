import fc from "fast-check";
import { expect, it } from "vitest";
import { sampleClients, underLaw } from "../../../bench/families.ts";
import { Cells } from "../../../lib/solver/cover/cells.ts";
import { groupsOf } from "../../../lib/solver/cover/cover.ts";
import { byCells, exact } from "../../../lib/solver/cover/exact.ts";
import { preparePoints } from "../../../lib/solver/cover/points.ts";
import { sweep } from "../../../lib/solver/cover/sweep.ts";
import { faultOf, LIMITS, leastByExhaustion, nested, scattered } from "./exhaustive.ts";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 1500);

it("whatever cover the cells prove is valid and least, however coarse they are", () => {
  const seen = new Set();
  const holds = (sample, count, maxOverlap) => {
    const points = preparePoints(Float64Array.from(sample.x), Float64Array.from(sample.w), sample.period);
    const known = sweep(points).cover;
    const cover = byCells(new Cells(points, count), known, { maxOverlap });
    seen.add(cover === known ? "the sweep's" : cover ? "their own" : "none");
    if (!cover) return;
    expect(faultOf(sample, groupsOf(points, cover), maxOverlap)).toBeUndefined();
    expect(cover.length).toBe(leastByExhaustion(sample, maxOverlap));
  };
  const cases = [
    fc.oneof(scattered(true), nested(true)),
    fc.integer({ min: 1, max: 400 }),
    fc.constantFrom(...LIMITS),
  ];
  fc.assert(fc.property(...cases, holds), { seed: 1, numRuns: RUNS });
  expect(seen).toEqual(new Set(["the sweep's", "their own", "none"]));
});

it.each([
  ["villages", 23, Infinity],
  ["town", 9, 2],
  ["disk", 10, 1],
])("a dense circle of %s gets as many beams as by the whole search", (family, width, maxOverlap) => {
  const { x, w, period } = underLaw(sampleClients(family, 140_000, 3), width);
  const points = preparePoints(x, w, period);
  const cover = byCells(new Cells(points, 32_400), sweep(points).cover, { maxOverlap });
  // A search that is given lists has been handed over, and so does not try the cells.
  expect(cover.length).toBe(exact(points, { maxOverlap, lists: new Int32Array() }).cover.length);
  for (const { members, arc } of groupsOf(points, cover)) {
    const onward = (position) => (position - arc[0] + 360) % 360;
    expect(members.filter((point) => onward(x[point]) > onward(arc[1]) || onward(arc[1]) > w[point])).toEqual(
      [],
    );
  }
});

/** The benchmark's families at a size that takes a moment. */
import { expect } from "vitest";
import { FAMILIES, problemOf } from "../../../bench/quality-families.ts";
import { scoreOf } from "../../../bench/quality-score.ts";
import { solve, verify } from "../../../lib/index.ts";

const SIZES = {
  towns: { masts: 10, clients: 400 },
  city: { masts: 12, clients: 300 },
  "one mast": { masts: 1, clients: 400 },
};

/** `row` is named as in the benchmark, as in "towns, capacity". */
export function smallProblem(row, seed, size = {}) {
  const [landscape, name] = row.split(", ");
  const family = FAMILIES.find((each) => each.name === name && each.landscapes.includes(landscape));
  const layout = { landscape, seed, ...SIZES[landscape], ...size };
  return problemOf({ ...family, churn: size.churn ?? family.churn }, layout);
}

/** The plan, which must verify, with its score. */
export async function scored(problem, previous) {
  const result = await solve(problem, { previous });
  expect(await verify(problem, result)).toEqual([]);
  return { result, ...scoreOf(problem, result) };
}

/** For hard-edged beams with no margin. A client within rounding of an edge is not counted. */
export function covers({ azimuth, width, range }, line) {
  const offAxis = Math.abs(((line.azimuth - azimuth + 540) % 360) - 180);
  return line.distance < range - 1e-6 && offAxis < width / 2 - 1e-6;
}

import { expect, test } from "vitest";
import { seeded } from "../../bench/random.ts";
import { richestBeam } from "../../lib/check/richest.ts";

/** Every pair of directions, with the offers between them taken best first. */
function byTrial(offers, capacity) {
  let best = 0;
  for (const { azimuth: first = 0 } of offers) {
    for (const { azimuth: last = 0 } of offers) {
      const turn = (azimuth) => (azimuth - first + 360) % 360;
      let [haul, room] = [0, capacity];
      for (const { azimuth, tolerance, price, demand } of offers) {
        if (tolerance < turn(last) || (azimuth !== undefined && turn(azimuth) > turn(last))) continue;
        haul += price * Math.min(1, room / demand);
        room = Math.max(0, room - demand);
      }
      best = Math.max(best, haul);
    }
  }
  return best;
}

test("the richest beam is the best of all that can be tried, with and without a capacity", () => {
  const { between, uniform } = seeded(1);
  const whole = (least, most) => Math.floor(between(least, most + 1));
  for (let trial = 0; trial < 300; trial++) {
    const offers = Array.from({ length: whole(1, 30) }, () => ({
      azimuth: uniform() < 0.1 ? undefined : 10 * whole(0, 35),
      tolerance: 10 * whole(1, 36),
      price: whole(1, 9),
      demand: whole(1, 4),
    })).sort((a, b) => b.price / b.demand - a.price / a.demand);
    const capacity = trial % 3 === 0 ? Infinity : whole(4, 40);
    expect(richestBeam(offers, capacity, 0)).toBeCloseTo(byTrial(offers, capacity), 9);
  }
});

test("on a crowded mast it is never too low, and little too high", () => {
  const size = 72_000;
  const offers = Array.from({ length: size }, (_, place) => ({
    azimuth: place / 200,
    tolerance: 30.001,
    price: 1,
    demand: 1,
  }));
  const richest = richestBeam(offers, Infinity, 0);
  expect(richest).toBeGreaterThanOrEqual(6001);
  expect(richest).toBeLessThanOrEqual(6001 * 1.01);
});

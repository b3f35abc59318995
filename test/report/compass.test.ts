import { expect, test } from "vitest";
import { magnetic } from "../../lib/report/compass.ts";
import { compassAt } from "../../lib/report/declination.ts";

// The test values at sea level that NOAA publishes with the model, for 2025.0 and 2027.5.
test.each([
  ["2025-01-01", 80, 0, 1.28],
  ["2025-01-01", 0, 120, -0.16],
  ["2025-01-01", -80, -120, 68.78],
  ["2027-07-02", 80, 0, 2.59],
  ["2027-07-02", 0, 120, -0.24],
  ["2027-07-02", -80, -120, 68.49],
])("on %s the declination at %d, %d is %d°", (date, lat, lon, declination) => {
  expect(compassAt({ lat, lon }, date)).toEqual({ declination, date });
});

test("a compass reads less than the true azimuth where it points east, and wraps at north", () => {
  expect([10, 2, 2.97].map((azimuth) => magnetic(azimuth, { declination: 3 }))).toEqual([7, 359, 0]);
  expect(magnetic(350, { declination: -12.5 })).toBe(2.5);
});

test("there is no bearing near a magnetic pole", () => {
  expect(compassAt({ lat: 86, lon: 140 })).toBeUndefined();
});

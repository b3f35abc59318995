import { expect, test } from "vitest";
import { seeded } from "../../bench/random.ts";
import { bearingBetween } from "../../lib/model/geodesy.ts";
import { MastIndex } from "../../lib/model/mast-index.ts";

test.each([
  ["in the Alps", 46, 8],
  ["across the antimeridian", -17, 180],
  ["by the pole", 89.7, 0],
])("%s it finds just the masts that reach a position", (_, lat, lon) => {
  const random = seeded(1);
  const somewhere = () => ({
    lat: lat + random.between(-0.3, 0.3),
    lon: ((lon + random.between(-0.3, 0.3) + 540) % 360) - 180,
  });
  const horizons = Array.from({ length: 200 }, (_, mast) =>
    mast % 50 === 0 ? undefined : { ...somewhere(), reach: 500 * 40 ** random.uniform() },
  );
  const index = new MastIndex(horizons);
  for (let trial = 0; trial < 50; trial++) {
    const target = somewhere();
    const reaching = [...horizons.keys()].filter(
      (mast) => horizons[mast] && bearingBetween(horizons[mast], target).distance <= horizons[mast].reach,
    );
    expect(index.reaching(target.lat, target.lon).sort((a, b) => a - b)).toEqual(reaching);
    expect(index.reaching(target.lat, target.lon, 3).length).toBeGreaterThanOrEqual(
      Math.min(3, reaching.length),
    );
  }
});

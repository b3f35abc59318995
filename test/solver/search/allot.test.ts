import { expect, test } from "vitest";
import { seeded } from "../../../bench/random.ts";
import { allot } from "../../../lib/solver/search/allot.ts";
import { seeds } from "../solve/scenes.ts";

test("a budget is shared as a table over every sum of money shares it", () => {
  for (const seed of seeds(200)) {
    const { between } = seeded(seed);
    const rising = (size, step) => {
      const sums = [0];
      while (sums.length < size) sums.push(sums.at(-1) + Math.ceil(between(0, step)));
      return sums;
    };
    const all = Array.from({ length: 1 + (seed % 9) }, () => {
      const size = Math.ceil(between(0, 6));
      return { spends: rising(size, 9), served: rising(size, 20), isExact: true };
    });
    const most = Math.floor(between(0, 60));
    const best = all.reduce(
      (table, { spends, served }) =>
        table.map((_, money) =>
          Math.max(
            ...spends.map((spend, offer) => (spend <= money ? table[money - spend] + served[offer] : 0)),
          ),
        ),
      new Array(most + 1).fill(0),
    )[most];
    const { shares, bound } = allot(all, most);
    const got = all.map(
      ({ spends, served }, index) => served[spends.findLastIndex((spend) => spend <= shares[index])],
    );
    expect(
      shares.reduce((sum, share) => sum + share),
      `seed ${seed}`,
    ).toBeLessThanOrEqual(most);
    expect([got.reduce((sum, each) => sum + each), bound], `seed ${seed}`).toEqual([best, best]);
  }
});

import { expect, it } from "vitest";
import { compare } from "./compare.ts";
import { COMBINATIONS } from "./sites.ts";

it("agrees with exhaustive search on every combination of features", async () => {
  const kinds = new Set();
  for (let number = 0; number < 20 * COMBINATIONS; number++) {
    const { kind, faults } = await compare(number);
    expect(faults, `site ${number}`).toEqual([]);
    kinds.add(kind);
  }
  expect(kinds.size).toBe(3);
});

it.each([5278, 9278])(
  "gives no new beam to a lone client whom only an installed one reaches: site %i",
  async (number) => {
    expect((await compare(number)).faults).toEqual([]);
  },
);

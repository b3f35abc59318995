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

import { expect, test } from "vitest";
import { upperBound } from "../../lib/model/wording.ts";

test.each([
  [0, "0"],
  [1234, "1,234"],
  [1.1, "1.1"],
  [31.291013021, "31.3"],
  [5.5024, "5.51"],
  [0.00123401, "0.00124"],
])("an upper bound of %d is shown as %s, and never as less", (value, shown) => {
  expect(upperBound(value)).toBe(shown);
});

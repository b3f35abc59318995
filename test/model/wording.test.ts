import { expect, test } from "vitest";
import { figure, upperBound } from "../../lib/model/wording.ts";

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

test.each([0, -0, 7, 999, 1000, 1007, 20_050, 999_999, 1_000_000, 999_999_999_999, -1234])(
  "%d is grouped as Intl groups it",
  (value) => {
    expect(figure(value)).toBe((value + 0).toLocaleString("en-US"));
  },
);

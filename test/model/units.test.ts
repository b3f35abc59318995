import { expect, test } from "vitest";
import { reasonIn } from "../../lib/model/units.ts";

const outOfRange = (away, range) => `${away} away, beyond the longest range of ${range}`;
const hidden = (obstacle, raise) =>
  `hidden by the ground ${obstacle} from the mast, at 46.00000, -8.01614; its antenna would have to be ${raise} higher`;

test.each([
  ["5,600 m", "5,000 m", "3.48 mi", "3.11 mi"],
  ["5,003 m", "5,000 m", "3.109 mi", "3.107 mi"],
  ["5,000.004 m", "5,000 m", "3.106858 mi", "3.106856 mi"],
  ["1,000.01 m", "1,000 m", "3,280.9 ft", "3,280.8 ft"],
  ["1,609.4 m", "1,609.3 m", "5,280.2 ft", "5,279.9 ft"],
  ["8,047 m", "1,524 m", "5 mi", "5,000 ft"],
])("%s beyond %s reads as %s beyond %s", (away, range, ...shown) => {
  expect(reasonIn("imperial", outOfRange(away, range))).toBe(outOfRange(...shown));
});

test.each([
  ["0.1 m", "1 ft"],
  ["3.1 m", "11 ft"],
  ["152.4 m", "500 ft"],
  ["2,000 m", "6,562 ft"],
])("a raise of %s is rounded up to %s, so that it is enough", (raise, shown) => {
  expect(reasonIn("imperial", hidden("750 m", raise))).toBe(hidden("2,461 ft", shown));
});

test("each cause is converted, and another mast's name is not", () => {
  const advice = "; tower 30 m; east could serve it, with --assign best";
  expect(
    reasonIn("imperial", `${outOfRange("5,600 m", "5,000 m")}; also, ${hidden("750 m", "3 m")}${advice}`),
  ).toBe(`${outOfRange("3.48 mi", "3.11 mi")}; also, ${hidden("2,461 ft", "10 ft")}${advice}`);
});

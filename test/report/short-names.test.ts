import { expect, test } from "vitest";
import { shortNames } from "../../lib/report/page/short-names.ts";

test.each([
  [
    ["hill", "water tower 2"],
    ["hill", "water tower 2"],
  ],
  [
    ["North ridge water tank 1, east face", "North ridge water tank 2, east face"],
    ["North ridge water…1,…", "North ridge water…2,…"],
  ],
  [
    ["ES-CAT-BCN-SITE-000417-SECTOR-MAIN", "ES-CAT-GIR-SITE-000417-SECTOR-MAIN"],
    ["ES-CAT-BCN-SITE-…", "ES-CAT-GIR-SITE-…"],
  ],
])("%j are labelled %j", (names, labels) => {
  expect(shortNames(names)).toEqual(labels);
});

test("names that differ never get the same label", () => {
  const words = ["Saint Michael", "grain elevator", "2"];
  const names = words.flatMap((a) => words.flatMap((b) => words.map((c) => `${a} ${b} of the valley ${c}`)));
  expect(new Set(shortNames(names)).size).toBe(names.length);
});

import fc from "fast-check";
import { expect, it } from "vitest";
import { parseLength, parseSite } from "../../lib/cli/values.ts";

it.each([
  ["5000", 5000],
  ["5,000", 5000],
  ["5 000 m", 5000],
  ["5.000", 5],
  ["1.1km", 1100],
  ["1,5 KM", 1500],
  ["2mi", 3218.688],
  ["1,000ft", 304.8],
  ["2e3", 2000],
])("the length %s is %d m", (text, metres) => expect(parseLength(text)).toBe(metres));

it.each(["", "km", "5 parsecs", "1,2,3", "5km 3m", "0x10"])("%j is no length", (text) =>
  expect(() => parseLength(text)).toThrow("Give metres"),
);

it("a comma in kilometres that could be either mark is asked about", () =>
  expect(() => parseLength("1,500km")).toThrow("Write 1.500km or 1500km"));

it("any whole number of metres reads the same plain, grouped and in kilometres", () => {
  const property = fc.property(fc.nat(99_999_999), (metres) => {
    const spellings = [String(metres), metres.toLocaleString("en"), `${metres / 1000}km`];
    expect(spellings.map(parseLength)).toEqual([metres, metres, metres]);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it.each([
  ["my masts.csv", 'Give --sites "my masts.csv" for'],
  ["40.4N 3.7O", "Write E or W"],
  ["95,10", "latitude and then the longitude"],
])("the site %s is explained", (text, message) => expect(() => parseSite(text)).toThrow(message));

import fc from "fast-check";
import { expect, test } from "vitest";
import { Writer } from "../../lib/report/writer.ts";

test("a writer gives the bytes of its values as strings", () => {
  const decimal = fc
    .tuple(fc.maxSafeInteger(), fc.integer({ min: 1, max: 16 }), fc.integer({ min: 0, max: 12 }))
    .map(([digits, kept, decimals]) => (digits % 10 ** kept) / 10 ** decimals);
  const edge = fc.constantFrom(0, -0, 1e-6, 1e-7, 999_999.999_999_999, 1e6, 0.1 + 0.2, 10, -100.5);
  const value = fc.oneof(
    decimal,
    edge,
    fc.double(),
    fc.string(),
    fc.string({ unit: fc.constantFrom(..."aé山😀"), size: "medium" }),
  );
  const property = fc.property(fc.array(value, { size: "large" }), (values) => {
    const writer = new Writer();
    for (const each of values) typeof each === "number" ? writer.number(each) : writer.text(each);
    expect(Buffer.concat(writer.finish()).toString()).toBe(values.join(""));
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

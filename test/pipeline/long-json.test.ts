import fc from "fast-check";
import { expect, test } from "vitest";
import { LazyList, plain } from "../../lib/model/list.ts";
import { fromJson } from "../../lib/pipeline/stored/long-json.ts";
import { toJson } from "../../lib/pipeline/stored/records.ts";
import { spooled } from "./spooled.ts";

const text = fc.string({ unit: fc.constantFrom(...'a"\\[]{},: \né😀', '"clients":[') });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof({ depthSize: "small" }, text, fc.integer(), fc.constant(null), tie("list"), tie("object")),
  list: fc.array(tie("value"), { maxLength: 4 }),
  object: fc.dictionary(fc.oneof(fc.constantFrom("clients", "unreachable"), text), tie("value"), {
    maxKeys: 4,
    noNullPrototype: true,
  }),
}));

test("spooled JSON reads as JSON.parse reads it, however it is spaced, and is written back the same", () => {
  const property = fc.property(value, fc.constantFrom(0, 2), (given, indent) => {
    const read = fromJson(spooled(Buffer.from(JSON.stringify(given, null, indent))));
    expect(plain(read)).toEqual(given);
    expect(String(toJson(read))).toBe(JSON.stringify(given));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("a list of many blocks stays unparsed, and gives its items in any order", () => {
  const unreachable = Array.from({ length: 200_000 }, (_, n) => ({
    id: `é${n}\\`,
    reason: '"], [{'.repeat(n % 9),
  }));
  const read = fromJson(Buffer.from(JSON.stringify({ id: "s", unreachable, clients: ["a"] })));
  expect(read.unreachable).toBeInstanceOf(LazyList);
  for (const index of [199_999, 0, 77_777, 77_776])
    expect(read.unreachable.at(index)).toEqual(unreachable[index]);
  expect(JSON.stringify(read)).toBe(JSON.stringify({ id: "s", unreachable, clients: ["a"] }));
});

import fc from "fast-check";
import { expect, it } from "vitest";
import { toldApart } from "../../lib/input/sites/ids.ts";
import { Ids, PickedIds } from "../../lib/model/ids.ts";
import { jsonParts } from "../../lib/model/json-parts.ts";

const SEEDED = { seed: 1, numRuns: 500 };
const lists = fc.array(fc.string({ unit: fc.constantFrom(...'ab1 "\\\n\u2028é😀'), maxLength: 3 }));

it("ids come back as they were given, from any selection, and print as their strings do", () => {
  const property = fc.property(lists, fc.array(fc.nat()), (texts, picks) => {
    const members = texts.length > 0 ? picks.map((pick) => pick % texts.length) : [];
    const from = Ids.of(texts);
    const selected = Ids.select([
      { from, members },
      { from: from.first(1), members: [...from.first(1).keys()] },
    ]);
    const wanted = [...members.map((member) => texts[member]), ...texts.slice(0, 1)];
    expect(wanted.map((_, index) => selected.at(index))).toEqual(wanted);
    expect([...jsonParts(new PickedIds(from, members))].join("")).toBe(
      JSON.stringify(members.map((member) => texts[member])),
    );
    expect([...selected]).toEqual(wanted);
  });
  fc.assert(property, SEEDED);
});

it("repeats are found among ids in any order, a rising one too", () => {
  const property = fc.property(lists, fc.boolean(), (texts, isSorted) => {
    if (isSorted) texts.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
    expect(toldApart(Ids.of(texts)) === undefined).toBe(new Set(texts).size === texts.length);
  });
  fc.assert(property, SEEDED);
});

it("an id is found at its first place, and any other text nowhere", () => {
  const property = fc.property(lists, lists, (texts, others) => {
    const ids = Ids.of(texts);
    const sought = [...texts, ...others];
    expect(ids.indicesOf(sought)).toEqual(sought.map((text) => texts.indexOf(text)));
    expect(texts.map((_, id) => ids.index.firstLike(id))).toEqual(texts.map((text) => texts.indexOf(text)));
  });
  fc.assert(property, SEEDED);
});

it("ids that fill several blocks print as their strings do, though one needs escaping", () => {
  const texts = Array.from({ length: 60_000 }, (_, id) =>
    `${id === 30_000 ? '"' : "é"}${id}`.padEnd(50, "x"),
  );
  const members = [...texts.keys()].filter((id) => id % 7 !== 0);
  const printed = [...jsonParts({ clients: Ids.of(texts).pick(members) })].join("");
  expect(printed).toBe(JSON.stringify({ clients: members.map((id) => texts[id]) }));
});

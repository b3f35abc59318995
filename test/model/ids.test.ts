import fc from "fast-check";
import { expect, it } from "vitest";
import { toldApart } from "../../lib/input/sites/ids.ts";
import { clientsAsJson, withClients } from "../../lib/model/beam-clients.ts";
import { Ids } from "../../lib/model/ids.ts";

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
    expect(selected.json()).toBe(JSON.stringify(wanted));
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

it.each([10, 60_000])(
  "a beam at a site of %d prints its clients before and after they are changed",
  (size) => {
    const ids = Ids.of(Array.from({ length: size }, (_, client) => `c${client}`));
    const made = () => withClients({ id: "b", azimuth: 1, width: 2, range: 3 }, ids, [2, 7]);
    const [read, replaced] = [made(), made()];
    expect(clientsAsJson(read)).toBe('["c2","c7"]');
    expect(structuredClone(made()).clients).toEqual(["c2", "c7"]);
    read.clients.pop();
    replaced.clients = ["x"];
    expect([read, replaced].map(clientsAsJson)).toEqual(['["c2"]', '["x"]']);
  },
);

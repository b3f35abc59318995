import fc from "fast-check";
import { expect, it } from "vitest";
import { toldApart } from "../../lib/input/sites/ids.ts";
import { withClients } from "../../lib/model/beam-clients.ts";
import { Ids } from "../../lib/model/ids.ts";
import { resultChunks } from "../../lib/report/result-json.ts";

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
    const owners = Int32Array.from(wanted, (text) => text.length - 1);
    expect(selected.jsonLists(owners, 6).map(String)).toEqual(
      [1, 2, 3, 4, 5, 6].map((length) => JSON.stringify(wanted.filter((text) => text.length === length))),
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

it.each([10, 60_000])(
  "beams at a site of %d print their clients, whether or not those were changed",
  (size) => {
    const ids = Ids.of(Array.from({ length: size }, (_, client) => `c${client}`));
    const owners = new Int32Array(size).fill(-1);
    owners.set([1, 0, 1, 2, 4, 4, 0], 1);
    const beams = withClients(new Array(5).fill({ id: "\0" }), ids, owners);
    beams[1].clients.pop();
    beams[2].clients = ["x"];
    const result = { version: 1, sites: [{ id: "s", beams, unreachable: [] }], rejected: [], warnings: [] };
    expect(JSON.parse(Buffer.concat(resultChunks(result)))).toEqual(structuredClone(result));
    expect(beams.map(({ clients }) => clients.join())).toEqual(["c2,c7", "c1", "x", "", "c5,c6"]);
  },
);

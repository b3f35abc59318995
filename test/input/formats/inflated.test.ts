import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { discard, noteInflated } from "../../../lib/input/formats/inflated.ts";
import { bytesOf, MAST, read, zipOf } from "../helpers.ts";

const table = (prefix) =>
  `\ufeffid,lat,lon\n${Array.from({ length: 2000 }, (_, row) => `${prefix}${row},40.69,-73.9${row}\n`).join("")}bad,north,0\n`;
const tables = { "a.csv": table("a"), "b.csv": table("b") };

test.each([
  ["a zip", { "all.zip": zipOf(tables) }],
  ["a zip that lies unpacked in another", { "all.zip": zipOf({ "in.zip": zipOf(tables, { level: 0 }) }) }],
  ["gzips", { "a.csv.gz": gzipSync(bytesOf(table("a"))), "b.csv.gz": gzipSync(bytesOf(table("b"))) }],
])(
  "tables that are freed once they are read from %s give what plain files do, twice over",
  async (_, packed) => {
    const summary = async (files) => {
      const { sites, rejected } = await read(files, { site: MAST });
      return [[...sites[0].clients.ids], rejected.map(({ line, reason }) => [line, reason])];
    };
    const plain = await summary(tables);
    expect(plain.map(({ length }) => length)).toEqual([4000, 2]);
    expect([await summary(packed), await summary(packed)]).toEqual([plain, plain]);
  },
);

test("only a whole buffer that was inflated is freed", () => {
  const [given, shared, own] = [0, 1, 2].map(() => new Uint8Array(1000));
  for (const bytes of [given, noteInflated(shared).subarray(100), noteInflated(own).subarray(3, 936)])
    discard(bytes);
  expect([given.length, shared.length, own.length]).toEqual([1000, 1000, 0]);
});

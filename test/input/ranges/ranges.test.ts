import fc from "fast-check";
import { expect, it } from "vitest";
import { rangeReader } from "../../../lib/input/ranges/read-range.ts";
import { NearestIndex } from "../../../lib/input/sites/nearest.ts";
import { decodeRange, encodeRange } from "../../../lib/pipeline/ingest/range-codec.ts";
import { encoded } from "../formats/writers.ts";
import { bytesOf, read } from "../helpers.ts";

const MASTS = "id,lat,lon\nhill,40.7,-73.9\ndale,40.6,-73.8\nЖ,40.65,-73.95";

/** Helpers that have read every range that `hasRead` names, each with only what it would be sent. */
function helpers(rangeBytes, hasRead, taken = []) {
  async function ask(given, text) {
    const brief = JSON.parse(JSON.stringify(given));
    const readRange = await rangeReader(brief, text.slice(0, brief.headEnd), (lat, lon) =>
      new NearestIndex(brief.masts).find(lat, lon),
    );
    async function take(range) {
      const { start, end } = brief.ranges[range];
      const clients = hasRead(range) && readRange(range, text.slice(start, end));
      if (clients) taken.push(range);
      return clients ? decodeRange(Buffer.concat(encodeRange(clients))) : undefined;
    }
    return { take, end: async () => {} };
  }
  return { rangeBytes, ask };
}

async function expectSameInRanges(files, settings, help) {
  const outcome = (flagged) => read(files, settings, flagged).catch(({ message }) => message);
  const whole = await outcome({});
  expect(await outcome({ helpers: help })).toEqual(whole);
  return whole;
}

const cell = (...usual) =>
  fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(...usual) },
    fc.constantFrom("", '"two\nlines"', '"x\n7;1;2;3\r\n""y"', '"open', 'shut"', "Ж", " a ", "x;y"),
  );
const row = fc.tuple(
  fc.oneof(fc.nat(60).map(String), cell("a", "Total")),
  cell("40.69", "40.61", "40°39'N", "-73.9", "0"),
  cell("-73.91", "-73.82", "0"),
  cell("2.5", "-1", "7"),
  cell("", "", "", "hill", "Ж", "nowhere"),
);

it("a table gives the same clients, lines, warnings and errors, wherever it is cut and whoever reads which range", async () => {
  const taken = [];
  const style = fc.record({
    header: fc.constantFrom(
      "id;lat;lon;demand;site",
      "Title\n\nnote;lat;lon;x1;Tower Name",
      "id;y;x;demand;x2",
    ),
    ending: fc.constantFrom("\n", "\r\n", "\n\n", "\r\r\n"),
    encoding: fc.constantFrom("utf-8", "utf-16le", "windows-1251"),
    strict: fc.constantFrom(false, false, false, true),
    rangeBytes: fc.integer({ min: 1, max: 90 }),
    every: fc.integer({ min: 1, max: 3 }),
  });
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 20, maxLength: 40 }),
    style,
    async (rows, saved) => {
      const { header, ending, encoding, strict, rangeBytes, every } = saved;
      const text = [header, ...rows.map((cells) => cells.join(";"))].join(ending);
      const save =
        { "utf-8": bytesOf, "utf-16le": () => Buffer.from(`\ufeff${text}`, encoding) }[encoding] ?? encoded;
      await expectSameInRanges(
        { "a.csv": save(text, encoding), "sites.csv": MASTS },
        { encoding: "windows-1251", strict },
        helpers(rangeBytes, (range) => range % every === 0, taken),
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
  expect(taken.length).toBeGreaterThan(300);
});

it.each([
  ["a doubtful number", "azimuth,distance", () => "1,5", '2,"1,234"', 'line 2002: distance "1,234" could be'],
  ["a warning", "azimuth,distance", (row) => `${row > 1500 ? row : 1},5`, "1,1", "as 1501 is to 61"],
  ["a repeated id", "id,azimuth,distance", (row) => `c${row},1,5`, "c0,2,2", '\\"c0#2\\"'],
  [
    "the decimal mark of the first rows",
    "azimuth;distance",
    (row) => (row ? "1;5" : "1;2,5"),
    "1;1.234",
    "1234",
  ],
  ["a row's number", "azimuth,distance", (row) => `1,${row}`, "1,x", '"line":2002'],
  ["a zone", "x,y,zone", (row) => `${591_000 + row},4504468,18N`, "1,1,99", "UTM, in the zone"],
  ["a cell's projection", "geom", (row) => `SRID=32618;POINT(${591_000 + row} 4504468)`, "x", "32618"],
])(
  "far past the rows that a table's habits are judged by, %s is the same",
  async (_, header, rowOf, last, said) => {
    const text = [header, ...Array.from({ length: 2000 }, (_, row) => rowOf(row)), last].join("\n");
    const taken = [];
    const help = helpers(text.length >> 3, () => true, taken);
    const whole = await expectSameInRanges({ "a.csv": text }, { site: { lat: 40.7, lon: -73.9 } }, help);
    expect(
      typeof whole === "string" ? whole : JSON.stringify([whole.warnings, whole.rejected, whole.readings]),
    ).toContain(said);
    expect(taken.length).toBeGreaterThan(4);
  },
);

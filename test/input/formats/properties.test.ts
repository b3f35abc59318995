import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { isList, isObject, itemsOf, readJson } from "../../../lib/input/formats/json.ts";
import { RowStore } from "../../../lib/input/formats/row-store.ts";
import { Text } from "../../../lib/input/formats/text.ts";
import { unzip } from "../../../lib/input/formats/zip.ts";
import { Quota } from "../../../lib/input/limits.ts";
import { InputError } from "../../../lib/model/errors.ts";
import { bytesOf, file, kml, MAST, read, zipOf } from "../helpers.ts";
import { dbf, encoded, escaped, geometry, geoPackage, shp, xlsx } from "./writers.ts";

const near = (degrees) =>
  fc.integer({ min: -99_999, max: 99_999 }).map((step) => Number((degrees + step / 1e6).toFixed(6)));
const name = fc
  .string({ unit: fc.constantFrom(..."aZ0,;|\"'<&ЖяЁ€ "), maxLength: 16 })
  .map((text) => `n${text}n`);
const clients = fc.uniqueArray(
  fc.record({ name, lat: near(MAST.lat), lon: near(MAST.lon), demand: fc.nat(99) }),
  {
    selector: (client) => client.name,
    minLength: 1,
    maxLength: 6,
  },
);
const style = fc.record({
  encoding: fc.constantFrom("utf-8", "utf-16le", "utf-16be", "windows-1251"),
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  ending: fc.constantFrom("\n", "\r\n"),
  isUpper: fc.boolean(),
  isBig: fc.boolean(),
  withHeights: fc.boolean(),
  withBox: fc.boolean(),
});

/** The same clients in every format, saved in one style. */
function uploadsOf(list, { encoding, delimiter, ending, isUpper, ...binary }) {
  const cased = (word) => (isUpper ? word.toUpperCase() : word);
  const recased = (fields) =>
    Object.fromEntries(Object.entries(fields).map(([key, value]) => [cased(key), value]));
  const narrow = (text) => (encoding === "windows-1251" ? encoded(text, encoding) : bytesOf(text));
  const saved = (text) => {
    const whole = text.replaceAll("\n", ending);
    const wide = Buffer.from(`\ufeff${whole}`, "utf16le");
    return { "utf-16le": () => wide, "utf-16be": () => wide.swap16() }[encoding]?.() ?? narrow(whole);
  };
  const rows = [Object.keys(list[0]).map(cased), ...list.map(Object.values)];
  const csv = rows
    .map((row) => row.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(delimiter))
    .join("\n");
  const each = (render) => list.map(render).join("\n");
  const placemark = ({ name, lat, lon, demand }) =>
    `<Placemark><name>${escaped(name)}</name><Point><coordinates>${lon},${lat}</coordinates></Point><ExtendedData><Data name="${cased("demand")}"><value>${demand}</value></Data></ExtendedData></Placemark>`;
  const waypoint = ({ name, lat, lon, demand }) =>
    `<wpt lat="${lat}" lon="${lon}"><name>${escaped(name)}</name><extensions><demand>${demand}</demand></extensions></wpt>`;
  const features = list.map(({ lat, lon, ...fields }) => ({
    type: "Feature",
    properties: recased(fields),
    geometry: { type: "Point", coordinates: [lon, lat] },
  }));
  const uploads = [
    { "a.csv": saved(csv) },
    { "a.csv.gz": gzipSync(saved(csv)) },
    { "a.json": saved(JSON.stringify(list.map(recased), null, 1)) },
    { "a.geojson": saved(JSON.stringify({ type: "FeatureCollection", features }, null, 1)) },
    { "a.kml": saved(kml(each(placemark))) },
    { "a.kmz": zipOf({ [cased("doc.kml")]: saved(kml(each(placemark))) }) },
    { "a.gpx": saved(`<gpx>\n${each(waypoint)}</gpx>`) },
    { "a.xlsx": xlsx({ a: rows }) },
    {
      "a.gpkg": geoPackage({
        a: list.map(({ lat, lon, ...fields }) => ({
          ...recased(fields),
          geom: geometry([lon, lat], binary),
        })),
      }),
    },
    {
      "a.shp": shp(
        list.map(({ lat, lon }) => [lon, lat]),
        binary.withHeights,
      ),
      "a.dbf": dbf(list.map(({ name, demand }) => recased({ name: narrow(name), demand }))),
    },
  ];
  return uploads.map(recased);
}

it("clients are the same in every format, encoding, separator and letter case", async () => {
  const property = fc.asyncProperty(clients, style, async (list, saving) => {
    for (const upload of uploadsOf(list, saving)) {
      const { sites, rejected } = await read(upload, { site: MAST, encoding: "windows-1251" });
      const { ids, coordinates, demands } = sites[0].clients;
      const found = [...ids].map((id, at) => ({
        name: id,
        lat: coordinates[2 * at],
        lon: coordinates[2 * at + 1],
        demand: demands[at],
      }));
      expect([found, rejected], Object.keys(upload)[0]).toEqual([list, []]);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

it("a store gives back what it was given, across its batches", () => {
  const cell = fc.oneof(
    fc.double(),
    fc.string({ unit: "grapheme", minLength: 1, maxLength: 200, size: "max" }),
    fc.constant("id"),
  );
  const row = fc.uniqueArray(fc.tuple(fc.nat(20), cell), { selector: ([column]) => column, minLength: 1 });
  const property = fc.property(fc.array(row, { maxLength: 30, size: "max" }), (table) => {
    const store = new RowStore();
    for (const [index, cells] of table.entries()) {
      store.startRow(2 * index + 1);
      for (const [column, value] of cells) store.add(column, value);
    }
    const rows = store.open();
    for (const [index, cells] of table.entries()) {
      const expected = Array.from({ length: 22 }, (_, column) => String(new Map(cells).get(column) ?? ""));
      expect([rows.next(), rows.row, expected.map((_, column) => rows.text(column))]).toEqual([
        true,
        2 * index + 1,
        expected,
      ]);
    }
    expect(rows.next()).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it("a store keeps faults, shared texts and shown numbers over thousands of rows, up to a sheet's last column", () => {
  const store = new RowStore({ at: (index) => `shared ${index}` });
  for (let row = 1; row <= 5000; row++) {
    store.startRow(row);
    store.add(0, `é😀${row}`);
    store.add(0, row / 8);
    if (row % 7 === 0) store.reject(`fault ${row}`);
    store.addShared(16_383, row);
  }
  const rows = store.open((row) => row % 5 > 0 && undefined);
  for (let row = 1; row <= 5000; row++) {
    if (row % 5 === 0) continue;
    rows.next();
    const fault = row % 7 === 0 ? `fault ${row}` : undefined;
    expect([rows.row, rows.width, rows.fault]).toEqual([row, 16_384, fault]);
    const cells = [rows.text(0), rows.plainNumber(0, "."), rows.text(1), rows.text(16_383)];
    expect(cells).toEqual([`é😀${row}`, row / 8, "", `shared ${row}`]);
  }
  expect(rows.next()).toBe(false);
});

function whole(value) {
  if (isList(value)) return Array.from(itemsOf(value, true), ([item]) => whole(item));
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, field]) => [key, whole(field)]))
    : value;
}
const parse = (text, use = whole) => readJson("a.json", new Text(bytesOf(text)), use);

it("JSON read piece by piece is what JSON.parse gives, or is refused as it would be", async () => {
  const edit = fc.option(fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom("", ...'"[]{}:\\ 1')));
  const property = fc.asyncProperty(
    fc.array(fc.jsonValue({ maxDepth: 3 })),
    fc.nat(1),
    edit,
    async (list, indent, change) => {
      const sound = JSON.stringify({ a: list[0], sites: [{ clients: list }], points: list }, null, indent);
      const at = change ? change[0] % sound.length : 0;
      const text = change ? sound.slice(0, at) + change[2] + sound.slice(at + change[1]) : sound;
      fc.pre(!/,\s*[\]}]/.test(text) && text.isWellFormed());
      const expected = await Promise.resolve(text)
        .then(JSON.parse)
        .catch(() => "refused");
      const found = await parse(text).catch((error) => (error instanceof InputError ? "refused" : error));
      expect(JSON.stringify(found)).toBe(JSON.stringify(expected));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

it("the items of a JSON list are found on their lines, whatever stands in and between them", async () => {
  const gap = fc.constantFrom("", " ", "\n", "\r\n\n", '// ", [{\n', '/* ]\n" é*/', "/**/");
  const item = fc.tuple(gap, fc.jsonValue({ maxDepth: 3 }), fc.constantFrom(0, 1), gap);
  const property = fc.asyncProperty(fc.array(item), async (items) => {
    let text = '{"a\\"]": [[1]], "id": "\\\\", "clients": [';
    const expected = items.map(([before, value, indent, after]) => {
      const line = (text + before).split("\n").length;
      text += `${before}${JSON.stringify(value, null, indent)}${after},`;
      return [JSON.parse(JSON.stringify(value)), line];
    });
    expect(await parse(`${text}]}`, ({ clients }) => [...itemsOf(clients)])).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

it("a list longer than one batch keeps its order and lines", async () => {
  const list = Array.from({ length: 3000 }, (_, index) => ({
    id: index === 1500 ? "é".repeat(70_000) : `${index}`.repeat(20),
  }));
  const found = await parse(`[\n${list.map((item) => JSON.stringify(item)).join(",\n")}]`, (value) => [
    ...itemsOf(value),
  ]);
  expect(found).toEqual(list.map((item, index) => [item, index + 2]));
});

it("a zip gives back its files", () => {
  const files = fc.dictionary(
    fc.constantFrom("a", "b/c.csv", "Żółw.txt", "d e"),
    fc.uint8Array({ size: "medium" }),
    { minKeys: 1 },
  );
  const property = fc.property(files, fc.constantFrom(0, 6), (contents, level) => {
    const entries = unzip(file("a.zip", zipOf(contents, { level })), new Quota(), () => true);
    expect(Object.fromEntries(entries.map(({ name, bytes }) => [name, new Uint8Array(bytes)]))).toEqual({
      ...contents,
    });
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

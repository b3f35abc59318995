/** Synthetic uploads as large as the limits admit, one in each format. */
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import loadSqlite from "sql.js";
import { LIMITS } from "../lib/input/limits.ts";

/** A header takes one of the limit's lines. */
const ROWS = LIMITS.rows - 10;
const MAST = { lat: 50.5, lon: 20.5 };
export const SETTINGS = { site: MAST, antenna: { width: 60, range: 50_000 } };

/**
 * Copies of a row until the rows or the bytes run out. Each run of seven `#`, `@` or `%` becomes the digits of the
 * row's id, longitude or latitude. Filling in bytes is many times as quick as joining strings.
 */
function repeated(head: string, row: string, tail: string, rows: number, first = 0): Buffer {
  const template = Buffer.from(row);
  const count = Math.min(rows, Math.floor((LIMITS.bytes - 1e5) / template.length));
  const start = Buffer.byteLength(head);
  const end = start + count * template.length;
  const bytes = Buffer.alloc(end + tail.length).fill(template, start, end);
  bytes.write(head);
  bytes.write(tail, end);
  for (const [mark, factor] of Object.entries({ "#": 1, "@": 6_180_339, "%": 7_548_777 })) {
    const offset = template.indexOf(mark.repeat(7));
    for (let index = 0; index < count && offset >= 0; index++) {
      const at = start + index * template.length + offset;
      let digits = ((first + index) * factor) % 1e7;
      for (let place = 6; place >= 0; place--, digits = Math.floor(digits / 10))
        bytes[at + place] = 48 + (digits % 10);
    }
  }
  return bytes;
}

const ID = "Kłodzko-#######";
const [LAT, LON] = ["50.%%%%%%%", "20.@@@@@@@"];
const csv = (rows: number, width: number, first = 0) =>
  repeated("id,lat,lon,note\n", `${ID},${LAT},${LON},${"n".repeat(width - 41)}\n`, "", rows, first);
const FEATURE = `{"type":"Feature","geometry":{"type":"Point","coordinates":[${LON},${LAT}]},"properties":{"id":"${ID}"`;
const geoJson = (rows: number, more = "", first = 0) =>
  repeated('{"type":"FeatureCollection","features":[', `${FEATURE}${more}}},\n`, "null]}", rows, first);

/** Two files that unpack to the limit, beside a picture that fills the archive up to its own. */
function fullZip(name: string, half: (first: number) => Buffer): Uint8Array {
  const files = { [`a.${name}`]: half(0), [`b.${name}`]: half(ROWS / 2) };
  const picture = new Uint8Array(0.75 * LIMITS.bytes);
  return zipSync({ ...files, "photo.jpg": [picture, { level: 0 }] }, { level: 1 });
}

/** Five sheets of a million rows and eight columns, with shared strings for ids. They unpack to just under the limit. */
function workbook(): Uint8Array {
  const sheets = [0, 1, 2, 3, 4];
  const perSheet = ROWS / sheets.length;
  const headers = ["id", "lat", "lon"].map((name) => `<c t="str"><v>${name}</v></c>`).join("");
  const row = `<row><c t="s"><v>#######</v></c><c><v>${LAT}</v></c><c><v>${LON}</v></c>${"<c><v>1</v></c>".repeat(5)}</row>`;
  const sheet = (n: number) =>
    repeated(`<sheetData><row>${headers}</row>`, row, "</sheetData>", perSheet, n * perSheet);
  const each = (render: (n: number) => string) => Buffer.from(`<all>${sheets.map(render).join("")}</all>`);
  const parts = {
    "xl/workbook.xml": each((n) => `<sheet name="part ${n}" r:id="${n}"/>`),
    "xl/_rels/workbook.xml.rels": each((n) => `<Relationship Id="${n}" Type="worksheet" Target="${n}.xml"/>`),
    "xl/sharedStrings.xml": repeated("<sst>", `<si><t>${ID}</t></si>`, "</sst>", ROWS),
    ...Object.fromEntries(sheets.map((n) => [`xl/${n}.xml`, sheet(n)])),
  };
  return zipSync(parts, { level: 1 });
}

function point(index: number, into: Buffer, at: number): void {
  into.writeDoubleLE(20 + ((index * 0.618034) % 1), at);
  into.writeDoubleLE(50 + ((index * 0.754877) % 1), at + 8);
}

function shapefile(): Uint8Array {
  const shp = Buffer.alloc(100 + 28 * ROWS);
  shp.writeUInt32BE(9994);
  shp.writeUInt32BE(shp.length / 2, 24);
  for (let index = 0, at = 100; index < ROWS; index++, at += 28) {
    shp.writeUInt32BE(10, at + 4);
    shp.writeUInt32LE(1, at + 8);
    point(index, shp, at + 12);
  }
  const dbf = repeated("\0".repeat(65), ` ${ID}`.padEnd(70), "", ROWS);
  dbf.writeUInt32LE(ROWS, 4);
  dbf.writeUInt16LE(65, 8);
  dbf.writeUInt16LE(71, 10);
  dbf.write("id\0\0\0\0\0\0\0\0\0C\0\0\0\0\x46", 32, "latin1");
  return zipSync({ "a.shp": shp, "a.dbf": dbf }, { level: 0 });
}

async function geoPackage(): Promise<Uint8Array> {
  const database = new (await loadSqlite()).Database();
  const cell = Buffer.from(`47500001000000000101000000${"0".repeat(32)}`, "hex");
  database.create_function("point", (index: number) => {
    point(index, cell, 13);
    return cell;
  });
  database.exec(`
    CREATE TABLE gpkg_contents AS SELECT 'a' AS table_name, 'features' AS data_type;
    CREATE TABLE gpkg_geometry_columns AS SELECT 'a' AS table_name, 'geom' AS column_name, 0 AS srs_id;
    CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
    CREATE TABLE a AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${ROWS})
      SELECT point(i) AS geom, 'Kłodzko-' || i AS id, '${"n".repeat(40)}' AS note FROM n`);
  return database.export();
}

export const LARGEST_INPUTS: Record<string, () => Uint8Array | Promise<Uint8Array>> = {
  "a.csv": () => csv(ROWS, 100),
  "a.json": () =>
    repeated(
      '{"clients":[',
      `{"id":"${ID}","lat":${LAT},"lon":${LON},"note":"${"n".repeat(28)}"},\n`,
      "null]}",
      ROWS,
    ),
  "a.geojson": () => geoJson(ROWS),
  "a.geojson.gz": () => gzipSync(geoJson(ROWS), { level: 1 }),
  "a.kml": () =>
    repeated(
      "<kml>",
      `<Placemark><name>${ID}</name><Point><coordinates>${LON},${LAT}</coordinates></Point></Placemark>\n`,
      "</kml>",
      ROWS,
    ),
  "a.gpx": () =>
    repeated(
      "<gpx>",
      `<wpt lat="${LAT}" lon="${LON}"><name>${ID}</name><cmt>${"n".repeat(13)}</cmt></wpt>\n`,
      "</gpx>",
      ROWS,
    ),
  "a.xlsx": workbook,
  "a.shp": shapefile,
  "a.gpkg": geoPackage,
  "csv.zip": () => fullZip("csv", (first) => csv(ROWS / 2, 200, first)),
  "geojson.zip": () => fullZip("geojson", (first) => geoJson(ROWS / 2, `,"note":"${"n".repeat(64)}"`, first)),
};

const UUID = "0b1f6c52-7a3e-4d19-9c84-5e2a0#######";
const table = (row: string, first = "") => repeated(`id,lat,lon\n${first}`, `${row}\n`, "", ROWS);

/** Those that give the most to hold and to write once they are read, whatever their format. */
export const LARGEST_RESULTS: Record<string, () => Uint8Array> = {
  "uuids.csv": () => table(`${UUID},${LAT},${LON}`),
  "long-ids.csv": () => table(`${"n".repeat(40)}${UUID},${LAT},${LON}`),
  "long-ids.zip": () =>
    fullZip("csv", (first) =>
      repeated(
        "id,lat,lon,note\n",
        `${"n".repeat(63)}${UUID},${LAT},${LON},${"n".repeat(76)}\n`,
        "",
        ROWS / 2,
        first,
      ),
    ),
  "rejected.csv": () => table(`${UUID},${LAT},`, `a,${MAST.lat},${MAST.lon}\n`),
};

/** Writes small files in the binary formats, from their specifications and with none of the readers' code. */
import loadSqlite from "sql.js";
import { zipOf } from "../helpers.ts";

const numbers =
  (method, size) =>
  (...values) =>
    Buffer.concat(
      values.map((value) => {
        const bytes = Buffer.alloc(size);
        bytes[method](value);
        return bytes;
      }),
    );
const [little, big, doubles] = [
  numbers("writeInt32LE", 4),
  numbers("writeInt32BE", 4),
  numbers("writeDoubleLE", 8),
];

/** A shape is null, `[x, y]`, `{ rings }`, `{ points }` or `{ line }`. `withHeights` makes it a Z type. */
export function shp(shapes, withHeights = false) {
  const type = (plain) => little(plain + (withHeights ? 10 : 0));
  const content = (shape) => {
    if (!shape) return little(0);
    if (Array.isArray(shape))
      return Buffer.concat([type(1), doubles(...shape, ...(withHeights ? [99, 0] : []))]);
    const box = doubles(0, 0, 0, 0);
    if (shape.points)
      return Buffer.concat([type(8), box, little(shape.points.length), doubles(...shape.points.flat())]);
    const parts = shape.rings ?? [shape.line];
    const starts = parts.map((_, index) => parts.slice(0, index).flat().length);
    const counts = little(parts.length, parts.flat().length, ...starts);
    return Buffer.concat([type(shape.rings ? 5 : 3), box, counts, doubles(...parts.flat(2))]);
  };
  const body = Buffer.concat(
    shapes.map(content).flatMap((bytes, index) => [big(index + 1, bytes.length / 2), bytes]),
  );
  return Buffer.concat([
    big(9994, 0, 0, 0, 0, 0, 50 + body.length / 2),
    little(1000, 1),
    Buffer.alloc(64),
    body,
  ]);
}

/** A cell is a number, a string or bytes. */
export function dbf(records, { deleted = [], language = 0 } = {}) {
  const SIZE = 60;
  const names = Object.keys(records[0]);
  const header = Buffer.alloc(33 + 32 * names.length);
  header[0] = 3;
  header.writeUInt32LE(records.length, 4);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(1 + SIZE * names.length, 10);
  header[29] = language;
  for (const [index, name] of names.entries()) {
    header.write(name, 32 + 32 * index);
    header.write(typeof records[0][name] === "number" ? "N" : "C", 43 + 32 * index);
    header[48 + 32 * index] = SIZE;
  }
  header[header.length - 1] = 0x0d;
  const cell = (value) =>
    Buffer.concat(
      [
        Buffer.from(typeof value === "number" ? String(value).padStart(SIZE) : value),
        Buffer.alloc(SIZE, " "),
      ],
      SIZE,
    );
  const rows = records.flatMap((record, index) => [
    Buffer.from(deleted.includes(index) ? "*" : " "),
    ...names.map((name) => cell(record[name])),
  ]);
  return Buffer.concat([header, ...rows, Buffer.from([0x1a])]);
}

/** A GeoPackage's cell for a shape, in either byte order, with or without heights and a bounding box. */
export function geometry(shape, { isBig = false, withHeights = false, withBox = false } = {}) {
  const [words, reals] = isBig ? [big, numbers("writeDoubleBE", 8)] : [little, doubles];
  const head = (type) =>
    Buffer.concat([Buffer.from([isBig ? 0 : 1]), words(type + (withHeights ? 1000 : 0))]);
  const point = (pair) => reals(...pair, ...(withHeights ? [99] : []));
  const path = (points) => Buffer.concat([words(points.length), ...points.map(point)]);
  const body = (part) => {
    if (Array.isArray(part)) return [head(1), point(part)];
    if (part.line) return [head(2), path(part.line)];
    if (part.rings) return [head(3), words(part.rings.length), ...part.rings.map(path)];
    return [head(4), words(part.points.length), ...part.points.flatMap(body)];
  };
  const header = [Buffer.from([0x47, 0x50, 0, withBox ? 3 : 1]), little(0), Buffer.alloc(withBox ? 32 : 0)];
  return shape && Buffer.concat([...header, ...body(shape)]);
}

const { Database } = await loadSqlite();

/** Each layer is a list of records with a `geom`. `more` is SQL to run at the end. */
export function geoPackage(layers, { code = 4326, more = "" } = {}) {
  const database = new Database();
  database.run(`
    CREATE TABLE gpkg_contents (table_name, data_type);
    CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
    CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
    INSERT INTO gpkg_spatial_ref_sys VALUES (1, 'epsg', ${code}, 'undefined')`);
  for (const [title, records] of Object.entries(layers)) {
    const names = Object.keys(records[0]);
    database.run(`CREATE TABLE "${title}" (fid INTEGER PRIMARY KEY, ${names})`);
    database.run("INSERT INTO gpkg_contents VALUES (?, 'features')", [title]);
    database.run("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', 1)", [title]);
    const insert = `INSERT INTO "${title}" (${names}) VALUES (${names.map(() => "?")})`;
    for (const record of records)
      database.run(
        insert,
        names.map((name) => record[name] ?? null),
      );
  }
  database.exec(more);
  const bytes = database.export();
  database.close();
  return bytes;
}

export const escaped = (text) => text.replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/**
 * A workbook as Excel writes it, with shared strings and styles. A sheet is its rows, or `{ rows, merges, hiddenRows,
 * state }`. A cell is null, a string, a number, `{ value, format }` or `{ formula, value }`.
 */
export function xlsx(sheets, bookExtras = "") {
  const [strings, formats] = [[], []];
  const cell = (given, address) => {
    if (given === null) return "";
    if (typeof given === "string") return `<c r="${address}" t="s"><v>${strings.push(given) - 1}</v></c>`;
    const { value = "", format, formula } = typeof given === "number" ? { value: given } : given;
    const style = format === undefined ? 0 : formats.push(format);
    return `<c r="${address}" s="${style}">${formula ? `<f>${formula}</f>` : ""}<v>${value}</v></c>`;
  };
  const sheetXml = ({ rows, merges = [], hiddenRows = [] }) => {
    const body = rows.map((cells, index) => {
      const hidden = hiddenRows.includes(index + 1) ? ' hidden="1"' : "";
      return `<row r="${index + 1}"${hidden}>${cells.map((value, at) => cell(value, "ABCDEFGH"[at] + (index + 1))).join("")}</row>`;
    });
    const merged = merges.map((range) => `<mergeCell ref="${range}"/>`).join("");
    return `<worksheet><sheetData>${body.join("")}</sheetData><mergeCells>${merged}</mergeCells></worksheet>`;
  };
  const all = Object.entries(sheets).map(([title, sheet]) => ({
    title,
    ...(sheet.rows ? sheet : { rows: sheet }),
  }));
  const parts = Object.fromEntries(all.map((sheet, n) => [`xl/worksheets/${n}.xml`, sheetXml(sheet)]));
  const each = (list, render) => list.map(render).join("");
  const idOf = (format, n) => (typeof format === "number" ? format : 164 + n);
  const codes = each(formats, (format, n) =>
    typeof format === "number" ? "" : `<numFmt numFmtId="${164 + n}" formatCode="${escaped(format)}"/>`,
  );
  const styles = each(formats, (format, n) => `<xf numFmtId="${idOf(format, n)}"/>`);
  const listed = each(
    all,
    ({ title, state = "visible" }, n) => `<sheet name="${title}" state="${state}" r:id="r${n}"/>`,
  );
  return zipOf({
    ...parts,
    "xl/workbook.xml": `<workbook><sheets>${listed}</sheets>${bookExtras}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each(all, (_, n) => `<Relationship Id="r${n}" Type="x/worksheet" Target="/xl/worksheets/${n}.xml"/>`)}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${each(strings, (text) => `<si><r><t>${escaped(text)}</t></r><rPh><t>x</t></rPh></si>`)}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts>${codes}</numFmts><cellXfs><xf numFmtId="0"/>${styles}</cellXfs></styleSheet>`,
  });
}

/** Text in a single-byte code page. */
export function encoded(text, encoding) {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const letters = new TextDecoder(encoding).decode(bytes, { stream: true });
  return Uint8Array.from(text, (letter) => letters.indexOf(letter));
}

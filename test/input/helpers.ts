import { zipSync } from "fflate";
import { readUpload } from "../../lib/input/read.ts";
import { InputError } from "../../lib/model/errors.ts";

export const LAW = { width: 60, range: 2000 };
export const MAST = { lat: 40.686, lon: -73.9175 };

export function bytesOf(content) {
  if (content instanceof Uint8Array) return content;
  return new TextEncoder().encode(typeof content === "string" ? content : JSON.stringify(content, null, 1));
}

export const file = (name, content) => ({ name, bytes: bytesOf(content) });
export const filesOf = (contents) => Object.entries(contents).map(([name, content]) => file(name, content));

export function zipOf(contents, options = {}) {
  return zipSync(Object.fromEntries(filesOf(contents).map(({ name, bytes }) => [name, bytes])), options);
}

/** Reads files with an antenna to fall back on. */
export function read(contents, overrides = {}, flagged = {}) {
  const defaults = [file("defaults.json", { antenna: LAW })];
  return readUpload({ files: filesOf(contents), overrides, defaults, ...flagged });
}

export const readAtMast = (name, content, overrides = {}) =>
  read({ [name]: content }, { site: MAST, ...overrides });

/** A site's clients as [id, first, second], rounded to a tenth of a millimetre or better. */
export function clientsOf({ clients: { ids, coordinates } }, digits = 9) {
  const rounded = (at) => Number(coordinates[at].toFixed(digits));
  return [...ids].map((id, index) => [id, rounded(2 * index), rounded(2 * index + 1)]);
}

export function idsBySite({ sites }) {
  return Object.fromEntries(sites.map((site) => [site.id, [...(site.clients?.ids ?? site.clientIds)]]));
}

/** The message of the InputError that reading ends in. */
export async function refusal(reading) {
  try {
    await (typeof reading === "function" ? reading() : reading);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("The input was accepted");
}

const SCHEMAS = "http://schemas.openxmlformats.org";

/** A workbook with these sheets of rows. A cell is a string, a number, null, or `{ error }`. */
export function workbook(sheets, edit = (xml) => xml) {
  const titles = Object.keys(sheets);
  const cell = (value, address) => {
    if (value === null) return "";
    if (value.error) return `<c r="${address}" t="e"><v>${value.error}</v></c>`;
    if (typeof value === "number") return `<c r="${address}"><v>${value}</v></c>`;
    return `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const row = (cells, index) =>
    `<row r="${index + 1}">${cells.map((value, at) => cell(value, `${"ABCDEFGH"[at]}${index + 1}`)).join("")}</row>`;
  const each = (render) => titles.map(render).join("");
  const type = `${SCHEMAS}/officeDocument/2006/relationships`;
  return zipOf({
    "xl/workbook.xml": `<workbook xmlns:r="${type}"><sheets>${each((title, n) => `<sheet name="${title}" sheetId="${n + 1}" r:id="r${n}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, n) => `<Relationship Id="r${n}" Type="${type}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(
      titles.map((title, n) => [
        `xl/worksheets/sheet${n}.xml`,
        edit(`<worksheet><sheetData>${sheets[title].map(row).join("")}</sheetData></worksheet>`),
      ]),
    ),
  });
}

export const kml = (body) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n${body}\n</Document></kml>`;

export const pin = (name, coordinates) =>
  `<Placemark><name>${name}</name><Point><coordinates>${coordinates}</coordinates></Point></Placemark>`;

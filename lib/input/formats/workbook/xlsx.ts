/** The workbook readers on npm give values alone, or build every cell as an object. This one streams what a sheet shows. */
import { posix } from "node:path";
import { InputError } from "../../../model/errors.ts";
import type { Quota } from "../../limits.ts";
import type { InputFile } from "../../upload.ts";
import { quote } from "../../user-text.ts";
import type { Part } from "../parts.ts";
import { openText, type Text } from "../text.ts";
import { readXml, type XmlVisitor } from "../xml.ts";
import { admit, extract } from "../zip.ts";
import { builtInFormat, type NumberFormat, numberFormat } from "./number-formats.ts";
import { SharedStrings } from "./shared-strings.ts";
import { type Book, cellText, isOn, REMEDY, Worksheet } from "./worksheet.ts";

/** Day 0 of each of Excel's calendars. */
const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };

/** The sheets that hold anything. With more than one, each is named as `book.xlsx#Title`. */
export function readXlsx(file: InputFile, quota: Quota): Part[] {
  const entries = admit(file, quota, (name) => /\.(xml|rels)$/.test(name));
  // Each part is unpacked only for as long as it is read.
  const open = (path: string): Text => {
    const entry = entries.get(path);
    if (entry) return openText({ ...extract(file, entry), name: `${file.name}/${path}` });
    const problem = `the workbook cannot be read (it has no ${quote(path)})`;
    throw new InputError({ file: file.name, problem, remedy: REMEDY });
  };
  const read = (path: string | undefined, visitor: XmlVisitor) => {
    if (path) readXml(`${file.name}/${path}`, open(path), visitor, REMEDY);
  };
  const { paths, sheets, epoch, recalculates } = readOutline(read);
  const present = (kind: string) =>
    [paths.get(kind), `xl/${kind}.xml`].find((path) => path && entries.has(path));
  const book: Book = {
    file: file.name,
    quota,
    recalculates,
    strings: readStrings((visitor) => read(present("sharedStrings"), visitor)),
    formats: readFormats((visitor) => read(present("styles"), visitor), epoch),
  };
  const filled = sheets
    .map((sheet) => ({ ...sheet, content: new Worksheet(book, open(sheet.path), sheet.path) }))
    .filter(({ content }) => content.store.size > 0);
  return filled.map(({ title, isHidden, content }) => {
    const { store } = content;
    const name = filled.length > 1 ? `${file.name}#${title}` : file.name;
    const source = { format: "xlsx", part: `sheet ${quote(title)}`, notes: content.notes() };
    return {
      title,
      unfit: isHidden ? "it is hidden" : undefined,
      warnings: content.warnings().map((warning) => `${name}: ${warning}`),
      table: () => ({ file: name, source, size: store.size, readings: [() => store.open()] }),
    };
  });
}

function readOutline(read: (path: string, visitor: XmlVisitor) => void) {
  /** By their kind, and the worksheets by their id. */
  const paths = new Map<string, string>();
  read("xl/_rels/workbook.xml.rels", {
    open({ attributes: { Id = "", Type = "", Target = "" } }) {
      const kind = posix.basename(Type);
      paths.set(kind === "worksheet" ? `#${Id}` : kind, posix.resolve("/xl", Target).slice(1));
    },
  });
  const sheets: { title: string; path: string; isHidden: boolean }[] = [];
  let [epoch, recalculates] = [EPOCHS[1900], false];
  read("xl/workbook.xml", {
    open({ name, attributes }) {
      if (name === "workbookPr" && isOn(attributes.date1904)) epoch = EPOCHS[1904];
      if (name === "calcPr") recalculates = isOn(attributes.fullCalcOnLoad);
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      const path = name === "sheet" && paths.get(`#${id}`);
      // Each is read once, however many titles point at it.
      if (!path || !paths.delete(`#${id}`)) return;
      sheets.push({ title: attributes.name ?? "", path, isHidden: /hidden/i.test(attributes.state ?? "") });
    },
  });
  return { paths, sheets, epoch, recalculates };
}

function readStrings(read: (visitor: XmlVisitor) => void): SharedStrings {
  const strings = new SharedStrings(256);
  let text = "";
  read({
    close({ name, parent }, content) {
      // A phonetic run says how the text is pronounced.
      if (name === "t" && parent?.name !== "rPh") text += content;
      if (name !== "si") return;
      strings.add(cellText(text));
      text = "";
    },
  });
  return strings;
}

/** By the number of a cell's style. */
function readFormats(read: (visitor: XmlVisitor) => void, epoch: number): (NumberFormat | undefined)[] {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  read({
    open({ name, parent, attributes: { numFmtId, formatCode = "" } }) {
      if (name === "numFmt" && parent?.name === "numFmts") codes.set(Number(numFmtId), formatCode);
      if (name === "xf" && parent?.name === "cellXfs") ids.push(Number(numFmtId));
    },
  });
  const formats = new Map(
    [...new Set(ids)].map((id) => [id, numberFormat(codes.get(id) ?? builtInFormat(id), epoch)]),
  );
  return ids.map((id) => formats.get(id));
}

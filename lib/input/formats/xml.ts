import { SaxesParser } from "saxes";
import { InputError } from "../../model/errors.ts";
import { checkLimit } from "../limits.ts";
import type { Text } from "./text.ts";

export interface Element {
  /** Without its namespace's prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  parent?: Element;
  line: number;
}

export interface XmlVisitor {
  open?(element: Element): void;
  /** `content` is the text after its last child, or all of it if it has none. */
  close?(element: Element, content: string): void;
}

const REMEDY = "Mend it there, writing & as &amp; and using no other entities, or export the map again";

/** Builds no tree. The parser knows only XML's five entities: it reads no DTD, and so expands and fetches nothing. */
export function readXml(file: string, text: Text, visitor: XmlVisitor, remedy = REMEDY): void {
  // XML allows nothing before its declaration, but files pasted together have blank lines there.
  const start = Math.max(text.start, 0);
  const linesSkipped = text.slice(0, start).split("\n").length - 1;
  const parser = new SaxesParser();
  let current: Element | undefined;
  let depth = 0;
  let content = "";

  parser.on("error", ({ message }) => {
    const problem = `not valid XML (${message.replace(/^\d+:\d+: |\.$/g, "")})`;
    throw new InputError({ file, place: `line ${parser.line + linesSkipped}`, problem, remedy });
  });
  parser.on("opentag", ({ name, attributes }) => {
    checkLimit("nesting", ++depth, file);
    content = "";
    const line = parser.line + linesSkipped;
    current = { name: name.slice(name.indexOf(":") + 1), attributes, parent: current, line };
    visitor.open?.(current);
  });
  const append = (more: string) => {
    content += more;
  };
  parser.on("text", append);
  parser.on("cdata", append);
  parser.on("closetag", () => {
    visitor.close?.(current as Element, content);
    content = "";
    current = current?.parent;
    depth--;
  });
  for (const piece of text.pieces(start)) parser.write(piece);
  parser.close();
}

import { SaxesParser, type SaxesTagPlain } from "saxes";
import { InputError } from "../../model/errors.ts";
import { checkLimit } from "../limits.ts";
import { type Feature, type Fields, mapTable, type RawTable } from "./raw-table.ts";
import { noShapes, type Point, placeOf, type Shapes } from "./shapes.ts";

export interface Kml {
  raw: RawTable;
  /** What its network links point at. Nothing here follows one. */
  links: string[];
}

const LINES = ["LineString", "Track", "MultiTrack"];

/** The parser knows only XML's five entities: it reads no DTD, and so expands and fetches nothing. */
export function readKml(file: string, text: string): Kml {
  // XML allows nothing before its declaration, but files pasted together have blank lines there.
  const start = text.search(/\S/);
  const linesSkipped = text.slice(0, start).split("\n").length - 1;
  const parser = new SaxesParser();
  const open: SaxesTagPlain[] = [];
  const features: Feature[] = [];
  const lines: number[] = [];
  const links: string[] = [];
  let placemark: Placemark | undefined;
  let content = "";

  parser.on("error", ({ message }) => {
    throw new InputError({
      file,
      place: `line ${parser.line + linesSkipped}`,
      problem: `not valid XML (${message.replace(/^\d+:\d+: |\.$/g, "")})`,
      remedy: "Mend it there, writing & as &amp; and using no other entities, or export the map again",
    });
  });
  parser.on("opentag", (tag) => {
    checkLimit("nesting", open.push(tag), file);
    content = "";
    if (localName(tag) === "Placemark" && !placemark) {
      placemark = new Placemark(tag);
      checkLimit("rows", lines.push(parser.line + linesSkipped), file);
    }
    placemark?.open(localName(tag));
  });
  const append = (more: string) => {
    content += more;
  };
  parser.on("text", append);
  parser.on("cdata", append);
  parser.on("closetag", (tag) => {
    if (tag === placemark?.tag) {
      features.push(placemark.finish());
      placemark = undefined;
    } else if (placemark) {
      placemark.close(open, content.trim());
    } else if (localName(tag) === "href" && localName(open.at(-3)) === "NetworkLink") {
      links.push(content.trim());
    }
    open.pop();
  });
  parser.write(text.slice(start)).close();

  const locate = (row: number) => ({ line: lines[row - 1], place: `placemark ${row}` });
  // KML is on WGS 84 by definition, whatever the settings say of other files.
  return { raw: mapTable(file, features, locate, "EPSG:4326"), links };
}

function localName(tag: SaxesTagPlain | undefined): string {
  return tag ? tag.name.slice(tag.name.indexOf(":") + 1) : "";
}

class Placemark {
  readonly tag: SaxesTagPlain;
  readonly #shapes: Shapes = noShapes();
  readonly #properties: Fields = {};
  /** Where a 3D model stands. */
  readonly #location: Point = [Number.NaN, Number.NaN];

  constructor(tag: SaxesTagPlain) {
    this.tag = tag;
  }

  open(name: string): void {
    if (name === "Polygon") this.#shapes.polygons.push([]);
    if (name === "Location") this.#shapes.points.push(this.#location);
    if (LINES.includes(name)) this.#shapes.hasLine = true;
  }

  /** `path` runs from the root to the element that closes. */
  close(path: SaxesTagPlain[], content: string): void {
    const [tag, parent] = [path[path.length - 1], path[path.length - 2]];
    const name = localName(tag);
    if (!content) return;
    if (name === "coordinates") this.#addCoordinates(localName(parent), localName(path.at(-3)), content);
    else if (name === "name" && parent === this.tag) this.#properties.name = content;
    else if (name === "SimpleData") this.#properties[tag.attributes.name] ??= content;
    else if (name === "value" && localName(parent) === "Data")
      this.#properties[parent.attributes.name] ??= content;
    else if (localName(parent) === "Location" && name !== "altitude") {
      this.#location[name === "longitude" ? 0 : 1] = Number(content);
    }
  }

  #addCoordinates(geometry: string, boundary: string, content: string): void {
    const tuples = content.replace(/\s+/g, " ").replace(/ ?, ?/g, ",").split(" ");
    const points = tuples.map((tuple): Point => {
      const [x, y, , excess] = tuple.split(",");
      // Decimal commas make more than three parts, and must not be read as the first two.
      return x && y && !excess ? [Number(x), Number(y)] : [Number.NaN, Number.NaN];
    });
    const { polygons } = this.#shapes;
    if (geometry === "Point") this.#shapes.points = this.#shapes.points.concat(points);
    else if (geometry !== "LinearRing") return;
    else if (boundary === "outerBoundaryIs") polygons.at(-1)?.unshift(points);
    else if (boundary === "innerBoundaryIs") polygons.at(-1)?.push(points);
    else polygons.push([points]);
  }

  finish(): Feature {
    // Google Earth makes up a placemark's own id, so its name is the better label.
    if (this.tag.attributes.id) this.#properties.fid ??= this.tag.attributes.id;
    return { point: placeOf(this.#shapes), properties: this.#properties };
  }
}

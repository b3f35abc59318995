import type { Role } from "../../file-names.ts";
import type { Log } from "../../log.ts";
import { type Contents, contentsOf } from "../../parsed-file.ts";
import { quote, some } from "../../user-text.ts";
import type { Fields } from "../records.ts";
import type { Text } from "../text.ts";
import { type Element, readXml } from "../xml.ts";
import { Features } from "./features.ts";
import { readPath, readPin } from "./kml-coordinates.ts";
import { type Filed, filedUnder } from "./kml-folders.ts";
import { type Point, Shapes } from "./shapes.ts";

export interface Kml {
  /** No table at all, if it has no placemarks. */
  tables: Contents["tables"];
  /** What its network links point at. Nothing here follows one. */
  links: string[];
}

const LINES = ["LineString", "Track", "MultiTrack"];

/** `hasMasts` says whether the flags or the settings give masts already. */
export function readKml(file: string, text: Text, role: Role, hasMasts: boolean, log: Log): Kml {
  const features = new Features(file, (row) => `placemark ${row}`);
  const folders = new WeakMap<Element, Filed | undefined>();
  const mastFolders = new Set<string>();
  let filed: (Filed | undefined)[] = [];
  const links: string[] = [];
  let placemark: Placemark | undefined;
  const filedAs = (element?: Element): Filed | undefined =>
    element && (folders.get(element) ?? filedAs(element.parent));

  readXml(file, text, {
    open(element) {
      if (element.name === "Placemark") placemark ??= new Placemark(element);
      placemark?.open(element.name);
    },
    close(element, spaced) {
      const { name, parent } = element;
      const content = spaced.trim();
      if (element === placemark?.element) {
        features.add(placemark.shapes, placemark.fields(), element.line);
        filed.push(filedAs(parent));
        placemark = undefined;
      } else if (placemark) {
        if (content) placemark.close(element, content);
      } else if (name === "href" && parent?.parent?.name === "NetworkLink") {
        links.push(content);
      } else if (name === "name" && parent && isFolder(parent)) {
        const kind = filedUnder(content);
        folders.set(parent, kind);
        if (kind && kind !== "clients") mastFolders.add(quote(content));
      }
    },
  });

  // A planning tool calls every building a site, so beside masts that are given, the name alone does not make more.
  const areSitesMasts = !hasMasts || filed.includes("clients");
  filed = filed.map((kind) => (kind === "unsure" ? (areSitesMasts ? "sites" : undefined) : kind));

  const tableOf = (role: Role, part?: string, includes?: (index: number) => boolean) => {
    const source = { format: "KML", encoding: text.encoding, part };
    // KML is on WGS 84 by definition, whatever the settings say of other files.
    return features.table({ role, source, frame: { crs: "EPSG:4326", isFixed: true }, log, includes });
  };
  const masts = `folder ${some([...mastFolders])}`;
  const isMast = (index: number) => filed[index] === "sites";
  const { tables } = contentsOf();
  const isMixed = (kind: Filed) => filed.includes(kind) && filed.some((other) => other !== kind);
  if (role === "clients" && isMixed("sites")) {
    tables.sites = [tableOf("sites", masts, isMast)];
    tables.clients = [tableOf(role, `all but ${masts}`, (index) => !isMast(index))];
  } else if (role === "sites" && isMixed("clients")) {
    log.warn(`${file}: only its masts are read, and its folders of clients are passed over.`);
    tables.sites = [tableOf(role, "all but the folders of clients", (index) => filed[index] !== "clients")];
  } else if (filed.length > 0) {
    tables[role] = [tableOf(role)];
  }
  return { tables, links };
}

/** A document within another is a map that was dragged into it, and Google Earth shows it as a folder. */
function isFolder({ name, parent }: Element): boolean {
  return name === "Folder" || (name === "Document" && parent !== undefined && parent.name !== "kml");
}

class Placemark {
  readonly element: Element;
  readonly shapes = new Shapes();
  readonly #fields: Fields = {};
  /** Where a 3D model stands. */
  #location: Point | undefined;
  #label: { of: Element; content: string } | undefined;

  constructor(element: Element) {
    this.element = element;
  }

  open(name: string): void {
    if (LINES.includes(name)) this.shapes.hasLine = true;
    if (name !== "Location") return;
    this.#location = [Number.NaN, Number.NaN];
    this.shapes.addPoint(this.#location);
  }

  close({ name, attributes, parent }: Element, content: string): void {
    if (name === "coordinates") this.#addCoordinates(parent as Element, content);
    else if (name === "name" && parent === this.element) this.#fields.name = content;
    else if (name === "SimpleData") this.#fields[attributes.name ?? ""] ??= content;
    else if (name === "displayName" && parent?.name === "Data") this.#label = { of: parent, content };
    else if (name === "value" && parent?.name === "Data") this.#addData(parent, content);
    // Extended data may also be elements of the writer's own namespace.
    else if (parent?.name === "ExtendedData") this.#fields[name] ??= content;
    else if (parent?.name === "Location" && this.#location && name !== "altitude") {
      this.#location[name === "longitude" ? 0 : 1] = Number(content.replace(",", "."));
    }
  }

  /** A field whose name is only a key, such as `field_2`, goes by the one that is shown for it. */
  #addData(data: Element, content: string): void {
    const { name = "" } = data.attributes;
    const isKey = this.#label?.of === data && /^[a-z]*_?\d+$|^$/i.test(name);
    this.#fields[isKey ? (this.#label?.content as string) : name] ??= content;
  }

  #addCoordinates({ name, parent }: Element, content: string): void {
    const { shapes } = this;
    if (name === "Point") for (const point of readPin(content)) shapes.addPoint(point);
    else if (name !== "LinearRing") return;
    else shapes.addRing(readPath(content), parent?.name === "innerBoundaryIs" ? "hole" : "outer");
    if (typeof shapes.place() === "string") shapes.unread ??= content;
  }

  fields(): Fields {
    // Google Earth makes up a placemark's own id, so its name is the better label.
    if (this.element.attributes.id) this.#fields.fid ??= this.element.attributes.id;
    return this.#fields;
  }
}

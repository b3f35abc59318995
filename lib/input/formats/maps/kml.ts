import type { Role } from "../../file-names.ts";
import type { Log } from "../../log.ts";
import { type Contents, contentsOf } from "../../parsed-file.ts";
import { quote, some } from "../../user-text.ts";
import type { Fields } from "../records.ts";
import type { Text } from "../text.ts";
import { type Element, readXml } from "../xml.ts";
import { Features } from "./features.ts";
import { readPath, readPin } from "./kml-coordinates.ts";
import { type Point, Shapes } from "./shapes.ts";

export interface Kml {
  /** No table at all, if it has no placemarks. */
  tables: Contents["tables"];
  /** What its network links point at. Nothing here follows one. */
  links: string[];
}

const LINES = ["LineString", "Track", "MultiTrack"];
const CLIENTS_FOLDER = /\b(client|customer|subscriber|cpe)s?\b/i;
const MASTS_FOLDER =
  /^(sites|mast|tower)$|\b(masts|towers|(mast|tower) (sites|locations)|access points|base stations)$/i;

/** What the innermost folder that is named for either says that a placemark is. */
type Filed = "sites" | "clients" | undefined;

export function readKml(file: string, text: Text, role: Role, log: Log): Kml {
  const features = new Features(file, (row) => `placemark ${row}`);
  const folders = new WeakMap<Element, Filed>();
  const mastFolders = new Set<string>();
  const filed: Filed[] = [];
  const links: string[] = [];
  let placemark: Placemark | undefined;
  const filedAs = (element?: Element): Filed => element && (folders.get(element) ?? filedAs(element.parent));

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
      } else if (name === "name" && parent?.name === "Folder") {
        const words = content
          .slice(0, 100)
          .replace(/\s*\(\d+\)$/, "")
          .replaceAll("_", " ");
        folders.set(
          parent,
          CLIENTS_FOLDER.test(words) ? "clients" : MASTS_FOLDER.test(words) ? "sites" : undefined,
        );
        if (folders.get(parent) === "sites") mastFolders.add(quote(content));
      }
    },
  });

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

class Placemark {
  readonly element: Element;
  readonly shapes = new Shapes();
  readonly #fields: Fields = {};
  /** Where a 3D model stands. */
  #location: Point | undefined;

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
    else if (name === "value" && parent?.name === "Data")
      this.#fields[parent.attributes.name ?? ""] ??= content;
    // Extended data may also be elements of the writer's own namespace.
    else if (parent?.name === "ExtendedData") this.#fields[name] ??= content;
    else if (parent?.name === "Location" && this.#location && name !== "altitude") {
      this.#location[name === "longitude" ? 0 : 1] = Number(content.replace(",", "."));
    }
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

import { InputError } from "../../../model/errors.ts";
import { counted } from "../../../model/wording.ts";
import type { Role } from "../../file-names.ts";
import type { Log } from "../../log.ts";
import type { RawTable } from "../raw-table.ts";
import type { Fields } from "../records.ts";
import type { Text } from "../text.ts";
import { type Element, readXml } from "../xml.ts";
import { Features } from "./features.ts";
import { type Point, Shapes } from "./shapes.ts";

/** Each waypoint is a row, and the elements in it are its fields. Tracks and routes are how the surveyor got there. */
export function gpxTable(file: string, text: Text, role: Role, log: Log): RawTable {
  const features = new Features(file, (row) => `waypoint ${row}`);
  const paths = { trk: 0, rte: 0 };
  let waypoint: Element | undefined;
  let fields: Fields = {};
  readXml(file, text, {
    open(element) {
      if (element.name === "trk" || element.name === "rte") paths[element.name]++;
      if (element.name === "wpt" && !waypoint) [waypoint, fields] = [element, {}];
    },
    close(element, content) {
      if (element === waypoint) {
        features.add(shapesOf(element), fields, element.line);
        waypoint = undefined;
      } else if (waypoint && content.trim() && element.parent?.name !== "link") {
        fields[element.name] ??= content.trim();
      }
    },
  });
  const notes = [
    ...(paths.trk ? [counted(paths.trk, "track")] : []),
    ...(paths.rte ? [counted(paths.rte, "route")] : []),
  ];
  if (!features.has("point")) {
    const problem = `has no waypoints${notes.length > 0 ? `, only ${notes.join(" and ")}` : ""}`;
    throw new InputError({ file, problem, remedy: "Mark each place as a waypoint, and export those" });
  }
  if (notes.length > 0) log.warn(`${file}: only its waypoints are read, and not its ${notes.join(" and ")}.`);
  const source = { format: "GPX", encoding: text.encoding, notes };
  return features.table({ role, source, frame: { crs: "EPSG:4326", isFixed: true }, log });
}

function shapesOf({ attributes: { lat = "", lon = "" } }: Element): Shapes {
  const shapes = new Shapes();
  shapes.addPoint(
    [lon, lat].map((text) => (text.trim() ? Number(text.replace(",", ".")) : Number.NaN)) as Point,
  );
  shapes.unread = `${lat}, ${lon}`;
  return shapes;
}

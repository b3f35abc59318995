/** A whole position in one cell. */

import { Frame, type LatLon } from "../../model/instance.ts";
import { isDegrees } from "../../model/projection.ts";
import { quote, squash } from "../user-text.ts";
import { BadRow } from "./bad-row.ts";
import { letterOSpeller } from "./coordinates.ts";
import { parsePair } from "./degrees.ts";
import type { Column } from "./headers.ts";
import { type Point, parsePoint } from "./points.ts";
import { cannotBeDegrees, type PositionReader, unprojected, writeLatLon } from "./position-reader.ts";
import type { Table } from "./table.ts";

export function cellReader(table: Table, column: Column): PositionReader {
  const first = /^(lon|lng)/.test(squash(column.header)) ? "lon" : "lat";
  const parse = (text: string) => parsePair(text, first);
  const spellOut = letterOSpeller(table, column.index);
  table.use("position", { index: column.index });

  function positionOf({ x, y, crs }: Point, text: string): LatLon {
    // A projection that is given beats the one that is named, for numbers that can be in it.
    const { projection: given } = table;
    const isProjected = given && !given.isGeographic && cannotBeDegrees(x, y);
    if (given?.isGeographic || (crs ? isDegrees(crs) && !isProjected : !cannotBeDegrees(x, y)))
      return { lat: y, lon: x };
    const projection = given ?? table.projections.get(crs ?? "");
    if (!projection)
      throw new BadRow(`${column.header} ${quote(text)} is not in degrees; name its projection with --crs`);
    reader.projection = projection.name;
    return unprojected(projection, x, y);
  }

  const reader: PositionReader = {
    frame: Frame.geographic,
    read(into, at) {
      const text = table.rows.text(column.index);
      if (!text) return false;
      const point = parsePoint(text);
      const position = point ? positionOf(point, text) : parse(spellOut(text, parse));
      if (!position) throw new BadRow(`${column.header} ${quote(text)} is not a latitude and a longitude`);
      return writeLatLon(position.lat, position.lon, into, at);
    },
  };
  return reader;
}

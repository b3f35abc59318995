/** A whole position in one cell. */

import { Frame, type LatLon } from "../../model/instance.ts";
import { isDegrees } from "../../model/projection.ts";
import { describePlace } from "../../model/reading.ts";
import { isInhabited } from "../implausible.ts";
import { quote, squash } from "../user-text.ts";
import { BadRow } from "./bad-row.ts";
import { letterOSpeller } from "./coordinates.ts";
import { type Axis, parsePair } from "./degrees.ts";
import type { Column } from "./headers.ts";
import { type Point, parsePoint } from "./points.ts";
import { cannotBeDegrees, type PositionReader, unprojected, writeLatLon } from "./position-reader.ts";
import type { Table } from "./table.ts";

export function cellReader(table: Table, column: Column): PositionReader {
  const { first, assumption } = orderOf(table, column);
  const parse = (text: string) => parsePair(text, first);
  const spellOut = letterOSpeller(table, column.index);
  table.use("position", { index: column.index }, first === "lon" ? "the order lon, lat" : undefined);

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
    assumption,
    toSwap: `Give --pair-order ${first === "lat" ? "lon,lat" : "lat,lon"} or head the column ${first === "lat" ? "lon/lat" : "lat/lon"}, if the fault is here`,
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

/**
 * People write the latitude first. In square brackets GeoJSON has the longitude first and other programs do not, so
 * there the order is the one that puts more rows at a latitude where people live.
 */
function orderOf(table: Table, { header, index }: Column): { first: Axis; assumption?: string } {
  const said =
    /(lat|lon|lng).*(lat|lon|lng)|^(lon|lng)/.exec(squash(header))?.[0] ?? table.settings.pairOrder;
  if (said) return { first: said.startsWith("lat") ? "lat" : "lon" };
  const cells = table.firstCells(index).filter((cell) => /^\[[^a-z]*$/i.test(cell));
  const pairs = cells.flatMap((cell) => parsePair(cell, "lat") ?? []);
  const inhabited = (axis: Axis) => pairs.filter((pair) => isInhabited(pair[axis])).length;
  const first = inhabited("lon") > inhabited("lat") ? "lon" : "lat";
  if (pairs.length === 0 || pairs.some(({ lat, lon }) => Math.max(Math.abs(lat), Math.abs(lon)) > 90))
    return { first };
  const [order, other] = first === "lat" ? ["lat,lon", "lon,lat"] : ["lon,lat", "lat,lon"];
  const place = describePlace(parsePair(cells[0], first) ?? pairs[0]);
  const assumption =
    `${quote(header)} could be in either order, and is read as [${order}], which puts the first row at ${place}. ` +
    `Give --pair-order ${order} if that is right, or --pair-order ${other} if it is not.`;
  return { first, assumption };
}

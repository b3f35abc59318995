/** A latitude or a longitude, however it is spread over a table's columns and their headers. */

import { InputError } from "../../model/errors.ts";
import { originOf } from "../formats/raw-table.ts";
import { quote } from "../user-text.ts";
import { angleIn } from "./angle-cell.ts";
import { BadRow } from "./bad-row.ts";
import { type Axis, LETTER_O, parseAngle, unpack, withHemisphereLetters } from "./degrees.ts";
import { type Column, QUALIFIED, wordsOf } from "./headers.ts";
import { tidyNumber } from "./numbers.ts";
import { type Parts, partsOf, sideIn } from "./parts.ts";
import type { Table } from "./table.ts";
import { ANGLE } from "./units.ts";

export interface Coordinate {
  column: Column;
  /** This row's degrees, and NaN for a blank. */
  read(): number;
}

interface Spread extends Parts {
  axis: Axis;
  column: Column;
}

export function coordinatesOf(table: Table): Record<Axis, Coordinate> {
  const [lat, lon] = [spreadOf(table, "lat"), spreadOf(table, "lon")];
  const packing = packingOf(table, lat);
  return { lat: coordinateOf(table, lat, packing), lon: coordinateOf(table, lon, packing) };
}

/** For a column that is known to stand alone, as an x or a y does. */
export function loneCoordinate(table: Table, column: Column, axis: Axis): Coordinate {
  return coordinateOf(table, { axis, column: { ...column, units: ANGLE, scale: 1 } }, 0);
}

/** Of the columns that could be this coordinate, some may be parts of another, or repeat it in parts. */
function spreadOf(table: Table, axis: Axis): Spread {
  const spreads = (table.layout.columns[axis] ?? []).map((column) => ({
    axis,
    column,
    ...partsOf(table, column, axis),
  }));
  const parts = new Set<number | undefined>();
  const wholes = spreads.filter(({ column, minutes, seconds, hemisphere }) => {
    if (parts.has(column.index)) return false;
    for (const part of [minutes, seconds, hemisphere]) parts.add(part);
    return true;
  });
  const plain = wholes.filter(({ column, minutes }) => minutes === undefined && column.rank < QUALIFIED);
  const rivals = plain.length > 0 ? plain : wholes;
  table.choose(
    axis,
    rivals.map(({ column }) => column),
  );
  return rivals[0];
}

/** How many digits of minutes and seconds follow the degrees, when all are run together. The latitudes show it best. */
function packingOf(table: Table, { column, hemisphere }: Spread): number {
  const isSaid =
    hemisphere !== undefined || /dms|ddmm/i.test(column.header) || headerHemisphere(table, column, "lat");
  const shape = isSaid
    ? /^[NS+-]? ?(\d{3,6})([.,]\d+)? ?[NS]?$/i
    : /^(?=.*[NS])\D{0,2}(\d{3,6})([.,]\d+)?\D{0,2}$/i;
  const cells = table.firstCells(column.index, 20);
  const lengths = cells.flatMap((cell) => shape.exec(cell)?.[1].length ?? []);
  if (lengths.length <= cells.length / 2) return 0;
  return Math.max(...lengths) > 4 ? 4 : 2;
}

/** The one compass letter that a header names, as `Longitude (°W)` does. */
function headerHemisphere({ layout }: Table, { header }: Column, axis: Axis): string | undefined {
  // `Longitude (-W)` says what a minus means.
  if (/neg|minus|[([]\s*-|-\s*[)\]]/i.test(header)) return undefined;
  // In `S Lat` and `S Lon`, the letter says whose they are.
  const shared = wordsOf(layout.columns[axis === "lat" ? "lon" : "lat"]?.[0].header ?? "");
  const letters = wordsOf(header.replace(/['’]s\b/, ""))
    .filter((word) => !shared.includes(word))
    .map((word) => withHemisphereLetters(word).toUpperCase())
    .filter((word) => /^[NSEWO]$/.test(word));
  return new Set(letters).size === 1 ? letters[0] : undefined;
}

/** Whether the header says that the numbers count south or west. If all are negative, they say the same thing twice. */
function countsBack(table: Table, column: Column, axis: Axis): boolean {
  const letter = headerHemisphere(table, column, axis);
  if (!letter || !(axis === "lat" ? "S" : "WO").includes(letter)) return false;
  const areNegative = table.firstCells(column.index).map((cell) => tidyNumber(cell).startsWith("-"));
  if (areNegative.every(Boolean)) return false;
  return letter !== "O" || meaningOfO(table, column.index, column.header) === "W";
}

function coordinateOf(table: Table, spread: Spread, packing: number): Coordinate {
  const { axis, column, minutes, seconds, hemisphere } = spread;
  const spellOut = letterOSpeller(table, hemisphere ?? column.index);
  const isCountedBack = hemisphere === undefined && countsBack(table, column, axis);
  const needsLetter =
    hemisphere !== undefined &&
    table.firstCells(hemisphere).some((cell) => /[swo]/i.test(sideIn(cell, axis) ?? ""));

  table.use(axis, column, describe(spread, packing, isCountedBack));
  for (const [part, index] of Object.entries({ minutes, seconds, hemisphere })) {
    if (index !== undefined) table.use(`${axis} ${part}`, { index });
  }

  const cell = (index?: number) => (index === undefined ? "" : tidyNumber(table.rows.text(index)));
  const blank = (index: number) => new BadRow(`${table.headerOf(index)} is blank`);
  function joinedText(): string {
    const [degrees, ...lesser] = [cell(column.index), cell(minutes), cell(seconds)];
    if (!degrees && lesser.some(Boolean)) throw blank(column.index);
    if (!degrees) return "";
    if (!lesser[0] && lesser[1]) throw blank(minutes as number);
    // Nought degrees can have no sign, so the minutes may carry it.
    const sign = [degrees, ...lesser].some((part) => part.startsWith("-")) ? "-" : "";
    const [whole, ...rest] = [degrees, ...lesser].map((part) => part.replace(/^-/, ""));
    const side = sideIn(cell(hemisphere), axis) ?? cell(hemisphere);
    if (needsLetter && !side && !sign) throw blank(hemisphere as number);
    return sign + [packing ? unpack(whole, packing) : whole, ...rest, side].filter(Boolean).join(" ");
  }

  const isAlone = (minutes ?? hemisphere) === undefined && !packing;
  function read(): number {
    const plain = isAlone ? table.plainAngle(column) : Number.NaN;
    if (!Number.isNaN(plain)) return isCountedBack ? 0 - plain : plain;
    const written = isAlone ? cell(column.index) : joinedText();
    if (!written) return Number.NaN;
    const text = axis === "lon" ? spellOut(written, parseAngle) : written;
    const degrees = angleIn(text, column, axis);
    return isCountedBack && !parseAngle(text)?.axis ? 0 - degrees : degrees;
  }
  return { column, read };
}

function describe({ axis }: Spread, packing: number, isCountedBack: boolean): string | undefined {
  const form = packing ? `packed as ${"DDMMSS".slice(0, 2 + packing)}` : undefined;
  const side = isCountedBack ? (axis === "lat" ? "south" : "west") : undefined;
  return form || side ? ["degrees", side, form].filter(Boolean).join(" ") : undefined;
}

/** Gives a function that puts E or W for a hemisphere written O. `index` is the column that holds the letters. */
export function letterOSpeller(table: Table, index: number) {
  let letter: string | undefined;
  return (text: string, parse: (text: string) => unknown): string => {
    if (!LETTER_O.test(text)) return text;
    if (!["E", "W"].some((tried) => parse(text.replace(LETTER_O, tried)))) return text;
    letter ??= meaningOfO(table, index, text, table.rows.row);
    return text.replace(LETTER_O, letter);
  };
}

/** O is Ost or Oost, and also Ouest, Oeste or Ovest. Rows that name the other side settle which. */
function meaningOfO(table: Table, index: number, text: string, row?: number): string {
  const { letterO } = table.settings;
  if (letterO) return letterO === "east" ? "E" : "W";
  const cells = table.firstCells(index).map(withHemisphereLetters);
  const [hasEast, hasWest] = [/(?<!\p{L})E(?!\p{L})/iu, /(?<!\p{L})W(?!\p{L})/iu].map((letter) =>
    cells.some((cell) => letter.test(cell)),
  );
  if (row !== undefined && hasEast !== hasWest) return hasEast ? "W" : "E";
  throw new InputError({
    ...(row === undefined ? { file: table.raw.file } : originOf(table.raw, row)),
    problem: `the O in ${quote(text)} could be east (Ost, Oost) or west (Ouest, Oeste, Ovest)`,
    remedy: `Give --letter-o east or --letter-o west (the "letterO" setting)`,
  });
}

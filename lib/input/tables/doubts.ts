/** Warns of columns that were passed over, but look as if they were meant. */

import { Frame } from "../../model/instance.ts";
import { quote } from "../user-text.ts";
import { type Axis, parseAngle, parsePosition } from "./degrees.ts";
import { AXIS_WORDS } from "./fields.ts";
import { wordsOf } from "./headers.ts";
import { isMostly } from "./numbers.ts";
import type { PositionReader } from "./position-reader.ts";
import type { Table } from "./table.ts";

const ROWS_TRIED = 50;
const COLUMNS_TRIED = 200;
/** Degrees. Positions closer than `SAME` are one written twice, and those of one network are within `NEAR`. */
const [SAME, NEAR] = [2e-4, 1];

interface Tried {
  /** The position that was read. */
  read: Record<Axis, number>;
  /** Of the columns that were passed over. */
  cells: string[];
}

/** A list of links has the mast's position beside the client's, and the plainer headers may be the mast's. */
export function doubtOtherPositions(table: Table, [reader]: PositionReader[]): void {
  const others = table.passedOver().slice(0, COLUMNS_TRIED);
  const isChosen = (["lat", "x", "position"] as const).some(
    (field) => table.layout.columns[field]?.[0].isMapped,
  );
  if (others.length === 0 || reader?.frame !== Frame.geographic || isChosen || table.raw.map) return;
  const tried: Tried[] = [];
  const into = new Float64Array(2);
  table.sample(() => {
    if (!reader.read(into, 0)) return;
    tried.push({
      read: { lat: into[0], lon: into[1] },
      cells: others.map((index) => table.rows.text(index)),
    });
  }, ROWS_TRIED);

  const headers = others.map((index) => table.headerOf(index));
  const found = otherPair(tried, headers) ?? otherCell(tried, headers);
  if (!found) return;
  const names = found.map(([, header]) => quote(header)).join(" and ");
  const flags = found.map(([field, header]) => table.mapping(field, header));
  const [looks, them] = found.length > 1 ? ["look", "them"] : ["looks", "it"];
  table.warn(
    `${names} ${looks} like a second position, which is not read. Give ${flags.join(" ")} to read ${them} instead.`,
  );
}

type Found = [field: Axis | "position", header: string][];

/** How far a column's values are from those that were read, if most of its filled cells give one. */
function gapsOf(tried: Tried[], at: number, gapOf: (cell: string, read: Tried["read"]) => number): number[] {
  const filled = tried.filter(({ cells }) => cells[at]);
  const gaps = filled.map(({ cells, read }) => Math.abs(gapOf(cells[at], read))).filter(Number.isFinite);
  return gaps.length > filled.length / 2 ? gaps : [];
}

const areNear = (gaps: number[]) => isMostly(gaps, (gap) => gap < NEAR);

function otherPair(tried: Tried[], headers: string[]): Found | undefined {
  // A whole number near a coordinate is more likely a count.
  const angleOf = (cell: string) => (/\d[.,°]|\d \d/.test(cell) && parseAngle(cell)?.degrees) || Number.NaN;
  const candidates = (axis: Axis) =>
    headers.flatMap((header, at) => {
      const gaps = gapsOf(tried, at, (cell, read) => angleOf(cell) - read[axis]);
      const isNamed = wordsOf(header).some((word) => AXIS_WORDS[axis].test(word));
      return gaps.length > 0 && (isNamed || areNear(gaps)) ? [{ header, at, gaps }] : [];
    });
  const lons = candidates("lon");
  for (const lat of candidates("lat")) {
    const lon = lons.find(({ at }) => Math.abs(at - lat.at) === 1) ?? lons.find(({ at }) => at !== lat.at);
    if (lon && [...lat.gaps, ...lon.gaps].some((gap) => gap > SAME))
      return [
        ["lat", lat.header],
        ["lon", lon.header],
      ];
  }
  return undefined;
}

function otherCell(tried: Tried[], headers: string[]): Found | undefined {
  const header = headers.find((_, at) => {
    const gaps = gapsOf(tried, at, (cell, { lat, lon }) => {
      const other = /\d\D+\d|\d{9}/.test(cell) ? parsePosition(cell) : undefined;
      return other ? Math.hypot(other.lat - lat, other.lon - lon) : Number.NaN;
    });
    return areNear(gaps) && gaps.some((gap) => gap > SAME);
  });
  return header === undefined ? undefined : [["position", header]];
}

const ID_HINT =
  /^(.*id|no|nr|n|num.*|.*number|.*nummer|cod(e|igo|ice)?|kod|ref.*|key|serial|mac|.*name|nom.*)$/;

/** For a table with no ids. Names the column that most looks like them: filled, and different in every row. */
export function suggestIds(table: Table, example: string): void {
  const others = table.passedOver().slice(0, COLUMNS_TRIED);
  if (others.length === 0 || table.layout.mapping.id === "") return;
  const rows: string[][] = [];
  table.sample(() => rows.push(others.map((index) => table.rows.text(index))), 4 * ROWS_TRIED);
  const scored = others.flatMap((index, at) => {
    const header = table.headerOf(index);
    const cells = new Set(
      rows.map((row) => row[at]).filter((cell) => cell && !/\d[.,]\d+$|^.{60}/.test(cell)),
    );
    if (!table.layout.headers[index] || cells.size < 0.95 * rows.length) return [];
    const isHinted = header.includes("#") || wordsOf(header).some((word) => ID_HINT.test(word));
    // In a few rows, any numbers may happen to differ.
    const isTelling =
      rows.length >= 20 || (rows.length > 1 && [...cells].every((cell) => /\p{L}/u.test(cell)));
    return isHinted || isTelling ? [{ header, isHinted }] : [];
  });
  const likely = scored.find(({ isHinted }) => isHinted) ?? scored[0];
  if (!likely) return;
  table.warn(
    `no column is known to hold ids, so the rows are numbered, as in ${example}. ` +
      `Give ${table.mapping("id", likely.header)} if that column holds them.`,
  );
}

/** The features of a map in any format, gathered one by one into a table whose first two columns are x and y. */
import { counted } from "../../model/wording.ts";
import type { Role } from "../file-names.ts";
import type { Log } from "../log.ts";
import type { MapFrame, RawTable, Source } from "./raw-table.ts";
import { type Fields, Records } from "./records.ts";
import type { Shapes } from "./shapes.ts";

type Kind = "point" | "area" | "line" | "bare";

/** One table's worth of a map's features. */
export interface Selection {
  role: Role;
  source: Source;
  frame: MapFrame;
  log: Log;
  /** By the feature's place in the map, from 0. Default: all. */
  includes?(index: number): boolean;
}

export class Features {
  readonly #records: Records;
  readonly #kinds: Kind[] = [];

  constructor(file: string, placeOf: (row: number) => string) {
    this.#records = new Records(file, placeOf, 2);
  }

  get size(): number {
    return this.#kinds.length;
  }

  has(kind: Kind): boolean {
    return this.#kinds.includes(kind);
  }

  add(shapes: Shapes, fields: Fields, line?: number): void {
    const { store } = this.#records;
    const isFilled = this.#records.add(fields, line);
    this.#kinds.push(shapes.points > 0 ? "point" : shapes.isArea ? "area" : shapes.isEmpty ? "bare" : "line");
    const place = shapes.place();
    if (typeof place !== "string") {
      store.add(0, place[0]);
      store.add(1, place[1]);
    } else if (!shapes.isEmpty || !isFilled) {
      // A feature with no geometry at all may yet have a position among its fields.
      store.reject(place);
    }
  }

  table({ role, source, frame, log, includes }: Selection): RawTable {
    const kinds = this.#kinds;
    const counts = { point: 0, area: 0, line: 0, bare: 0 };
    for (let index = 0; index < kinds.length; index++)
      if (includes?.(index) !== false) counts[kinds[index]]++;
    const size = counts.point + counts.area + counts.line + counts.bare;

    // Maps of masts often draw each one's coverage, and the middle of that is no mast.
    const areasAreMasts = counts.point === 0;
    if (role === "sites" && counts.area > 0) {
      const taken = areasAreMasts
        ? "the centre of each is taken for a mast"
        : "only the points are taken for masts";
      log.warn(`${this.#records.file}: has ${counted(counts.area, "polygon")}, and ${taken}.`);
    }
    const filter = (row: number) => {
      if (includes?.(row - 1) === false) return false;
      const isCoverage = role === "sites" && !areasAreMasts && kinds[row - 1] === "area";
      return isCoverage ? "is a polygon among the masts' points, and so is not taken for a mast" : undefined;
    };
    // With no geometry anywhere it is a plain table, and its fields say where each row is.
    if (size > 0 && counts.bare === size) return { ...this.#records.table(source, ["", ""], filter), size };
    return {
      ...this.#records.table(source, ["longitude", "latitude"], filter),
      size,
      map: { ...frame, hasBare: counts.bare > 0 },
    };
  }
}

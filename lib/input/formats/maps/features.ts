/** The features of a map in any format, gathered one by one into a table whose first two columns are x and y. */
import { sum } from "../../../model/sum.ts";
import { counted } from "../../../model/wording.ts";
import type { Role } from "../../file-names.ts";
import type { Log } from "../../log.ts";
import type { MapFrame, RawTable, Source } from "../raw-table.ts";
import { type Fields, Records } from "../records.ts";
import type { Shapes } from "./shapes.ts";

/** A plot is a polygon small enough to be one client's building or land. */
type Kind = "point" | "plot" | "region" | "line" | "bare";

/** Square metres. */
const LARGEST_PLOT = 1e6;

function kindOf(shapes: Shapes): Kind {
  if (shapes.isArea) return shapes.area > LARGEST_PLOT ? "region" : "plot";
  return shapes.points > 0 ? "point" : shapes.isEmpty ? "bare" : "line";
}

const NO_MAST = "is a polygon among the masts' points, and so is not taken for a mast";
/** Maps often draw coverage beside their pins, and the middle of that is no mast and no client. */
const AMONG_POINTS: Record<Role, Partial<Record<Kind, string>>> = {
  sites: { plot: NO_MAST, region: NO_MAST },
  clients: {
    region: "is a polygon of over a square kilometre among points, and so is not taken for a client",
  },
  installed: {},
};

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

  has(...kinds: Kind[]): boolean {
    return kinds.some((kind) => this.#kinds.includes(kind));
  }

  add(shapes: Shapes, fields: Fields, line?: number): void {
    const { store } = this.#records;
    const isFilled = this.#records.add(fields, line);
    this.#kinds.push(kindOf(shapes));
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
    const counts = { point: 0, plot: 0, region: 0, line: 0, bare: 0 };
    for (let index = 0; index < kinds.length; index++)
      if (includes?.(index) !== false) counts[kinds[index]]++;
    const size = sum(Object.values(counts));

    const polygons = counts.plot + counts.region;
    if (role === "sites" && polygons > 0) {
      const taken =
        counts.point > 0 ? "only the points are taken for masts" : "the centre of each is taken for a mast";
      log.warn(`${this.#records.file}: has ${counted(polygons, "polygon")}, and ${taken}.`);
    }
    const faults = counts.point > 0 ? AMONG_POINTS[role] : {};
    const filter = (row: number) => includes?.(row - 1) !== false && faults[kinds[row - 1]];
    // With no geometry anywhere it is a plain table, and its fields say where each row is.
    if (size > 0 && counts.bare === size) return { ...this.#records.table(source, ["", ""], filter), size };
    return {
      ...this.#records.table(source, ["longitude", "latitude"], filter),
      size,
      map: { ...frame, hasBare: counts.bare > 0 },
    };
  }
}

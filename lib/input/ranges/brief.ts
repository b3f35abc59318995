/**
 * A large CSV table is cut into ranges of bytes, which anyone may read. A range that has been read is only a short cut:
 * the table's own reader takes it where it fits, and reads the rest itself. So the clients, lines and errors are the
 * same whoever has read which ranges, and nobody waits for anybody.
 */
import type { LatLon } from "../../model/instance.ts";
import type { List } from "../../model/list.ts";
import type { Settings } from "../../model/settings.ts";
import type { RowsRead } from "../tables/client-rows.ts";
import type { Naming } from "../tables/naming.ts";

/** It starts after a line break, which may yet turn out to be inside a quoted cell. */
export interface Range {
  start: number;
  end: number;
  /** The line that it starts on. */
  line: number;
}

/** All that it takes to read a table's ranges, besides its bytes. Survives JSON. */
export interface Brief {
  file: string;
  encoding: string;
  delimiter: string;
  /** The bytes up to here hold the header, and the rows from which the table's habits are judged. */
  headEnd: number;
  settings: Settings;
  hasHeights?: boolean;
  naming: Naming;
  /** Those that its loose clients choose among. */
  masts: LatLon[];
  ranges: Range[];
}

export interface RangeRead extends RowsRead {
  rejected: List<[row: number, reason: string]>;
  /** By position reader, the projection that its cells named. */
  projections: (string | null)[];
}

/** Other threads or functions, which may or may not get to a range in time. */
export interface Helpers {
  /** The least that is worth sending away. */
  rangeBytes: number;
  ask(brief: Brief, text: Uint8Array): Promise<Help>;
}

export interface Help {
  /** The range, if a helper has read it by now. It is asked for each in turn, from the first. */
  take(range: number): Promise<RangeRead | undefined>;
  /** No more will be taken. */
  end(): Promise<void>;
}

/** The columns that a site's clients may have besides their ids and positions. All that copies clients reads this list. */

import { Ids } from "./ids.ts";
import type { Clients } from "./instance.ts";
import { sum } from "./sum.ts";

export type ColumnName = Exclude<keyof Clients, "ids" | "frames" | "coordinates" | "fileNames">;
export type Column = NonNullable<Clients[ColumnName]>;

interface ColumnKind {
  Type: { new (length: number): Column; new (bytes: ArrayBuffer): Column };
  /** What each client has where the column is absent. */
  usual: number;
}

export const COLUMNS: Record<ColumnName, ColumnKind> = {
  demands: { Type: Float64Array, usual: 1 },
  heights: { Type: Float64Array, usual: Number.NaN },
  loose: { Type: Uint8Array, usual: 0 },
  ranks: { Type: Uint32Array, usual: 0 },
  lines: { Type: Uint32Array, usual: 0 },
  files: { Type: Uint32Array, usual: 0 },
};
export const COLUMN_NAMES = Object.keys(COLUMNS) as ColumnName[];

/** Some of one list's clients, by index. */
export interface Selection {
  from: Clients;
  members: ArrayLike<number>;
}

/** The selections end to end. The columns of a list may be longer than its ids. */
export function selectClients(selections: Selection[]): Clients {
  const size = sum(selections, ({ members }) => members.length);
  const ids = Ids.select(selections.map(({ from, members }) => ({ from: from.ids, members })));
  const frames = new Uint8Array(size);
  const coordinates = new Float64Array(2 * size);
  let client = 0;
  for (const { from, members } of selections) {
    for (let index = 0; index < members.length; index++, client++) {
      const member = members[index];
      frames[client] = from.frames[member];
      coordinates[2 * client] = from.coordinates[2 * member];
      coordinates[2 * client + 1] = from.coordinates[2 * member + 1];
    }
  }
  const { files, ...names } = selectFiles(selections, size);
  return withColumns({ ids, frames, coordinates, ...names }, (name) =>
    name === "files" ? files : selectColumn(selections, name, size),
  );
}

/** A list as it is, with no copy, but cut to the length of its ids. */
export function allClients(from: Clients): Clients {
  const size = from.ids.length;
  return withColumns(
    {
      ids: from.ids,
      frames: from.frames.subarray(0, size),
      coordinates: from.coordinates.subarray(0, 2 * size),
      ...(from.fileNames && { fileNames: from.fileNames }),
    },
    (name) => from[name]?.subarray(0, size),
  );
}

/** Leaves out each column that holds only its usual value. */
export function withColumns(clients: Clients, columnOf: (name: ColumnName) => Column | undefined): Clients {
  const columns = COLUMN_NAMES.map((name) => [name, columnOf(name)] as const).filter(([name, column]) =>
    column?.some((value) => !Object.is(value, COLUMNS[name].usual)),
  );
  return { ...clients, ...Object.fromEntries(columns) };
}

function selectColumn(selections: Selection[], name: ColumnName, size: number): Column | undefined {
  if (!selections.some(({ from }) => from[name])) return undefined;
  const { Type, usual } = COLUMNS[name];
  const selected = new Type(size);
  let client = 0;
  for (const { from, members } of selections) {
    const column = from[name];
    for (let index = 0; index < members.length; index++)
      selected[client++] = column ? column[members[index]] : usual;
  }
  return selected;
}

/** Each list numbers its files in its own way. */
function selectFiles(selections: Selection[], size: number): Pick<Clients, "files" | "fileNames"> {
  if (size === 0 || selections.some(({ from, members }) => members.length > 0 && !from.fileNames)) return {};
  const numbers = new Map<string, number>();
  const files = new Uint32Array(size);
  let client = 0;
  for (const { from, members } of selections) {
    for (let index = 0; index < members.length; index++) {
      const name = from.fileNames?.[from.files?.[members[index]] ?? 0] as string;
      if (!numbers.has(name)) numbers.set(name, numbers.size);
      files[client++] = numbers.get(name) as number;
    }
  }
  return { files, fileNames: [...numbers.keys()] };
}

/** Where a client was read from, if that is known. */
export function sourceOf(
  { lines, files, fileNames }: Clients,
  client: number,
): { file: string; line: number } | undefined {
  return lines && fileNames && { file: fileNames[files?.[client] ?? 0], line: lines[client] };
}

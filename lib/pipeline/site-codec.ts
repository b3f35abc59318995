/** A site as bytes. Its columns of numbers are stored raw, so they come back bit for bit and cost no parsing. */
import {
  COLUMN_NAMES,
  COLUMNS,
  type Column,
  type ColumnName,
  withColumns,
  withoutSources,
} from "../model/client-columns.ts";
import type { AntennaSite, InvalidSite, RectangleSite, Site } from "../model/instance.ts";
import { decodeFrame, encodeFrame } from "./records.ts";

interface StoredClients {
  joinedIds: string;
  /** The columns whose blobs follow the positions'. Without this list, only the demands may. */
  columns?: ColumnName[];
  fileNames?: string[];
}

type Header = (Omit<AntennaSite, "clients"> & StoredClients) | Omit<RectangleSite, "x" | "y"> | InvalidSite;

export const bytesOf = (column: ArrayBufferView): Uint8Array =>
  new Uint8Array(column.buffer, column.byteOffset, column.byteLength);

// The copy aligns the bytes, which a Float64Array needs.
const numbersOf = (bytes: Uint8Array): Float64Array => new Float64Array(new Uint8Array(bytes).buffer);

export function encodeSite(site: Site): Uint8Array {
  if (site.kind === "invalid") return encodeFrame<Header>({ header: site, blobs: [] });
  if (site.kind === "rectangles") {
    const { x, y, ...header } = site;
    return encodeFrame<Header>({ header, blobs: [bytesOf(x), bytesOf(y)] });
  }
  const { clients, ...rest } = site;
  const blobs = [bytesOf(lengthsOf(clients.ids)), clients.frames, bytesOf(clients.coordinates)];
  const columns = COLUMN_NAMES.filter((name) => clients[name]);
  for (const name of columns) blobs.push(bytesOf(clients[name] as Column));
  const { ids, fileNames } = clients;
  return encodeFrame<Header>({ header: { ...rest, joinedIds: ids.join(""), columns, fileNames }, blobs });
}

/** All of a site that its plan depends on, to tell whether it has changed. Ranks shift with every other site. */
export function encodeProblem(site: Site): Uint8Array {
  if (site.kind !== "antenna") return encodeSite(site);
  return encodeSite({ ...site, clients: { ...withoutSources(site.clients), ranks: undefined } });
}

export function decodeSite(bytes: Uint8Array): Site {
  const { header, blobs } = decodeFrame<Header>(bytes);
  if (header.kind === "invalid") return header;
  if (header.kind === "rectangles") return { ...header, x: numbersOf(blobs[0]), y: numbersOf(blobs[1]) };
  const { joinedIds, columns = ["demands"], fileNames, ...rest } = header;
  const [lengths, frames, coordinates, ...others] = blobs;
  const ids = split(joinedIds, new Uint32Array(new Uint8Array(lengths).buffer));
  const clients = { ids, frames: new Uint8Array(frames), coordinates: numbersOf(coordinates) };
  const columnOf = (name: ColumnName): Column | undefined => {
    const blob = others[columns.indexOf(name)];
    return blob && new COLUMNS[name].Type(new Uint8Array(blob).buffer);
  };
  return { ...rest, clients: withColumns(fileNames ? { ...clients, fileNames } : clients, columnOf) };
}

/** Loose clients' ids lie all over the heap. Measuring and joining them is faster than stringifying each. */
function lengthsOf(ids: string[]): Uint32Array {
  const lengths = new Uint32Array(ids.length);
  for (let index = 0; index < ids.length; index++) lengths[index] = ids[index].length;
  return lengths;
}

function split(joined: string, lengths: Uint32Array): string[] {
  let end = 0;
  return Array.from(lengths, (length) => {
    end += length;
    return joined.slice(end - length, end);
  });
}

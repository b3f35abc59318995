/** A site as bytes. Its columns of numbers are stored raw, so they come back bit for bit and cost no parsing. */

import { type Bytes, copyOf, type Spool } from "../../model/bytes.ts";
import {
  COLUMN_NAMES,
  COLUMNS,
  type Column,
  type ColumnName,
  withColumns,
} from "../../model/client-columns.ts";
import { Ids } from "../../model/ids.ts";
import type { AntennaSite, InvalidSite, RectangleSite, Site } from "../../model/instance.ts";
import { decodeFrame, frameChunks } from "./records.ts";

interface StoredClients {
  /** Only in what release 0.1.0 stored, whose first blob has their lengths. Now it has their bounds, and the last their bytes. */
  joinedIds?: string;
  /** The columns whose blobs follow the positions'. Without this list, only the demands may. */
  columns?: ColumnName[];
  fileNames?: string[];
}

type Header = (Omit<AntennaSite, "clients"> & StoredClients) | Omit<RectangleSite, "x" | "y"> | InvalidSite;

export const bytesOf = (column: ArrayBufferView): Uint8Array =>
  new Uint8Array(column.buffer, column.byteOffset, column.byteLength);

const numbersOf = (bytes: Bytes): Float64Array => new Float64Array(copyOf(bytes).buffer);

/** The chunks share the site's memory. */
export function encodeSite(site: Site, spool?: Spool): Bytes[] {
  if (site.kind === "invalid") return frameChunks<Header>({ header: site, blobs: [] }, spool);
  if (site.kind === "rectangles") {
    const { x, y, ...header } = site;
    return frameChunks<Header>({ header, blobs: [bytesOf(x), bytesOf(y)] });
  }
  const { clients, ...rest } = site;
  const blobs = [bytesOf(clients.ids.bounds), clients.frames, bytesOf(clients.coordinates)];
  const columns = COLUMN_NAMES.filter((name) => clients[name]);
  for (const name of columns) blobs.push(bytesOf(clients[name] as Column));
  const { ids, fileNames } = clients;
  return frameChunks<Header>({ header: { ...rest, columns, fileNames }, blobs: [...blobs, ids.bytes] });
}

/** All of a site that its plan depends on, to tell whether it has changed. Ranks shift with every other site. */
export function encodeProblem(site: Site): Bytes[] {
  if (site.kind !== "antenna") return encodeSite(site);
  // Where clients stand in their files plays no part in a plan.
  const { lines, files, fileNames, ranks, ...clients } = site.clients;
  return encodeSite({ ...site, clients });
}

export function decodeSite(bytes: Bytes): Site {
  const { header, blobs } = decodeFrame<Header>(bytes);
  if (header.kind === "invalid") return header;
  if (header.kind === "rectangles") return { ...header, x: numbersOf(blobs[0]), y: numbersOf(blobs[1]) };
  const { joinedIds, columns = ["demands"], fileNames, ...rest } = header;
  const [extents, frames, coordinates, ...others] = blobs;
  const ids = idsOf(new Uint32Array(copyOf(extents).buffer), joinedIds ?? others[columns.length]);
  const clients = { ids, frames: copyOf(frames), coordinates: numbersOf(coordinates) };
  const columnOf = (name: ColumnName): Column | undefined => {
    const blob = others[columns.indexOf(name)];
    return blob && new COLUMNS[name].Type(copyOf(blob).buffer);
  };
  return { ...rest, clients: withColumns(fileNames ? { ...clients, fileNames } : clients, columnOf) };
}

function idsOf(extents: Uint32Array, stored: Bytes | string): Ids {
  // The copy lets the share's bytes go.
  if (typeof stored !== "string") return new Ids(copyOf(stored), extents);
  let end = 0;
  return Ids.of(
    Array.from(extents, (length) => {
      end += length;
      return stored.slice(end - length, end);
    }),
  );
}

/** A site as bytes. Its columns of numbers are stored raw, so they come back bit for bit and cost no parsing. */
import type { AntennaSite, InvalidSite, RectangleSite, Site } from "../model/instance.ts";
import { decodeFrame, encodeFrame } from "./records.ts";

type Header =
  (Omit<AntennaSite, "clients"> & { joinedIds: string }) | Omit<RectangleSite, "x" | "y"> | InvalidSite;

const bytesOf = (column: Float64Array | Uint32Array): Uint8Array =>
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
  if (clients.demands) blobs.push(bytesOf(clients.demands));
  return encodeFrame<Header>({ header: { ...rest, joinedIds: clients.ids.join("") }, blobs });
}

export function decodeSite(bytes: Uint8Array): Site {
  const { header, blobs } = decodeFrame<Header>(bytes);
  if (header.kind === "invalid") return header;
  if (header.kind === "rectangles") return { ...header, x: numbersOf(blobs[0]), y: numbersOf(blobs[1]) };
  const { joinedIds, ...rest } = header;
  const [lengths, frames, coordinates, demands] = blobs;
  const ids = split(joinedIds, new Uint32Array(new Uint8Array(lengths).buffer));
  const clients = { ids, frames: new Uint8Array(frames), coordinates: numbersOf(coordinates) };
  return { ...rest, clients: demands ? { ...clients, demands: numbersOf(demands) } : clients };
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

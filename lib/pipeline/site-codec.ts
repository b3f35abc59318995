/** A site as bytes. Its columns of numbers are stored raw, so they come back bit for bit and cost no parsing. */
import type { AntennaSite, InvalidSite, RectangleSite, Site } from "../model/instance.ts";
import { decodeFrame, encodeFrame } from "./records.ts";

type Header =
  (Omit<AntennaSite, "clients"> & { ids: string[] }) | Omit<RectangleSite, "x" | "y"> | InvalidSite;

const bytesOf = (column: Float64Array): Uint8Array =>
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
  const blobs = [clients.frames, bytesOf(clients.coordinates)];
  if (clients.demands) blobs.push(bytesOf(clients.demands));
  return encodeFrame<Header>({ header: { ...rest, ids: clients.ids }, blobs });
}

export function decodeSite(bytes: Uint8Array): Site {
  const { header, blobs } = decodeFrame<Header>(bytes);
  if (header.kind === "invalid") return header;
  if (header.kind === "rectangles") return { ...header, x: numbersOf(blobs[0]), y: numbersOf(blobs[1]) };
  const { ids, ...rest } = header;
  const [frames, coordinates, demands] = blobs;
  const clients = { ids, frames: new Uint8Array(frames), coordinates: numbersOf(coordinates) };
  return { ...rest, clients: demands ? { ...clients, demands: numbersOf(demands) } : clients };
}

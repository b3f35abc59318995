/** A range's clients as bytes. Each column is stored raw, and is empty where the table has none. */

import type { RangeRead } from "../../input/ranges/brief.ts";
import { type Bytes, copyOf, loaded } from "../../model/bytes.ts";
import { Ids } from "../../model/ids.ts";
import { decodeFrame, frameChunks } from "../stored/records.ts";
import { bytesOf } from "../stored/site-codec.ts";

type Header = Pick<RangeRead, "rejected" | "projections">;

export function encodeRange(read: RangeRead): Bytes[] {
  const { rejected, projections, ids, siteNames, rows, frames, coordinates, demands, heights, nearest } =
    read;
  const columns = [coordinates, demands, heights, rows, nearest, ids.bounds, siteNames?.bounds, frames];
  return frameChunks<Header>({
    header: { rejected, projections },
    blobs: [...columns, ids.bytes, siteNames?.bytes].map((column) => bytesOf(column ?? new Uint8Array())),
  });
}

export function decodeRange(bytes: Uint8Array): RangeRead {
  const { header, blobs } = decodeFrame<Header>(bytes);
  const [frames, idBytes, nameBytes] = blobs.splice(-3).map(loaded);
  const [coordinates, demands, heights, rows, nearest, idBounds, nameBounds] = blobs.map(
    (blob) => copyOf(blob).buffer,
  );
  return {
    ...header,
    ids: new Ids(idBytes, new Uint32Array(idBounds)),
    siteNames: nameBounds.byteLength > 0 ? new Ids(nameBytes, new Uint32Array(nameBounds)) : undefined,
    rows: new Uint32Array(rows),
    frames,
    coordinates: new Float64Array(coordinates),
    demands: new Float64Array(demands),
    heights: new Float64Array(heights),
    nearest: new Int32Array(nearest),
  };
}

/** A TIFF's images, as `geotiff` parses them. */
import { GeoTIFF } from "geotiff";
import { Unread } from "../faults.ts";
import { readRange, type TerrainFile } from "../file.ts";

type Source = Parameters<typeof GeoTIFF.fromSource>[0];

/** The parser asks for a header in many small pieces, which lie close together. */
const READ_AHEAD = 1 << 15;

export async function openTiff(file: TerrainFile): Promise<GeoTIFF> {
  let last: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array() };
  const slice = async ({ offset, length }: { offset: number; length: number }): Promise<ArrayBuffer> => {
    // The parser guesses how long a directory is, so it may ask for more than there is.
    const end = Math.max(offset + 1, Math.min(offset + length, file.size));
    if (offset < last.start || end > last.start + last.bytes.length) {
      const range = {
        start: offset,
        length: Math.max(end, Math.min(offset + READ_AHEAD, file.size)) - offset,
      };
      const bytes = await readRange(file, range).catch((cause) => Promise.reject(new Unread("", { cause })));
      last = { start: offset, bytes };
    }
    return new Uint8Array(last.bytes.subarray(offset - last.start, end - last.start)).buffer;
  };
  const source: Pick<Source, "fetch"> = { fetch: (slices) => Promise.all(slices.map(slice)) };
  const tiff = await GeoTIFF.fromSource(source as Source);
  // Lists that it fetches later are read as little-endian, whatever the file is.
  tiff.parser.eager = true;
  return tiff;
}

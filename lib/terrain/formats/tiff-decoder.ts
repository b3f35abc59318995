/** From the bytes of a TIFF's tile or strip to its samples. */
import { inflateSync } from "node:zlib";
import { type GeoTIFFImage, getDecoder } from "geotiff";
import { REMEDIES, Unusable } from "../faults.ts";
import type { TerrainFile } from "../file.ts";
import { unpackLzw } from "./lzw.ts";
import { type Coding, cellBytesOf, toNativeOrder } from "./samples.ts";

const [UNCOMPRESSED, LZW, DEFLATE, OLD_DEFLATE, PACKBITS, LERC, ZSTANDARD] = [
  1, 5, 8, 32946, 32773, 34887, 50000,
];
const COMPRESSIONS = [UNCOMPRESSED, LZW, DEFLATE, OLD_DEFLATE, PACKBITS, LERC, ZSTANDARD];
/** What LERC's bytes are compressed with in turn, by the second of its parameters. */
const OVER_LERC = [UNCOMPRESSED, DEFLATE, ZSTANDARD];
const [DIFFERENCES, FLOAT_DIFFERENCES] = [2, 3];
const LARGEST_CHUNK = 64_000_000;

const inflate = (packed: Uint8Array, size: number) =>
  inflateSync(packed, { maxOutputLength: 2 * size + 1024 });
/** These are several times as fast as `geotiff`'s own. */
const UNPACKERS: Record<number, typeof unpackLzw | undefined> = {
  [LZW]: unpackLzw,
  [DEFLATE]: inflate,
  [OLD_DEFLATE]: inflate,
};

const compressionOf = (image: GeoTIFFImage): number =>
  image.fileDirectory.getValue("Compression") ?? UNCOMPRESSED;

/** Whether any part of a row can be read alone. */
export function isPlainRows(image: GeoTIFFImage): boolean {
  return compressionOf(image) === UNCOMPRESSED && !image.isTiled;
}

export function checkDecodable(file: TerrainFile, image: GeoTIFFImage): void {
  if (!COMPRESSIONS.includes(compressionOf(image)))
    throw new Unusable(file, "is compressed in a way that cannot be read", REMEDIES.convert);
  if (!isPlainRows(image) && image.getTileWidth() * image.getTileHeight() > LARGEST_CHUNK)
    throw new Unusable(file, "is compressed in pieces too large to read", REMEDIES.convert);
}

/** The decoder gives the samples of a chunk's first `cells` in a buffer of their own, in the machine's byte order. */
export async function decoderOf(
  image: GeoTIFFImage,
  coding: Coding,
): Promise<(packed: Uint8Array, cells: number) => Promise<Uint8Array>> {
  const tags = image.fileDirectory;
  const lerc = compressionOf(image) === LERC ? (await import("lerc")).default : undefined;
  const compression = lerc
    ? OVER_LERC[(await tags.loadValue("LercParameters"))?.[1] ?? 0]
    : compressionOf(image);
  const isCompressed = !lerc && compression !== UNCOMPRESSED;
  const predictor = isCompressed ? await tags.loadValue("Predictor") : undefined;
  const [tileWidth, tileHeight, cellBytes] = [
    image.getTileWidth(),
    image.getTileHeight(),
    cellBytesOf(coding),
  ];
  const unpack = UNPACKERS[compression];
  const decoder = await getDecoder(unpack ? UNCOMPRESSED : compression, {
    tileWidth,
    tileHeight,
    planarConfiguration: image.planarConfiguration,
    bitsPerSample: tags.getValue("BitsPerSample") ?? [],
    // `geotiff` sums whole differences as if every file were little-endian, so that step is done here.
    predictor: predictor === FLOAT_DIFFERENCES ? predictor : 1,
  });

  return async (packed, cells) => {
    const unpacked = unpack ? new Uint8Array(unpack(packed, tileWidth * tileHeight * cellBytes)) : packed;
    let decoded = await decoder.decode(unpacked.buffer);
    if (lerc) decoded = withVoids(lerc.decode(decoded, { returnPixelInterleavedDims: true }), coding);
    if (decoded.byteLength < cells * cellBytes) throw new Error("a tile or strip has too few samples");
    const samples = new Uint8Array(
      decoded.byteLength > cells * cellBytes ? decoded.slice(0, cells * cellBytes) : decoded,
    );
    if (predictor !== FLOAT_DIFFERENCES) toNativeOrder(samples, coding);
    if (predictor === DIFFERENCES) sumDifferences(samples.buffer, coding, tileWidth * coding.bands);
    return samples;
  };
}

/** LERC keeps NaN in a mask beside the samples. `geotiff` drops the mask, and so gives 0 in its place. */
function withVoids({ pixels: [samples], mask }: import("lerc").Block, { bands }: Coding): ArrayBufferLike {
  for (let cell = 0; mask && cell < mask.length; cell++) if (!mask[cell]) samples[cell * bands] = Number.NaN;
  return samples.buffer;
}

/** The differences are of whole numbers, even where the samples are floats. */
function sumDifferences(bytes: ArrayBufferLike, { Type, bands }: Coding, rowLength: number): void {
  const Whole = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array }[Type.BYTES_PER_ELEMENT] ?? BigUint64Array;
  const words = new Whole(bytes as ArrayBuffer) as Uint32Array;
  for (let start = 0; start < words.length; start += rowLength) {
    for (let at = start + bands; at < start + rowLength; at++) words[at] += words[at - bands];
  }
}

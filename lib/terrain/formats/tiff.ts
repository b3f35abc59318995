/** A TIFF's images, as `geotiff` parses them, and what their samples mean. */
import { GeoTIFF, type GeoTIFFImage } from "geotiff";
import { InputError, messageOf } from "../../model/errors.ts";
import { damaged, pictureError, readRange, type TerrainFile } from "../file.ts";
import type { Coding } from "./samples.ts";

type Source = Parameters<typeof GeoTIFF.fromSource>[0];

/** The parser asks for a header in many small pieces, which lie close together. */
const READ_AHEAD = 1 << 15;

/** By the TIFF's `SampleFormat` and `BitsPerSample`. */
const TYPES: Record<string, Coding["Type"] | undefined> = {
  "1/8": Uint8Array,
  "1/16": Uint16Array,
  "1/32": Uint32Array,
  "2/8": Int8Array,
  "2/16": Int16Array,
  "2/32": Int32Array,
  "3/32": Float32Array,
  "3/64": Float64Array,
};
export const LERC = 34887;

const FOOT = 0.3048;
const SURVEY_FOOT = 1200 / 3937;
const UNIT_CODES: Record<number, number | undefined> = { 9001: 1, 9002: FOOT, 9003: SURVEY_FOOT };
const UNIT_NAMES: [RegExp, number][] = [
  [/^(m|met(re|er)s?)$/i, 1],
  [/^(ft|f(oo|ee)t|international f(oo|ee)t)$/i, FOOT],
  [/^(us.?(survey.)?(ft|f(oo|ee)t)|(ft|f(oo|ee)t).?\(?us\)?)$/i, SURVEY_FOOT],
  [/^(dm|decimet(re|er)s?)$/i, 0.1],
  [/^(cm|centimet(re|er)s?)$/i, 0.01],
];
/** The EPSG systems of heights that are in feet. A file that names one need not name its unit. */
const IN_FEET = [5754, 6130, 6131, 6132, 8050, 8228];
const IN_SURVEY_FEET = [5702, 6360, 8052];

/** Runs a parser or decoder, whose own errors name no file. Those of reading the bytes pass as they are. */
export async function parsing<Value>(file: TerrainFile, action: () => Promise<Value>): Promise<Value> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof Unread) throw error.cause;
    throw error instanceof InputError ? error : damaged(file, messageOf(error));
  }
}

class Unread extends Error {}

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

/** Throws if the image is a picture. `unit` is absent when the file does not say what heights are measured in. */
export async function codingOf(file: TerrainFile, image: GeoTIFFImage): Promise<Coding & { unit?: number }> {
  const [format, bits, bands] = [
    image.getSampleFormat(),
    image.getBitsPerSample(),
    image.getSamplesPerPixel(),
  ];
  const band = ((await image.getGDALMetadata(0)) ?? {}) as Record<string, string | undefined>;
  const unit = unitOf(file, image, band.UNITTYPE?.trim());
  const isColour = (image.fileDirectory.getValue("PhotometricInterpretation") ?? 1) > 1;
  const isGrey = format === 1 && bits <= 8 && unit === undefined && band.SCALE === undefined;
  if (isColour || isGrey || (format === 1 && bands >= 3)) {
    throw pictureError(file, isGrey && bands === 1 && !isColour ? "8-bit shades of grey" : "colours");
  }
  const Type = TYPES[`${format}/${bits}`];
  if (!Type) throw mustConvert(file, `has ${bits}-bit samples of a kind that cannot be read`);

  const declared = Number.parseFloat(image.fileDirectory.getValue("GDAL_NODATA") ?? "");
  // LERC keeps NaN in a mask beside the samples, and the decoder gives 0 in its place.
  const losesNaN =
    format === 3 && image.fileDirectory.getValue("Compression") === LERC && Number.isNaN(declared);
  const nodata = losesNaN ? 0 : Type === Float32Array ? Math.fround(declared) : declared;
  return {
    ...{
      Type,
      bigEndian: !image.littleEndian,
      bands: image.planarConfiguration === 1 ? bands : 1,
      nodata,
      unit,
    },
    scale: Number(band.SCALE ?? 1) * (unit ?? 1),
    offset: Number(band.OFFSET ?? 0) * (unit ?? 1),
  };
}

function unitOf(file: TerrainFile, image: GeoTIFFImage, name: string | undefined): number | undefined {
  if (name && !/^(unknown|unspecified|none)$/i.test(name)) {
    const known = UNIT_NAMES.find(([pattern]) => pattern.test(name));
    if (known) return known[1];
    throw new InputError({
      file: file.name,
      problem: `its values are in ${JSON.stringify(name.slice(0, 40))}, which is not a known unit of height`,
      remedy: "Give elevations in metres or feet",
    });
  }
  const { VerticalUnitsGeoKey, VerticalCSTypeGeoKey } = image.getGeoKeys() ?? {};
  if (UNIT_CODES[VerticalUnitsGeoKey]) return UNIT_CODES[VerticalUnitsGeoKey];
  if (IN_FEET.includes(VerticalCSTypeGeoKey)) return FOOT;
  if (IN_SURVEY_FEET.includes(VerticalCSTypeGeoKey)) return SURVEY_FOOT;
  return VerticalCSTypeGeoKey > 0 && VerticalCSTypeGeoKey < 32767 ? 1 : undefined;
}

export function mustConvert({ name }: TerrainFile, problem: string): InputError {
  const remedy = "Convert it with `gdalwarp -ot Float32 -dstnodata -9999 -of COG IN OUT`";
  return new InputError({ file: name, problem, remedy });
}

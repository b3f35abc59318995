/** What a GeoTIFF's samples mean. */
import type { GeoTIFFImage } from "geotiff";
import { REMEDIES, Unusable } from "../faults.ts";
import type { TerrainFile } from "../file.ts";
import type { Header } from "../grid.ts";
import { FOOT, SURVEY_FOOT, verticalUnitOf } from "./geokeys.ts";
import type { Coding } from "./samples.ts";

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
const UNSIGNED = 1;

const UNIT_NAMES: [RegExp, number][] = [
  [/^(m|met(re|er)s?)$/i, 1],
  [/^(ft|f(oo|ee)t|international f(oo|ee)t)$/i, FOOT],
  [/^(us.?(survey.)?(ft|f(oo|ee)t)|(ft|f(oo|ee)t).?\(?us\)?)$/i, SURVEY_FOOT],
  [/^(dm|decimet(re|er)s?)$/i, 0.1],
  [/^(cm|centimet(re|er)s?)$/i, 0.01],
];
/** As GDAL labels a band after its vertical system. */
const FEET_FROM_GDAL = ["US survey foot", "foot"];

const sayUnit = (unit: string): string => `say so with \`gdal_edit.py -units ${unit} FILE\``;
const UNPACK_COLOURS =
  "If it is Terrain-RGB, get plain heights with `gdal_calc.py -A IN -B IN --B_band=2 -C IN --C_band=3 --hideNoData " +
  '--type=Float32 --calc="A*6553.6+B*25.6+C*0.1-10000" --outfile=OUT.tif`, or for Terrarium\'s colours with ' +
  '"A*256.0+B+C/256.0-32768". Otherwise give the elevation model (DEM) itself';

/** Throws if the image is a picture. */
export async function codingOf(file: TerrainFile, image: GeoTIFFImage): Promise<Coding> {
  const [format, bits, bands] = [
    image.getSampleFormat(),
    image.getBitsPerSample(),
    image.getSamplesPerPixel(),
  ];
  const { scale, offset, ...units } = await statedIn(image);
  const unit = units.name ? unitNamed(file, units.name) : units.vertical;
  const isColour = (image.fileDirectory.getValue("PhotometricInterpretation") ?? 1) > 1;
  if (format === UNSIGNED && bands >= 3)
    throw new Unusable(file, "is a picture and not heights: it holds colours", UNPACK_COLOURS);
  if (isColour) {
    const remedy = "Give the elevation model (DEM) itself, and not a hillshade, map or photo";
    throw new Unusable(file, "is a picture and not heights: it holds the colours of a palette", remedy);
  }
  if (format === UNSIGNED && bits <= 8 && unit === undefined && scale === undefined) {
    const problem =
      "is a picture and not heights: it holds 8-bit shades of grey, as a mask, quality layer or hillshade does";
    throw new Unusable(file, problem, `If they are heights in metres after all, ${sayUnit("m")}`);
  }
  const Type = TYPES[`${format}/${bits}`];
  if (!Type)
    throw new Unusable(file, `has ${bits}-bit samples of a kind that cannot be read`, REMEDIES.convert);

  const nodata = Number.parseFloat(image.fileDirectory.getValue("GDAL_NODATA") ?? "");
  return {
    Type,
    bigEndian: !image.littleEndian,
    bands: image.planarConfiguration === 1 ? bands : 1,
    nodata: Type === Float32Array ? Math.fround(nodata) : nodata,
    scale: (scale ?? 1) * (unit ?? 1),
    offset: (offset ?? 0) * (unit ?? 1),
  };
}

/** `across` is the metres in a unit of its x and y. */
export async function doubtAboutUnit(image: GeoTIFFImage, across: number): Promise<Header["doubt"]> {
  const { name, vertical } = await statedIn(image);
  if (vertical !== undefined) return undefined;
  if (!name && Math.abs(across - FOOT) < 1e-3) {
    return {
      problem: "its grid is in feet, but it names no unit for its heights, which are read as metres",
      remedy: `If they are feet, ${sayUnit("ft")}`,
    };
  }
  if (!FEET_FROM_GDAL.includes(name ?? "")) return undefined;
  return {
    problem:
      "its heights are read as feet, as it says, but `gdalwarp` without `-novshift` leaves that label on heights that it has turned into metres",
    remedy: `If they are metres, ${sayUnit("m")}`,
  };
}

/** The band's own metadata comes first. With a vertical system, GDAL keeps the scale and offset as those of the third axis. */
async function statedIn(image: GeoTIFFImage) {
  const band = ((await image.getGDALMetadata(0)) ?? {}) as Record<string, string | undefined>;
  const vertical = await verticalUnitOf(image.getGeoKeys() ?? {});
  const name = band.UNITTYPE?.trim().replace(/^(unknown|unspecified|none)$/i, "");
  if (band.SCALE !== undefined || band.OFFSET !== undefined)
    return { name, vertical, scale: Number(band.SCALE ?? 1), offset: Number(band.OFFSET ?? 0) };
  if (vertical === undefined) return { name };
  const scale = image.fileDirectory.getValue("ModelPixelScale")?.[2] || 1;
  const [, , sample = 0, , , height = 0] = image.fileDirectory.getValue("ModelTiepoint") ?? [];
  return { name, vertical, scale, offset: height - sample * scale };
}

function unitNamed(file: TerrainFile, name: string): number {
  const known = UNIT_NAMES.find(([pattern]) => pattern.test(name));
  if (known) return known[1];
  const problem = `its values are in ${JSON.stringify(name.slice(0, 40))}, which is not a known unit of height`;
  throw new Unusable(file, problem, `If they are heights in metres, ${sayUnit("m")}, and likewise with ft`);
}

/** Where a GeoTIFF's samples lie. */
import type { GeoTIFFImage } from "geotiff";
import { InputError } from "../../model/errors.ts";
import type { TerrainFile } from "../file.ts";
import { type Affine, apply, type Header, invert } from "../grid.ts";
import { codingOf, mustConvert, openTiff, parsing } from "./tiff.ts";

type GeoKeys = NonNullable<ReturnType<GeoTIFFImage["getGeoKeys"]>>;
/** The package's own types cannot be resolved from Node. */
interface GeoKeyReader {
  toProj4(keys: GeoKeys): { proj4: string; conversionParameters: { x: number }; isGCS: boolean };
}

const USER_DEFINED = 32767;
const GEOGRAPHIC_MODEL = 2;
const PIXEL_IS_POINT = 2;
/** Bits of `NewSubfileType`. */
const [OVERVIEW, MASK] = [1, 4];
/** A chain of directories may be a loop. */
const MOST_IMAGES = 40;

export function geotiffHeader(file: TerrainFile): Promise<Header> {
  return parsing(file, async () => {
    const tiff = await openTiff(file);
    const images = [await tiff.getImage(0)];
    while (images.length < MOST_IMAGES && images[images.length - 1].fileDirectory.nextIFDByteOffset !== 0) {
      images.push(await tiff.getImage(images.length));
    }
    const [main] = images;
    const { unit } = await codingOf(file, main);
    const hasAlpha = main.fileDirectory.getValue("ExtraSamples")?.some((meaning) => meaning > 0);
    if (
      (hasAlpha || images.some((image) => kindOf(image) & MASK)) &&
      !main.fileDirectory.hasTag("GDAL_NODATA")
    ) {
      throw mustConvert(file, "marks its voids with a mask, and not with a nodata value");
    }
    const keys = main.getGeoKeys() ?? {};
    const inFileUnits = transformOf(file, main, keys);
    const { crs, unit: across = 1 } = await crsOf(file, keys);
    const transform = inFileUnits.map((term) => term * across) as Affine;
    const shapes = images.map((image, index) => ({
      columns: image.getWidth(),
      rows: image.getHeight(),
      image: index,
    }));
    const overviews = shapes.filter(({ image }) => image > 0 && kindOf(images[image]) === OVERVIEW);
    return { format: "geotiff", crs, transform, ...shapes[0], overviews, unitIsAssumed: unit === undefined };
  });
}

function kindOf({ fileDirectory }: GeoTIFFImage): number {
  return fileDirectory.getValue("NewSubfileType") ?? 0;
}

function transformOf(file: TerrainFile, image: GeoTIFFImage, keys: GeoKeys): Affine {
  const stated = statedTransform(image);
  if (!stated || !invert(stated).every(Number.isFinite)) {
    throw new InputError({
      file: file.name,
      problem: "has no position: it is a plain TIFF, which does not say where on the earth it lies",
      remedy: "Export it as a GeoTIFF. `gdal_translate IN OUT` does so for one with a .tfw file beside it",
    });
  }
  // Where a pixel is an area, whole numbers are the corners of cells.
  const inset = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  const [x, y] = apply(stated, inset, inset);
  return [x, stated[1], stated[2], y, stated[4], stated[5]];
}

function statedTransform({ fileDirectory }: GeoTIFFImage): Affine | undefined {
  const matrix = fileDirectory.getValue("ModelTransformation");
  if (matrix) return [matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]];
  const [tie, scale] = [fileDirectory.getValue("ModelTiepoint"), fileDirectory.getValue("ModelPixelScale")];
  return tie && scale && [tie[3] - tie[0] * scale[0], scale[0], 0, tie[4] + tie[1] * scale[1], 0, -scale[1]];
}

/** `unit` turns the file's x and y into those of the projection, where they differ. */
async function crsOf(file: TerrainFile, keys: GeoKeys): Promise<{ crs: string; unit?: number }> {
  const isGeographic =
    keys.GTModelTypeGeoKey === GEOGRAPHIC_MODEL ||
    (keys.GTModelTypeGeoKey === undefined && keys.ProjectedCSTypeGeoKey === undefined);
  const code = isGeographic ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey;
  if (code > 0 && code < USER_DEFINED) return { crs: `EPSG:${code}` };
  const wkt = /^ESRI PE String = (PROJCS\[.*)/s.exec(keys.PCSCitationGeoKey ?? "")?.[1];
  if (wkt) return { crs: wkt };
  const parts = isGeographic
    ? [keys.GeogGeodeticDatumGeoKey, keys.GeogEllipsoidGeoKey]
    : [keys.ProjCoordTransGeoKey, keys.ProjectionGeoKey];
  if (parts.some((part) => part !== undefined)) {
    const { toProj4 } = (await import("geotiff-geokeys-to-proj4")) as unknown as GeoKeyReader;
    const { proj4, conversionParameters, isGCS } = toProj4(keys);
    if (isGCS === isGeographic) return { crs: proj4, unit: conversionParameters.x };
  }
  throw new InputError({
    file: file.name,
    problem: "has no projection: it does not say what its coordinates mean",
    remedy: "Give it one, as with `gdal_translate -a_srs EPSG:32611 IN OUT`",
  });
}

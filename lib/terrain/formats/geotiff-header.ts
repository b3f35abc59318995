/** Where a GeoTIFF's samples lie. */
import type { GeoTIFFImage } from "geotiff";
import { parsing, REMEDIES, Unusable } from "../faults.ts";
import type { TerrainFile } from "../file.ts";
import { type Affine, apply, type Header, invert } from "../grid.ts";
import { type GeoKeys, systemOf } from "./geokeys.ts";
import { codingOf, doubtAboutUnit } from "./geotiff-heights.ts";
import { openTiff } from "./tiff.ts";
import { checkDecodable } from "./tiff-decoder.ts";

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
    await codingOf(file, main);
    checkDecodable(file, main);
    const hasAlpha = main.fileDirectory.getValue("ExtraSamples")?.some((meaning) => meaning > 0);
    if (
      (hasAlpha || images.some((image) => kindOf(image) & MASK)) &&
      !main.fileDirectory.hasTag("GDAL_NODATA")
    ) {
      throw new Unusable(file, "marks its voids with a mask, and not with a nodata value", REMEDIES.convert);
    }
    const keys = main.getGeoKeys() ?? {};
    const inFileUnits = transformOf(file, main, keys);
    const { crs, factor, metres } = await systemOf(file, keys);
    const transform = inFileUnits.map((term) => term * factor) as Affine;
    const shapes = images.map((image, index) => ({
      columns: image.getWidth(),
      rows: image.getHeight(),
      image: index,
    }));
    const overviews = shapes.filter(({ image }) => image > 0 && kindOf(images[image]) === OVERVIEW);
    return {
      format: "geotiff",
      crs,
      transform,
      ...shapes[0],
      overviews,
      doubt: await doubtAboutUnit(main, metres),
    };
  });
}

function kindOf({ fileDirectory }: GeoTIFFImage): number {
  return fileDirectory.getValue("NewSubfileType") ?? 0;
}

function transformOf(file: TerrainFile, image: GeoTIFFImage, keys: GeoKeys): Affine {
  const stated = statedTransform(image);
  if (!stated || !invert(stated).every(Number.isFinite)) {
    if ((image.fileDirectory.getValue("ModelTiepoint")?.length ?? 0) > 6)
      throw new Unusable(file, "is placed by control points, and not as a grid", REMEDIES.reproject);
    throw new Unusable(
      file,
      "has no position: it is a plain TIFF, which does not say where on the earth it lies",
      "Export it as a GeoTIFF. With a .tfw file beside it, `gdal_translate -a_srs EPSG:CODE IN OUT.tif` does so, given the code of its coordinates",
    );
  }
  // Where a pixel is an area, whole numbers are the corners of cells.
  const inset = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  const [x, y] = apply(stated, inset, inset);
  return [x, stated[1], stated[2], y, stated[4], stated[5]];
}

/** As GDAL reads it: a scale comes before a matrix, and means that north is up whatever its sign. */
function statedTransform({ fileDirectory }: GeoTIFFImage): Affine | undefined {
  const tie = fileDirectory.getValue("ModelTiepoint");
  const [across, down] = fileDirectory.getValue("ModelPixelScale") ?? [];
  if (tie && across && down)
    return [tie[3] - tie[0] * across, across, 0, tie[4] + tie[1] * Math.abs(down), 0, -Math.abs(down)];
  const matrix = fileDirectory.getValue("ModelTransformation");
  return matrix && [matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]];
}

/** What a name says of a file that is found among terrain. */
import { memoryFile, type TerrainFile } from "./file.ts";

const HIDDEN = /(^|\/)(\.[^./]|__MACOSX\/)|\/$/;
/** What comes with a download and holds no heights: documents, previews, indexes, checksums and a grid's sidecars. */
const NOTES = new RegExp(
  "(^|/)(readme|licen[cs]e|md5sums?|thumbs\\.db)$|\\.(txt|md|pdf|html?|docx?|rtf|log|ini|xml|xsd|xsl|met|jpe?g|gif|" +
    "csv|xlsx?|(geo)?json|km[lz]|shp|shx|dbf|cpg|sb[nx]|qix|qml|md5|sha\\d*|prj|tfw|tifw|hdr|aux|ovr|rrd|stx)$",
  "i",
);

export function baseOf(name: string): string {
  return name.slice(name.lastIndexOf("/") + 1);
}

/** Whether it is of a form that is read. */
export function isElevationName(name: string): boolean {
  return /\.((tiff?|hgt)(\.gz)?|zip)$/i.test(name);
}

/** Anything but a note may hold heights, so it is either read or named in a warning. */
export function mayHoldHeights(name: string): boolean {
  return !HIDDEN.test(name) && !NOTES.test(name);
}

/** The files of a folder that matter. One that is not read goes along empty, so that only its name travels. */
export function terrainAmong(files: TerrainFile[]): TerrainFile[] {
  return files
    .filter(({ name }) => mayHoldHeights(name))
    .map((file) => {
      const { name, path } = file;
      return isElevationName(name)
        ? file
        : { ...memoryFile(name, new Uint8Array()), path, version: "unread" };
    });
}

/** Whether it ends by saying that it holds heights, as `N46E012_DEM.tif` does beside `N46E012_AMP.tif`. */
export function isNamedAsHeights(name: string): boolean {
  return /((dem|dsm|dtm|elev|elevation|heights?)\.tiff?|\.hgt)(\.gz)?$/i.test(name);
}

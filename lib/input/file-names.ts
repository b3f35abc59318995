/** What a file's name says about it. Names are labels with forward slashes, never paths on a disk. */
import { baseOf } from "../terrain/names.ts";

export { baseOf };

export type Role = "clients" | "sites" | "installed";

export const SETTINGS_FILE = "beamplan.json";

/** As a remedy lists them. */
export const FORMATS = "CSV, xlsx, JSON, GeoJSON, KML, KMZ, GPX, shapefile or GeoPackage";

/** With its closing slash, and empty at the top. */
export function folderOf(name: string): string {
  return name.slice(0, name.lastIndexOf("/") + 1);
}

/** A file's folder, then each folder above it. */
export function foldersOf(name: string): string[] {
  const folder = folderOf(name);
  return folder ? [folder, ...foldersOf(folder.slice(0, -1))] : [""];
}

export function withoutExtension(name: string): string {
  return name.replace(/\.\w+$/, "");
}

/** The role of a file in a folder, or of a sheet in a workbook. */
export function roleOf(name: string): Role {
  const stem = withoutExtension(baseOf(name)).trim();
  if (/^(sites|masts|towers)$/i.test(stem)) return "sites";
  return /^(installed|beams)$/i.test(stem) ? "installed" : "clients";
}

/** Whether a file's stem or a sheet's title says that it may list antenna models. */
export function isCatalogName(stem: string): boolean {
  return /^(antenna[ _-]?)?(catalog(ue)?|models)$|^antennas$/i.test(stem.trim());
}

/** The name, in lower case, of the shapefile that a file would be a companion of. */
export function shapefileOf(name: string): string | undefined {
  const stem = /^(.*)\.(dbf|prj|cpg|shx|sbn|sbx|qix|qmd|qpj|qml|shp\.xml)$/is.exec(name)?.[1];
  return stem && `${stem.toLowerCase()}.shp`;
}

const LITTER_START = /(^|\/)(\.[^./]|__MACOSX(\/|$)|~\$|\$RECYCLE\.BIN\/|@eaDir\/)/i;
const LITTER_NAME = /(^|\/)((eh)?thumbs\.db|desktop\.ini|Icon\r|_SUCCESS)$/i;
const LITTER_END =
  /(~|_\$folder\$|:Zone\.Identifier|\.(tmp|swp|lock|part|filepart|crdownload|gpkg-(wal|shm)))$/i;

/** What operating systems, editors and copying tools leave in folders. */
export function isLitter(name: string): boolean {
  return LITTER_START.test(name) || LITTER_NAME.test(name) || LITTER_END.test(name);
}

const TERRAIN_FOLDER = "terrain";

export function isInTerrainFolder(name: string): boolean {
  return folderOf(name).toLowerCase().split("/").includes(TERRAIN_FOLDER);
}

/** By its name alone. Any zip counts in a terrain folder. */
export function isElevation(name: string): boolean {
  return /\.(tiff?|hgt)(\.gz|\.zip)?$/i.test(name) || (/\.zip$/i.test(name) && isInTerrainFolder(name));
}

export const ENDINGS = "csv tsv tab txt xlsx xlsm xls ods json geojson kml kmz gpx shp gpkg zip gz".split(
  " ",
);

/** Whether a file found in a folder or an archive is worth opening. */
export function isReadable(name: string): boolean {
  return ENDINGS.includes(/\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? "");
}

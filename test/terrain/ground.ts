/** Made-up ground, given as a function of metres east and north of a point on the equator. */
import { epsgKeys, geotiff } from "../../bench/elevation.ts";
import { memoryFile } from "../../lib/terrain/file.ts";

export const ORIGIN = { lat: 0, lon: 9 };
const METRES_EAST = 111_319.4908;
const METRES_NORTH = 110_574.2758;

export const positionAt = (east, north) => ({
  lat: north / METRES_NORTH,
  lon: ORIGIN.lon + east / METRES_EAST,
});

/** A GeoTIFF in degrees, with samples `cell` m apart from one corner to the other. */
export function groundBytes(
  heightAt,
  { cell = 50, west = -6000, east = 6000, south = -6000, north = 6000, ...form } = {},
) {
  const corner = positionAt(west - cell / 2, north + cell / 2);
  return geotiff({
    columns: (east - west) / cell + 1,
    rows: (north - south) / cell + 1,
    sample: (column, row) => heightAt(west + column * cell, north - row * cell),
    place: [corner.lon, corner.lat, cell / METRES_EAST, cell / METRES_NORTH],
    keys: epsgKeys(4326),
    type: "float32",
    ...form,
  });
}

export const groundFile = (heightAt, extent = {}, name = "ground.tif") =>
  memoryFile(name, groundBytes(heightAt, extent));

/** A plain at 100 m, with a wall one sample thick that runs north and south. */
export const wall = (at, height) => (east) => (east === at ? 100 + height : 100);

/** The same file, which notes the length of each read in `reads`. */
export function watched(file, reads) {
  return { ...file, read: (start, length) => reads.push(length) && file.read(start, length) };
}

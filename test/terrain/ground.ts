/** Made-up ground, given as a function of metres east and north of a point on the equator. */
import { epsgKeys, geotiff } from "../../bench/elevation.ts";
import { memoryFile } from "../../lib/terrain/file.ts";
import { sightLines } from "../../lib/terrain/sight.ts";
import { groundAt, openTerrain } from "../../lib/terrain/terrain.ts";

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

/** The same file as a bucket has it, with no `readEach`. It notes each read in `reads`. */
export function watched({ name, size, read }, reads) {
  return { name, size, read: (start, length) => reads.push({ start, length }) && read(start, length) };
}

/** Opens files that are given as bytes by name. */
export const open = (files) =>
  openTerrain(Object.entries(files).map(([name, bytes]) => memoryFile(name, bytes)));

export async function heightsAt(terrain, positions) {
  const heights = [];
  for (const position of positions) heights.push(await groundAt(terrain, position));
  return heights;
}

/** Each client is [azimuth, distance, height]. */
export async function look(files, mast, clients) {
  const [azimuths, distances, heights] = [0, 1, 2].map((field) =>
    Float64Array.from(clients, (client) => client[field]),
  );
  const lines = await sightLines(
    await openTerrain(files),
    { ...ORIGIN, ...mast },
    { azimuths, distances, heights },
  );
  return clients.map((_, at) => ({
    view: lines.views[at],
    clearance: lines.clearances[at],
    slope: lines.slopes[at],
    raise: lines.raises[at],
    obstacle: lines.obstacles[at],
  }));
}

import type { LatLon, Site } from "../model/instance.ts";

/**
 * Indices of the positions along a Z-shaped curve that finishes each square degree before it starts the next.
 * Work done in this order needs each tile, and each block of one, for a single stretch. Those with none come first.
 */
export function inGroundOrder(positions: (LatLon | undefined)[]): number[] {
  const keys = positions.map((position) => (position ? curveKey(position) : -1));
  return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
}

export function groundOrderOf(sites: Site[]): number[] {
  return inGroundOrder(sites.map((site) => (site.kind === "antenna" ? site.position : undefined)));
}

/** Interleaves 9 bits of whole degrees and 12 of their fractions. */
function curveKey({ lat, lon }: LatLon): number {
  const [x, y] = [lon + 180, lat + 90].map((degrees) => Math.floor(degrees * 4096));
  let key = 0;
  for (let bit = 20; bit >= 0; bit--) key = 4 * key + 2 * ((y >> bit) & 1) + ((x >> bit) & 1);
  return key;
}

/** Elevation files of any form, as one surface. */
import type { InputFault } from "../model/errors.ts";
import type { LatLon } from "../model/instance.ts";
import { some } from "../model/list.ts";
import type { Area } from "../model/reading.ts";
import { Unusable } from "./faults.ts";
import type { TerrainFile } from "./file.ts";
import { GridReader } from "./formats/grids.ts";
import type { Grid } from "./grid.ts";
import { arrange } from "./layers.ts";
import { baseOf } from "./names.ts";
import { describeDisputes, disputesIn, otherLayerIn } from "./rivals.ts";
import { Blocks, Surface } from "./surface.ts";

export interface Terrain {
  files: TerrainFile[];
  /** Those in use. */
  grids: Grid[];
  /** The finest first. The first that has a height for a place gives it. */
  surfaces: Surface[];
  blocks: Blocks;
  /** What was passed over, and doubts about how the rest was read. */
  warnings: string[];
}

/** Reads the files' headers, unless their `grids` are known from an earlier time. */
export async function openTerrain(files: TerrainFile[], known?: Grid[]): Promise<Terrain> {
  const reader = new GridReader(files);
  const { grids, warnings } = known ? { grids: known, warnings: [] } : await chooseGrids(reader);
  const { layers } = await arrange(grids);
  const blocks = new Blocks(reader, layers);
  const surfaces = layers.map((layer, index) => new Surface(layer, index, blocks));
  return { files, grids, blocks, warnings, surfaces };
}

/** A download is used as it comes: what gives no heights is passed over with a word, unless nothing gives any. */
async function chooseGrids(reader: GridReader): Promise<Pick<Terrain, "grids" | "warnings">> {
  const found = await reader.list();
  const listed = found.filter((each): each is Grid => !(each instanceof Unusable));
  const { layers, refused, doubts } = await arrange(listed);
  const disputes = await disputesIn(layers, reader);
  const open = disputes.filter((dispute) => {
    const fault = otherLayerIn(dispute);
    if (fault) refused.set(dispute.grids[1], fault);
    return !fault;
  });
  const grids = listed.filter((grid) => !refused.has(grid));
  const unusable = [...found.filter((each) => each instanceof Unusable), ...refused.values()];
  // Of a TIFF there is more to say than of a file of another form.
  if (grids.length === 0) throw unusable.find(({ fault }) => /\.tiff?$/i.test(fault.file)) ?? unusable[0];

  const unsure = grids.flatMap(({ name, doubt }) => (doubt ? { ...doubt, file: baseOf(name) } : []));
  const warnings = [
    ...gathered(unusable.map(({ fault }) => fault)).map((text) => `Passed over ${text}`),
    ...(open.length > 0 ? [describeDisputes(open)] : []),
    ...doubts,
    ...gathered(unsure),
  ];
  return { grids, warnings };
}

/** One message for all the files with the same remedy, since a download may have a thousand tiles. */
function gathered(faults: InputFault[]): string[] {
  const sorted = faults.toSorted((a, b) => (a.file < b.file ? -1 : 1));
  return [...new Set(sorted.map(({ remedy }) => remedy))].map((remedy) => {
    const [first, ...others] = sorted.filter((fault) => fault.remedy === remedy);
    const likewise = others.length > 0 ? ` Likewise ${some(others.map(({ file }) => file))}.` : "";
    return `${first.file}: ${first.problem}. ${remedy}.${likewise}`;
  });
}

/** Metres above the sea, or NaN where the terrain has no height. */
export async function groundAt({ surfaces, blocks }: Terrain, position: LatLon): Promise<number> {
  for (const surface of surfaces) {
    if (surface.layer.distanceFrom(position) > 0) continue;
    const height = await blocks.answer(() => surface.heightAt(...surface.layer.placeOf(position)));
    if (!Number.isNaN(height)) return height;
  }
  return Number.NaN;
}

/** The files that lie on one lattice, as they were understood. */
export interface TerrainReading {
  files: string[];
  /** Metres across a cell. */
  cell: number;
  area: Area;
}

export function describeTerrain({ surfaces }: Terrain): TerrainReading[] {
  return surfaces.map((surface) => ({
    files: [...new Set(surface.layer.placements.map(({ grid }) => grid.name))],
    cell: Number(surface.layer.cell.toPrecision(3)),
    area: areaOf({ surfaces: [surface] }),
  }));
}

/** Roughly, the bounds of all its files. */
export function areaOf({ surfaces }: Pick<Terrain, "surfaces">): Area {
  const points = surfaces.flatMap(({ layer }) => layer.outline());
  const [lats, lons] = [points.map(({ lat }) => lat), points.map(({ lon }) => lon)];
  const [west, east] = [Math.max(-180, Math.min(...lons)), Math.min(180, Math.max(...lons))];
  return { south: Math.min(...lats), north: Math.max(...lats), west, east };
}

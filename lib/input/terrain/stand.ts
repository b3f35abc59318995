/** Puts an instance on its terrain, once it is seen that the two belong together. */
import { InputError } from "../../model/errors.ts";
import type { AntennaSite, Instance, LatLon } from "../../model/instance.ts";
import { describeArea, describePlace } from "../../model/reading.ts";
import { counted, figure } from "../../model/wording.ts";
import type { InstanceOnTerrain } from "../../terrain/survey.ts";
import { areaOf, groundAt, openTerrain, type Terrain } from "../../terrain/terrain.ts";
import { quote, some } from "../user-text.ts";
import type { FoundTerrain } from "./find.ts";

/** Metres. Few access antennas stand higher, so more is likely to be measured from the sea. */
const TALLEST = 200;

export async function standOn(instance: Instance, found?: FoundTerrain): Promise<InstanceOnTerrain> {
  const masts = instance.sites.filter((site) => site.kind === "antenna").filter(({ position }) => position);
  if (!found || (found.isDefault && masts.length === 0)) return instance;
  const file = some(found.files.map(({ name }) => name));
  const without = found.isDefault ? ', or set "terrain": false (--no-terrain) to plan without it' : "";
  if (masts.length === 0) {
    const remedy =
      "Give the masts a latitude and a longitude, as with --site LAT,LON, or leave the terrain out";
    throw new InputError({ file, problem: "no mast has a position on the terrain", remedy });
  }
  const terrain = await openTerrain(found.files);
  if (!(await holdsAny(terrain, masts))) {
    const place = describePlace(masts[0].position as LatLon);
    // The file that was meant for the masts may have been passed over.
    const unread = terrain.warnings.map((warning) => `. ${warning.slice(0, -1)}`).join("");
    throw new InputError({
      file,
      problem: `the terrain has no height under any mast: it lies at ${describeArea(areaOf(terrain))}, and ${quote(masts[0].id)} at ${place}`,
      remedy: `Give the elevation files that cover the masts, with no void there${without}${unread}`,
    });
  }
  return {
    ...instance,
    terrain,
    warnings: [...instance.warnings, ...terrain.warnings, ...doubtHeights(masts)],
  };
}

async function holdsAny(terrain: Terrain, masts: AntennaSite[]): Promise<boolean> {
  for (const { position } of masts)
    if (!Number.isNaN(await groundAt(terrain, position as LatLon))) return true;
  return false;
}

/** A height above the sea would see over every hill. */
function doubtHeights(masts: AntennaSite[]): string[] {
  let count = 0;
  let first: string | undefined;
  const note = (height: number, what: string, id: string): void => {
    if (height <= TALLEST) return;
    count++;
    first ??= `${what} ${quote(id)} at ${figure(height)} m`;
  };
  for (const { id, height = 0, clients } of masts) {
    note(height, "mast", id);
    for (let client = 0; clients.heights && client < clients.ids.length; client++)
      note(clients.heights[client], "client", clients.ids.at(client));
  }
  if (!first) return [];
  return [
    `${counted(count, "antenna")} would stand over ${TALLEST} m above the ground, such as ${first}. ` +
      "Heights are measured from the ground, and not from the sea.",
  ];
}

import { InputError, MissingSetting } from "../model/errors.ts";
import type { List } from "../model/list.ts";
import type { Reading } from "../model/reading.ts";
import type { Rejected } from "../model/result.ts";
import type { InstanceOnTerrain } from "../terrain/survey.ts";
import { describeTerrain, openTerrain, type TerrainReading } from "../terrain/terrain.ts";
import { Log } from "./log.ts";
import type { ParsedFile } from "./parsed-file.ts";
import { groundOf, parseUpload } from "./read.ts";
import { flagLayer } from "./settings/precedence.ts";
import { assemble } from "./sites/assemble.ts";
import { type FoundTerrain, findTerrain } from "./terrain/find.ts";
import { standOn } from "./terrain/stand.ts";
import type { Upload } from "./upload.ts";

/** What `inspect --json` prints. */
export interface Inspection {
  version: 1;
  readings: Reading[];
  /** The finest first. */
  terrain?: TerrainReading[];
  rejected: List<Rejected>;
  warnings: string[];
  /** What could not be read. */
  errors: string[];
  /** What a plan would need besides the files. */
  missing: string[];
}

/** Reads an upload as far as it can be read, and says how. Bad input is listed, and never thrown. */
export async function inspectUpload(upload: Upload): Promise<Inspection> {
  const log = new Log();
  let files: ParsedFile[] = [];
  let found: FoundTerrain | undefined;
  let instance: InstanceOnTerrain | undefined;
  const fatal = await faultOf(async () => {
    if (upload.files.length === 0) {
      found = await findTerrain(upload, [[flagLayer(upload.overrides)]], [], log);
      if (found) return;
    }
    ({ files, terrain: found } = await parseUpload(upload, log));
    instance = await standOn(assemble(files, log, { ground: groundOf(found) }), found);
  });
  // Terrain is shown whatever else is missing or wrong.
  let terrain = instance?.terrain;
  const ofTerrain = await faultOf(async () => {
    if (found && !instance) terrain = await openTerrain(found.files);
  });
  const readings = log.conclude();
  const contained = files.flatMap(({ fault, drafts }) => [fault, ...drafts.map((draft) => draft.fault)]);
  const faults = [fatal, ofTerrain, ...contained].filter((fault) => fault !== undefined);
  // Every site of a table lacks the same thing.
  const lacks = faults.filter((fault) => fault instanceof MissingSetting).map(({ fault }) => fault);
  return {
    version: 1,
    readings,
    ...(terrain && { terrain: describeTerrain(terrain) }),
    rejected: log.rejected(),
    warnings: instance?.warnings ?? [...log.warnings, ...(terrain?.warnings ?? [])],
    errors: [
      ...new Set(faults.filter((fault) => !(fault instanceof MissingSetting)).map(({ message }) => message)),
    ],
    missing: [...new Set(lacks.map(({ problem, remedy }) => `${problem}. ${remedy}.`))],
  };
}

async function faultOf(action: () => Promise<void>): Promise<InputError | undefined> {
  try {
    await action();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

import { InputError } from "../model/errors.ts";
import type { List } from "../model/list.ts";
import type { Reading } from "../model/reading.ts";
import type { Rejected } from "../model/result.ts";
import type { InstanceOnTerrain } from "../terrain/survey.ts";
import { describeTerrain, type TerrainReading } from "../terrain/terrain.ts";
import { Log } from "./log.ts";
import { MissingSetting } from "./missing-setting.ts";
import type { ParsedFile } from "./parsed-file.ts";
import { groundOf, parseUpload } from "./read.ts";
import { assemble } from "./sites/assemble.ts";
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
  let instance: InstanceOnTerrain | undefined;
  let fatal: InputError | undefined;
  try {
    const parsed = await parseUpload(upload, log);
    files = parsed.files;
    instance = await standOn(assemble(files, log, { ground: groundOf(parsed.terrain) }), parsed.terrain);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fatal = error;
  }
  const readings = log.conclude();
  const contained = files.flatMap(({ fault, drafts }) => [fault, ...drafts.map((draft) => draft.fault)]);
  const faults = [...new Set([fatal, ...contained])].filter((fault) => fault !== undefined);
  // Every site of a table lacks the same thing.
  const lacks = faults.filter((fault) => fault instanceof MissingSetting).map(({ fault }) => fault);
  return {
    version: 1,
    readings,
    ...(instance?.terrain && { terrain: describeTerrain(instance.terrain) }),
    rejected: log.rejected(),
    warnings: instance?.warnings ?? log.warnings,
    errors: faults.filter((fault) => !(fault instanceof MissingSetting)).map(({ message }) => message),
    missing: [...new Set(lacks.map(({ problem, remedy }) => `${problem}. ${remedy}.`))],
  };
}

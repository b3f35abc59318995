import type { Settings } from "../model/settings.ts";

export interface InputFile {
  /** A relative path with forward slashes. It labels the file in messages, and is never opened. */
  name: string;
  bytes: Uint8Array;
}

/** One run's input: its files, and all that the flags say about them. */
export interface Upload {
  /** Instances, tables, maps and archives. A `beamplan.json` among them holds the settings of its folder. */
  files: InputFile[];
  /** Settings that beat all others, as flags do. */
  overrides?: Settings;
  /** A settings file, as `--settings`. */
  settings?: InputFile;
  /** A table or map of masts, as `--sites`. */
  sites?: InputFile;
  /** A table of antennas that are already up, as `--installed`. */
  installed?: InputFile;
  /** Settings files that yield to all others. The first has the most say. */
  defaults?: InputFile[];
}

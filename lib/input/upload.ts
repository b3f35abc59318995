import type { Settings } from "../model/settings.ts";
import type { TerrainFile } from "../terrain/file.ts";

export interface InputFile {
  /** A relative path with forward slashes. It labels the file in messages, and is never opened. */
  name: string;
  bytes: Uint8Array;
  /** In place of the bytes, for an elevation file, which may be too large to hold. */
  elevation?: TerrainFile;
}

/** The elevation files outside an upload: those on disk, or in the bucket. */
export interface TerrainShelf {
  /** Those at a path that a setting gives. `file` is the name of the file that holds the setting. */
  find(path: string, file: string): Promise<TerrainFile[]>;
  /** Those for an upload that has and names none. */
  usual?(): Promise<TerrainFile[]>;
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
  /** The elevation files to plan on, where they have been found already. */
  terrain?: TerrainFile[];
  shelf?: TerrainShelf;
  /** Of all clients' ids and the names of their sites, where the reader's memory is limited. */
  mostIdBytes?: number;
}

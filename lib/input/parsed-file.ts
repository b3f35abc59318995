import type { InputError } from "../model/errors.ts";
import type { LatLon } from "../model/instance.ts";
import type { InstalledEntry } from "../model/instance-schema.ts";
import type { Projection } from "../model/projection.ts";
import type { Settings } from "../model/settings.ts";
import type { Role } from "./file-names.ts";
import type { RawTable } from "./formats/raw-table.ts";
import type { IdAllowance } from "./limits.ts";
import { mergeSettings, type Origin, type SettingsLayer } from "./settings/precedence.ts";

export interface PointColumns {
  x: Float64Array;
  y: Float64Array;
}

export interface InstalledDraft extends InstalledEntry {
  origin: Origin;
  /** A table's `channel` is kept as text, since it is read only where the site has channels. */
  channelCell?: string;
  /** Rejects its row, if it is one of a table. */
  reject?(reason: string): void;
}

/** A site as far as it has been read. */
export interface Draft {
  /** Absent until the whole upload is read, for a site that the input does not name. */
  id?: string;
  /** What else its row calls it. Clients may name it so. */
  aliases?: string[];
  origin: Origin;
  /** Whether it exists only because some clients need a mast. */
  isImplied?: boolean;
  position?: LatLon;
  /** Present while it may be only a stray line of text: rejects its row. A client or an antenna that names it makes it a site. */
  dismiss?(): void;
  /** Of its antennas, in metres above the ground. */
  height?: number;
  /** The price of its mast, as it was written. Empty for a blank cell. */
  cost?: number | string;
  /** Its own settings. */
  layer?: SettingsLayer;
  /** The clients listed inside it. */
  clients?: RawTable;
  points?: PointColumns;
  installed: InstalledDraft[];
  /** The first thing wrong with it. */
  fault?: InputError;
}

/** What a format makes of one file. */
export interface Contents {
  /** The file's own settings. */
  layer?: SettingsLayer;
  drafts: Draft[];
  tables: Record<Role, RawTable[]>;
  /** A sheet or layer that lists antenna models. */
  catalog?: RawTable;
}

/** One file of an upload, and the settings that it is read with. */
export interface ParsedFile extends Contents {
  file: string;
  /** The flags, its own settings, then its settings files. */
  layers: SettingsLayer[];
  /** Those layers, merged. */
  settings: Settings;
  /** That of the `crs` setting, unless it is degrees. A map has its own. */
  projection?: Projection;
  /** Those that its tables' cells name. */
  projections?: Map<string, Projection>;
  /** Whether its `height` columns are read: only on terrain, since a file may use the name for something else. */
  hasHeights?: boolean;
  /** One for the whole upload, if its ids are limited. */
  idAllowance?: IdAllowance;
  /** Whether `--sites` names it. */
  isSitesFlag?: boolean;
  /** Why nothing of it could be read. */
  fault?: InputError;
}

export function contentsOf(role: Role = "clients", ...tables: RawTable[]): Contents {
  return { drafts: [], tables: { clients: [], sites: [], installed: [], [role]: tables } };
}

export function parsedFileOf(
  file: string,
  contents: Contents,
  flags: SettingsLayer,
  settingsFiles: SettingsLayer[],
): ParsedFile {
  const layers = [flags, ...(contents.layer ? [contents.layer] : []), ...settingsFiles];
  return { ...contents, file, layers, settings: mergeSettings(layers) };
}

export function tablesOf({ drafts, tables }: Contents): RawTable[] {
  return [
    ...tables.sites,
    ...drafts.flatMap(({ clients }) => clients ?? []),
    ...tables.clients,
    ...tables.installed,
  ];
}

/** Whether it brings anything to cover, and not only masts or antennas. */
export function hasClients({ drafts, tables }: Contents): boolean {
  return tables.clients.length > 0 || drafts.some(({ clients, points }) => clients ?? points);
}

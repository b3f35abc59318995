import type { InputError } from "../model/errors.ts";
import type { LatLon } from "../model/instance.ts";
import type { InstalledEntry } from "../model/instance-schema.ts";
import type { Settings } from "../model/settings.ts";
import { type Layer, mergeSettings, type Origin } from "./layers.ts";
import type { Role } from "./names.ts";
import type { Sheet } from "./sheet.ts";
import type { Projection } from "./tables/projection.ts";

export interface Points {
  x: Float64Array;
  y: Float64Array;
}

/** A site as far as it has been read. */
export interface Draft {
  /** Absent until the whole upload is read, for a site that the input does not name. */
  id?: string;
  origin: Origin;
  /** Whether it exists only because some clients need a mast. */
  isImplied?: boolean;
  position?: LatLon;
  /** Its own settings. */
  layer?: Layer;
  /** The clients listed inside it. */
  clients?: Sheet;
  points?: Points;
  installed: (InstalledEntry & { origin: Origin })[];
  /** The first thing wrong with it. */
  fault?: InputError;
}

/** What a format makes of one file. */
export interface Contents {
  /** The file's own settings. */
  layer?: Layer;
  drafts: Draft[];
  sheets: Record<Role, Sheet[]>;
}

/** One file of an upload, and the settings that it is read with. */
export interface Source extends Contents {
  file: string;
  /** The flags, its own settings, then its settings files. */
  layers: Layer[];
  /** Those layers, merged. */
  settings: Settings;
  projection?: Projection;
  /** Whether `--sites` names it. */
  isSitesFlag?: boolean;
  /** Why nothing of it could be read. */
  fault?: InputError;
}

export function contentsOf(role: Role = "clients", ...sheets: Sheet[]): Contents {
  return { drafts: [], sheets: { clients: [], sites: [], installed: [], [role]: sheets } };
}

export function sourceOf(file: string, contents: Contents, flags: Layer, settingsFiles: Layer[]): Source {
  const layers = [flags, ...(contents.layer ? [contents.layer] : []), ...settingsFiles];
  return { ...contents, file, layers, settings: mergeSettings(layers) };
}

export function sheetsOf({ drafts, sheets }: Contents): Sheet[] {
  return [
    ...sheets.sites,
    ...drafts.flatMap(({ clients }) => clients ?? []),
    ...sheets.clients,
    ...sheets.installed,
  ];
}

/** Whether it brings anything to cover, and not only masts or antennas. */
export function hasClients({ drafts, sheets }: Contents): boolean {
  return sheets.clients.length > 0 || drafts.some(({ clients, points }) => clients ?? points);
}

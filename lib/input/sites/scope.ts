/** Which sites a file's loose clients and installed antennas may belong to. */
import { groupBy } from "../../model/group-by.ts";
import type { LatLon } from "../../model/instance.ts";
import { folderOf, foldersOf } from "../file-names.ts";
import { type Draft, hasClients, type ParsedFile } from "../parsed-file.ts";
import { type SettingsLayer, standingOf } from "../settings/precedence.ts";
import { loosely } from "../user-text.ts";
import { NearestIndex } from "./nearest.ts";

/**
 * - `listed`: sites that were given for these clients, in their own file or in a table of sites.
 * - `single`: the one mast of a `site` setting.
 * - `open`: none were given, so these are the rest of the upload's, and the clients may make new ones.
 */
export type ScopeKind = "listed" | "single" | "open";

export class Scope {
  readonly kind: ScopeKind;
  readonly drafts: Draft[];
  /** Those with a position. */
  readonly placed: Draft[];
  /** With those that are sites only if something names them. */
  readonly #nameable: Draft[];
  #index: NearestIndex | undefined;
  #names: Map<string, Draft> | undefined;
  /** `undefined` for one that several sites share. */
  readonly #aliases = new Map<string, Draft | undefined>();

  constructor(kind: ScopeKind, drafts: Draft[]) {
    this.kind = kind;
    this.#nameable = drafts.filter(({ points }) => !points);
    this.drafts = this.#nameable.filter(({ dismiss }) => !dismiss);
    this.placed = this.drafts.filter(({ position }) => position);
  }

  /** An index into `placed`. */
  nearest(lat: number, lon: number): number {
    if (this.placed.length === 1) return 0;
    this.#index ??= new NearestIndex(this.placed.map(({ position }) => position as LatLon));
    return this.#index.find(lat, lon);
  }

  /** The first site with this id, or else with this id but for letter case and outer spaces, or else the one so named. */
  named(name: string): Draft | undefined {
    if (!this.#names) {
      const named = this.#nameable
        .flatMap((draft) => (draft.id ? [[draft.id, draft] as const] : []))
        .reverse();
      this.#names = new Map([...named.map(([id, draft]) => [loosely(id), draft] as const), ...named]);
      for (const draft of this.#nameable) {
        for (const alias of new Set(draft.aliases?.map(loosely)))
          this.#aliases.set(alias, this.#aliases.has(alias) ? undefined : draft);
      }
    }
    return this.#names.get(name) ?? this.#names.get(loosely(name)) ?? this.#aliases.get(loosely(name));
  }

  /** Whether it is the id of no site, and the name of several. */
  isShared(name: string): boolean {
    return !this.named(name) && this.#aliases.has(loosely(name));
  }
}

export class Scopes {
  /** Every site that the upload declares. */
  readonly all: Scope;
  readonly #flagged: Scope;
  readonly #byFolder = new Map<string, Scope>();
  readonly #singles = new Map<SettingsLayer, Scope>();

  constructor(parsedFiles: ParsedFile[]) {
    const draftsOf = (some: ParsedFile[]) => some.flatMap(({ drafts }) => drafts);
    this.all = new Scope("open", draftsOf(parsedFiles));
    this.#flagged = new Scope("listed", draftsOf(parsedFiles.filter(({ isSitesFlag }) => isSitesFlag)));
    const tables = parsedFiles.filter((parsed) => parsed.drafts.length > 0 && !hasClients(parsed));
    for (const [folder, own] of groupBy(tables, ({ file }) => folderOf(file)))
      this.#byFolder.set(folder, new Scope("listed", draftsOf(own)));
  }

  /** The file's own sites and `--sites`, else the closer of a `site` setting and a table of sites, else all. */
  of(parsed: ParsedFile): Scope {
    const own = parsed.drafts.filter(({ points, isImplied }) => !points && !isImplied);
    if (own.length > 0) return new Scope("listed", [...new Set([...own, ...this.#flagged.drafts])]);
    if (this.#flagged.drafts.length > 0) return this.#flagged;
    const folder = foldersOf(parsed.file).find((name) => this.#byFolder.has(name));
    const layer = parsed.layers.find(({ settings }) => settings.site);
    if (layer && (folder === undefined || standingOf(layer) >= folder.length))
      return this.#single(layer, parsed);
    return folder === undefined ? this.all : (this.#byFolder.get(folder) as Scope);
  }

  #single(layer: SettingsLayer, parsed: ParsedFile): Scope {
    let scope = this.#singles.get(layer);
    if (!scope) {
      const { id, lat, lon } = layer.settings.site as LatLon & { id?: string };
      const draft = impliedSite(parsed, id ?? (layer.folder?.slice(0, -1) || undefined));
      draft.position = { lat, lon };
      scope = new Scope("single", [draft]);
      this.#singles.set(layer, scope);
    }
    return scope;
  }
}

/** For installed antennas: the file's own sites, else those in its folder and below, else all. */
export function scopeAround({ file, drafts }: ParsedFile, everywhere: Scope): Scope {
  const beside = everywhere.drafts.filter(({ origin }) => origin.file.startsWith(folderOf(file)));
  return new Scope("listed", [drafts, beside].find((some) => some.length > 0) ?? everywhere.drafts);
}

/** Adds a site that a file implies without declaring it. */
export function impliedSite(parsed: ParsedFile, id?: string, file = parsed.file): Draft {
  const draft: Draft = { id, origin: { file }, installed: [], isImplied: true };
  parsed.drafts.push(draft);
  return draft;
}

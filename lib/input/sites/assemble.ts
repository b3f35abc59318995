/** From the files of an upload to its sites. */
import { InputError } from "../../model/errors.ts";
import type { Instance } from "../../model/instance.ts";
import { asksForRectangles, type Layer, standingOf } from "../layers.ts";
import { Budget, checkLimit, containable } from "../limits.ts";
import { Log } from "../log.ts";
import { withoutExtension } from "../names.ts";
import type { Sheet } from "../sheet.ts";
import { type Draft, hasClients, type Source, sheetsOf } from "../source.ts";
import { openClients, readClients, readPointRows } from "../tables/clients.ts";
import { readInstalled } from "../tables/installed.ts";
import { readSites } from "../tables/sites.ts";
import { BadRow } from "../tables/table.ts";
import { COMMAND_LINE } from "../validate.ts";
import { type Assigned, assign, unknownSite } from "./assign.ts";
import { finishSite } from "./finish.ts";
import { gather, type Share } from "./gather.ts";
import { tellApart } from "./ids.ts";
import { impliedSite, Scope, Scopes } from "./scope.ts";

/** What the one site of an upload is called when nothing names it, so that it keeps its name from run to run. */
const LONE_SITE = "site";
const TRIAL_ROWS = 1000;

export function assemble(sources: Source[], log: Log): Instance {
  return new Assembly(sources, log).finish();
}

class Assembly {
  readonly #sources: Source[];
  readonly #log: Log;
  readonly #scopes: Scopes;
  readonly #shares = new Map<Draft, Share[]>();
  /** The first file whose loose clients each scope is there for. */
  readonly #served = new Map<Scope, Source>();
  /** Sites that exist only as names in a column. */
  readonly #named = new Map<string, Draft>();

  constructor(sources: Source[], log: Log) {
    this.#sources = sources;
    this.#log = log;
    const budget = new Budget();
    for (const source of sources) {
      for (const sheet of sheetsOf(source)) budget.spend("rows", sheet.size, sheet.file);
      for (const { points } of source.drafts) budget.spend("rows", points?.x.length ?? 0, source.file);
      source.drafts = source.drafts.concat(
        source.sheets.sites.flatMap((sheet) => readSites(sheet, source, log)),
      );
      budget.spend("sites", source.drafts.length, source.file);
    }
    placeLoneSites(sources);
    this.#scopes = new Scopes(sources);
  }

  finish(): Instance {
    for (const source of this.#sources) {
      try {
        this.#addClients(source);
      } catch (error) {
        source.fault = containable(error);
      }
    }
    const drafts = this.#nameSites();
    const everywhere = new Scope("open", drafts);
    for (const source of this.#sources) this.#addInstalled(source, everywhere);

    // A site with no clients of its own takes the settings of a file that might have given it some.
    const standIns = new Map(
      [...this.#served].reverse().flatMap(([scope, source]) => scope.drafts.map((draft) => [draft, source])),
    );
    const sites = this.#sources.flatMap((source) =>
      source.drafts.map((draft) => {
        const shares = this.#shares.get(draft);
        const others = shares?.map((share) => share.source) ?? [standIns.get(draft) ?? source];
        const clients = gather(draft.id as string, shares ?? [], this.#log);
        return finishSite(draft, clients, layersOf(draft, [source, ...others]), this.#log);
      }),
    );
    if (drafts.every(({ fault }) => fault)) throw drafts[0].fault;
    this.#beStrict();
    return {
      sites,
      rejected: this.#log.rejected(this.#sources.flatMap(sheetsOf)),
      warnings: this.#log.warnings,
    };
  }

  /** Adds all of a file's clients, or throws and adds none. */
  #addClients(source: Source): void {
    const assigned = source.drafts.flatMap((draft) => this.#readOwnClients(draft, source));
    const scope = source.sheets.clients.length > 0 ? this.#scopes.of(source) : this.#scopes.all;
    for (const sheet of source.sheets.clients) assigned.push(...this.#readLooseClients(sheet, source, scope));
    const isUsable =
      assigned.some(({ members }) => members.size > 0) || source.drafts.some(({ points }) => points);
    if (!isUsable && source.sheets.clients.length > 0)
      throw this.#log.nothingUsable(source.file, source.sheets.clients);

    for (const from of assigned) {
      for (const [draft, members] of from.members) {
        const shares = this.#shares.get(draft) ?? [];
        shares.push({ source, from, members });
        this.#shares.set(draft, shares);
      }
    }
    if (scope.kind !== "open" && !this.#served.has(scope)) this.#served.set(scope, source);
  }

  #readOwnClients(draft: Draft, source: Source): Assigned[] {
    const sheet = draft.clients;
    if (!sheet) return [];
    try {
      const table = openClients(sheet, source, this.#log);
      const clients = readClients(table, source, { hasPositions: Boolean(draft.position) });
      const nowhere = { named: () => undefined, create: () => draft };
      const assigned = assign(clients, new Scope("listed", [draft]), nowhere, this.#log);
      draft.fault ??= assigned.fault;
      if (assigned.members.size === 0) throw this.#log.nothingUsable(sheet.file, [sheet]);
      return [assigned];
    } catch (error) {
      draft.fault ??= containable(error);
      return [];
    }
  }

  #readLooseClients(sheet: Sheet, source: Source, scope: Scope): Assigned[] {
    const table = openClients(sheet, source, this.#log);
    const points = asksForRectangles(source.layers) && readPointRows(table);
    if (points) {
      if (points.x.length > 0) impliedSite(source, undefined, sheet.file).points = points;
      return [];
    }
    const named = (name: string) => this.#scopes.all.named(name);
    let own: Draft | undefined;
    const create = (name?: string): Draft => {
      if (name === undefined) {
        own ??= impliedSite(source, undefined, sheet.file);
        return own;
      }
      const draft = this.#named.get(name) ?? impliedSite(source, name, sheet.file);
      checkLimit("sites", this.#named.set(name, draft).size, sheet.file);
      return draft;
    };
    const isSite = (name: string) => Boolean(scope.named(name) ?? named(name));
    const clients = readClients(table, source, { hasPositions: scope.placed.length > 0, isSite });
    // Positions on the far side of the Earth are slow to assign, so a large table is first tried on its opening rows.
    const trial = { ...clients, ids: clients.ids.slice(0, TRIAL_ROWS) };
    const fault =
      clients.ids.length > 10 * TRIAL_ROWS && assign(trial, scope, { named, create }, new Log()).fault;
    if (fault) throw fault;
    const assigned = assign(clients, scope, { named, create }, this.#log);
    if (assigned.fault) throw assigned.fault;
    return [assigned];
  }

  /** Settles which sites there are, and gives each an id of its own. A file that failed stands as a failed site. */
  #nameSites(): Draft[] {
    const failed = this.#sources.find(({ fault }) => fault);
    if (failed && !this.#sources.some((source) => !source.fault && hasClients(source))) throw failed.fault;
    for (const source of this.#sources) {
      const { file, fault } = source;
      source.drafts = source.drafts.filter(
        (draft) => !draft.isImplied || draft.points || this.#shares.has(draft),
      );
      for (const draft of source.drafts) if (draft.clients) draft.fault ??= fault;
      if (fault) source.drafts.push({ id: file, origin: { file }, installed: [], fault });
    }
    const drafts = this.#sources.flatMap((source) => source.drafts);
    const file = this.#sources[0]?.file ?? "the upload";
    checkLimit("sites", drafts.length, file);
    if (drafts.length === 0) {
      throw new InputError({
        file,
        problem: "holds no sites, clients or points",
        remedy: "Give a file that has some",
      });
    }
    const ids = drafts.map(
      ({ id, origin }) => id ?? (drafts.length === 1 ? LONE_SITE : withoutExtension(origin.file)),
    );
    const repeats = tellApart(ids, "site");
    if (repeats) this.#log.warn(`Some ${repeats} Rows that name one go to the first.`);
    for (const [index, draft] of drafts.entries()) draft.id = ids[index];
    return drafts;
  }

  #addInstalled(source: Source, everywhere: Scope): void {
    for (const sheet of source.sheets.installed) {
      if (everywhere.drafts.length === 0) {
        const problem = "installed antennas make no sense with rectangles";
        throw new InputError({ file: sheet.file, problem, remedy: "Leave them out" });
      }
      const near = this.#scopes.around(source, everywhere);
      readInstalled(sheet, source, this.#log, (name) => {
        if (!name && near.drafts.length === 1) return near.drafts[0];
        if (!name) throw new BadRow(`does not say which of the ${near.drafts.length} sites it is at`);
        const draft = near.named(name) ?? everywhere.named(name);
        if (!draft) throw new BadRow(unknownSite(name, near));
        return draft;
      });
    }
  }

  #beStrict(): void {
    const strict = this.#sources.filter(({ settings }) => settings.strict);
    const [first, ...others] = this.#log.rejected(strict.flatMap(sheetsOf));
    if (!first) return;
    throw new InputError({
      file: first.file,
      place: `line ${first.line}`,
      problem: first.reason + (others.length > 0 ? ` (and ${others.length} more cannot be read)` : ""),
      remedy: "Mend it, or drop --strict to list such rows and plan for the rest",
    });
  }
}

/** A `site` setting places the one site that a file declares, and as a flag it beats that site's own position. */
function placeLoneSites(sources: Source[]): void {
  for (const { drafts, settings, layers, file } of sources) {
    if (!settings.site || drafts.length === 0) continue;
    const isFlag = Boolean(layers[0].settings.site);
    if (isFlag && (drafts.length > 1 || drafts[0].points)) {
      const problem = `gives one mast, but ${file} has ${drafts[0].points ? "points" : "sites of its own"}`;
      throw new InputError({ file: COMMAND_LINE, place: "--site", problem, remedy: "Leave it out" });
    }
    if (drafts.length === 1 && (isFlag || !drafts[0].position)) {
      drafts[0].position = { lat: settings.site.lat, lon: settings.site.lon };
    }
  }
}

/** `files` are the one that declares the site, and then those that hold its clients. */
function layersOf(draft: Draft, files: Source[]): Layer[] {
  const own = [files[0].layers[0], draft.layer, ...files.map(({ layer }) => layer)];
  const shared = files.flatMap(({ layers }) => layers).sort((a, b) => standingOf(b) - standingOf(a));
  return [...new Set([...own, ...shared])].filter((layer) => layer !== undefined);
}

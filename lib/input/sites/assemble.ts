/** From the files of an upload to its sites. */

import { InputError } from "../../model/errors.ts";
import type { Instance, NetworkRules, Site } from "../../model/instance.ts";
import { withoutExtension } from "../file-names.ts";
import type { RawTable } from "../formats/raw-table.ts";
import { doubtAboutRange } from "../implausible.ts";
import { Allowance, checkLimit, containable } from "../limits.ts";
import { Log } from "../log.ts";
import { MissingSetting } from "../missing-setting.ts";
import { type Draft, hasClients, type ParsedFile, tablesOf } from "../parsed-file.ts";
import type { Helpers } from "../ranges/brief.ts";
import type { ReadAhead } from "../ranges/join.ts";
import { readAhead } from "../ranges/read-ahead.ts";
import { noteDeclared } from "../readings.ts";
import { costsOf } from "../settings/costs.ts";
import { checkGoal, deciding, networkRulesOf } from "../settings/network.ts";
import { asksForRectangles, type SettingsLayer, standingOf } from "../settings/precedence.ts";
import { hasMappedIds, openClients, readClients, readPointRows } from "../tables/clients.ts";
import { readInstalled } from "../tables/installed.ts";
import { readSites } from "../tables/sites.ts";
import { BadRow } from "../tables/table.ts";
import { type Ground, refuseIdleSettings } from "../terrain/heights.ts";
import { some } from "../user-text.ts";
import { COMMAND_LINE } from "../validate.ts";
import { buildSite } from "./build-site.ts";
import { findHomes, type Homed, unknownSite } from "./homes.ts";
import { tellApart, tellLooseApart } from "./ids.ts";
import { impliedSite, Scope, Scopes } from "./scope.ts";
import { type Contribution, siteClients } from "./site-clients.ts";

/** What the one site of an upload is called when nothing names it, so that it keeps its name from run to run. */
const LONE_SITE = "site";
const TRIAL_ROWS = 1000;

export function assemble(parsedFiles: ParsedFile[], log: Log, ground?: Ground): Instance {
  return new Assembly(parsedFiles, log, ground).instance();
}

export class Assembly {
  readonly #parsedFiles: ParsedFile[];
  readonly #log: Log;
  readonly #scopes: Scopes;
  readonly #network: NetworkRules | undefined;
  readonly #ground: Ground | undefined;
  #clientsRanked = 0;
  readonly #ahead = new Map<RawTable, ReadAhead | undefined>();
  /** The masts that cost nothing only because their cell is blank. */
  readonly #unpriced: string[] = [];
  readonly #contributions = new Map<Draft, Contribution[]>();
  /** The first file whose loose clients each scope is there for. */
  readonly #served = new Map<Scope, ParsedFile>();
  /** Sites that exist only as names in a column. */
  readonly #named = new Map<string, Draft>();

  constructor(parsedFiles: ParsedFile[], log: Log, ground?: Ground) {
    this.#parsedFiles = parsedFiles;
    this.#log = log;
    this.#ground = ground;
    const layers = parsedFiles.map((parsed) => parsed.layers);
    this.#network = networkRulesOf(layers, log);
    const ofSites = parsedFiles.flatMap(({ drafts }) => drafts.flatMap(({ layer }) => layer ?? []));
    if (!ground) refuseIdleSettings(layers, ofSites, log);
    for (const parsed of parsedFiles) parsed.hasHeights = ground !== undefined;
    const allowance = new Allowance();
    const facts = {
      isIdTaken: () => parsedFiles.some(hasMappedIds),
      hasCosts: Boolean(this.#network?.minimize),
    };
    for (const parsed of parsedFiles) {
      for (const raw of tablesOf(parsed)) allowance.spend("rows", raw.size, raw.file);
      for (const { points } of parsed.drafts) allowance.spend("rows", points?.x.length ?? 0, parsed.file);
      noteDeclared(parsed, log.readings);
      const listed = parsed.tables.sites.flatMap((raw) => readSites(raw, parsed, facts, log));
      parsed.drafts = parsed.drafts.concat(listed);
      allowance.spend("sites", parsed.drafts.length, parsed.file);
    }
    placeLoneSites(parsedFiles);
    this.#scopes = new Scopes(parsedFiles);
  }

  /** Has large tables read in ranges, before `instance` comes to them. */
  async readAhead(helpers: Helpers): Promise<void> {
    for (const parsed of this.#parsedFiles) {
      if (parsed.tables.clients.length === 0) continue;
      const scope = this.#scopes.of(parsed);
      const isSite = (name: string) => this.#isSite(name, scope);
      for (const raw of asksForRectangles(parsed.layers) ? [] : parsed.tables.clients)
        this.#ahead.set(raw, await readAhead({ raw, parsed, scope, isSite }, helpers));
    }
  }

  #isSite(name: string, scope: Scope): boolean {
    return Boolean(scope.named(name) ?? this.#scopes.all.named(name));
  }

  instance(): Instance {
    for (const parsed of this.#parsedFiles) {
      try {
        this.#addClients(parsed);
      } catch (error) {
        parsed.fault = containable(error);
      }
    }
    const drafts = this.#nameSites();
    const everywhere = new Scope("open", drafts);
    for (const parsed of this.#parsedFiles) this.#addInstalled(parsed, everywhere);

    // A site with no clients of its own takes the settings of a file that might have given it some.
    const standIns = new Map(
      [...this.#served].reverse().flatMap(([scope, parsed]) => scope.drafts.map((draft) => [draft, parsed])),
    );
    const sites = this.#parsedFiles.flatMap((parsed) =>
      parsed.drafts.map((draft) => {
        const contributions = this.#contributions.get(draft);
        const others = contributions?.map((contribution) => contribution.parsed) ?? [
          standIns.get(draft) ?? parsed,
        ];
        const clients = siteClients(draft.id as string, contributions ?? [], this.#log);
        const layers = layersOf(draft, [parsed, ...others]);
        return this.#forGoal(buildSite(draft, clients, layers, this.#log, this.#ground), draft, layers);
      }),
    );
    if (drafts.every(({ fault }) => fault)) throw faultOfAll(drafts[0].fault as InputError);
    this.#beStrict();
    this.#warnOfFreeMasts();
    const repeats = (this.#network?.assign === "best" || this.#ground) && tellLooseApart(sites);
    if (repeats) this.#log.warn(`Since clients may change mast, ${repeats}`);
    const readings = this.#log.conclude();
    const doubt = doubtAboutRange(sites.filter((site) => site.kind === "antenna"));
    if (doubt) this.#log.warn(doubt);
    const units = deciding(
      this.#parsedFiles.map(({ layers }) => layers),
      "units",
    )?.settings.units;
    return {
      sites,
      ...(units && { units }),
      ...(this.#network && { network: this.#network }),
      rejected: this.#log.rejected(this.#parsedFiles.flatMap(tablesOf)),
      warnings: this.#log.warnings,
      readings,
    };
  }

  /** A fault here fails more than its site, since the plan for the others would be another plan. */
  #forGoal(site: Site, draft: Draft, layers: SettingsLayer[]): Site {
    if (this.#network) checkGoal(this.#network, site, layers, draft.origin);
    if (site.kind !== "antenna" || !this.#network?.minimize) return site;
    const hasDefault = layers.some(({ settings }) => settings.mastCost !== undefined);
    if (draft.cost === "" && !hasDefault && site.installed.length === 0) this.#unpriced.push(site.id);
    return { ...site, costs: costsOf(draft, site.antenna, layers) };
  }

  #warnOfFreeMasts(): void {
    if (this.#unpriced.length === 0) return;
    this.#log.warn(
      `The cost of ${some(this.#unpriced)} is blank, and is taken as 0. Fill it in, or give --mast-cost for all that have none.`,
    );
  }

  /** Adds all of a file's clients, or throws and adds none. */
  #addClients(parsed: ParsedFile): void {
    const homed = parsed.drafts.flatMap((draft) => this.#readOwnClients(draft, parsed));
    const scope = parsed.tables.clients.length > 0 ? this.#scopes.of(parsed) : this.#scopes.all;
    for (const raw of parsed.tables.clients) homed.push(...this.#readLooseClients(raw, parsed, scope));
    const isUsable =
      homed.some(({ members }) => members.size > 0) || parsed.drafts.some(({ points }) => points);
    if (!isUsable && parsed.tables.clients.length > 0)
      throw this.#log.nothingUsable(parsed.file, parsed.tables.clients);

    for (const from of homed) {
      if (this.#network?.assign === "best")
        from.ranks = new Uint32Array(from.ids.length).map(() => this.#clientsRanked++);
      for (const [draft, members] of from.members) {
        const contributions = this.#contributions.get(draft) ?? [];
        contributions.push({ parsed, from, members });
        this.#contributions.set(draft, contributions);
      }
    }
    if (scope.kind !== "open" && !this.#served.has(scope)) this.#served.set(scope, parsed);
  }

  #readOwnClients(draft: Draft, parsed: ParsedFile): Homed[] {
    const raw = draft.clients;
    if (!raw) return [];
    try {
      const table = openClients(raw, parsed, this.#log);
      const clients = readClients(table, { hasPositions: Boolean(draft.position) });
      const nowhere = { named: () => undefined, create: () => draft };
      const homed = findHomes(clients, new Scope("listed", [draft]), nowhere, this.#log);
      draft.fault ??= homed.fault;
      if (homed.members.size === 0) throw this.#log.nothingUsable(raw.file, [raw]);
      // To be listed inside a site is to name it.
      return [{ ...homed, loose: undefined }];
    } catch (error) {
      draft.fault ??= containable(error);
      return [];
    }
  }

  #readLooseClients(raw: RawTable, parsed: ParsedFile, scope: Scope): Homed[] {
    const table = openClients(raw, parsed, this.#log);
    const points = asksForRectangles(parsed.layers) && readPointRows(table);
    if (points) {
      if (points.x.length > 0) impliedSite(parsed, undefined, raw.file).points = points;
      return [];
    }
    const named = (name: string) => this.#scopes.all.named(name);
    let own: Draft | undefined;
    const create = (name?: string): Draft => {
      if (name === undefined) {
        own ??= impliedSite(parsed, undefined, raw.file);
        return own;
      }
      const draft = this.#named.get(name) ?? impliedSite(parsed, name, raw.file);
      checkLimit("sites", this.#named.set(name, draft).size, raw.file);
      return draft;
    };
    const isSite = (name: string) => this.#isSite(name, scope);
    const clients = readClients(
      table,
      { hasPositions: scope.placed.length > 0, isSite },
      this.#ahead.get(raw),
    );
    // Swapped columns would have a million rows rejected one by one, so a large table is first tried on its opening rows.
    const trial = { ...clients, ids: clients.ids.first(TRIAL_ROWS) };
    const fault =
      clients.ids.length > 10 * TRIAL_ROWS && findHomes(trial, scope, { named, create }, new Log()).fault;
    if (fault) throw fault;
    const homed = findHomes(clients, scope, { named, create }, this.#log);
    if (homed.fault) throw homed.fault;
    return [homed];
  }

  /** Settles which sites there are, and gives each an id of its own. A file that failed stands as a failed site. */
  #nameSites(): Draft[] {
    const failed = this.#parsedFiles.find(({ fault }) => fault);
    if (failed && !this.#parsedFiles.some((parsed) => !parsed.fault && hasClients(parsed)))
      throw failed.fault;
    for (const parsed of this.#parsedFiles) {
      const { file, fault } = parsed;
      parsed.drafts = parsed.drafts.filter(
        (draft) => !draft.isImplied || draft.points || this.#contributions.has(draft),
      );
      for (const draft of parsed.drafts) if (draft.clients) draft.fault ??= fault;
      if (fault) parsed.drafts.push({ id: file, origin: { file }, installed: [], fault });
    }
    const drafts = this.#parsedFiles.flatMap((parsed) => parsed.drafts);
    const file = this.#parsedFiles[0]?.file ?? "the upload";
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

  #addInstalled(parsed: ParsedFile, everywhere: Scope): void {
    for (const raw of parsed.tables.installed) {
      if (everywhere.drafts.length === 0) {
        const problem = "installed antennas make no sense with rectangles";
        throw new InputError({ file: raw.file, problem, remedy: "Leave them out" });
      }
      const near = this.#scopes.around(parsed, everywhere);
      readInstalled(raw, parsed.settings, this.#log, (name) => {
        if (!name && near.drafts.length === 1) return near.drafts[0];
        if (!name) throw new BadRow(`does not say which of the ${near.drafts.length} sites it is at`);
        const draft = near.named(name) ?? everywhere.named(name);
        if (!draft) throw new BadRow(unknownSite(name, near));
        return draft;
      });
    }
  }

  #beStrict(): void {
    const strict = this.#parsedFiles.filter(({ settings }) => settings.strict);
    const [first, ...others] = this.#log.rejected(strict.flatMap(tablesOf));
    if (!first) return;
    throw new InputError({
      file: first.file,
      place: `line ${first.line}`,
      problem: first.reason + (others.length > 0 ? ` (and ${others.length} more cannot be read)` : ""),
      remedy: "Mend it, or drop --strict to list such rows and plan for the rest",
    });
  }
}

/** A setting that every site lacks is not the fault of the first one's row. */
function faultOfAll(first: InputError): InputError {
  if (!(first instanceof MissingSetting && first.fault.place)) return first;
  return new MissingSetting({ ...first.fault, file: "settings", place: undefined });
}

/** A `site` setting places the one site that a file declares, and as a flag it beats that site's own position. */
function placeLoneSites(parsedFiles: ParsedFile[]): void {
  for (const { drafts, settings, layers, file } of parsedFiles) {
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
function layersOf(draft: Draft, files: ParsedFile[]): SettingsLayer[] {
  const own = [files[0].layers[0], draft.layer, ...files.map(({ layer }) => layer)];
  const shared = files.flatMap(({ layers }) => layers).sort((a, b) => standingOf(b) - standingOf(a));
  return [...new Set([...own, ...shared])].filter((layer) => layer !== undefined);
}

/** From the files of an upload to its sites. */

import { InputError } from "../../model/errors.ts";
import type { Instance, NetworkRules } from "../../model/instance.ts";
import { withoutExtension } from "../file-names.ts";
import { doubtsAboutLengths } from "../implausible.ts";
import { checkLimit, containable, Quota } from "../limits.ts";
import type { Log } from "../log.ts";
import { MissingSetting } from "../missing-setting.ts";
import { type Draft, hasClients, type ParsedFile, tablesOf } from "../parsed-file.ts";
import { noteDeclared } from "../readings.ts";
import { sitesForGoal } from "../settings/costs.ts";
import { deciding, networkRulesOf } from "../settings/network.ts";
import { type SettingsLayer, standingOf } from "../settings/precedence.ts";
import { BadRow } from "../tables/bad-row.ts";
import { hasMappedIds } from "../tables/clients.ts";
import { readInstalled } from "../tables/installed.ts";
import { readSites } from "../tables/sites.ts";
import { type Ground, refuseIdleSettings } from "../terrain/heights.ts";
import { COMMAND_LINE } from "../validate.ts";
import { refuseIfAllAstray } from "./astray.ts";
import { buildSite } from "./build-site.ts";
import { unknownSite } from "./homes.ts";
import { tellApart, tellLooseApart } from "./ids.ts";
import { Intake } from "./intake.ts";
import { Scope, Scopes } from "./scope.ts";
import { siteClients } from "./site-clients.ts";

/** What the one site of an upload is called when nothing names it, so that it keeps its name from run to run. */
const LONE_SITE = "site";

export interface Circumstances {
  ground?: Ground;
  /** Whether clients who are all far from every mast are only warned of. */
  mayBeAstray?: boolean;
}

export function assemble(parsedFiles: ParsedFile[], log: Log, circumstances: Circumstances): Instance {
  return new Assembly(parsedFiles, log, circumstances).instance();
}

class Assembly {
  readonly #parsedFiles: ParsedFile[];
  readonly #log: Log;
  readonly #scopes: Scopes;
  readonly #network: NetworkRules | undefined;
  readonly #ground: Ground | undefined;
  readonly #mayBeAstray: boolean;
  readonly #intake: Intake;

  constructor(parsedFiles: ParsedFile[], log: Log, { ground, mayBeAstray = false }: Circumstances) {
    this.#mayBeAstray = mayBeAstray;
    this.#parsedFiles = parsedFiles;
    this.#log = log;
    this.#ground = ground;
    const layers = parsedFiles.map((parsed) => parsed.layers);
    this.#network = networkRulesOf(layers, log);
    const ofSites = parsedFiles.flatMap(({ drafts }) => drafts.flatMap(({ layer }) => layer ?? []));
    if (!ground) refuseIdleSettings(layers, ofSites, log);
    for (const parsed of parsedFiles) parsed.hasHeights = ground !== undefined;
    const quota = new Quota();
    const facts = {
      isIdTaken: () => parsedFiles.some(hasMappedIds),
      hasCosts: Boolean(this.#network?.minimize),
    };
    for (const parsed of parsedFiles) {
      for (const raw of tablesOf(parsed)) quota.spend("rows", raw.size, raw.file);
      for (const { points } of parsed.drafts) quota.spend("rows", points?.x.length ?? 0, parsed.file);
      noteDeclared(parsed, log.readings);
      const listed = parsed.tables.sites.flatMap((raw) => readSites(raw, parsed, facts, log));
      parsed.drafts = parsed.drafts.concat(listed);
      quota.spend("sites", parsed.drafts.length, parsed.file);
    }
    placeLoneSites(parsedFiles);
    this.#scopes = new Scopes(parsedFiles);
    this.#intake = new Intake(this.#scopes, { hasRanks: this.#network?.assign === "best", mayBeAstray }, log);
  }

  instance(): Instance {
    for (const parsed of this.#parsedFiles) {
      try {
        this.#intake.add(parsed);
      } catch (error) {
        parsed.fault = containable(error);
      }
    }
    const everywhere = new Scope("open", this.#nameSites());
    for (const parsed of this.#parsedFiles) this.#addInstalled(parsed, everywhere);
    for (const parsed of this.#parsedFiles) parsed.drafts = withoutStrayLines(parsed.drafts);

    // A site with no clients of its own takes the settings of a file that might have given it some.
    const standIns = new Map(
      [...this.#intake.served]
        .reverse()
        .flatMap(([scope, parsed]) => scope.drafts.map((draft) => [draft, parsed])),
    );
    const built = this.#parsedFiles.flatMap((parsed) =>
      parsed.drafts.map((draft) => {
        const contributions = this.#intake.contributions.get(draft);
        const others = contributions?.map((contribution) => contribution.parsed) ?? [
          standIns.get(draft) ?? parsed,
        ];
        const clients = siteClients(draft.id as string, contributions ?? [], this.#log);
        const layers = layersOf(draft, [parsed, ...others]);
        return { draft, layers, site: buildSite(draft, clients, layers, this.#log, this.#ground) };
      }),
    );
    const sites = sitesForGoal(built, this.#network, this.#log);
    if (built.every(({ draft }) => draft.fault)) throw faultOfAll(built[0].draft.fault as InputError);
    if (!this.#mayBeAstray) refuseIfAllAstray(sites, everywhere, this.#parsedFiles[0].file);
    this.#beStrict();
    const repeats = (this.#network?.assign === "best" || this.#ground) && tellLooseApart(sites);
    if (repeats) this.#log.warn(`Since clients may change mast, ${repeats}`);
    const readings = this.#log.conclude();
    for (const doubt of doubtsAboutLengths(sites.filter((site) => site.kind === "antenna")))
      this.#log.warn(doubt);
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

  /** Settles which sites there are, and gives each an id of its own. A file that failed stands as a failed site. */
  #nameSites(): Draft[] {
    const failed = this.#parsedFiles.find(({ fault }) => fault);
    if (failed && !this.#parsedFiles.some((parsed) => !parsed.fault && hasClients(parsed)))
      throw failed.fault;
    for (const parsed of this.#parsedFiles) {
      const { file, fault } = parsed;
      parsed.drafts = parsed.drafts.filter(
        (draft) => !draft.isImplied || draft.points || this.#intake.contributions.has(draft),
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
    const rejected = this.#log.rejected(strict.flatMap(tablesOf));
    const [first] = rejected;
    const others = rejected.length - 1;
    if (!first) return;
    throw new InputError({
      file: first.file,
      place: `line ${first.line}`,
      problem: first.reason + (others > 0 ? ` (and ${others} more cannot be read)` : ""),
      remedy: "Mend it, or drop --strict to list such rows and plan for the rest",
    });
  }
}

function withoutStrayLines(drafts: Draft[]): Draft[] {
  const strays = new Set(drafts.filter(({ dismiss, installed }) => dismiss && installed.length === 0));
  for (const { dismiss } of strays) dismiss?.();
  return drafts.filter((draft) => !strays.has(draft));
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
    const sure = drafts.filter(({ dismiss }) => !dismiss);
    if (isFlag && (sure.length > 1 || sure[0].points)) {
      const problem = `gives one mast, but ${file} has ${sure[0].points ? "points" : "sites of its own"}`;
      throw new InputError({ file: COMMAND_LINE, place: "--site", problem, remedy: "Leave it out" });
    }
    if (sure.length === 1 && (isFlag || !sure[0].position)) {
      sure[0].position = { lat: settings.site.lat, lon: settings.site.lon };
    }
  }
}

/** `files` are the one that declares the site, and then those that hold its clients. */
function layersOf(draft: Draft, files: ParsedFile[]): SettingsLayer[] {
  const own = [files[0].layers[0], draft.layer, ...files.map(({ layer }) => layer)];
  const shared = files.flatMap(({ layers }) => layers).sort((a, b) => standingOf(b) - standingOf(a));
  return [...new Set([...own, ...shared])].filter((layer) => layer !== undefined);
}

/** From the files of an upload to its sites. */

import { InputError, MissingSetting } from "../../model/errors.ts";
import type { Instance } from "../../model/instance.ts";
import { withoutExtension } from "../file-names.ts";
import { doubtsAboutLengths } from "../implausible.ts";
import { checkLimit, containable, Quota } from "../limits.ts";
import { faultOfRow, type Log } from "../log.ts";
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
import { Scope, Scopes, scopeAround } from "./scope.ts";
import { siteClients } from "./site-clients.ts";

/** What the one site of an upload is called when nothing names it, so that it keeps its name from run to run. */
const LONE_SITE = "site";

export interface Circumstances {
  ground?: Ground;
  /** Whether clients who are all far from every mast are only warned of. */
  mayBeAstray?: boolean;
  /** The sites of a plan that is being checked. */
  planned?: { id: string }[];
}

export function assemble(files: ParsedFile[], log: Log, circumstances: Circumstances): Instance {
  const { ground, mayBeAstray = false, planned } = circumstances;
  const layers = files.map((parsed) => parsed.layers);
  const network = networkRulesOf(layers, log);
  const isBest = network?.assign === "best";
  const ofSites = files.flatMap(({ drafts }) => drafts.flatMap(({ layer }) => layer ?? []));
  if (!ground) refuseIdleSettings(layers, ofSites, log);
  for (const parsed of files) parsed.hasHeights = ground !== undefined;
  declareSites(files, Boolean(network?.minimize), log);
  if (planned) keepPlanned(files, planned);
  placeLoneSites(files);

  const intake = new Intake(new Scopes(files), { hasRanks: isBest, mayBeAstray }, log);
  for (const parsed of files) {
    try {
      intake.add(parsed);
    } catch (error) {
      parsed.fault = containable(error);
    }
  }
  const everywhere = new Scope("open", nameSites(files, intake, log));
  for (const parsed of files) addInstalled(parsed, everywhere, log);
  for (const parsed of files) parsed.drafts = withoutStrayLines(parsed.drafts);

  const built = buildSites(files, intake, log, ground);
  const sites = sitesForGoal(built, network, log);
  if (built.every(({ draft }) => draft.fault)) throw faultOfAll(built[0].draft.fault as InputError);
  if (!mayBeAstray) refuseIfAllAstray(sites, everywhere, files[0].file);
  beStrict(files, log);
  const repeats = (isBest || ground) && tellLooseApart(sites);
  if (repeats) log.warn(`Since clients may change mast, ${repeats}`);
  const readings = log.conclude();
  for (const doubt of doubtsAboutLengths(sites.filter((site) => site.kind === "antenna"))) log.warn(doubt);
  const units = deciding(layers, "units")?.settings.units;
  const rejected = log.rejected(files.flatMap(tablesOf));
  return {
    sites,
    ...(units && { units }),
    ...(network && { network }),
    rejected,
    warnings: log.warnings,
    readings,
  };
}

/** Reads the tables of sites, and holds the upload to its limits before any client is read. */
function declareSites(files: ParsedFile[], hasCosts: boolean, log: Log): void {
  const quota = new Quota();
  const facts = { isIdTaken: () => files.some(hasMappedIds), hasCosts };
  for (const parsed of files) {
    for (const raw of tablesOf(parsed)) quota.spend("rows", raw.size, raw.file);
    for (const { points } of parsed.drafts) quota.spend("rows", points?.x.length ?? 0, parsed.file);
    noteDeclared(parsed, log.readings);
    const listed = parsed.tables.sites.flatMap((raw) => readSites(raw, parsed, facts, log));
    parsed.drafts = parsed.drafts.concat(listed);
    quota.spend("sites", parsed.drafts.length, parsed.file);
  }
}

/** A plan that lists a stray line names it, and so makes it a site. Earlier releases took most such lines for sites. */
function keepPlanned(files: ParsedFile[], planned: { id: string }[]): void {
  const drafts = files.flatMap((parsed) => parsed.drafts);
  const ids = drafts.map(({ id = "" }) => id);
  tellApart(ids, "site");
  const listed = new Set(planned.map(({ id }) => id));
  for (const [index, draft] of drafts.entries()) if (listed.has(ids[index])) draft.dismiss = undefined;
}

/** Settles which sites there are, and gives each an id of its own. A file that failed stands as a failed site. */
function nameSites(files: ParsedFile[], intake: Intake, log: Log): Draft[] {
  const failed = files.find(({ fault }) => fault);
  if (failed && !files.some((parsed) => !parsed.fault && hasClients(parsed))) throw failed.fault;
  for (const parsed of files) {
    const { file, fault } = parsed;
    parsed.drafts = parsed.drafts.filter(
      (draft) => !draft.isImplied || draft.points || intake.contributions.has(draft),
    );
    for (const draft of parsed.drafts) if (draft.clients) draft.fault ??= fault;
    if (fault) parsed.drafts.push({ id: file, origin: { file }, installed: [], fault });
  }
  const drafts = files.flatMap((parsed) => parsed.drafts);
  const file = files[0]?.file ?? "the upload";
  checkLimit("sites", drafts.length, file);
  if (drafts.length === 0)
    throw new InputError({
      file,
      problem: "holds no sites, clients or points",
      remedy: "Give a file that has some",
    });
  const ids = drafts.map(
    ({ id, origin }) => id ?? (drafts.length === 1 ? LONE_SITE : withoutExtension(origin.file)),
  );
  const repeats = tellApart(ids, "site");
  if (repeats) log.warn(`Some ${repeats} Rows that name one go to the first.`);
  for (const [index, draft] of drafts.entries()) draft.id = ids[index];
  return drafts;
}

function addInstalled(parsed: ParsedFile, everywhere: Scope, log: Log): void {
  for (const raw of parsed.tables.installed) {
    if (everywhere.drafts.length === 0) {
      const problem = "installed antennas make no sense with rectangles";
      throw new InputError({ file: raw.file, problem, remedy: "Leave them out" });
    }
    const near = scopeAround(parsed, everywhere);
    readInstalled(raw, parsed.settings, log, (name) => {
      if (!name && near.drafts.length === 1) return near.drafts[0];
      if (!name) throw new BadRow(`does not say which of the ${near.drafts.length} sites it is at`);
      const draft = near.named(name) ?? everywhere.named(name);
      if (!draft) throw new BadRow(unknownSite(name, near));
      return draft;
    });
  }
}

function buildSites(files: ParsedFile[], { served, contributions }: Intake, log: Log, ground?: Ground) {
  // A site with no clients of its own takes the settings of a file that might have given it some.
  const standIns = new Map(
    [...served].reverse().flatMap(([scope, parsed]) => scope.drafts.map((draft) => [draft, parsed])),
  );
  return files.flatMap((parsed) =>
    parsed.drafts.map((draft) => {
      const own = contributions.get(draft);
      const others = own?.map((contribution) => contribution.parsed) ?? [standIns.get(draft) ?? parsed];
      const clients = siteClients(draft.id as string, own ?? [], log);
      const layers = layersOf(draft, [parsed, ...others]);
      return { draft, layers, site: buildSite(draft, clients, layers, log, ground) };
    }),
  );
}

function beStrict(files: ParsedFile[], log: Log): void {
  const rejected = log.rejected(files.filter(({ settings }) => settings.strict).flatMap(tablesOf));
  const [first] = rejected;
  const others = rejected.length > 1 ? ` (and ${rejected.length - 1} more cannot be read)` : "";
  if (first)
    throw faultOfRow(first, "Mend it, or drop --strict to list such rows and plan for the rest", others);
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

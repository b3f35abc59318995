/** Settings come in layers: flags, a site's own, its file's, and settings files. Lists of them run in that order. */

import type { Antenna, PowerLaw } from "../../model/antenna.ts";
import { InputError, MissingSetting } from "../../model/errors.ts";
import type { Rules } from "../../model/instance.ts";
import type { Settings } from "../../model/settings.ts";
import { quote } from "../user-text.ts";
import { COMMAND_LINE, flagOf, formatPath, type Path, validateOverrides } from "../validate.ts";

export interface SettingsLayer {
  settings: Settings;
  file: string;
  /** Where in the file, for a site's own settings. */
  place?: string;
  /** For a row of a table: the header of each setting's column, unless a mapping names it. */
  headers?: Record<string, string>;
  /** The folder that a `beamplan.json` speaks for. */
  folder?: string;
  isDefault?: boolean;
}

/** Among settings files, `--settings` has the most say, then the deepest folder's, and the defaults the least. */
export function standingOf({ folder, isDefault }: SettingsLayer): number {
  return isDefault ? -1 : (folder?.length ?? Number.MAX_SAFE_INTEGER);
}

/** Where a site is declared. */
export interface Origin {
  file: string;
  place?: string;
}

export function faultIn(
  { file, place }: SettingsLayer,
  path: Path,
  problem: string,
  remedy: string,
): InputError {
  const setting = file === COMMAND_LINE ? flagOf(path) : formatPath(path);
  return new InputError({ file, place: place ? `${place}, ${setting}` : setting, problem, remedy });
}

/** Throws for settings that contradict each other within one layer. */
export function checked(layer: SettingsLayer): SettingsLayer {
  const { antenna, area, period } = layer.settings;
  if (antenna && (area ?? period)) {
    const path = [area ? "area" : "period"];
    throw faultIn(layer, path, "is for rectangles, but an antenna is set too", "Keep only one of them");
  }
  const { catalog, ...law } = antenna ?? {};
  const [lawField] = Object.keys(definedIn(law));
  if (catalog && lawField) {
    const problem = "is for a power law, but a catalog is set too";
    throw faultIn(layer, ["antenna", lawField], problem, "Keep only one of them");
  }
  const names = new Set<string>();
  for (const [index, { name }] of (catalog ?? []).entries()) {
    const path = ["antenna", "catalog", index, "name"];
    if (names.has(name)) throw faultIn(layer, path, `two models are named ${quote(name)}`, "Rename one");
    names.add(name);
  }
  return layer;
}

export function flagLayer(overrides: unknown): SettingsLayer {
  return checked({ settings: validateOverrides(overrides), file: COMMAND_LINE });
}

function definedIn<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  ) as Partial<Fields>;
}

function merge<Fields extends object>(parts: (Fields | undefined)[]): Partial<Fields> {
  return parts.reduceRight<Partial<Fields>>(
    (lower, part) => Object.assign(lower, part && definedIn(part)),
    {},
  );
}

const MAPPINGS = ["columns", "siteColumns", "installedColumns", "catalogColumns"] as const;

/** Each setting from the first layer that has it. Columns merge field by field. */
export function mergeSettings(layers: SettingsLayer[]): Settings {
  const all = layers.map(({ settings }) => settings);
  const mappings = MAPPINGS.map((name) => [name, merge(all.map((settings) => settings[name]))]);
  return { ...merge(all), ...Object.fromEntries(mappings) };
}

/** The rules that mean nothing for rectangles. */
const BEAM_RULES = ["capacity", "margin", "overlapOf", "channels", "guard", "magneticDate"] as const;

function commonRulesOf({ algorithm = "exact", maxOverlap, shards, timeLimit }: Settings): Rules {
  return { algorithm, ...definedIn({ maxOverlap, shards, timeLimit }) };
}

/** Throws for a setting that would have no effect without another. */
export function rulesOf(layers: SettingsLayer[]): Rules {
  const settings = mergeSettings(layers);
  const { overlapOf, channels, guard } = settings;
  const lacks = (setting: keyof Settings, needed: keyof Settings, problem: string): InputError => {
    const layer = layers.find((each) => each.settings[setting] !== undefined) as SettingsLayer;
    const remedy = `Give ${flagOf([needed])} (the "${needed}" setting) too, or remove it`;
    return faultIn(layer, [setting], problem, remedy);
  };
  if (overlapOf === "widths" && settings.maxOverlap === undefined)
    throw lacks("overlapOf", "maxOverlap", "says what the overlap limit binds, but there is no limit");
  if (guard && channels === undefined)
    throw lacks("guard", "channels", "parts beams that share a channel, but there are no channels");
  const ofBeams = Object.fromEntries(BEAM_RULES.map((name) => [name, settings[name]]));
  return { ...commonRulesOf(settings), ...definedIn(ofBeams) };
}

/** Whether the first layer to take a side speaks of rectangles. */
export function asksForRectangles(layers: SettingsLayer[]): boolean {
  return layers.find(({ settings }) => settings.antenna ?? settings.area)?.settings.area !== undefined;
}

/**
 * Throws for a setting of the other kind of site, unless a higher layer has `own`: that way a folder's antenna
 * does no harm to a file of rectangles in it, while a flag that would have no effect is not passed over.
 */
function refuse(
  layers: SettingsLayer[],
  own: keyof Settings,
  foreign: (keyof Settings)[],
  problem: string,
): void {
  for (const layer of layers) {
    const setting = foreign.find((name) => layer.settings[name] !== undefined);
    if (setting)
      throw faultIn(layer, [setting], problem, `Remove it${own === "area" ? "" : ", or give points"}`);
    if (layer.settings[own]) return;
  }
}

export function areaOf(
  layers: SettingsLayer[],
  origin: Origin,
): { area: number; period?: number; rules: Rules } {
  const { area, period } = mergeSettings(layers);
  if (area === undefined) {
    throw new InputError({
      ...origin,
      problem: "no area is set for the points",
      remedy: 'Give --area, or "area"',
    });
  }
  refuse(layers, "area", ["antenna", ...BEAM_RULES], `is for antennas, but ${origin.file} holds points`);
  return { area, ...definedIn({ period }), rules: commonRulesOf(mergeSettings(layers)) };
}

/** A power law merges field by field, down to the first catalog, which it replaces only when it is whole. */
export function antennaOf(layers: SettingsLayer[], origin: Origin): Antenna {
  refuse(layers, "antenna", ["area", "period"], `is for rectangles, but ${origin.file} holds clients`);
  const catalogAt = layers.findIndex(({ settings }) => settings.antenna?.catalog);
  const laws = layers
    .slice(0, catalogAt < 0 ? undefined : catalogAt)
    .filter(({ settings }) => Object.keys(definedIn(settings.antenna ?? {})).length > 0);
  const catalog = layers[catalogAt]?.settings.antenna?.catalog;
  if (catalog && laws.length === 0) return { catalog: catalog.map(({ cost: _, ...model }) => model) };

  const { width, range, ...rest } = merge(laws.map(({ settings }) => settings.antenna));
  if (width !== undefined && range !== undefined) {
    return checkedLaw({ width, range, exponent: 2, minWidth: 0, maxWidth: 360, ...rest }, laws);
  }
  if (catalog) {
    const path = ["antenna", ...Object.keys(definedIn(laws[0].settings.antenna ?? {}))].slice(0, 2);
    const problem = `is for a power law, but the antenna in ${layers[catalogAt].file} is a catalog`;
    const remedy = laws[0].headers
      ? `Give --site-column ${path[1]}= to pass that column over, or both a width and a range to replace the catalog`
      : "Give both a width and a range to replace the catalog, or edit it";
    throw faultIn(laws[0], path, problem, remedy);
  }
  const missing = Object.entries({ width, range }).flatMap(([name, value]) => (value ? [] : [name]));
  const flags = missing.map((name) => `--${name}`).join(" and ");
  throw new MissingSetting({
    ...origin,
    problem: laws.length > 0 ? `the antenna has no ${missing.join(" and no ")}` : "no antenna is set",
    remedy:
      laws.length > 0
        ? `Give ${flags}, or add that to the "antenna" in the file or in its settings`
        : `Give ${flags}, or a table of antenna models (--settings FILE, or catalog.csv in a folder or zip), or an "antenna" in the file or in a beamplan.json beside it. "beamplan init" writes an example`,
  });
}

function checkedLaw(law: PowerLaw, layers: SettingsLayer[]): PowerLaw {
  if (law.minWidth <= law.maxWidth) return law;
  const layer = layers.find(({ settings }) => settings.antenna?.minWidth !== undefined) as SettingsLayer;
  const problem = `${law.minWidth} is above the maxWidth of ${law.maxWidth}`;
  throw faultIn(layer, ["antenna", "minWidth"], problem, "Lower the one or raise the other");
}

/** The settings that speak of the whole upload, and so must be the same for all its files. */
import { InputError } from "../../model/errors.ts";
import type { NetworkRules } from "../../model/instance.ts";
import type { Settings } from "../../model/settings.ts";
import { faultIn, type SettingsLayer } from "./precedence.ts";

/** Takes each file's layers. Absent when every site is planned by itself. */
export function networkRulesOf(files: SettingsLayer[][]): NetworkRules | undefined {
  const effort = deciding(files, "effort");
  if (deciding(files, "assign")?.settings.assign === "best")
    return { assign: "best", effort: effort?.settings.effort ?? 1 };
  // A bucket's defaults serve uploads of both kinds.
  if (!effort || effort.isDefault) return undefined;
  const problem = "is for the search of --assign best, but clients go to their nearest mast";
  throw faultIn(effort, ["effort"], problem, "Add --assign best, or leave it out");
}

/** The layer that has the last word on a setting. One that any file overrules has no say. */
export function deciding(files: SettingsLayer[][], name: keyof Settings): SettingsLayer | undefined {
  const voices = files.map((layers) => layers.filter(({ settings }) => settings[name] !== undefined));
  const overruled = new Set(voices.flatMap((layers) => layers.slice(1)));
  const [first, ...others] = voices.flat().filter((layer) => !overruled.has(layer));
  const rival = others.find(({ settings }) => settings[name] !== first.settings[name]);
  if (!rival) return first;
  const said = (layer: SettingsLayer): string => JSON.stringify(layer.settings[name]);
  throw new InputError({
    file: rival.file,
    place: name,
    problem: `is ${said(rival)}, but ${said(first)} in ${first.file}, and it holds for the whole upload`,
    remedy: "Make them agree, or give it as a flag",
  });
}

/** The settings that speak of the whole upload, and so must be the same for all its files. */
import { InputError } from "../../model/errors.ts";
import type { NetworkRules, Site } from "../../model/instance.ts";
import { hasGoal } from "../../model/money.ts";
import type { Settings } from "../../model/settings.ts";
import type { Log } from "../log.ts";
import { quote } from "../user-text.ts";
import { COMMAND_LINE } from "../validate.ts";
import { faultIn, type Origin, type SettingsLayer } from "./precedence.ts";

/** Takes each file's layers. Absent when every site is planned by itself. */
export function networkRulesOf(files: SettingsLayer[][], log: Log): NetworkRules | undefined {
  const effort = deciding(files, "effort");
  const rules: NetworkRules = {
    assign: deciding(files, "assign")?.settings.assign ?? "nearest",
    ...goalOf(files, log),
    ...(deciding(files, "partial")?.settings.partial && { partial: true }),
    effort: effort?.settings.effort ?? 1,
  };
  if (rules.assign === "best" || hasGoal(rules)) return rules;
  // A bucket's defaults serve uploads of both kinds.
  if (!effort || effort.isDefault) return undefined;
  const problem = "is for the search of --assign best, but clients go to their nearest mast";
  throw faultIn(effort, ["effort"], problem, "Add --assign best, or leave it out");
}

function goalOf(files: SettingsLayer[][], log: Log): Pick<NetworkRules, "minimize" | "budget"> {
  const layer = deciding(files, "budget");
  const budget = layer && { budget: layer.settings.budget };
  if (deciding(files, "minimize")?.settings.minimize === "cost") return { minimize: "cost", ...budget };
  if (layer && !Number.isInteger(layer.settings.budget)) {
    const problem = `${layer.settings.budget} is not a whole number of beams`;
    throw faultIn(layer, ["budget"], problem, "Give a whole number, or add --minimize cost if it is money");
  }
  for (const given of new Set(files.flat())) {
    const name = (["beamCost", "mastCost"] as const).find((each) => given.settings[each] !== undefined);
    if (!name || given.isDefault) continue;
    const problem = `is for --minimize cost, but ${layer ? "--budget counts beams" : "the plan is for the fewest beams"}`;
    const fault = faultIn(given, [name], problem, "Add --minimize cost, or leave it out");
    // A file may well hold the prices for runs of both kinds.
    if (given.file === COMMAND_LINE) throw fault;
    log.warn(fault.message);
  }
  return { ...budget };
}

/** Throws for a site whose settings the search for least cost, or for the most demand, cannot keep. */
export function checkGoal(network: NetworkRules, site: Site, layers: SettingsLayer[], origin: Origin): void {
  if (site.kind === "invalid" || !hasGoal(network)) return;
  const goal = network.budget !== undefined ? "--budget" : network.minimize ? "--minimize cost" : "--partial";
  if (site.kind === "rectangles") {
    const problem = `holds points, but ${goal} is for antennas`;
    throw new InputError({ ...origin, problem, remedy: "Plan the points in a run of their own" });
  }
  const { algorithm } = site.rules;
  if (algorithm === "exact") return;
  const layer = layers.find(({ settings }) => settings.algorithm !== undefined) as SettingsLayer;
  const problem = `${quote(algorithm)} cannot be used with ${goal}, which has a search of its own`;
  throw faultIn(layer, ["algorithm"], problem, "Leave one of them out");
}

/** The layer that has the last word on a setting. One that any file overrules has no say. */
export function deciding(files: SettingsLayer[][], name: keyof Settings): SettingsLayer | undefined {
  const voices = files.map((layers) => layers.filter(({ settings }) => settings[name] !== undefined));
  const overruled = new Set(voices.flatMap((layers) => layers.slice(1)));
  const [first, ...others] = voices.flat().filter((layer) => !overruled.has(layer));
  const said = (layer: SettingsLayer): string => JSON.stringify(layer.settings[name]);
  const rival = others.find((layer) => said(layer) !== said(first));
  if (!rival) return first;
  throw new InputError({
    file: rival.file,
    place: name,
    problem: `is ${said(rival)}, but ${said(first)} in ${first.file}, and it holds for the whole upload`,
    remedy: "Make them agree, or give it as a flag",
  });
}

/** How high a site's antennas stand, and what its sight lines must clear. None of it is read without terrain. */

import { sourceOf } from "../../model/client-columns.ts";
import { MissingSetting } from "../../model/errors.ts";
import type { AntennaSite } from "../../model/instance.ts";
import { counted } from "../../model/wording.ts";
import type { Log } from "../log.ts";
import type { Draft } from "../parsed-file.ts";
import { deciding } from "../settings/network.ts";
import { faultIn, mergeSettings, type SettingsLayer } from "../settings/precedence.ts";
import { quote } from "../user-text.ts";
import { COMMAND_LINE } from "../validate.ts";

/** It is `withheld` when a plan that was made on terrain is checked without it: rows read alike, but need no height. */
export type Ground = "given" | "withheld";

const FOR_TERRAIN = ["mastHeight", "clientHeight", "frequency", "unknownGround"] as const;

/** A row's own height beats the setting, even where that is a flag. */
export function withHeights(site: AntennaSite, draft: Draft, layers: SettingsLayer[]): AntennaSite {
  const { mastHeight, clientHeight, frequency, unknownGround } = mergeSettings(layers);
  const rules = {
    ...site.rules,
    ...(frequency && { frequency }),
    ...(unknownGround === "block" && { unknownGround }),
  };
  if (!site.position) return { ...site, rules };

  const height = draft.height ?? mastHeight;
  if (height === undefined) {
    const also =
      clientHeight === undefined && !site.clients.heights
        ? ", and likewise --client-height for the clients"
        : "";
    throw new MissingSetting({
      ...draft.origin,
      problem: "terrain needs the height of each mast's antennas above the ground",
      remedy: `Give --mast-height (the "mastHeight" setting) or a height column for the masts${also}`,
    });
  }
  const { clients } = site;
  const heights = new Float64Array(clients.ids.length).fill(clientHeight ?? Number.NaN);
  clients.heights?.forEach((own, client) => {
    if (!Number.isNaN(own)) heights[client] = own;
  });
  const lacking = clientHeight === undefined ? heights.filter(Number.isNaN).length : 0;
  if (lacking === 0) return { ...site, height, rules, clients: { ...clients, heights } };

  const first = heights.findIndex(Number.isNaN);
  const source = sourceOf(clients, first);
  const who = `${quote(clients.ids.at(first))}${lacking > 1 ? ` and ${counted(lacking - 1, "other")}` : ""}`;
  throw new MissingSetting({
    file: source?.file ?? draft.origin.file,
    problem: `terrain needs the height of each client's antenna above the ground${clients.heights ? `, and there is none for ${who}` : ""}`,
    remedy: 'Give --client-height (the "clientHeight" setting), or the clients a height column',
  });
}

/** Takes each file's layers, and each site's own. A file may well hold heights for runs of both kinds, but a flag is meant. */
export function refuseIdleSettings(files: SettingsLayer[][], sites: SettingsLayer[], log: Log): void {
  if (deciding(files, "terrain")?.settings.terrain === false) return;
  for (const layer of new Set([...files.flat(), ...sites])) {
    const name = FOR_TERRAIN.find((each) => layer.settings[each] !== undefined);
    if (!name || layer.isDefault) continue;
    const remedy = 'Give --terrain (the "terrain" setting) too, or leave it out';
    const fault = faultIn(layer, [name], "is for sight lines, but there is no terrain", remedy);
    if (layer.file === COMMAND_LINE) throw fault;
    log.warn(fault.message);
    return;
  }
}

import { wrap } from "../../model/angles.ts";
import { type Antenna, isCatalog } from "../../model/antenna.ts";
import { InputError } from "../../model/errors.ts";
import type { AntennaSite, Clients, InstalledBeam, Rules, Site } from "../../model/instance.ts";
import { listOf } from "../../model/list.ts";
import { containable } from "../limits.ts";
import type { Log } from "../log.ts";
import type { Draft, InstalledDraft } from "../parsed-file.ts";
import { overriddenByColumns } from "../settings/overridden.ts";
import { antennaOf, areaOf, rulesOf, type SettingsLayer } from "../settings/precedence.ts";
import { NO_AZIMUTH } from "../tables/installed.ts";
import { type Ground, withHeights } from "../terrain/heights.ts";
import { loosely, quote } from "../user-text.ts";
import { tellApart } from "./ids.ts";

/** The site that a draft stands for. One with a fault is invalid, and the fault is left on the draft. */
export function buildSite(
  draft: Draft,
  clients: Clients,
  layers: SettingsLayer[],
  log: Log,
  ground?: Ground,
): Site {
  const { origin, position, points } = draft;
  const id = draft.id as string;
  try {
    if (draft.fault) throw draft.fault;
    if (points) return { kind: "rectangles", id, ...areaOf(layers, origin), ...points };
    const antenna = antennaOf(layers, origin);
    for (const warning of overriddenByColumns(layers)) log.warn(warning);
    const rules = rulesOf(layers);
    const installed = installedBeams(draft, antenna, rules, log);
    const site: AntennaSite = {
      kind: "antenna",
      id,
      ...(position && { position }),
      antenna,
      rules,
      clients,
      installed,
    };
    return ground === "given" ? withHeights(site, draft, layers) : site;
  } catch (error) {
    draft.fault = containable(error);
    const clientIds = points ? listOf(points.x.length, String) : clients.ids.pick();
    return { kind: "invalid", id, error: draft.fault.message, clientIds };
  }
}

function installedBeams(draft: Draft, antenna: Antenna, rules: Rules, log: Log): InstalledBeam[] {
  const ids = draft.installed.map(({ id }, index) => String(id ?? `installed-${index + 1}`));
  const repeats = tellApart(ids, "installed beam");
  if (repeats) log.warn(`Site ${draft.id}: ${repeats}`);
  const catalog = isCatalog(antenna) ? antenna.catalog : [];
  return draft.installed.flatMap((beam, index) => {
    const { capacity, origin } = beam;
    const listed =
      catalog.find(({ name }) => name === beam.model) ??
      catalog.find(({ name }) => loosely(name) === loosely(beam.model ?? ""));
    const model = listed?.name ?? beam.model;
    const { width = listed?.width, range = listed?.range } = beam;
    if (width === undefined || range === undefined) {
      const unknown = model ? `, and its model ${quote(model)} is in no catalog` : "";
      const problem = `the installed antenna has no ${width === undefined ? "width" : "range"}${unknown}`;
      throw new InputError({
        ...origin,
        problem,
        remedy: "Give its width and range, or a model of the catalog",
      });
    }
    if (beam.azimuth === undefined && width < 360) {
      if (!beam.reject) throw new InputError({ ...origin, problem: NO_AZIMUTH, remedy: "Give its azimuth" });
      beam.reject(NO_AZIMUTH);
      return [];
    }
    const channel = rules.channels === undefined ? undefined : channelOf(beam);
    return {
      id: ids[index],
      azimuth: wrap(beam.azimuth ?? 0),
      width,
      range,
      ...(model && { model }),
      ...(capacity && { capacity }),
      ...(channel && { channel }),
    };
  });
}

function channelOf({ channel, channelCell, origin }: InstalledDraft): number | undefined {
  if (channelCell === undefined) return channel;
  if (/^0*[1-9]\d{0,8}([.,]0+)?$/.test(channelCell)) return Number.parseInt(channelCell, 10);
  throw new InputError({
    ...origin,
    problem: `the installed antenna's channel is ${quote(channelCell)}`,
    remedy: "Number the channels from 1, or leave the cell blank for the plan to choose",
  });
}

/**
 * Holds the sheets that a crew builds from to the plan. Only what is bought, set or connected is compared, and only in
 * the columns that a sheet has. So it may be sorted, gain columns, be saved by a spreadsheet, or be an earlier release's.
 */

import { separation, wrap } from "../model/angles.ts";
import { sitesAsPlanned } from "../model/as-planned.ts";
import { bearingBetween, polarOf, positionOf } from "../model/geodesy.ts";
import { groupBy } from "../model/group-by.ts";
import type { AntennaSite, Site } from "../model/instance.ts";
import { some } from "../model/list.ts";
import type { Beam, SiteResult } from "../model/result.ts";
import { counted } from "../model/wording.ts";
import { covers } from "./beams.ts";
import { VERIFY_SLACK } from "./overlap.ts";
import { type Expected, type Row, rowFaults } from "./sheet-rows.ts";

export const CREW_SHEETS = ["beams.csv", "clients.csv", "materials.csv", "rollout.csv"] as const;

export type Sheets = Partial<Record<(typeof CREW_SHEETS)[number], Iterable<Row>>>;

/** Degrees. A bearing is printed to a tenth or finer. */
const BEARING_ROUNDING = 0.06;
const MOST_NAMED = 100;

interface Mast {
  site: AntennaSite;
  beams: Beam[];
  /** Noted as beams.csv is checked, since it depends on the day for which the reports were made. */
  declination: number;
}

export function sheetFaults(sites: Site[], results: SiteResult[], sheets: Sheets): string[] {
  if (Object.keys(sheets).length === 0) return [];
  const beamsAt = new Map(results.map(({ id, beams }) => [id, beams]));
  const masts = sitesAsPlanned(sites, results)
    .filter((site) => site.kind === "antenna")
    .map((site) => ({ site, beams: beamsAt.get(site.id) ?? [], declination: Number.NaN }));
  const others = sites.filter(({ kind }) => kind !== "antenna").map(({ id }) => id);
  const faultsIn = (name: keyof Sheets, key: string, expected: () => Expected[]): string[] => {
    const rows = sheets[name];
    return rows ? rowFaults({ name, key, rows }, expected(), others) : [];
  };
  const everyBeam = masts.flatMap(({ beams }) => beams);
  return [
    faultsIn("beams.csv", "beam", () => masts.map(beamRows)),
    faultsIn("clients.csv", "client", () => masts.map(clientRows)),
    faultsIn("materials.csv", "model", () => [
      ...masts.map(({ site, beams }) => materialRows(site.id, beams)),
      materialRows("", everyBeam),
    ]),
    faultsIn("rollout.csv", "beam", () => masts.map(rolloutRows)),
  ].flat();
}

function beamRows(mast: Mast): Expected {
  const { site, beams } = mast;
  return {
    site: site.id,
    keys: beams.map(({ id }) => id),
    cellsOf(index, row) {
      const { azimuth, width, range, model, installed, idle, channel, tilt, order, clients } = beams[index];
      mast.declination = row.number("declination");
      return {
        ...{ azimuth, width, range, model, channel, tilt, order },
        ...{ clients: clients.length, mast_lat: site.position?.lat, mast_lon: site.position?.lon },
        state: idle ? "idle" : installed ? "installed" : "new",
        ...(width < 360 && bearing("magnetic_azimuth", azimuth - mast.declination, row)),
      };
    },
    harmOf: (index, row) => lossOf(site, beams[index], row),
  };
}

/** The clients of a beam that is built as its row says, or not at all. */
function lossOf(site: AntennaSite, beam: Beam, row?: Row): string {
  const [azimuth, width, range] = (["azimuth", "width", "range"] as const).map((column) =>
    row?.text(column) === undefined ? beam[column] : row.number(column),
  );
  const lost = site.clients.ids
    .indicesOf(beam.clients)
    .filter(
      (client) =>
        client >= 0 && !(row && covers(site, { ...beam, azimuth, width, range }, client, VERIFY_SLACK)),
    );
  const named = some(site.clients.ids.pick(lost), MOST_NAMED);
  return lost.length > 0 ? `. That loses ${counted(lost.length, "client")}: ${named}` : "";
}

function clientRows(mast: Mast): Expected {
  const { site, beams } = mast;
  const { ids } = site.clients;
  const beamOf = new Int32Array(ids.length).fill(-1);
  for (const [index, { clients }] of beams.entries())
    for (const client of ids.indicesOf(clients)) beamOf[client] = index;
  return {
    site: site.id,
    keys: ids,
    cellsOf(client, row) {
      const beam: Beam | undefined = beams[beamOf[client]];
      const back = beam ? dishBearing(site, client) : Number.NaN;
      return {
        beam: beam?.id,
        channel: beam?.channel,
        ...bearing("back_azimuth", back, row),
        ...bearing("magnetic_back_azimuth", back - mast.declination, row),
      };
    },
  };
}

/** From a client to its mast. Within a metre there is none to speak of. */
function dishBearing(site: AntennaSite, client: number): number {
  const { azimuths, distances } = polarOf(site);
  if (distances[client] < 1) return Number.NaN;
  const { position } = site;
  return position
    ? bearingBetween(positionOf(site, position, client), position).azimuth
    : azimuths[client] + 180;
}

/** The cell that a bearing should be, unless it is unknown or the row has it but for rounding. */
function bearing(column: string, degrees: number, row: Row): Record<string, number> | undefined {
  if (Number.isNaN(degrees) || separation(degrees, row.number(column)) <= BEARING_ROUNDING) return undefined;
  return { [column]: Number(wrap(degrees).toFixed(1)) };
}

function materialRows(site: string, beams: Beam[]): Expected {
  const models = [...groupBy(beams, ({ model = "" }) => model)];
  return {
    site,
    keys: models.map(([model]) => model),
    cellsOf(index) {
      const [, alike] = models[index];
      const installed = alike.filter((beam) => beam.installed).length;
      return { new: alike.length - installed, installed, total: alike.length };
    },
  };
}

function rolloutRows({ site, beams }: Mast): Expected {
  const ordered = beams.filter(({ order }) => order !== undefined);
  return {
    site: site.id,
    keys: ordered.map(({ id }) => id),
    cellsOf: (index) => ({ order: ordered[index].order, model: ordered[index].model }),
  };
}

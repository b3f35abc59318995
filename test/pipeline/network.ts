/** Synthetic uploads, and what `solve` makes of them with no pipeline at all. */
import { sampleClients } from "../../bench/families.ts";
import { readUpload } from "../../lib/input/read.ts";
import { RESULT_VERSION, siteWarnings } from "../../lib/model/result.ts";
import { planSite } from "../../lib/planning/road.ts";
import { renderRun } from "../../lib/report/reports.ts";

export function site(id, size, seed, settings = {}) {
  const { azimuths, distances } = sampleClients("town", size, seed);
  const clients = Array.from(azimuths, (azimuth, index) => ({
    id: `${id}-c${index}`,
    azimuth: Math.floor(azimuth * 100) / 100,
    distance: Math.round(distances[index]),
  }));
  return { id, lat: 45 + seed / 10, lon: 9, clients, ...settings };
}

export const ANTENNA = { width: 40, range: 2000, minWidth: 5 };

/** Seven tasks: one for each site, then three for the shards of `ridge`, then one that finishes it. */
export function network() {
  return {
    antenna: ANTENNA,
    sites: [site("hill", 20, 1), site("ridge", 40, 2, { shards: 3 }), site("vale", 12, 3)],
  };
}

export function instanceOf(upload, name = "net.json") {
  return readUpload({ files: [{ name, bytes: Buffer.from(JSON.stringify(upload)) }] });
}

export function reportsOf(instance, result, previous, title = "net.json") {
  const files = renderRun(instance, result, { title, previous });
  return Object.fromEntries(files.map(({ name, chunks }) => [name, Buffer.concat(chunks).toString()]));
}

export async function solvedDirectly(upload, previous) {
  const instance = await instanceOf(upload);
  const sites = [];
  for (const each of instance.sites) {
    sites.push(await planSite(each, { previous: previous?.sites.find(({ id }) => id === each.id) }));
  }
  const warnings = [...instance.warnings, ...sites.flatMap(siteWarnings)];
  return reportsOf(
    instance,
    { version: RESULT_VERSION, sites, rejected: instance.rejected, warnings },
    previous,
  );
}

export const resultOf = (reports) => JSON.parse(reports["result.json"]);
export const statuses = (reports) =>
  Object.fromEntries(resultOf(reports).sites.map(({ id, status }) => [id, status]));

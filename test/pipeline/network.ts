/** Synthetic uploads, and what `solve` makes of them with no pipeline at all. */

import { logUniformLine, sampleClients } from "../../bench/families.ts";
import { readUpload } from "../../lib/input/read.ts";
import { planInstance } from "../../lib/planning/road.ts";
import { renderRun } from "../../lib/report/reports.ts";
import { town } from "../planning/assign/networks.ts";

export function site(id, size, seed, settings = {}) {
  const { azimuths, distances } = sampleClients("town", size, seed);
  const clients = Array.from(azimuths, (azimuth, index) => ({
    id: `${id}-c${index}`,
    azimuth: Math.floor(azimuth * 100) / 100,
    distance: Math.round(distances[index]),
  }));
  return { id, lat: 45 + seed / 10, lon: 9, clients, ...settings };
}

/** Points on a circle that nest at every scale, which makes the longest searches. */
export function nested(id, size, settings = {}) {
  const { x, w } = logUniformLine(size);
  return { id, area: 1, period: size, points: Array.from(x, (at, point) => [at, 1 / w[point]]), ...settings };
}

export const ANTENNA = { width: 40, range: 2000, minWidth: 5 };

/** Seven tasks: one for each site, then three for the shards of `ridge`, then one that finishes it. */
export function network() {
  return {
    antenna: ANTENNA,
    sites: [site("hill", 20, 1), site("ridge", 40, 2, { shards: 3 }), site("vale", 12, 3)],
  };
}

/** Under `assign: best`: two towns that share no client, and a site whose shards are spread. */
export function parts() {
  const [west, east] = [town(2, 5, 1), town(2, 5, 2)];
  const shifted = (items) => items.map((item) => ({ ...item, id: `e-${item.id}`, lon: item.lon + 1 }));
  return {
    assign: "best",
    effort: 0.02,
    antenna: west.antenna,
    sites: [...west.sites, ...shifted(east.sites), site("ridge", 12, 2, { antenna: ANTENNA, shards: 2 })],
    clients: [...west.clients, ...shifted(east.clients)],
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
  const { instance, result } = await planInstance(await instanceOf(upload), { previous });
  return reportsOf(instance, result, previous);
}

export const resultOf = (reports) => JSON.parse(reports["result.json"]);
export const statuses = (reports) =>
  Object.fromEntries(resultOf(reports).sites.map(({ id, status }) => [id, status]));

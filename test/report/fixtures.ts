import { Ids } from "../../lib/model/ids.ts";
import { Frame } from "../../lib/model/instance.ts";
import { siteWarnings } from "../../lib/model/result.ts";
import { renderRun } from "../../lib/report/reports.ts";

/** A synthetic site. Each client is [id, azimuth, distance]. */
export function site(id, clients, extra = {}) {
  return {
    kind: "antenna",
    id,
    antenna: { width: 60, range: 2000, exponent: 2, minWidth: 5, maxWidth: 360 },
    rules: { algorithm: "exact" },
    installed: [],
    clients: {
      ids: Ids.of(clients.map(([name]) => name)),
      frames: new Uint8Array(clients.length).fill(Frame.polar),
      coordinates: Float64Array.from(clients.flatMap(([, azimuth, distance]) => [azimuth, distance])),
    },
    ...extra,
  };
}

export function beam(id, azimuth, width, range, clients = [], extra = {}) {
  return { id, azimuth, width, range, clients, ...extra };
}

export function plan(id, beams, extra = {}) {
  const count = beams.length;
  return { id, status: "optimal", count, lowerBound: count, shards: 1, beams, unreachable: [], ...extra };
}

export function failed(id, clients, error = "no antenna is given") {
  const unreachable = clients.map((client) => ({ id: client, reason: "the site failed" }));
  return plan(id, [], { status: "failed", error, unreachable });
}

export function resultOf(sites, rejected = [], warnings = []) {
  return { version: 1, sites, rejected, warnings: [...warnings, ...sites.flatMap(siteWarnings)] };
}

export function textOf(files) {
  return Object.fromEntries(files.map(({ name, chunks }) => [name, Buffer.concat(chunks).toString()]));
}

/** The output folder, as text by name, of a list of [site, plan]. */
export function render(
  pairs,
  { title = "test", previous, rejected = [], warnings = [], network, channels, ...rest } = {},
) {
  const instance = { sites: pairs.map(([each]) => each), rejected, warnings, ...rest };
  const result = resultOf(
    pairs.map(([, each]) => each),
    rejected,
    warnings,
  );
  return textOf(
    renderRun(
      instance,
      { ...result, network, channels },
      { title, previous: previous && resultOf(previous) },
    ),
  );
}

/** A sheet's rows, whole or from one column to another. No cell may hold a comma. */
export function rows(sheet, first, last = first) {
  const [header, ...lines] = sheet
    .slice(1, -2)
    .split("\r\n")
    .map((line) => line.split(","));
  const span = first ? [header.indexOf(first), header.indexOf(last) + 1] : [];
  return lines.map((cells) => cells.slice(...span).join(","));
}

/** A beam across north, one nested in a wider one, a client on the mast and one out of reach. */
export function hill(id = "hill", extra = { position: { lat: 40, lon: -74 } }) {
  const clients = [
    ["a", 350, 1200],
    ["b", 20, 900],
    ["c", 5, 1800],
    ["mast", 0, 0],
    ["d", 100, 300],
    ["e", 260, 400],
    ["f", 180, 4000],
    ["far", 270, 50_000],
  ];
  const beams = [
    beam(`${id}-1`, 5, 40, 2000, ["a", "b", "c", "mast"], { arc: [350, 20] }),
    beam(`${id}-2`, 180, 200, 1000, ["d", "e"], { arc: [100, 260] }),
    beam(`${id}-3`, 180, 10, 4500, ["f"], { arc: [180, 180] }),
  ];
  const unreachable = [{ id: "far", reason: "no beam reaches 50 km" }];
  return [site(id, clients, extra), plan(id, beams, { unreachable, sweepCount: 4 })];
}

/** A site whose clients spiral out through equal sectors. */
export function spiral(id, clientCount, beamCount) {
  const clients = Array.from({ length: clientCount }, (_, n) => [
    `${id}/${n}`,
    (n * 137.508) % 360,
    100 + ((n * 7919) % 4900),
  ]);
  const width = 360 / beamCount;
  const beams = Array.from({ length: beamCount }, (_, n) =>
    beam(`${id}-${n + 1}`, (n + 0.5) * width, width, 5000),
  );
  for (const [name, azimuth] of clients) beams[Math.floor(azimuth / width)].clients.push(name);
  return [site(id, clients), plan(id, beams)];
}

/** Text that would act, were any format to take it for more than text. */
export const AWKWARD = `=1+1</script><!--<img src=x onerror="document.title='x'">]]>&amp;\u0001\u2028 "é", $&`;

/** A mast that serves one client, and has so many of each kind that it does not, named as in `ID/far/0`. */
export function withUnserved(
  id,
  { far = 0, budget = 0, limit = 0 },
  extra = { position: { lat: 40, lon: -74 } },
) {
  const many = (kind, length, entry) =>
    Array.from({ length }, (_, n) => ({ id: `${id}/${kind}/${n}`, ...entry }));
  const unreachable = [
    ...many("far", far, { reason: "5,003 m away, beyond the longest range of 5,000 m" }),
    ...many("budget", budget, { reason: "left out by the budget", overBudget: true }),
    ...many("limit", limit, { reason: "the overlap limit of 1 leaves no room for it", overLimit: true }),
  ];
  const clients = [
    [`${id}/served`, 10, 900],
    ...unreachable.map((each, n) => [each.id, (37 * n) % 360, 500 + n]),
  ];
  return [
    site(id, clients, extra),
    plan(id, [beam(`${id}-1`, 10, 30, 5000, [`${id}/served`])], { unreachable }),
  ];
}

/** A mast that serves nobody, with these antennas installed. */
export function spare(id, installed = 0) {
  const beams = Array.from({ length: installed }, (_, n) =>
    beam(`${id}-old-${n + 1}`, 90 * n, 60, 900, [], { installed: true, idle: true }),
  );
  return [
    site(id, [], { position: { lat: 40.01 + installed / 100, lon: -74 } }),
    plan(id, beams, installed ? { newCount: 0 } : {}),
  ];
}

/** A network's figures, with no proof. */
export function networkOf(figures = {}) {
  const counts = { count: 3, lowerBound: 2, checkedBound: 2, nearestCount: 4 };
  return { status: "feasible", ...counts, proof: { sites: [] }, ...figures };
}

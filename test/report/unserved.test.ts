/** Those whom a budget or a limit leaves out, and omnis, in the sheets, the maps and the terminal. */
import { expect, test } from "vitest";
import { describeProblems } from "../../lib/cli/problems.ts";
import { describeReports } from "../../lib/cli/run-summary.ts";
import { describeResult } from "../../lib/cli/solve-table.ts";
import { findingsOf } from "../../lib/pipeline/aggregate/summary.ts";
import { describeChanges } from "../../lib/report/change-totals.ts";
import { changesBetween } from "../../lib/report/changes.ts";
import { assembleReports, renderSite } from "../../lib/report/reports.ts";
import { summarize } from "../../lib/report/summary.ts";
import {
  beam,
  networkOf,
  plan,
  render,
  resultOf,
  rows,
  site,
  spare,
  textOf,
  withUnserved,
} from "./fixtures.ts";

const mixed = withUnserved("a", { far: 1, budget: 2, limit: 3 });
const KINDS = ["unreachable", "over budget", "over budget", "over limit", "over limit", "over limit"];

/** What `solve` prints, and what `batch` and the cloud print. */
async function terminals(pairs, network) {
  const summaries = pairs.map((pair) => summarize(...pair));
  const result = { ...resultOf(pairs.map(([, each]) => each)), network };
  const sites = summaries.map((summary) => ({ report: { summary } }));
  return [
    await describeResult(result, { summaries, units: "metric" }),
    describeReports(findingsOf({ notes: { warnings: [], rejected: [] }, network, sites }, [])),
  ];
}

test("the sheets and the maps tell the three kinds apart", () => {
  const files = render([mixed]);
  expect(rows(files["summary.csv"], "served", "unreachable")).toEqual(["1,1"]);
  expect(["over_budget", "over_limit"].flatMap((column) => rows(files["summary.csv"], column))).toEqual([
    "2",
    "3",
  ]);
  const { features } = JSON.parse(files["client-map.geojson"]);
  expect(features.map(({ properties }) => properties.state)).toEqual(["served", ...KINDS]);
  expect(files["client-map.kml"]).toContain(
    "a/limit/0: left out by the limits: the overlap limit of 1 leaves no room for it</description><styleUrl>#over-limit<",
  );
  expect(files["client-map.kml"]).toContain('<Style id="over-limit">');
  expect(files["report.html"]).toContain(
    'Left out</dt><dd class="value">5</dd><dd>2 by the budget, 3 by the limits',
  );
  expect(files["report.html"]).toContain('Unreachable</dt><dd class="value">1<');
});

test("a large run's map has one feature for each kind", () => {
  const sites = [renderSite(...mixed, { totals: { sites: 1, clients: 1e6 }, compared: false })];
  const files = textOf(assembleReports({ title: "", rejected: [], warnings: [], compared: false, sites }));
  const { features } = JSON.parse(files["client-map.geojson"]);
  expect(features.map(({ properties }) => `${properties.clients} ${properties.state}`)).toEqual([
    "1 unreachable",
    "2 over budget",
    "3 over limit",
    "1 served",
  ]);
});

test("a client who was served is newly left out by its cause", () => {
  const before = plan("a", [{ ...mixed[1].beams[0], clients: [...mixed[0].clients.ids] }]);
  expect(rows(render([mixed], { previous: [before] })["changes.csv"], "change")).toEqual(KINDS);
  expect(describeChanges(changesBetween(resultOf([before]), resultOf([mixed[1]])))).toContain(
    "1 client newly unreachable, 2 clients newly left out by the budget, 3 clients newly left out by the limits.",
  );
});

test("the terminal counts and lists each kind", async () => {
  for (const text of await terminals([mixed], networkOf())) {
    expect(text).toContain(
      "The budget leaves out 2 clients that a beam could serve.\nThe limits leave out 3 clients that a beam could serve.",
    );
  }
  expect(describeProblems(resultOf([mixed[1]])).slice(2, 7)).toEqual([
    "warning: 2 clients left out by the budget:",
    "  a/budget/0 at a",
    "  a/budget/1 at a",
    "warning: 3 clients left out by the limits:",
    "  a/limit/0 at a: the overlap limit of 1 leaves no room for it",
  ]);
});

test.each([
  ["not needed", { far: 1 }],
  ["not built", { budget: 1 }],
  ["not built", { limit: 1 }],
])("the terminal calls a bare mast %s with %j, and one with antennas idle", async (word, unserved) => {
  const pairs = [withUnserved("a", unserved), spare("bare"), spare("kept", 1)];
  for (const text of await terminals(pairs, networkOf()))
    expect(text).toContain(`It uses 1 of 3 masts. 1 is ${word}. 1 is idle,`);
  const [table] = await terminals(pairs);
  expect(table).toMatch(new RegExp(`\\nbare .* ${word}\\nkept .* idle\\n`));
});

test("an omni is given no azimuth to set, and is not re-aimed by another", async () => {
  const mast = site("s", [["a", 40, 100]], { position: { lat: 40, lon: -74 } });
  const [now, before] = [123.45, 10].map((azimuth) => plan("s", [beam("s-1", azimuth, 360, 500, ["a"])]));
  const files = render([[mast, now]], { previous: [before] });
  expect(["magnetic_azimuth", "note"].flatMap((column) => rows(files["beams.csv"], column))).toEqual([
    "",
    "omni: no azimuth to set",
  ]);
  expect(files["beams.kml"]).toContain("s-1: omni, width 360°");
  expect(rows(files["changes.csv"])).toEqual([]);
  expect((await terminals([[mast, now]]))[0]).toMatch(/\ns-1 +omni +360.00°/);
});

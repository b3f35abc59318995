import { expect, test } from "vitest";
import { solvedDirectly } from "../pipeline/network.ts";
import { rows as cellsOf } from "./fixtures.ts";

const clients = (prefix, azimuth, length) =>
  Array.from({ length }, (_, index) => ({ id: `${prefix}${index + 1}`, azimuth, distance: 500 + index }));

/** Each direction takes a beam. `old` is paid for, and its installed antenna serves four. */
const upload = {
  minimize: "cost",
  antenna: { catalog: [{ name: "horn", width: 30, range: 3000, cost: 100.5 }] },
  sites: [
    { id: "roof", lat: 46, lon: 8, cost: 300, clients: [...clients("n", 0, 9), ...clients("e", 90, 5)] },
    {
      id: "old",
      installed: [{ azimuth: 0, model: "horn" }],
      clients: [...clients("i", 0, 4), ...clients("<b>", 180, 1), { id: "far", azimuth: 0, distance: 9000 }],
    },
  ],
};
const rows = (sheet) => sheet.trim().split("\r\n");
const lastCells = (sheet, count) => rows(sheet).map((row) => row.split(",").slice(-count).join());
const words = (page) =>
  page.slice(page.indexOf("<body>"), page.indexOf("<main>")).replace(/(<[^>]+>|\s)+/g, " ");

test("rollout.csv pays a mast with its first beam, and starts from what is installed", async () => {
  const files = await solvedDirectly(upload);
  expect(rows(files["rollout.csv"])).toEqual([
    "site,order,beam,model,clients,demand,beam_cost,mast_cost,total_cost,total_clients,total_demand,percent_served",
    "roof,1,roof-1,horn,9,9,100.5,300,400.5,13,13,65",
    "roof,2,roof-2,horn,5,5,100.5,0,501,18,18,90",
    "old,3,old-1,horn,1,1,100.5,0,601.5,19,19,95",
  ]);
  expect(cellsOf(files["beams.csv"], "order", "cost")).toEqual(["1,100.5", "2,100.5", ",", "3,100.5"]);
  expect(cellsOf(files["summary.csv"], "mast_cost", "cost")).toEqual(["300,501", "0,100.5"]);
  expect(rows(files["materials.csv"]).at(-1)).toBe(",all,horn,3,1,4,301.5");
  expect([...new Set(lastCells(files["clients.csv"], 1))]).toEqual([
    "cost",
    "32.6",
    "41.53",
    "0",
    "100.5",
    "",
  ]);
});

test("the page says what to build first, and names the costliest clients as text", async () => {
  const page = (await solvedDirectly(upload))["report.html"];
  expect(words(page)).toContain("4 beams cover 19 of 20 clients for 601.50 That is optimal");
  expect(words(page)).toContain(
    "With the installed antennas, the first 2 beams serve 90% of the demand, for 501.",
  );
  expect(words(page)).toContain(
    "Cost of each &lt;b&gt;1 old old-1 3 100.50 e1, e2, e3 and 2 others roof roof-2 2 41.53",
  );
});

test("those whom a budget leaves out are counted apart from the unreachable", async () => {
  const files = await solvedDirectly({ ...upload, minimize: "beams", budget: 1 });
  expect(rows(files["rollout.csv"]).slice(1)).toEqual(["roof,1,roof-1,horn,9,9,,,,13,13,65"]);
  expect(words(files["report.html"])).toMatch(/Left out 6 clients, by the budget Unreachable 1 /);
  const states = JSON.parse(files["client-map.geojson"]).features.map(({ properties }) => properties.state);
  expect([...new Set(states)]).toEqual(["served", "over budget"]);
});

test("a plan for the fewest beams has no rollout, and one that buys nothing has an empty one", async () => {
  expect(await solvedDirectly({ ...upload, minimize: "beams" })).not.toHaveProperty(["rollout.csv"]);
  const files = await solvedDirectly({ ...upload, budget: 0 });
  expect(rows(files["rollout.csv"])).toHaveLength(1);
  expect(words(files["report.html"])).not.toMatch(/NaN|What to build/);
});

import { describe, expect, test } from "vitest";
import { parsePrice } from "../../../lib/input/tables/numbers.ts";
import { read, refusal, workbook } from "../helpers.ts";

const COST = { minimize: "cost" };
const CLIENTS = { "clients.csv": "id,lat,lon\na,46.001,8\n" };
const masts = (...costs) =>
  `id,lat,lon,Cost (USD)\n${costs.map((cost, row) => `m${row},46.${row}5,8,${cost}\n`).join("")}`;
const catalog = (...costs) =>
  `name,width,range,price\n${costs.map((cost, row) => `model${row},30,2000,${cost}\n`).join("")}`;
const costsIn = async (files, settings) =>
  (await read({ ...CLIENTS, ...files }, settings)).sites.map(({ costs }) => costs);

test.each([
  ["1200", 1200],
  ["$1,200.50", 1200.5],
  ["1.200,50 €", 1200.5],
  ["€1.200", 1200],
  ["1,200", 1200],
  ["1.250", 1.25],
  ["12,5", 12.5],
  ["US$ 99", 99],
  ["CHF 1'200.-", 1200],
  ["1 200 kr", 1200],
  ["₹1,20,000", 120_000],
  ["-$5", -5],
  ["12k", Number.NaN],
  ["300/month", Number.NaN],
  ["100-200", Number.NaN],
  ["(500)", Number.NaN],
  ["POA", Number.NaN],
])("the price %j is %d", (text, amount) => {
  expect(parsePrice(text)).toBe(amount);
});

describe("with minimize: cost", () => {
  test("a model's and a site's own price beat the flags, which stand in for a blank", async () => {
    const files = { "sites.csv": masts('"$1,200"', "", 0), "catalog.csv": catalog("99.5", "") };
    const beams = [99_500, 7000];
    expect(await costsIn(files, { ...COST, beamCost: 7, mastCost: 3 })).toEqual(
      [1_200_000, 3000, 0].map((mast) => ({ mast, beams })),
    );
  });

  test("prices are read from a workbook, from semicolons, and from JSON", async () => {
    const sites = workbook({
      sites: [
        ["id", "lat", "lon", "mast cost"],
        ["m", 46, 8, 1.125],
      ],
    });
    const expected = [{ mast: 1125, beams: [1_200_000] }];
    expect(
      await costsIn(
        { "sites.xlsx": sites, "catalog.csv": "name;width;range;Preis\nhorn;30;2000;1.200\n" },
        COST,
      ),
    ).toEqual(expected);
    const instance = { ...COST, beamCost: "$1,200", sites: [{ id: "m", lat: 46, lon: 8, cost: 1.125 }] };
    expect(await costsIn({ "sites.json": instance })).toEqual(expected);
  });

  test("a column of another name can be given", async () => {
    const files = { "sites.csv": "id,lat,lon,rent\nm,46,8,40\n" };
    expect(await costsIn(files, { ...COST, beamCost: 1, siteColumns: { cost: "rent" } })).toEqual([
      { mast: 40_000, beams: [1000] },
    ]);
  });

  test("a mast that is free only for want of a price is warned of", async () => {
    const { warnings } = await read({ ...CLIENTS, "sites.csv": masts(5, "") }, { ...COST, beamCost: 1 });
    expect(warnings).toEqual([expect.stringMatching(/^The cost of m1 is blank, and is taken as 0/)]);
  });

  test.each([
    [{ "catalog.csv": catalog(5, "") }, /^catalog.csv: the model "model1" has no cost/],
    [{ "catalog.csv": catalog(5, -1) }, /^catalog.csv: the cost of the model "model1": -1 is negative/],
    [{ "catalog.csv": catalog("ask") }, /model "model0": "ask" cannot be read as a price/],
    [{ "catalog.csv": catalog(1e11) }, /model "model0": .* is over 10,000,000,000/],
    [
      { "catalog.csv": catalog(5), "sites.csv": masts(1, "n/a") },
      /^sites.csv, line 3: the cost of the site "m1": "n\/a"/,
    ],
    [{ "catalog.csv": catalog(5), "sites.csv": masts(-2) }, /^sites.csv, line 2: .* is negative/],
    [{}, /needs the price of a beam.*--beam-cost/],
  ])("%j is refused", async (files, message) => {
    expect(await refusal(read({ ...CLIENTS, "sites.csv": masts(1), ...files }, COST))).toMatch(message);
  });
});

test("without it prices are not read, whatever they hold", async () => {
  const { sites, warnings } = await read(
    { ...CLIENTS, "sites.csv": masts("high"), "catalog.csv": catalog("ask") },
    { budget: 3 },
  );
  expect([sites[0].costs, sites[0].antenna.catalog, warnings]).toEqual([
    undefined,
    [{ name: "model0", width: 30, range: 2000 }],
    [],
  ]);
});

test("a price in a settings file that nothing uses is warned of", async () => {
  const { warnings } = await read(
    { ...CLIENTS, "sites.csv": masts(1), "beamplan.json": { beamCost: 300 } },
    { budget: 5000 },
  );
  expect(warnings).toEqual([
    expect.stringMatching(/beamCost: is for --minimize cost, but --budget counts beams/),
  ]);
});

test.each([
  [{ mastCost: 5 }, /--mast-cost: is for --minimize cost/],
  [{ budget: 2.5 }, /--budget: 2.5 is not a whole number of beams/],
  [{ budget: -1 }, /--budget: -1 is too small/],
  [{ ...COST, beamCost: -1 }, /--beam-cost: -1 is negative/],
  [{ budget: 2, algorithm: "paper" }, /--algorithm: "paper" cannot be used with --budget/],
])("%j is refused at once", async (settings, message) => {
  expect(await refusal(read({ ...CLIENTS, "sites.csv": masts(1) }, settings))).toMatch(message);
});

test("points cannot have a budget", async () => {
  expect(await refusal(read({ "points.json": { area: 4, points: [[1, 1]] } }, { budget: 1 }))).toMatch(
    /holds points, but --budget is for antennas/,
  );
});

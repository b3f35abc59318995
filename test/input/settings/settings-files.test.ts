import { describe, expect, it } from "vitest";
import { encoded, xlsx } from "../formats/writers.ts";
import { file, idsBySite, LAW, read, refusal, zipOf } from "../helpers.ts";

const CLIENTS = "id,azimuth,distance\na,10,500";
const MODELS = [
  { name: "Horn 30", width: 30, range: 4500, capacity: 20 },
  { name: "Panel", width: 90, range: 2000 },
];
const TABLE = "Model;Beamwidth (°);Range (km);Capacity;Gain\nHorn 30;30;4,5;20;19\nPanel;90;2;;16";
const ROWS = [["name", "width", "range", "capacity"], ...MODELS.map(Object.values)];
const withSettings = (name, content, overrides) =>
  read({ "a.csv": CLIENTS }, overrides, { settings: file(name, content) });
const antennaOf = async (reading) => (await reading).sites[0].antenna;

describe("a catalog", () => {
  const clients = [
    ["id", "azimuth", "distance"],
    ["a", 10, 500],
  ];

  it.each([
    ["a bare list", () => withSettings("s.json", MODELS)],
    ["a CSV", () => withSettings("s.csv", TABLE)],
    ["a workbook", () => withSettings("s.xlsx", xlsx({ Notes: [["hello"]], Ours: ROWS }))],
    [
      "a file in the folder",
      () => read({ "a.csv": CLIENTS, "Catalog.csv": TABLE, "beamplan.json": { strict: true } }),
    ],
    ["a list in a zip", () => read({ "a.zip": zipOf({ "a.csv": CLIENTS, "antennas.json": MODELS }) })],
    ["a sheet beside the clients", () => read({ "a.xlsx": xlsx({ Antennas: ROWS, Homes: clients }) })],
  ])("may be %s", async (_, reading) => {
    const { sites, warnings } = await reading();
    expect([sites.map(({ antenna }) => antenna), warnings]).toEqual([[{ catalog: MODELS }], []]);
  });

  it("takes no note and no row of totals for a model", async () => {
    const { sites, warnings } = await withSettings("s.csv", `${TABLE}\nTotal;120;6,5\nPrices are on request`);
    expect(sites[0].antenna).toEqual({ catalog: MODELS });
    expect(warnings.join()).toMatch(/line 4: "Total" is not taken.*line 5: "Prices/);
  });

  it("speaks for its own folder only", async () => {
    const { sites } = await read({ "x/a.csv": CLIENTS, "x/catalog.csv": TABLE, "y/b.csv": CLIENTS });
    expect(sites.map(({ antenna }) => "catalog" in antenna)).toEqual([true, false]);
  });

  it("yields to a settings file's antenna, and says so", async () => {
    for (const files of [
      { "a.csv": CLIENTS, "catalog.csv": TABLE },
      { "a.xlsx": xlsx({ Catalog: ROWS, Homes: clients }) },
    ]) {
      const { sites, warnings } = await read({ ...files, "beamplan.json": { antenna: LAW } });
      expect(sites[0].antenna).toMatchObject(LAW);
      expect(warnings).toEqual([
        expect.stringContaining("passed over, since beamplan.json sets the antenna"),
      ]);
    }
  });

  it("is not taken from a file of clients that has its name", async () => {
    expect(idsBySite(await read({ "antennas.csv": CLIENTS, "beamplan.json": {} }))).toEqual({ site: ["a"] });
  });

  it.each([
    ["name,width,range\nh,wide,2", 's.csv, line 2: width "wide" is not an angle'],
    ["name,width,range\nh,30,2\ni,400,2", "s.csv, line 3, width: 400 is too large"],
    ["name,width,range\nh,30,", "s.csv, line 2, range: is missing"],
    ["name,width,range\nh,30,2,5", "s.csv, line 2: has 4 cells"],
    ["name,width,range\nh,30,2\nh,60,1", 'two models are named "h"'],
    ["name,gain\nh,30", "Head a catalog name, width and range"],
  ])("is refused for %j", async (table, message) => {
    expect(await refusal(withSettings("s.csv", table))).toContain(message);
  });
});

describe("settings in a legacy code page", () => {
  const antenna = { catalog: [{ name: "Сектор", ...LAW }] };
  const saved = (settings) => encoded(JSON.stringify(settings), "windows-1251");

  it("are read in the encoding that the flag or the file names", async () => {
    expect(await antennaOf(withSettings("s.json", saved({ antenna }), { encoding: "windows-1251" }))).toEqual(
      antenna,
    );
    expect(
      await antennaOf(read({ "a.csv": CLIENTS, "beamplan.json": saved({ antenna, encoding: "cp1251" }) })),
    ).toEqual(antenna);
  });

  it("are warned of when nothing names it", async () => {
    expect((await withSettings("s.json", saved({ antenna }))).warnings).toEqual([
      expect.stringMatching(/^s.json: .*--encoding/),
    ]);
  });
});

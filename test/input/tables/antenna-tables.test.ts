import { describe, expect, test } from "vitest";
import { readInstanceObject, readUpload } from "../../../lib/input/read.ts";
import { packUpload } from "../../../lib/input/upload-zip.ts";
import { file, filesOf, LAW, read, refusal } from "../helpers.ts";

const CLIENTS = { "a.csv": "azimuth,distance\n10,900\n200,1200" };
const CATALOG = {
  catalog: [
    { name: "stick", width: 360, range: 700 },
    { name: "horn", width: 30, range: 4000 },
  ],
};
const withInstalled = (table, settings = {}) => read({ ...CLIENTS, "installed.csv": table }, settings);

describe("installed antennas", () => {
  test.each([
    ["AntennaAzimuth,HBW,Max Range (mi)", 3218.688],
    ["Sector Bearing,Horizontal Beamwidth (deg),radius_km", 2000],
    ["Orientation,H Beam Width,Coverage radius (km)", 2000],
    ["AZIMUTH,Azimuth beamwidth,Reach km", 2000],
  ])("go by the usual headers: %s", async (headers, range) => {
    const { sites, warnings } = await withInstalled(`${headers},Vertical Beamwidth\n45,90,2,7`);
    expect([sites[0].installed, warnings]).toEqual([
      [{ id: "installed-1", azimuth: 45, width: 90, range }],
      [],
    ]);
  });

  test("keep their plain header beside another, and lend none to the masts", async () => {
    const { sites } = await withInstalled("azimuth,width,radius,range\n45,90,3,2500");
    expect(sites[0].installed[0].range).toBe(2500);
    const masts = await read({ ...CLIENTS, "sites.csv": "id,lat,lon,radius\nm,1.5,2.5,300" });
    expect(masts.sites[0].antenna.range).toBe(LAW.range);
  });

  test("name a column that their model's range would replace", async () => {
    const { warnings } = await withInstalled("azimuth,model,Tested range\n45,horn,2500", {
      antenna: CATALOG,
    });
    expect(warnings).toEqual([expect.stringContaining('--installed-column "range=Tested range"')]);
  });

  test.each([
    "azimuth,width,range\n,360,700",
    "azimuth,width,range\nN/A,360,700",
    "azimuth,width,range\nOmni,,700",
    "azimuth,width,range\n-,omnidirectional,700",
    "width,range\n360,700",
    "azimuth,model\n,stick",
  ])("need no azimuth if they are omnis: %j", async (table) => {
    const { sites, rejected } = await withInstalled(table, { antenna: CATALOG });
    expect([sites[0].installed, [...rejected]]).toMatchObject([[{ azimuth: 0, width: 360, range: 700 }], []]);
  });

  test("need one otherwise", async () => {
    const table = "azimuth,width,range,model\n5,90,900,\n,90,900,\n,,,horn";
    const { sites, rejected, readings } = await withInstalled(table, { antenna: CATALOG });
    expect(sites[0].installed).toHaveLength(1);
    expect([...rejected]).toMatchObject(
      [3, 4].map((line) => ({ line, reason: expect.stringContaining("azimuth is missing") })),
    );
    expect(readings.at(-1)).toMatchObject({ rows: 1, rejected: 2 });
    expect(await refusal(withInstalled("Aim,width,range\n5,90,900"))).toMatch(
      /not among "Aim".*--installed-column/,
    );
  });

  test("follow the same rule in an instance", async () => {
    const instance = (width) => ({
      antenna: LAW,
      sites: [{ clients: [{ azimuth: 1, distance: 500 }], installed: [{ width, range: 700 }] }],
    });
    expect(readInstanceObject(instance(360)).sites[0].installed).toMatchObject([{ azimuth: 0 }]);
    expect(await refusal(() => readInstanceObject(instance(90)))).toMatch(
      /installed\[0\]: azimuth is missing/,
    );
  });
});

describe("a length that looks like kilometres is warned of", () => {
  test("for an installed antenna, also among others in metres", async () => {
    const { warnings } = await withInstalled("azimuth,width,range\n0,90,3000\n180,90,1.5");
    expect(warnings).toEqual([expect.stringMatching(/installed.* 1\.5 m.*"range \(km\)"/)]);
    expect((await withInstalled("azimuth,width,range (km)\n180,90,1.5")).warnings).toEqual([]);
  });

  test("for one model of a catalog", async () => {
    const catalog = [...CATALOG.catalog, { name: "panel", width: 90, range: 2.5 }];
    expect((await read(CLIENTS, { antenna: { catalog } })).warnings).toEqual([
      expect.stringContaining("2.5 km"),
    ]);
  });

  test("for the clients' distances, unless the antenna is as short", async () => {
    const files = { "a.csv": "azimuth,distance\n10,0.9\n200,1.2" };
    expect((await read(files)).warnings).toEqual([expect.stringContaining('"distance (km)"')]);
    expect((await read(files, { antenna: { width: 60, range: 2 } })).warnings).toEqual([]);
  });
});

describe("a mapping", () => {
  const installedColumns = { beam: "Tag", azimuth: "Aim", width: "Fan", range: "Cover km" };
  const catalogColumns = { name: "Part", width: "Fan", range: "Cover km", capacity: "Seats" };
  const installed = "Tag,Aim,Fan,Cover km\nold,45,90,2";
  const expected = {
    installed: [{ id: "old", azimuth: 45, width: 90, range: 2000 }],
    antenna: { catalog: [{ name: "horn", width: 30, range: 4000, capacity: 25 }] },
  };

  test.each([
    ["catalog.csv", "Part,Fan,Cover km,Seats\nhorn,30,4,25"],
    ["catalog.json", [{ Part: "horn", Fan: 30, "Cover km": 4, Seats: 25 }]],
  ])(
    "reads installed antennas and %s, by flag, in a folder and in a packed upload",
    async (name, catalog) => {
      const overrides = { installedColumns, catalogColumns };
      const flagged = {
        files: filesOf(CLIENTS),
        overrides,
        installed: file("up.csv", installed),
        settings: file(name, catalog),
      };
      const folder = { ...CLIENTS, "installed.csv": installed, [name]: catalog, "beamplan.json": overrides };
      for (const upload of [flagged, { files: filesOf(folder) }, { files: [packUpload(flagged)] }])
        expect(await readUpload(upload)).toMatchObject({ sites: [expected], warnings: [] });
    },
  );

  test("is warned of where the table lacks its header, and refused for an unknown field", async () => {
    const table = "azimuth,width,range,Seats\n45,90,2000,25";
    const { warnings } = await withInstalled(table, { installedColumns: { capacity: "Seat" } });
    expect(warnings).toEqual([expect.stringContaining('Write "Seats"')]);
    expect(await refusal(withInstalled(table, { installedColumns: { lat: "Seats" } }))).toContain(
      "--installed-column:",
    );
  });
});

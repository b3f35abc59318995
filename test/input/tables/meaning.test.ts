/** A column that changes the meaning of one that is read is either read too, or named with what was assumed. */
import { describe, expect, test, vi } from "vitest";
import { groundBytes } from "../../terrain/ground.ts";
import { clientsOf, file, read, readAtMast } from "../helpers.ts";

const PLAIN = groundBytes(() => 100, { cell: 1000 });
const CLIENTS = "id,lat,lon\na,0.01,9.01\n";

const onTerrain = (sites, clients, settings) =>
  read(
    { "sites.csv": sites, "clients.csv": clients, "terrain/plain.tif": PLAIN },
    { mastHeight: 40, clientHeight: 6, ...settings },
  );

/** Masts with these further columns, a row for each of `rows`. */
async function masts(headers, rows, settings = {}) {
  const lines = [rows].flat().map((cells, at) => `m${at},0.00${at + 1},9.001,${cells}`);
  const instance = await onTerrain([`id,lat,lon,${headers}`, ...lines].join("\n"), CLIENTS, settings);
  const heights = instance.sites.map(({ height, error }) => error ?? Number(height.toFixed(2)));
  return { heights, warnings: instance.warnings };
}

const saying = (...parts) => [
  expect.toSatisfy((warning) => parts.every((part) => warning.includes(part)), `says ${parts}`),
];

describe("a column of units", () => {
  test.each([
    ["Height,Height Unit", "50,ft"],
    ["HEIGHT_UOM,height", "FEET,50"],
    ["Antenna Height,Units", "50,Ft."],
    ["Hoehe,Einheit", "50,ft"],
    ["Tower Height,Tower Height Units,Elevation,Elevation Units", "50,ft,300,m"],
    ["Height (ft),Height Unit", "50,feet"],
    ["Height (ft AGL)", "50"],
  ])("is read: %s", async (headers, row) => {
    expect(await masts(headers, row)).toEqual({ heights: [15.24], warnings: [] });
  });

  test("is read row by row, and a row that leaves its unit in doubt fails", async () => {
    const rows = ["50,ft", "50,m", "10 yd,", ",", "50,", "50,cubits"];
    expect((await masts("height,height_unit", rows)).heights).toEqual([
      ...[15.24, 50, 9.14, 40],
      expect.stringContaining("height_unit is blank"),
      expect.stringContaining('"cubits" is not a known unit'),
    ]);
  });

  test("is read to the end of a long table, and shown in the reading", async () => {
    const text = `azimuth,distance,unit\n${"10,700,m\n20,800,m\n".repeat(800)}30,1.5,km`;
    const { sites, readings } = await read({ "a.csv": text });
    expect(clientsOf(sites[0]).at(-1)).toEqual(["row-1602", 30, 1500]);
    expect(readings[0].columns.slice(1)).toEqual([
      { header: "distance", field: "distance", unit: "each row's unit" },
      { header: "unit", field: "distance unit" },
    ]);
  });

  test("serves installed antennas and catalogs too", async () => {
    const { sites, warnings } = await read(
      { "a.csv": "azimuth,distance\n1,900", "installed.csv": "azimuth,width,range,range unit\n0,90,2,mi" },
      {},
      { settings: file("models.csv", "name,width,range,unit\nhorn,30,4,km") },
    );
    expect(sites[0]).toMatchObject({
      installed: [{ range: 3218.688 }],
      antenna: { catalog: [{ range: 4000 }] },
    });
    expect(warnings).toEqual([]);
  });

  test.each([
    ["a word that is not known", "Height,Height Unit", "50,F", '"Height Unit"'],
    ["a header that disagrees", "Height (m),Height Unit", "50,ft", '"Height Unit"'],
    ["a header that does not say what it is", "Height,Measured in", "50,ft", '"Measured in"'],
    ["another number that it may belong to", "Height,Cable,Unit", "50,300,ft", '"Unit"'],
  ])("is named, given %s", async (_, headers, row, name) => {
    expect(await masts(headers, row)).toEqual({ heights: [50], warnings: saying(name, "read in metres") });
  });

  test("of loads or prices is named only if it varies", async () => {
    const table = (unit) => `id,azimuth,distance,demand,demand unit\na,1,500,20,Mbps\nb,2,600,512,${unit}`;
    expect((await read({ "a.csv": table("MBPS") })).warnings).toEqual([]);
    expect((await read({ "a.csv": table("kbps") })).warnings).toEqual(saying('"Mbps" and "kbps"'));
    const priced = await masts("cost,Currency", ["900,USD", "800,EUR"], { minimize: "cost", beamCost: 1 });
    expect(priced.warnings).toEqual(saying('"USD" and "EUR"'));
  });

  test("may be the whole of a mapped header", async () => {
    const { sites } = await read({ "a.csv": "azimuth,Miles\n1,2" }, { columns: { distance: "Miles" } });
    expect(clientsOf(sites[0])).toEqual([["row-2", 1, 3218.688]]);
  });
});

describe("a height that is not from the ground", () => {
  test.each([
    ["height,heightType", ["25,AGL", "120,AMSL"], '"heightType"'],
    ["height,Reference", "120,above sea level", '"Reference"'],
    ["height,Vertical Datum", "120,ODN", '"Vertical Datum"'],
    ["height,altitudeMode", "120,absolute", '"altitudeMode"'],
    ["height,height_ref", "120,2", '"height_ref"'],
    ["height,is_amsl", ["20,false", "120,true"], '"is_amsl"'],
  ])("is named: %s", async (headers, rows, name) => {
    expect((await masts(headers, rows)).warnings).toEqual(saying(name, "above the ground"));
  });

  test("is named where a mapping or a row of units gives it, and its unit is read", async () => {
    expect(await masts("Top (ft ASL)", "500", { siteColumns: { height: "Top (ft ASL)" } })).toEqual({
      heights: [152.4],
      warnings: saying("Top (ft ASL)", "above the ground"),
    });
    const { sites, warnings } = await onTerrain(
      "id,lat,lon,height\n,,,ft AMSL\nm,0.001,9.001,500",
      CLIENTS,
      {},
    );
    expect([sites[0].height, warnings]).toEqual([152.4, saying("ft AMSL")]);
  });

  test("is named for clients too, however late its first row comes", async () => {
    const rows = Array.from({ length: 1500 }, (_, at) => `0.01,9.00${at},5,${at < 1499 ? "AGL" : "MSL"}`);
    const clients = ["lat,lon,height,ref", ...rows].join("\n");
    expect((await onTerrain("id,lat,lon\nm,0.001,9", clients, {})).warnings).toEqual(saying('says "MSL"'));
  });
});

describe("a column that a default would replace", () => {
  test.each(["Maximum Height", "Ant Ht", "Structure (ft)", "Wysokość"])("is named: %s", async (header) => {
    const { heights, warnings } = await masts(header, "30");
    expect([heights, warnings]).toEqual([[40], saying(`"${header}" is not read`, "--mast-height")]);
    const height = header.includes("ft") ? 9.14 : 30;
    expect(await masts(header, "30", { siteColumns: { height: header } })).toEqual({
      heights: [height],
      warnings: [],
    });
    expect(await masts(header, "30", { siteColumns: { height: "" } })).toEqual({
      heights: [40],
      warnings: [],
    });
  });

  test.each(["Height ASL", "Elevation", "Altitude (m)"])(
    "is not offered if it is from the sea: %s",
    async (header) => {
      const { warnings } = await masts(header, "130");
      expect(warnings).toEqual(saying(header, "Add a column for the height above the ground"));
    },
  );

  test("is named beside a height that it may add to", async () => {
    expect((await masts("Height,Building Height", "3,21")).warnings).toEqual(
      saying('"Building Height"', '"Height" alone'),
    );
  });

  test("is named for clients and for a catalog", async () => {
    const { warnings } = await onTerrain(
      "id,lat,lon\nm,0.001,9",
      "lat,lon,Dish,Peak demand\n0.01,9,4.5,300",
      {},
    );
    expect(warnings).toEqual([...saying('"Peak demand"', "is 1"), ...saying('"Dish"', "--client-height")]);
    const settings = file("models.csv", "name,width,range,Max subscribers\nhorn,30,4000,40");
    const listed = await read({ "a.csv": "azimuth,distance\n1,900" }, {}, { settings });
    expect(listed.warnings).toEqual(saying('--catalog-column "capacity=Max subscribers"'));
  });
});

describe("an azimuth that is not from true north", () => {
  const warningsOf = async (headers, row, settings = {}) => {
    const installed = `width,range,${headers}\n60,3000,${row}`;
    return (await read({ "a.csv": "azimuth,distance\n1,900", "installed.csv": installed }, settings))
      .warnings;
  };

  test.each([
    ["azimuth,north reference", "90,magnetic"],
    ["azimuth,North Ref", "90,M"],
    ["bearing,Bearing Type", "90,Grid"],
    ["azimuth,measured by", "90,compass"],
    ["azimuth,magnetic", "90,true"],
    ["azimuth,Mag?", "90,Y"],
    ["azimuth,declination", "90,14.5"],
  ])("is named: %s", async (headers, row) => {
    expect(await warningsOf(headers, row)).toEqual(saying(headers.split(",")[1], "true north"));
  });

  test("is named under a mapped header, and for clients", async () => {
    const installedColumns = { azimuth: "Az (mag)" };
    expect(await warningsOf("Az (mag)", "90", { installedColumns })).toEqual(saying("true north"));
    const { warnings } = await read({ "a.csv": "bearing,distance,north\n1,900,Magnetic" });
    expect(warnings).toEqual(saying("Magnetic", "true north"));
  });

  test.each([
    ["azimuth,azimuth_reference,magnetic_azimuth,declination", "90,true north,75.5,14.5"],
    ["True azimuth,declination", "90,14.5"],
    ["azimuth,active,Antenna Type", "90,true,panel\n60,3000,180,false,horn"],
  ])("is not suspected in %s", async (headers, row) => {
    expect(await warningsOf(headers, row)).toEqual([]);
  });
});

test("another datum is named, until --crs gives it", async () => {
  const table = (datum) => `id,lat,lon,Datum\na,40.69,-73.91,${datum}`;
  expect((await readAtMast("a.csv", table("NAD27"))).warnings).toEqual(saying("NAD27", "--crs"));
  expect((await readAtMast("a.csv", table("NAD27"), { crs: "EPSG:4267" })).warnings).not.toEqual(
    saying("Datum"),
  );
  for (const harmless of ["WGS 84", "NAD83", "01.02.2024"])
    expect((await readAtMast("a.csv", table(harmless))).warnings).toEqual([]);
});

test.each([
  ["height,Elevation,Elevation Unit", "20,900,ft"],
  ["height,Height Type", "20,AGL"],
  ["height,Owner,State,Unit", "20,Co-op,MI,4B"],
  ["Antenna Height,Antenna Type,hasLOS,District", "20,panel,yes,Gaslamp"],
  ["Built,Rent,Plot no,Backhaul Mbps", "1998,1200,17,100"],
])("ordinary columns are passed over in silence: %s", async (headers, row) => {
  expect((await masts(headers, row)).warnings).toEqual([]);
});

test("the spare fields of many sites are made sense of once, and each site's cells are still heeded", async () => {
  const siteOf = (id, unit) => ({
    id,
    clients: [{ id: "a", azimuth: 10, distance: 1.5, distanceUnit: unit, plan: "gold", active: true }],
  });
  const ordinary = Array.from({ length: 300 }, (_, site) => siteOf(site + 1, "m"));
  const tidyings = vi.spyOn(String.prototype, "normalize");
  const { sites } = await read({ "a.json": { sites: [...ordinary, siteOf("last", "km")] } });
  const repeated = tidyings.mock.contexts.filter((text) => /plan|gold|active|unit/i.test(text));
  tidyings.mockRestore();
  expect(repeated.length).toBeLessThan(20);
  expect([sites[0], sites[300]].map((site) => clientsOf(site)[0][2])).toEqual([1.5, 1500]);
});

import { describe, expect, test } from "vitest";
import { verifyResult } from "../../../lib/check/verify.ts";
import { inspectUpload } from "../../../lib/input/inspect.ts";
import { readInstanceObject, readUpload } from "../../../lib/input/read.ts";
import { clientsOf, filesOf, idsBySite, LAW, read, refusal } from "../helpers.ts";
import stored from "./stray-lines.b2fe0c7.json" with { type: "json" };

const MASTS = "id,lat,lon\nhill,40.7,-73.9\ndale,40.6,-73.8\n";
const CLIENTS = "id,lat,lon\na,40.71,-73.91\n";
const withMasts = (clients, masts = MASTS, settings = {}) =>
  read({ "sites.csv": masts, "a.csv": clients }, settings);

describe("a pair in square brackets", () => {
  const upload = (mast, client, settings = {}, name = "coordinates") =>
    read({ "sites.json": [{ id: "m", [name]: mast }], "a.json": [{ id: "a", [name]: client }] }, settings);

  test.each([
    [
      "the longitude first, if the other order is in Antarctica",
      [-71.1, 42.4, 30],
      [-71.11, 42.41],
      42.41,
      "[lon,lat]",
    ],
    [
      "the longitude first, if the other order is in the Arctic",
      [77.6, 12.9],
      [77.61, 12.91],
      12.91,
      "[lon,lat]",
    ],
    ["the latitude first, if both could be", [48.8, 2.3], [48.81, 2.31], 48.81, "[lat,lon]"],
  ])("has %s, and says so", async (_, mast, client, lat, order) => {
    const { sites, warnings } = await upload(mast, client);
    expect(clientsOf(sites[0])[0][1]).toBe(lat);
    expect(warnings).toEqual([expect.stringContaining(`read as ${order}`)]);
  });

  test.each([
    ["a number over 90", [-122.3, 47.6], {}, undefined, 47.6],
    ["a number over 90 in second place", [47.6, -122.3], {}, undefined, 47.6],
    ["the setting", [2.3, 48.8], { pairOrder: "lon,lat" }, undefined, 48.8],
    ["the header", [2.3, 48.8], {}, "lngLat", 48.8],
  ])("has its order settled by %s", async (_, pair, settings, name, lat) => {
    const { sites, warnings } = await upload(pair, pair, settings, name);
    expect([sites[0].position.lat, warnings]).toEqual([lat, []]);
  });

  test("is refused, with the flag that mends it, where the masts show the other order", async () => {
    const files = { "a.csv": 'id,position\na,"[2.31, 48.81]"' };
    const site = { lat: 48.8, lon: 2.3 };
    expect(await refusal(read(files, { site }))).toContain("--pair-order lon,lat ");
    expect(clientsOf((await read(files, { site, pairOrder: "lon,lat" })).sites[0])).toEqual([
      ["a", 48.81, 2.31],
    ]);
  });
});

test("columns that are swapped in both tables are warned of, if that puts them near a pole", async () => {
  const swap = (table) => table.replace("lat,lon", "lon,lat");
  expect((await withMasts(swap(CLIENTS), swap(MASTS))).warnings).toEqual([
    expect.stringContaining("near a pole"),
  ]);
});

describe("a table with no header row", () => {
  test.each([
    "hill,40.7,-73.9\ndale,40.6,-73.8",
    "Hill;North Road;Co-op;active;40,7;-73,9",
    "Masts of 2025\nhill\t40°42'N\t73°54'W",
    "7,585000,4505000",
  ])("is told so: %j", async (masts) => {
    expect(await refusal(withMasts(CLIENTS, masts))).toMatch(
      /^sites\.csv, line \d: seems to have no header row/,
    );
  });

  test.each(["Stn,B,L,2024\nhill,40.7,-73.9,3", "Stn,B,L\nhill,40.7,-73.9,spare"])(
    "is not one with unknown headers: %j",
    async (masts) => {
      expect(await refusal(withMasts(CLIENTS, masts))).toContain("are not among");
    },
  );
});

describe("a stray line among the masts", () => {
  test.each([
    "END",
    "Notes:,,",
    "Exported on Monday, 12 May 2025",
    "Source: survey, county office, not checked",
    "id,lat,lon",
    "Total,2,",
    "Total,81.3,-147.7",
  ])("is a rejected row: %j", async (line) => {
    const instance = await withMasts(CLIENTS, MASTS + line);
    expect([idsBySite(instance), instance.warnings]).toEqual([{ hill: ["a"], dale: [] }, []]);
    expect([...instance.rejected]).toMatchObject([{ file: "sites.csv", line: 4 }]);
    expect(instance.readings[1]).toMatchObject({ rows: 2, rejected: 1 });
  });

  test("is a mast in checking a stored plan that lists it, and the plan holds", async () => {
    const masts = "id,lat,lon\nhill,40.7,-73.9\nSpare,,\nOld barn\n,40.6,-73.8\nhill\nAverage,40.65,-73.85";
    const upload = {
      files: filesOf({ "sites.csv": masts, "a.csv": "id,lat,lon\na,40.65,-73.851" }),
      overrides: { antenna: LAW },
    };
    expect(await verifyResult(await readUpload(upload, stored), stored)).toEqual([]);

    const today = await readUpload(upload);
    expect(today.sites.map(({ id }) => id)).toEqual(["hill", "site-3"]);
    expect(idsBySite(await readUpload(upload, { sites: today.sites }))).toEqual(idsBySite(today));
  });

  test("does not keep clients by azimuth from the only mast", async () => {
    const instance = await withMasts("id,azimuth,distance\na,10,900", "id,lat,lon\nhill,40.7,-73.9\nEND");
    expect(idsBySite(instance)).toEqual({ hill: ["a"] });
  });

  test("is a mast if a client or an installed antenna names it", async () => {
    const instance = await read({
      "sites.csv": `${MASTS}Old Mill\nsilo`,
      "a.csv": "id,site,azimuth,distance\na,Old Mill,10,900",
      "installed.csv": "site,azimuth,width,range\nsilo,0,90,900",
    });
    expect([idsBySite(instance), [...instance.rejected]]).toEqual([
      { hill: [], dale: [], "Old Mill": ["a"], silo: [] },
      [],
    ]);
  });

  test.each(["silo,40.x,-73.7", "silo,unknown,unknown", "silo,#N/A,#N/A", "silo,40.5,"])(
    "is not a mast with a bad position, which fails: %s",
    async (line) => {
      expect((await withMasts(CLIENTS, MASTS + line)).sites[2]).toMatchObject({
        id: "silo",
        kind: "invalid",
      });
    },
  );
});

describe("clients who are all far from every mast", () => {
  const at = (position) => `id,lat,lon\na,${position}`;

  test.each([
    ["40.71,73.91", "longitudes have the wrong sign"],
    ["-40.71,-73.91", "latitudes have the wrong sign"],
    ["-40.71,73.91", "both coordinates have the wrong sign"],
    ["73.91,40.71", "swapped"],
    ["45.5,-73.6", "another network's masts"],
  ])("are refused, with the likely cause: %s", async (position, cause) => {
    const message = await refusal(withMasts(at(position)));
    expect(message).toMatch(
      /^a\.csv: no client is anywhere near its mast: "a" is at .* km from "(hill|dale)"/,
    );
    expect(message).toContain(cause);
  });

  test("are refused for a mast at 0,0, and for naming the wrong mast", async () => {
    expect(await refusal(withMasts(CLIENTS, "id,lat,lon\nhill,0,0"))).toContain("0,0 stands for no position");
    const named = withMasts("id,site,lat,lon\na,west,40.71,-73.91", `${MASTS}west,47.6,-122.3`);
    expect(await refusal(named)).toContain("name the wrong masts");
  });

  test("are refused in a large table, unless its last row is near", async () => {
    const table = `lat,lon\n${"-40.71,-73.91\n".repeat(12_000)}`;
    expect(await refusal(withMasts(table))).toContain("latitudes have the wrong sign");
    expect((await withMasts(`${table}40.71,-73.91`)).warnings[0]).toContain("over 100 km");
  });

  test("are an error to inspect, which still shows where each file lies", async () => {
    const files = filesOf({ "sites.csv": MASTS, "a.csv": at("40.71,73.91") });
    const { errors, readings } = await inspectUpload({ files, overrides: { antenna: LAW } });
    expect(errors).toEqual([expect.stringContaining("wrong sign")]);
    expect(readings.map(({ area }) => area.east)).toEqual([73.91, -73.8]);
  });

  test.each([
    ["merely out of range", { "a.csv": at("41.3,-73.9") }, {}],
    [
      "within a few ranges of a long antenna",
      { "a.csv": at("42.5,-73.9") },
      { antenna: { width: 5, range: 80_000 } },
    ],
    ["given by distance", { "a.csv": "id,site,azimuth,distance\na,hill,0,900000" }, {}],
    ["in one file of two", { "a.csv": at("40.71,73.91"), "b.csv": "id,lat,lon\nb,40.61,-73.81" }, {}],
  ])("are not those who are %s", async (_, files, settings) => {
    const { sites } = await read({ "sites.csv": MASTS, ...files }, settings);
    expect(sites.flatMap(({ clients }) => [...clients.ids])).toContain("a");
  });

  test("are read for a program's instance, and for checking a stored plan", async () => {
    const instance = {
      antenna: LAW,
      sites: [{ id: "m", lat: 40.7, lon: -73.9 }],
      clients: [{ id: "a", lat: 1.5, lon: 2.5 }],
    };
    expect(idsBySite(readInstanceObject(instance))).toEqual({ m: ["a"] });
    expect(idsBySite(await readUpload({ files: filesOf({ "a.json": instance }) }, {}))).toEqual({ m: ["a"] });
  });
});

import { describe, expect, it } from "vitest";
import { readInstanceObject, readUpload } from "../../lib/input/read.ts";
import { Ids } from "../../lib/model/ids.ts";
import { clientsOf, file, filesOf, idsBySite, LAW, MAST, read, refusal } from "./helpers.ts";

const DEFAULTS = { exponent: 2, minWidth: 0, maxWidth: 360 };
const CATALOG = { catalog: [{ name: "horn", width: 30, range: 5000, capacity: 20 }] };
const clients = [{ id: "a", azimuth: 10, distance: 100 }];

describe("the JSON instance", () => {
  it("gives clients in any frame, loose ones, and installed antennas", () => {
    const own = [
      { id: "a", lat: 40.69, lon: -73.91 },
      { id: " b", azimuth: 350, distance: 1200, demand: 2, address: "1 Main St" },
      { id: 3, east: 300, north: 0 },
    ];
    const installed = [{ id: "north", azimuth: -10, width: 90, range: 1500 }];
    const { sites, rejected, warnings } = readInstanceObject({
      antenna: LAW,
      capacity: null,
      sites: [{ id: "hill", ...MAST, clients: own, installed }],
      clients: [{ id: "d", lat: 40.68, lon: -73.92 }],
    });
    expect(sites).toMatchObject([
      { kind: "antenna", id: "hill", position: MAST, antenna: { ...LAW, ...DEFAULTS } },
    ]);
    expect(sites[0].rules).toEqual({ algorithm: "exact" });
    expect(sites[0].installed).toEqual([{ ...installed[0], azimuth: 350 }]);
    expect(clientsOf(sites[0])).toEqual([
      ["a", 40.69, -73.91],
      [" b", 350, 1200],
      ["3", 90, 300],
      ["d", 40.68, -73.92],
    ]);
    expect([[...sites[0].clients.frames], [...sites[0].clients.demands]]).toEqual([
      [1, 0, 0, 1],
      [1, 2, 1, 1],
    ]);
    expect([...rejected, ...warnings]).toEqual([]);
  });

  it("gives rectangles, as a table of x and y does", async () => {
    const site = {
      kind: "rectangles",
      id: "site",
      area: 1,
      period: 9,
      rules: { algorithm: "exact" },
      x: Float64Array.of(0, 3),
      y: Float64Array.of(0.05, 0),
    };
    expect(
      readInstanceObject({
        area: 1,
        period: 9,
        points: [
          [0, 0.05],
          [3, 0],
        ],
      }).sites,
    ).toEqual([site]);
    expect((await read({ "a.csv": "x,y\n0,0.05\n3,0" }, { area: 1, period: 9 })).sites).toEqual([site]);
  });

  it("may be a plain list of clients, and have comments and trailing commas", async () => {
    expect(
      idsBySite(await read({ "a.json": '[ // made up\n{"name": "a", "bearing": "10", "distance": 5},]' })),
    ).toEqual({ site: ["a"] });
  });

  it("may be a plain list of sites", () => {
    expect(idsBySite(readInstanceObject([{ id: "hill", antenna: LAW, clients }]))).toEqual({ hill: ["a"] });
  });

  it("rejects a bad client by its line and path", async () => {
    const text =
      '{"sites": [{"id": "]\\"[", /* ] */ "clients": [\n{"azimuth": 1, "distance": 1},\n{"azimuth": 1},\n7,\n{}]}]}';
    expect((await read({ "a.json": text })).rejected.map(({ line, reason }) => `${line} ${reason}`)).toEqual([
      "3 sites[0].clients[1]: distance is blank",
      "4 sites[0].clients[2]: is not an object",
      "5 sites[0].clients[3]: is empty",
    ]);
  });

  it.each([
    ['{\n "area": 1\n "points": []}', "a.json, line 3, column 2: not valid JSON (comma expected)"],
    [{ antena: LAW, clients }, 'a.json: "antena" is not a known name. Write "antenna" if you meant that.'],
    [{ max_overlap: 2, clients }, 'Write "maxOverlap"'],
    [{ width: 60, clients }, 'Put "width" inside "antenna"'],
    [
      { antenna: { ...LAW, minwidth: 5 }, clients },
      'a.json, antenna: "minwidth" is not a known name. Write "minWidth"',
    ],
    [{ antenna: { width: "60" }, clients }, 'antenna.width: "60" is not a number'],
    [{ antenna: { width: 400 }, clients }, "antenna.width: 400 is too large. Give at most 360."],
    [{ shards: 257, clients }, "shards: 257 is too large. Give at most 256."],
    [{ maxOverlap: 1.5, clients }, "1.5 is not a whole number"],
    [{ algorithm: "fast", clients }, '"fast" is not known. Use "exact" or "paper"'],
    [{ clients: {} }, "clients: an object is not a list"],
    [
      { antenna: { ...LAW, minWidth: 90, maxWidth: 30 }, clients },
      "antenna.minWidth: 90 is above the maxWidth of 30",
    ],
    [
      { antenna: { ...CATALOG, width: 5 }, clients },
      "antenna.width: is for a power law, but a catalog is set too",
    ],
    [
      { antenna: { catalog: [...CATALOG.catalog, ...CATALOG.catalog] }, clients },
      'catalog[1].name: two models are named "horn"',
    ],
    [{ antenna: { catalog: [] }, clients }, "antenna.catalog: has too few items"],
    [{ antenna: LAW, area: 1, clients }, "area: is for rectangles, but an antenna is set too"],
    [{ area: 1, clients }, "area: is for rectangles, but a.json holds clients"],
    [{ area: 1, capacity: 3, points: [] }, "capacity: is for antennas, but a.json holds points"],
    [{ area: 1, points: [], installed: [] }, "installed: is for antennas, but points are for rectangles"],
    [
      {
        area: 1,
        points: [
          [0, 1],
          [1, -1],
        ],
      },
      "points[1]: [1, -1] is not a point above the base line",
    ],
    [{ area: 1, points: [[0, "1"]] }, 'points[0]: [0, "1"] is not a point'],
    [{ points: [[0, 1]] }, "no area is set for the points. Give --area"],
    [{ clients }, "a.json: no antenna is set. Give --width and --range"],
    [{ antenna: { width: 60 }, sites: [{}, {}] }, "the antenna has no range. Give --range"],
    [{ antenna: LAW, clients: [MAST] }, "Give --site LAT,LON or --sites FILE"],
    [{ antenna: LAW }, "holds no sites, clients or points"],
    [{ version: 1, sites: [], rejected: [] }, "is a result, not an instance"],
  ])("is refused with the place and the remedy: %j", async (content, message) => {
    expect(await refusal(readUpload({ files: [file("a.json", content)] }))).toContain(message);
  });
});

describe("one bad site", () => {
  it.each([
    [{}, "sites[1]: no antenna is set"],
    [{ antenna: { width: -1 } }, "sites[1].antenna.width: -1 is too small"],
    [{ antenna: LAW, capcity: 3 }, 'Write "capacity"'],
    [{ antenna: LAW, lat: 95, lon: 0 }, "sites[1].lat: 95 is too large"],
    [{ antenna: LAW, lat: 5 }, "sites[1]: has no lon"],
    [{ antenna: LAW, clients: [{ id: "a", ...MAST }] }, 'site "bad" has no position'],
    [
      { antenna: LAW, installed: [{ azimuth: 1, width: 5 }] },
      "sites[1].installed[0]: the installed antenna has no range",
    ],
    [{ area: 1, points: [] }, "sites[1].clients: is for antennas"],
  ])("fails alone, and keeps its clients: %j", (bad, message) => {
    const { sites } = readInstanceObject({
      sites: [
        { id: "empty", antenna: LAW },
        { id: "bad", clients, ...bad },
      ],
    });
    expect(sites).toMatchObject([
      { kind: "antenna", clients: { ids: Ids.of([]) } },
      { kind: "invalid", id: "bad", error: expect.stringContaining(message), clientIds: ["a"] },
    ]);
  });

  it("still takes the loose clients nearest to it", () => {
    const sites = [
      { id: "good", lat: 1, lon: 1 },
      { id: "bad", lat: 1, lon: 1.1, shards: 0 },
    ];
    const instance = readInstanceObject({ antenna: LAW, sites, clients: [{ id: "a", lat: 1, lon: 1.09 }] });
    expect(idsBySite(instance)).toEqual({ good: [], bad: ["a"] });
  });

  it("accounts for each client when most of them look swapped", () => {
    const swapped = { lat: MAST.lon, lon: MAST.lat };
    const bad = { id: "bad", ...MAST, clients: [swapped, swapped, MAST] };
    const { sites, rejected } = readInstanceObject({ antenna: LAW, sites: [{}, bad] });
    expect([sites[1].clientIds, rejected.length]).toEqual([["row-3"], 2]);
  });
});

describe("settings", () => {
  it("come from the flag, the site, the file, --settings, the nearest folder and the defaults, in that order", async () => {
    for (let top = 1; top <= 7; top++) {
      const at = (layer) => (layer >= top ? { shards: layer } : {});
      const { sites } = await readUpload({
        overrides: at(1),
        files: filesOf({
          "x/a.json": { ...at(3), sites: [at(2)] },
          "x/beamplan.json": at(5),
          "beamplan.json": at(6),
          "y/beamplan.json": { shards: 9 },
        }),
        settings: file("s.json", at(4)),
        defaults: [file("d.json", { ...at(7), antenna: LAW })],
      });
      expect(sites[0].rules.shards).toBe(top);
    }
  });

  const antennaOf = (flags, site, own) =>
    readInstanceObject({ antenna: own, sites: [{ antenna: site }] }, { antenna: flags }).sites[0].antenna;

  it("merge a power law field by field", () => {
    const merged = { ...DEFAULTS, width: 60, range: 500, minWidth: 5 };
    expect(antennaOf({ minWidth: 5 }, { range: 500, minWidth: 1 }, LAW)).toEqual(merged);
  });

  it("let a catalog and a whole law replace each other, and refuse part of a law over a catalog", async () => {
    expect(antennaOf(undefined, CATALOG, LAW)).toEqual(CATALOG);
    expect(antennaOf(LAW, CATALOG, { ...LAW, exponent: 3 })).toEqual({ ...LAW, ...DEFAULTS });
    expect(await refusal(() => antennaOf({ minWidth: 5 }, CATALOG, LAW))).toMatch(
      /^command line, --min-width: .* is a catalog/,
    );
  });

  it("of the other kind are an error from above, and yield from below", async () => {
    const rectangles = { "a.json": { area: 1, points: [[0, 1]] } };
    expect(await refusal(read(rectangles, { capacity: 3 }))).toMatch(
      /^command line, --capacity: is for antennas/,
    );
    const { sites } = await read({ ...rectangles, "beamplan.json": { antenna: LAW, capacity: 3 } });
    expect(sites).toMatchObject([{ kind: "rectangles" }]);
    expect(sites[0].rules).toEqual({ algorithm: "exact" });
  });

  it("in the clients' file reach sites from a table, which may have their own", async () => {
    const sites = file("s.csv", "id,lat,lon,Range (km),capacity\na,1,1,,\nb,2,2,3,40");
    const instance = await readUpload({
      files: [file("c.json", { antenna: LAW, clients: [{ lat: 1, lon: 1 }] })],
      sites,
    });
    expect(instance.sites.map(({ antenna, rules }) => [antenna.range, rules.capacity])).toEqual([
      [2000, undefined],
      [3000, 40],
    ]);
  });

  it("name the flag that is wrong", async () => {
    expect(await refusal(read({ "a.json": { clients } }, { timeLimit: -1 }))).toMatch(
      /^command line, --time-limit: -1/,
    );
    expect(await refusal(read({ "a.json": { clients } }, { columns: { demnd: "x" } }))).toMatch(
      /--column: .*"demand"/,
    );
  });
});

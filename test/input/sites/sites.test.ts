import fc from "fast-check";
import geographiclib from "geographiclib-geodesic";
import { describe, expect, it, vi } from "vitest";
import { seeded } from "../../../bench/random.ts";
import { tellApart } from "../../../lib/input/sites/ids.ts";
import { MOST_ASTRAY, NearestIndex } from "../../../lib/input/sites/nearest.ts";
import { bearingBetween, destination } from "../../../lib/model/geodesy.ts";
import { file, idsBySite, LAW, read, refusal } from "../helpers.ts";

const HUBS = "Site Name,Latitude,Longitude\nwest,10,20\neast,10,20.2\n";
const withHubs = (table, hubs = HUBS, flagged = {}) =>
  read({ "a.csv": table }, {}, { sites: file("hubs.csv", hubs), ...flagged });

describe("the nearest site", () => {
  const unit = fc.integer({ min: -1e6, max: 1e6 }).map((value) => value / 1e6);

  it.each([
    ["in a town", 40, -74, 0.05],
    ["across the antimeridian", -17, 180, 2],
    ["round a pole", 89, 0, 1],
    ["over the whole Earth", 0, 0, 90],
  ])("is the one that a scan of geodesics finds, %s", (_, lat, lon, spread) => {
    const local = fc
      .tuple(unit, unit)
      .map(([a, b]) => ({ lat: lat + a * spread, lon: lon + 2 * b * spread }));
    const anywhere = fc.tuple(unit, unit).map(([a, b]) => ({ lat: a * 90, lon: b * 180 }));
    const sitesOf = fc.array(local, { minLength: 1, maxLength: 120, size: "max" });
    const clientsOf = fc.array(fc.oneof(local, anywhere), { minLength: 20, maxLength: 20 });
    const property = fc.property(sitesOf, clientsOf, (sites, clients) => {
      const index = new NearestIndex(sites);
      for (const client of clients) {
        const distances = sites.map((site) => bearingBetween(site, client).distance);
        const least = Math.min(...distances);
        expect(index.find(client.lat, client.lon)).toBe(
          distances.findIndex((distance) => distance <= least + 2e-8),
        );
      }
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it.each([
    ["300 km to the north", 43, -74, 2],
    ["with the latitude's sign lost", -40, -74, 2],
    ["with the longitude's sign lost", 40, 74, 9],
    ["at the antipode", -40, 106, 1],
    ["round a pole", -88, 0, 2],
  ])("is that of a scan for a crowd of clients %s", (_, lat, lon, spread) => {
    const { between } = seeded(1);
    const sites = Array.from({ length: 12 }, () => ({
      lat: between(39.9, 40.1),
      lon: between(-75.5, -72.5),
    }));
    sites.push({ ...sites[0], lon: sites[0].lon + 1e-4 });
    const index = new NearestIndex(sites);
    const winners = new Set();
    for (let count = 0; count < 1000; count++) {
      const client = { lat: lat + between(-spread, spread), lon: lon + 5 * between(-spread, spread) };
      const found = index.find(client.lat, client.lon);
      const distances = sites.map((site) => bearingBetween(site, client).distance);
      if (distances[found] > Math.min(...distances) + 2e-8) expect.fail(JSON.stringify(client));
      winners.add(found);
    }
    expect(winners.size).toBeGreaterThan(1);
  });

  it("takes no geodesics once thousands are misplaced, and is still exact for those within any range", () => {
    const { between } = seeded(2);
    const around = (lat, lon, spread) => ({
      lat: lat + between(-spread, spread),
      lon: lon + between(-spread, spread),
    });
    const sites = Array.from({ length: 40 }, () => around(40, -74, 1));
    const index = new NearestIndex(sites);
    const find = ({ lat, lon }) => index.find(lat, lon);
    for (let count = 0; count < MOST_ASTRAY; count++) find(around(-40, -74, 1));

    const far = [-74, 106].flatMap((lon) => Array.from({ length: 50 }, () => around(-40, lon, 1)));
    const inverse = vi.spyOn(geographiclib.Geodesic.WGS84, "Inverse");
    far.forEach(find);
    expect(inverse).not.toHaveBeenCalled();
    inverse.mockRestore();

    const excessOf = (client) => {
      const distances = sites.map((site) => bearingBetween(site, client).distance);
      return distances[find(client)] / Math.min(...distances);
    };
    for (const client of far) expect(excessOf(client)).toBeLessThan(1.02);
    for (let count = 0; count < 300; count++) expect(excessOf(around(40, -74, 3))).toBe(1);
  });

  it("is by the geodesic where the chord disagrees", () => {
    // The meridian curves more than the equator, so its chord is shorter, here by about 3 cm.
    const client = { lat: 0, lon: 0 };
    const sites = [destination(client, 0, 130_000.001), destination(client, 90, 130_000)];
    expect(new NearestIndex(sites).find(0, 0)).toBe(1);
  });

  it("is the first in a tie", () => {
    const [west, east] = [
      { lat: 10, lon: 170 },
      { lat: 10, lon: 170.2 },
    ];
    for (const sites of [
      [west, east],
      [east, west],
      [east, east, west],
    ]) {
      expect(new NearestIndex(sites).find(10.05, 170.1)).toBe(0);
    }
  });
});

describe("a loose client", () => {
  it("goes to the site that it names, else to the nearest", async () => {
    const instance = await withHubs("id,site,lat,lon\na,,10,20.19\nb,West,10,20.19\nc,north,10,20");
    expect(idsBySite(instance)).toEqual({ west: ["b"], east: ["a"] });
    expect(instance.rejected).toEqual([
      { file: "a.csv", line: 4, reason: 'names the site "north", which is not among "west", "east"' },
    ]);
  });

  it("given by azimuth must name one of several sites, by a column or by its file's name", async () => {
    const table = "id,azimuth,distance\na,1,1";
    expect(await refusal(withHubs(table))).toContain("does not say which of the 2 sites");
    expect(idsBySite(await read({ "east.csv": table, "sites.csv": HUBS }))).toEqual({
      west: [],
      east: ["a"],
    });
  });

  it("goes to the one mast whatever it names, unless its azimuth is from another", async () => {
    const site = { lat: 10, lon: 20 };
    const instance = await read({ "a.csv": "id,site,lat,lon\na,A,10,20.1\nb,B,10,20.2" }, { site });
    expect([idsBySite(instance), instance.warnings.length]).toEqual([{ site: ["a", "b"] }, 1]);
    expect(await refusal(read({ "a.csv": "site,azimuth,distance\nA,1,1\nB,1,1" }, { site }))).toContain(
      "--sites",
    );
  });

  it("is read by its azimuth when it has a latitude too, but no mast has", async () => {
    const { sites } = await read({ "a.csv": "lat,lon,azimuth,distance\n10,20,30,40" });
    expect([...sites[0].clients.coordinates]).toEqual([30, 40]);
  });
});

describe("a table of sites", () => {
  it("fails the site of a bad row, and says that no client could go to it", async () => {
    const instance = await withHubs(
      "id,site,lat,lon\na,,10,20.01\nb,typo,10,20.02",
      `${HUBS}typo,1O,20\nMade up in March`,
    );
    expect(instance.sites[2]).toEqual({
      kind: "invalid",
      id: "typo",
      error: 'hubs.csv, line 4: Latitude "1O" is not an angle. Mend this site\'s row.',
      clientIds: ["b"],
    });
    expect(instance.rejected).toMatchObject([{ file: "hubs.csv", line: 5 }]);
    expect(instance.warnings).toEqual([expect.stringContaining('never to "typo"')]);
  });

  it("has repeated ids told apart", async () => {
    const instance = await withHubs("id,lat,lon\na,10,20.2", HUBS.replace("east", "west"));
    expect([idsBySite(instance), instance.warnings.length]).toEqual([{ west: [], "west#2": ["a"] }, 1]);
  });

  it("is not swapped by the mapping that mends the clients", async () => {
    const files = { "a.csv": "id,lon,lat\na,10,20.2", "sites.csv": "id,lat,lon\nhill,10,20" };
    expect((await read(files, { columns: { lat: "lon", lon: "lat" } })).sites[0].position).toEqual({
      lat: 10,
      lon: 20,
    });
  });
});

describe("--site", () => {
  const site = { lat: 1, lon: 2 };

  it("places a file's one site, and is refused for several", async () => {
    expect((await read({ "a.json": { sites: [{ lat: 5, lon: 5 }] } }, { site })).sites[0].position).toEqual(
      site,
    );
    expect(await refusal(read({ "a.json": { sites: [{}, {}] } }, { site }))).toContain(
      "--site: gives one mast",
    );
  });
});

describe("installed antennas", () => {
  const clients = "lat,lon\n10,20";

  it("come from a table, which may leave widths to the catalog", async () => {
    const installed = file(
      "up.csv",
      "Site;Name;Bearing;Width;Range (km);Model\neast;n;360;90;1,5;\nwest;;45;;;Horn\nsouth;;1;1;1;\neast;;1;0;1;",
    );
    const settings = file("s.json", { antenna: { catalog: [{ name: "horn", ...LAW }] } });
    const { sites, rejected } = await withHubs(clients, HUBS, { installed, settings });
    expect(sites.map((site) => site.installed)).toEqual([
      [{ id: "installed-1", azimuth: 45, ...LAW, model: "horn" }],
      [{ id: "n", azimuth: 0, width: 90, range: 1500 }],
    ]);
    expect(rejected.map(({ reason }) => reason)).toEqual([
      expect.stringContaining('"south"'),
      "width 0 is too small",
    ]);
  });

  it("must name one of several sites, and make no sense with rectangles", async () => {
    const installed = file("up.csv", "azimuth,width,range\n1,2,3");
    expect(await refusal(withHubs(clients, HUBS, { installed }))).toContain("which of the 2 sites");
    expect(await refusal(read({ "a.json": { area: 1, points: [] } }, {}, { installed }))).toContain(
      "rectangles",
    );
  });
});

it("ids that are told apart are all distinct, and the first of each is unchanged", () => {
  const property = fc.property(
    fc.array(fc.stringMatching(/^[a-e]{1,2}(#[23])?$/), { size: "medium" }),
    (given) => {
      const ids = [...given];
      expect(tellApart(ids, "client") === undefined).toBe(new Set(given).size === given.length);
      expect(new Set(ids).size).toBe(ids.length);
      for (const id of given) expect(ids[given.indexOf(id)]).toBe(id);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

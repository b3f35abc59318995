import { describe, expect, it } from "vitest";
import { readUpload } from "../../../lib/input/read.ts";
import { Ids } from "../../../lib/model/ids.ts";
import { file, filesOf, idsBySite, LAW, read, refusal } from "../helpers.ts";

const CLIENTS = "id,lat,lon\na,10.11,20.11\nb,10.12,20.12";
const withSites = (sites, settings = {}, clients = CLIENTS) =>
  read({ "a.csv": clients }, settings, { sites: file("s.csv", sites) });

describe("a client names its site", () => {
  const SITES = "id,name,lat,lon\n1,Hill,10.1,20.1\n2,Mill,10.1,20.2\n3,1,10.1,20.3\n4,Mill,10.1,20.4";

  it("by its id first, or else by a name that no other has", async () => {
    const rows = ["a,hill", "b,1", "c,2", "d,Mill"].map((row, at) => `${row},10.${at + 1},20.4`);
    const instance = await withSites(SITES, {}, `id,site,lat,lon\n${rows.join("\n")}`);
    expect(idsBySite(instance)).toEqual({ 1: ["a", "b"], 2: ["c"], 3: [], 4: [] });
    expect(instance.rejected).toMatchObject([
      { line: 5, reason: expect.stringContaining("several have that name") },
    ]);
  });

  it("however the name's accents are composed", async () => {
    const instance = await withSites(
      "id,lat,lon\nZo\u00eb,10.1,20.1",
      {},
      "id,site,lat,lon\na,Zoe\u0308,10.1,20.2",
    );
    expect(idsBySite(instance)).toEqual({ "Zo\u00eb": ["a"] });
  });

  it("by a name under another usual header", async () => {
    const instance = await withSites(SITES, {}, "id,Tower Name,lat,lon\na,Hill,10.1,20.39");
    expect([idsBySite(instance)[1], instance.warnings]).toEqual([["a"], []]);
  });
});

describe("the columns of a table of sites", () => {
  it("have a mapping of their own", async () => {
    const siteColumns = { id: "Stn", name: "Place", lat: "B", lon: "L", range: "Reach km" };
    const clients = "id,site,lat,lon\na,Hill,10.2,20.2";
    const { sites, warnings } = await withSites(
      "Stn,Place,B,L,Reach km\n7,Hill,10.1,20.1,3",
      { siteColumns },
      clients,
    );
    expect(sites).toMatchObject([
      {
        id: "7",
        position: { lat: 10.1, lon: 20.1 },
        antenna: { range: 3000 },
        clients: { ids: Ids.of(["a"]) },
      },
    ]);
    expect(warnings).toEqual([]);
  });

  it("take the clients' mapping for an id that only they have", async () => {
    const sites = "Station,name,lat,lon\n7,Hill,10.1,20.1";
    const settings = { columns: { id: "Station" } };
    const instance = await withSites(sites, settings);
    expect([idsBySite(instance), instance.warnings]).toEqual([{ 7: ["a", "b"] }, []]);
    expect(idsBySite(await withSites(sites, settings, CLIENTS.replace("id", "Station")))).toEqual({
      Hill: ["a", "b"],
    });
  });

  it("are listed when a mapping misses, as the clients' are", async () => {
    const settings = { siteColumns: { id: "Stn" }, columns: { site: "Hub" } };
    expect((await withSites("id,lat,lon\n7,10.1,20.1", settings)).warnings).toEqual([
      's.csv: has no column "Stn" for the id, only "id", "lat", "lon". Name one of those.',
      'a.csv: has no column "Hub" for the site, only "id", "lat", "lon". Name one of those.',
    ]);
  });

  it("are suggested for ids, and a nameless row is rejected for what is wrong with it", async () => {
    const { warnings, rejected } = await withSites("StationNo,lat,lon\n7,10.1,20.1\n8,1010000,20.2");
    expect(warnings).toEqual([expect.stringContaining("--site-column id=StationNo ")]);
    expect(rejected).toEqual([
      { file: "s.csv", line: 3, reason: "latitude 1010000 is not between -90 and 90" },
    ]);
  });
});

describe("a column of settings", () => {
  const TOWERS = "id,lat,lon,Range\nx,10.1,20.1,1000\ny,10.1,20.2,1500";
  const rangesOf = ({ sites, warnings }) => [sites.map(({ antenna }) => antenna.range), warnings];

  it("says once what it replaces, and how to settle that", async () => {
    expect(rangesOf(await withSites(TOWERS))).toEqual([
      [1000, 1500],
      [
        expect.stringMatching(
          /"Range" takes the place of the range of 2000 in defaults\.json.* range= .* range=Range /,
        ),
      ],
    ]);
    expect(rangesOf(await withSites(TOWERS, { siteColumns: { range: "" } }))).toEqual([[2000, 2000], []]);
    expect(rangesOf(await withSites(TOWERS, { siteColumns: { range: "Range" } }))).toEqual([
      [1000, 1500],
      [],
    ]);
  });

  it("says nothing where a flag beats it", async () => {
    expect(rangesOf(await withSites(TOWERS, { antenna: LAW }))).toEqual([[2000, 2000], []]);
  });

  it("can be passed over beside a catalog", async () => {
    const settings = { antenna: { catalog: [{ name: "horn", ...LAW }] } };
    const reading = read({ "a.csv": CLIENTS, "sites.csv": TOWERS, "beamplan.json": settings });
    expect(await refusal(reading)).toContain("--site-column range= to pass");
  });
});

it("a missing antenna is blamed on a site's row only when the others have one", async () => {
  const upload = (sites) => readUpload({ files: filesOf({ "a.csv": CLIENTS, "sites.csv": sites }) });
  expect(await refusal(upload("id,lat,lon\nx,10.1,20.1"))).toMatch(
    /^settings: no antenna is set\. Give --width/,
  );
  const { sites } = await upload("id,lat,lon,width,range\nx,10.1,20.1,60,900\ny,10.1,20.2,,");
  expect(sites[1].error).toMatch(/^sites\.csv, line 3: no antenna is set/);
});

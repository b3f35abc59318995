import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readUpload } from "../../../lib/input/read.ts";
import { separation } from "../../../lib/model/angles.ts";
import { bearingBetween } from "../../../lib/model/geodesy.ts";
import { compassAt } from "../../../lib/report/declination.ts";
import { csvCell } from "../../../lib/report/sheets/csv.ts";
import { beam, failed, hill, plan, render, rows, site, spiral } from "../fixtures.ts";

describe("a cell", () => {
  test.each([
    ["plain", "plain"],
    ["007", "007"],
    ["=1+1", "'=1+1"],
    ["+1", "'+1"],
    ["-1", "'-1"],
    ["@a", "'@a"],
    ["\ta", `"'\ta"`],
    ["\ra", `"'\ra"`],
    ["''=a", "'''=a"],
    ["'a", "'a"],
    ['a "b", c', '"a ""b"", c"'],
    ["a;b", '"a;b"'],
    [" a", '" a"'],
    [-73.9, "-73.9"],
    [undefined, ""],
  ])("%j is written %j", (cell, written) => {
    expect(csvCell(cell)).toBe(written);
  });

  test("is never a formula, and always gives its text back", () => {
    const text = fc.string({ unit: fc.constantFrom(..."'=+-@\t\r\n\", a") });
    const property = fc.property(text, (original) => {
      const unquoted = csvCell(original).replace(/^"(.*)"$/s, (_, inner) => inner.replaceAll('""', '"'));
      expect(unquoted).not.toMatch(/^[=+\-@\t\r]/);
      expect(unquoted.replace(/^'(?='*[=+\-@\t\r])/, "")).toBe(original);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

test("every sheet opens with a byte order mark, so that Excel reads accents", () => {
  const files = render([hill("côte")], { previous: [] });
  for (const name of ["summary.csv", "beams.csv", "clients.csv", "changes.csv"]) {
    expect(files[name]).toMatch(/^\ufeffsite,.*\r\ncôte,/);
  }
});

test("beams.csv gives each beam's margins and the clients that pin it, across north too", () => {
  const sheet = render([hill()])["beams.csv"];
  expect(sheet).toMatch(/^\ufeffsite,beam,azimuth,width,range,model,/);
  expect(rows(sheet, "site", "farthest_client")).toEqual([
    "hill,hill-1,5,40,2000,,new,4,4,,5,200,a,b,c",
    "hill,hill-2,180,200,1000,,new,2,2,,20,600,d,e,e",
    "hill,hill-3,180,10,4500,,new,1,1,,5,500,f,f,f",
  ]);
});

test("beams.csv keeps settings exact, rounds margins down, and tells installed from idle", () => {
  const mast = site("s", [
    ["a", 10, 100.06],
    ["b", 200, 50],
    ["c", 201, 50],
    ["on", 0, 0],
  ]);
  mast.clients.demands = Float64Array.of(2.5, 0.1, 0.2, 1);
  const beams = [
    beam("x", 10.000000123, 1 / 3, 200, ["a"], { model: "horn", installed: true, load: 2.5, capacity: 30 }),
    beam("omni", 200, 360, 60, ["b", "c"]),
    beam("y", 90, 30, 10, ["on"]),
    beam("z", 0, 30, 10, [], { installed: true, idle: true }),
  ];
  const files = render([[mast, plan("s", beams, { newCount: 2, freshCount: 2 })]]);
  expect(rows(files["beams.csv"], "site", "farthest_client")).toEqual([
    "s,x,10.000000123,0.3333333333333333,200,horn,installed,1,2.5,30,0.16,99.9,a,a,a",
    "s,omni,200,360,60,,new,2,0.3,,,10,b,c,b",
    "s,y,90,30,10,,new,1,1,,,10,,,on",
    "s,z,0,30,10,,idle,0,0,,,,,,",
  ]);
  expect(rows(files["summary.csv"], "site", "warnings")).toEqual(["s,optimal,4,4,0,4,4,0,,2,1,2,,,,"]);
});

test("beams.csv reads back as the same installed beams", async () => {
  const beams = [
    beam("=a", 359.99999999, 1 / 3, 1e-7),
    beam('\'-b, "é"', 0, 360, 12345.678, [], { model: "@m" }),
    beam("007", 1, 2, 3),
  ];
  const sheet = render([[site("+s", []), plan("+s", beams)]])["beams.csv"];
  const instance = {
    antenna: { width: 60, range: 2000 },
    sites: [{ id: "+s", clients: [{ azimuth: 0, distance: 1 }] }],
  };
  const { sites } = await readUpload({
    files: [{ name: "in.json", bytes: Buffer.from(JSON.stringify(instance)) }],
    installed: { name: "beams.csv", bytes: Buffer.from(sheet) },
  });
  expect(sites[0].installed).toEqual(beams.map(({ clients, ...settings }) => settings));
});

test("summary.csv shows a gap, and no count for a failed site", () => {
  const [mast, planned] = hill();
  const files = render([
    [mast, { ...planned, status: "feasible", lowerBound: 2, warnings: ["out of time"] }],
    [{ kind: "invalid", id: "bad", clientIds: ["p"] }, failed("bad", ["p"])],
  ]);
  expect(rows(files["summary.csv"], "site", "warnings")).toEqual([
    "hill,feasible,3,2,1,8,7,1,4,,,,40,-74,,out of time",
    "bad,failed,,,,1,0,1,,,,,,,no antenna is given,",
  ]);
  expect(rows(files["clients.csv"], "site", "reason").at(-1)).toBe("bad,p,,,,,the site failed");
});

test("clients.csv gives each client's beam, or why it has none", () => {
  const lines = rows(render([hill()])["clients.csv"], "site", "reason");
  expect(lines[0]).toBe("hill,a,hill-1,350,1200,1,");
  expect(lines[3]).toBe("hill,mast,hill-1,,0,1,");
  expect(lines[7]).toBe("hill,far,,270,50000,1,no beam reaches 50 km");
});

test("clients.csv is whole and in input order where the page is thinned", () => {
  const pair = spiral("s", 12_000, 10);
  expect(rows(render([pair])["clients.csv"]).map((row) => row.split(",")[1])).toEqual([
    ...pair[0].clients.ids,
  ]);
});

test("clients.csv gives each point of a rectangle instance its rectangle's number", () => {
  const paper = { kind: "rectangles", id: "p", area: 1, x: Float64Array.of(0, 5), y: Float64Array.of(1, 1) };
  const rectangles = [5, 0].map((x) => ({ left: x, right: x, height: 1, points: [x / 5] }));
  const files = render([[paper, plan("p", [], { count: 2, lowerBound: 2, rectangles })]]);
  expect(rows(files["clients.csv"], "site", "reason")).toEqual(["p,0,2,,,,", "p,1,1,,,,"]);
});

test("beams.csv gives the mast, and the bearing on a compass beside the true one", () => {
  const sheet = render([hill("a", { position: { lat: 80, lon: 0 } }), hill("b", {})])["beams.csv"];
  const lines = rows(sheet, "azimuth_reference", "mast_lon");
  // A beam at 5°, where the compass points 2.59° east of true north.
  expect(lines[0]).toBe("true north,2.4,2.59,2027-07-01,80,0");
  expect(lines[3]).toBe("true north,,,,,");
});

test("clients.csv gives each client's position, and the way back to its mast", () => {
  const mast = { lat: 69.6, lon: 179.9 };
  const clients = [0, 45, 90, 200, 359.999].map((azimuth) => [`c${azimuth}`, azimuth, 60_000]);
  const beams = [
    beam(
      "b",
      0,
      360,
      60_000,
      clients.map(([id]) => id),
    ),
  ];
  const sheet = render([[site("s", clients, { position: mast }), plan("s", beams)]])["clients.csv"];
  const { declination } = compassAt(mast);
  rows(sheet, "lat", "magnetic_back_azimuth").forEach((row, client) => {
    const [lat, lon, back, magnetic] = row.split(",").map(Number);
    expect(Math.abs(lon)).toBeLessThanOrEqual(180);
    expect(separation(bearingBetween(mast, { lat, lon }).azimuth, clients[client][1])).toBeLessThan(1e-5);
    expect(separation(bearingBetween({ lat, lon }, mast).azimuth, back)).toBeLessThan(0.0051);
    expect(separation(back - declination, magnetic)).toBeLessThan(0.056);
  });
  const unplaced = rows(render([hill("hill", {})])["clients.csv"], "lat", "magnetic_back_azimuth");
  expect([unplaced[0], unplaced[3], unplaced[6]]).toEqual([",,170,", ",,,", ",,0,"]);
});

test("materials.csv counts antennas by model, for each mast and in all", () => {
  const mast = (id, ...extras) => [
    site(id, []),
    plan(
      id,
      extras.map((extra, n) => beam(`${n}`, 0, 9, 9, [], extra)),
    ),
  ];
  const [horn, panel] = [{ model: "horn" }, { model: "panel" }];
  const files = render([
    mast("a", panel, horn, {}, horn),
    mast("b"),
    mast("c", { ...horn, installed: true }),
  ]);
  expect(rows(files["materials.csv"])).toEqual([
    "a,site,horn,2,0,2,",
    "a,site,panel,1,0,1,",
    "a,site,,1,0,1,",
    "c,site,horn,0,1,1,",
    ",all,horn,2,1,3,",
    ",all,panel,1,0,1,",
    ",all,,1,0,1,",
  ]);
});

test("clients.csv names the file and line that each client came from", async () => {
  const file = (name, text) => ({ name, bytes: Buffer.from(text) });
  const { sites } = await readUpload({
    files: [
      file("a.csv", "id,site,azimuth,distance\np,s,0,10\n\nq,s,0,20"),
      file("b.csv", "id,site,azimuth,distance\nr,s,0,30"),
    ],
    overrides: { antenna: { width: 60, range: 2000 } },
  });
  const files = render([[sites[0], plan("s", [beam("b", 0, 10, 50, ["p", "q", "r"])])]]);
  expect(rows(files["clients.csv"], "source_file", "source_line")).toEqual(["a.csv,2", "a.csv,4", "b.csv,2"]);
});

test("channels and conflicts are in the sheets, the maps, the result and the page's answer", () => {
  const [mast, before] = hill();
  const tuned = (...extras) => ({
    ...before,
    beams: before.beams.map((each, n) => ({ ...each, ...extras[n] })),
  });
  const now = tuned({ channel: 2, conflicts: ["b"] }, { channel: 1 }, { channel: 2 });
  const channels = { conflicts: 1, rotationConflicts: 3 };
  const files = render([[mast, now]], {
    channels,
    previous: [tuned({ channel: 1 }, { channel: 1 }, { channel: 2 })],
  });
  expect(rows(files["beams.csv"], "channel", "conflicts")).toEqual(["2,1", "1,0", "2,0"]);
  expect(rows(files["clients.csv"], "channel", "conflict").join(" ")).toBe(
    "2,no 2,yes 2,no 2,no 1,no 1,no 2,no ,",
  );
  expect(rows(files["changes.csv"])).toEqual([expect.stringMatching(/^hill,re-tuned,hill-1,.*,2,1$/)]);
  expect(JSON.parse(files["beams.geojson"]).features[0].properties.channel).toBe(2);
  expect(files["beams.kml"]).toContain("channel 2");
  expect(JSON.parse(files["result.json"]).channels).toEqual(channels);
  expect(files["report.html"]).toMatch(/In conflict<.*?>1<.*?rotation of channels leaves&nbsp;3/);
});

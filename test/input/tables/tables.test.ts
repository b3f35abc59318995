import { describe, expect, it } from "vitest";
import { clientsOf, file, idsBySite, read, readAtMast, refusal, workbook } from "../helpers.ts";

const CLEAN = "id,lat,lon\n007,40.69,-73.91\nZoë’s,40.68,-73.925\n";
const EXPECTED = [
  ["007", 40.69, -73.91],
  ["Zoë’s", 40.68, -73.925],
];
const utf16 = (text) => Buffer.from(text, "utf16le");
const polar = async (text, settings?) => clientsOf((await read({ "a.csv": text }, settings)).sites[0]);

describe("a table reads as the clean one does", () => {
  it.each([
    ["as it is", CLEAN],
    ["with a byte-order mark", `\ufeff${CLEAN}`],
    ["in UTF-16", utf16(`\ufeff${CLEAN}`)],
    ["in big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
    ["in UTF-16 with no mark", utf16(CLEAN)],
    ["in Windows-1252", Buffer.from(CLEAN.replace("’", "\x92"), "latin1")],
    ["with CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["with CR", CLEAN.replaceAll("\n", "\r")],
    ["with no last line break", CLEAN.trim()],
    ["with tabs", CLEAN.replaceAll(",", "\t")],
    ["with bars", CLEAN.replaceAll(",", "|")],
    ["with semicolons", `sep=;\n${CLEAN.replaceAll(",", ";")}`],
    ["with decimal commas", CLEAN.replaceAll(",", ";").replaceAll(".", ",")],
    ["with quoted decimal commas", CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"')],
    ["with every cell quoted", CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ["with spaces round its cells", CLEAN.replaceAll(",", " , ")],
    [
      "with titles and empty rows",
      `Clients; March, 2024\nLocation,Brooklyn\n,,\n${CLEAN.replaceAll("\n", "\n\n,,\n")}`,
    ],
    ["with trailing delimiters", CLEAN.replaceAll("\n", ",,\n")],
    ["with other names", CLEAN.replace("id,lat,lon", " Customer Name ,LATITUDE (°),GPS_Lng")],
    ["in another order", "long,,Lat,name,ID\n-73.91,1,40.69,x,007\n-73.925,2,40.68,y,Zoë’s"],
    ["with numbers kept as text", 'id,lat,lon\n="007",\'40.69,"=""-73.91"""\nZoë’s,４0.68,−73.925'],
    ["with both values in one column", 'id,Coordinates\n007,"40.69, -73.91"\nZoë’s,40°40.8′N 73°55.5′W'],
    ["with the longitude first in one column", "id;lon/lat\n007;-73.91,40.69\nZoë’s;POINT (-73.925 40.68)"],
    ["with mixed forms in one column", "id;GPS\n007;40.69,-73.91,12\nZoë’s;40.68N 73°55′30″W"],
    ["with X and Y", "X,Y,name\n-73.91,40.69,007\n-73.925,40.68,Zoë’s"],
    ["with short rows", "id,lat,lon,note\n007,40.69,-73.91\nZoë’s,40.68,-73.925,x"],
    ["with a stray quote", 'id,lat,lon,note\n007,40.69,-73.91,"big dish\nZoë’s,40.68,-73.925,"ok"'],
    ["with a line break in a cell", 'id,note,lat,lon\n007,"a,\n""b""",40.69,-73.91\nZoë’s,,40.68,-73.925'],
  ])("%s", async (_, content) => {
    const { sites, rejected, warnings } = await readAtMast("clients.csv", content);
    expect(clientsOf(sites[0])).toEqual(EXPECTED);
    expect([...rejected, ...warnings]).toEqual([]);
  });

  it("through a mapping of its columns", async () => {
    const columns = { id: "nr", lat: "Pos N", lon: "pos_o" };
    const { sites } = await readAtMast("a.csv", CLEAN.replace("id,lat,lon", "Nr.,Pos N,Pos O"), { columns });
    expect(clientsOf(sites[0])).toEqual(EXPECTED);
  });

  it("in a workbook, with a title and numbers as text", async () => {
    const rows = [
      ["Export"],
      [],
      ["ID", "Lat", "Lon"],
      ["007", 40.69, "-73,91"],
      ["Zoë’s", " 40.68", -73.925],
    ];
    expect(clientsOf((await readAtMast("a.xlsx", workbook({ Sheet1: rows }))).sites[0])).toEqual(EXPECTED);
  });
});

describe("other encodings", () => {
  const cyrillic = Buffer.from("id,azimuth,distance\n\xc4\xee\xec,1,2", "latin1");

  it("are warned of, and the setting settles them", async () => {
    expect((await read({ "a.csv": cyrillic })).warnings[0]).toContain("--encoding");
    expect(await polar(cyrillic, { encoding: "windows-1251" })).toEqual([["Дом", 1, 2]]);
  });

  it("do not take over for one stray byte in UTF-8", async () => {
    const bytes = Buffer.concat([Buffer.from("id,azimuth,distance,note\nZoë Müller,1,2,"), Buffer.of(0xff)]);
    expect(await polar(bytes)).toEqual([["Zoë Müller", 1, 2]]);
  });
});

describe("units", () => {
  it.each([
    ["distance_km", "2", 2000],
    ["Distance (mi)", "2", 3218.688],
    ["distanceFt", "1000", 304.8],
    ["Range in metres", "2", 2],
    ["DISTANCEKM", "2", 2000],
    ["Distance from site (km)", "2", 2000],
    ["distance", "1.5 km", 1500],
    ["distance_km", "300 m", 300],
    ["distance", "1.5e3", 1500],
  ])("%s of %s", async (header, value, metres) => {
    expect(await polar(`Bearing (°),${header}\n90°,${value}`)).toEqual([["row-2", 90, metres]]);
  });

  it("may stand in a row of their own, or in a mapped header", async () => {
    expect(await polar("id,azimuth,distance\n,deg,km\na,90,2")).toEqual([["a", 90, 2000]]);
    expect(await polar("id,azimuth,Weg [km]\na,90,2", { columns: { distance: "Weg [km]" } })).toEqual([
      ["a", 90, 2000],
    ]);
  });

  it.each(["azimuth,Distance (furlongs)", "Bearing (magnetic),distance"])(
    "are not guessed in %s",
    async (header) => {
      expect(await refusal(polar(`${header}\n1,2`))).toMatch(/^a\.csv, line 1: .*--column/);
    },
  );

  it("turn east and north into azimuth and distance", async () => {
    expect(await polar("id,east_km,north\na,-0.3,0\nb,0,-5")).toEqual([
      ["a", 270, 300],
      ["b", 180, 5],
    ]);
  });
});

describe("grouped digits", () => {
  it.each([
    ['azimuth,distance\n12.5,"1,234"', 1234],
    ["azimuth;distance\n12,5;1.234", 1234],
    ["azimuth;distance\n12,5;1,234", 1.234],
    ["azimuth;distance\n12;1 234,5", 1234.5],
    ['azimuth,distance\n12,"1,234.5"', 1234.5],
    ["azimuth,distance\n12,1.234", 1.234],
  ])("follow the rest of the table in %j", async (text, distance) => {
    expect((await polar(text))[0][2]).toBe(distance);
  });

  it.each([
    ['azimuth,distance\n12,"1,234"', 1234, 1.234],
    ["azimuth;distance\n12;1.234", 1.234, 1234],
  ])("need the setting in %j", async (text, withPoint, withComma) => {
    expect(await refusal(polar(text))).toMatch(/^a\.csv, line 2: distance "1.234" could be .*--decimal/);
    expect((await polar(text, { decimal: "." }))[0][2]).toBe(withPoint);
    expect((await polar(text, { decimal: "," }))[0][2]).toBe(withComma);
  });
});

describe("ids", () => {
  it("are told apart when they repeat, without taking another's", async () => {
    const instance = await read({ "a.csv": "id,azimuth,distance\na,1,1\na,2,2\na#2,3,3\n,4,4" });
    expect(idsBySite(instance)).toEqual({ site: ["a", "a#3", "a#2", "row-5"] });
    expect(instance.warnings).toEqual([expect.stringMatching(/^a\.csv: repeated client ids.*"a"/)]);
  });

  it("may start again at each named site", async () => {
    const instance = await read({ "a.csv": "site,id,azimuth,distance\nA,1,1,1\nB,1,2,2" });
    expect([idsBySite(instance), instance.warnings]).toEqual([{ A: ["1"], B: ["1"] }, []]);
  });

  it("made from rows name their file when two files feed one site", async () => {
    const table = "lat,lon\n1,1";
    const instance = await read({ "a.csv": table, "b.csv": table }, { site: { lat: 1, lon: 1 } });
    expect(idsBySite(instance)).toEqual({ site: ["row-2", "b.csv:row-2"] });
  });
});

describe("a SITE_ID column", () => {
  const sites = file("hubs.csv", "id,lat,lon\n1,10,10\n2,10,10.1");

  it("holds row ids when it differs from row to row", async () => {
    const instance = await read({ "a.csv": "SITE_ID,NAME,azimuth,distance\n7,x,1,1\n8,y,2,2" });
    expect(idsBySite(instance)).toEqual({ site: ["7", "8"] });
    expect(instance.warnings[0]).toContain("--column site=SITE_ID");
  });

  it("holds row ids even when a few happen to be sites' ids", async () => {
    const rows = [1, 2, 3, 4, 5].map((id) => `${id},10,10.09`).join("\n");
    const instance = await read({ "a.csv": `SITE_ID,lat,lon\n${rows}` }, {}, { sites });
    expect(idsBySite(instance)).toEqual({ 1: [], 2: ["1", "2", "3", "4", "5"] });
  });

  it("groups rows when it repeats, or names known sites", async () => {
    const repeating = await read({ "a.csv": "Site ID,azimuth,distance\nA,1,1\nB,2,2\nA,3,3" });
    expect(idsBySite(repeating)).toEqual({ A: ["row-2", "row-4"], B: ["row-3"] });
    const known = await read({ "a.csv": "SITE_ID,lat,lon\n2,10,10\n1,10,10.1" }, {}, { sites });
    expect(idsBySite(known)).toEqual({ 1: ["row-3"], 2: ["row-2"] });
  });
});

describe("demand", () => {
  const table = "azimuth,distance,Mbps\n1,1,25.5\n2,2,\n3,3,0\n4,4,-1";

  it("is 1 unless a column gives it", async () => {
    expect((await read({ "a.csv": table })).sites[0].clients.demands).toBeUndefined();
    const { sites, rejected } = await read({ "a.csv": table }, { columns: { demand: "mbps" } });
    expect([...sites[0].clients.demands]).toEqual([25.5, 1, 0]);
    expect(rejected).toEqual([{ file: "a.csv", line: 5, reason: "Mbps -1 is negative" }]);
  });

  it("is never quietly 1 for a misspelt column", async () => {
    expect(await refusal(read({ "a.csv": table }, { columns: { demand: "Mbs" } }))).toContain('Write "Mbps"');
    expect((await read({ "a.csv": table.replace("Mbps", "demnd") })).warnings[0]).toContain(
      '"demnd" is not read',
    );
  });

  it("is not 1 for a spreadsheet's error", async () => {
    const rows = [
      ["azimuth", "distance", "Demand (Mbit/s)"],
      [1, 1, 5],
      [2, 2, { error: "#N/A" }],
    ];
    const { rejected } = await read({ "a.xlsx": workbook({ a: rows }) });
    expect(rejected).toEqual([{ file: "a.xlsx", line: 3, reason: 'Demand (Mbit/s) "#N/A" is not a number' }]);
  });
});

describe("bad rows", () => {
  const table = [
    "id,azimuth,distance",
    '"two\nlines",-10,5',
    "b,east,5",
    "",
    "c,10,",
    "d,10,-5",
    "e,10,5,5",
    "f,10,0x10",
    "g,10,1e999",
    "h,,",
    "mast,,0",
    "Total,40,20",
  ].join("\r\n");

  it("are listed with their line and reason", async () => {
    const { sites, rejected } = await read({ "a.csv": table });
    expect(clientsOf(sites[0])).toEqual([
      ["two\nlines", 350, 5],
      ["mast", 0, 0],
    ]);
    expect(rejected.map(({ line, reason }) => `${line} ${reason}`)).toEqual([
      '4 azimuth "east" is not an angle',
      "6 distance is blank",
      "7 distance -5 is negative",
      '8 has 4 cells, but the header has 3; put quotes round a value that holds ","',
      '9 distance "0x10" is not a number',
      '10 distance "1e999" is not a number',
      "11 has no position",
      '13 is taken for a row of totals; rename "Total" if it is a client',
    ]);
  });

  it("are an error when strict", async () => {
    expect(await refusal(read({ "a.csv": table }, { strict: true }))).toMatch(/^a\.csv, line 4: .*7 more/);
  });

  it.each([
    ["azimuth,distance\nx,y", /line 2: .* No row is usable/],
    ["azimuth,distance\n", /has no rows/],
    ["\n \n", /is empty/],
    ["10,20\n30,40", /no header row.* "10", "20"/],
    ["azimuth,distance,distance\n1,2,3", /both "distance" and "distance"/],
    ["Foo,Bar\n30,40", /not among "Foo", "Bar"/],
    ["site,azimuth,HBW,radius\na,1,2,3", /--installed.*--column distance=radius /],
    ["site,beam,azimuth,width,range\na,b,1,2,3", /--installed/],
    [Buffer.of(0xd0, 0xcf, 0x11, 0xe0, 1, 2), /\.xls workbook/],
    [new Uint8Array(100).map((_, index) => index % 7), /not in a known format/],
  ])("that leave nothing are an error: %j", async (content, message) => {
    expect(await refusal(read({ "a.csv": content }))).toMatch(message);
  });
});

describe("a workbook", () => {
  it("may hold sites, clients and installed antennas on sheets of those names", async () => {
    const book = workbook({
      Notes: [["Made-up data"]],
      Sites: [
        ["name", "lat", "lon"],
        ["hill", 10, 10],
      ],
      Customers: [
        ["id", "lat", "lon"],
        [1, 10, 10.01],
        [2, null, 10],
      ],
      Installed: [
        ["azimuth", "width", "range"],
        [90, 30, 500],
      ],
    });
    const instance = await read({ "a.xlsx": book });
    expect(idsBySite(instance)).toEqual({ hill: ["1"] });
    expect(instance.sites[0].installed).toEqual([{ id: "installed-1", azimuth: 90, width: 30, range: 500 }]);
    expect(instance.rejected).toEqual([{ file: "a.xlsx#Customers", line: 3, reason: "lat is blank" }]);
    expect(instance.warnings).toEqual([expect.stringContaining("a.xlsx#Notes")]);
  });
});

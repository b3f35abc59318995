import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseAngle } from "../../../lib/input/tables/degrees.ts";
import { clientsOf, file, read, refusal } from "../helpers.ts";

import { A, cleanly, readCsv } from "./one-client.ts";

describe("a coordinate in several columns", () => {
  const DMS = "a,33,30,36,S,70,45,18,W";

  it.each([
    [
      "id,lat_degrees,lat_minutes,lat_seconds,lat_direction,long_degrees,long_minutes,long_seconds,long_direction",
      DMS,
    ],
    ["id,LatD,LatM,LatS,NS,LonD,LonM,LonS,EW", DMS],
    ["id,LATDEG,LATMIN,LATSEC,LATDIR,LONDEG,LONMIN,LONSEC,LONDIR", DMS],
    ["id,latd,latm,lats,latns,longd,longm,longs,longew", DMS],
    ["id,dlat,mlat,slat,lat_dir,dlon,mlon,slon,lon_dir", DMS],
    ["id,Latitude,Min,Sec,N/S,Longitude,Min,Sec,E/W", DMS],
    [
      "id,Latitude (deg),Lat (min),Lat (sec),Hemisphere,Longitude (deg),Lon (min),Lon (sec),Hemisphere.1",
      DMS,
    ],
    ["id,Lat °,Lat ',Lat ″,Lat N/S,Lon °,Lon ',Lon ″,Lon E/W", DMS],
    [
      "id,Latitud Grados,Latitud Minutos,Latitud Segundos,Hemisferio,Longitud Grados,Longitud Minutos,Longitud Segundos,Hemisferio",
      "a,33,30,36,Sur,70,45,18,Oeste",
    ],
    ["id,Latitude,,,,Longitude\n,Deg,Min,Sec,N/S,Deg,Min,Sec,E/W", DMS],
    [
      "id,Latitude,Latitude,Latitude,Latitude,Longitude,Longitude,Longitude,Longitude\nid,D,M,S,H,D,M,S,H",
      DMS,
    ],
    ["id,lat_grados,lat_minutos,lat_segundos,lon_grados,lon_minutos,lon_segundos", "a,-33,30,36,-70,45,18"],
    ["id,lat_d,lat_mn,lat_sc,lon_d,lon_mn,lon_sc", "a,-33,30,36,-70,45,18"],
    ["id,lat,lon,Hemisphere", "a,33.51,70.755,SW"],
    ["id,location-Latitude,location-Longitude", "a,-33.51,-70.755"],
    ["lon_sec,lat_sec,lon_min,lat_min,lon_deg,lat_deg,id", "18,36,45,30,-70,-33,a"],
    ["id,lat_deg,lat_min,lon_deg,lon_min", "a,-33,-30.6,-70°,45.3'"],
    ["id,N/S,lat,E/W,lon", "a,South,33.51,w,70.755"],
    ["id,GPSLatitude,GPSLongitude,GPSLatitudeRef,GPSLongitudeRef", "a,33.51,70.755,S,W"],
    ["id,lat,lon,ns,ew", "a,-33.51,70 45 18,S,W"],
    ["id,lat,ns,lon,ew", "a,3330.600,S,07045.300,W"],
    ["id,lat,lon,lat_deg,lat_min,lon_deg,lon_min", "a,-33.51,-70.755,33,30,70,45"],
    ["id,lat,lat_min,lon,lon_min", "a,-33.51,-34,-70.755,-71"],
  ])("is read from %j", async (header, row) => expect(await cleanly(`${header}\n${row}`)).toEqual([A]));

  it("is found from the column that is mapped, whose flags the refusal gives", async () => {
    const headers = ["LAT", "LON"].map(
      (axis) => `REG_NB_DG_${axis},REG_NB_MN_${axis},REG_NB_SC_${axis},REG_CD_H_${axis}`,
    );
    const text = `id,${headers}\n${DMS}`;
    expect(await refusal(readCsv(text))).toContain(
      "Give --column lat=REG_NB_DG_LAT --column lon=REG_NB_DG_LON ",
    );
    expect(await cleanly(text, { columns: { lat: "REG_NB_DG_LAT", lon: "REG_NB_DG_LON" } })).toEqual([A]);
  });

  it("is read in a table of sites too", async () => {
    const sites = file("s.csv", `id,LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n${DMS}`);
    const { position } = (await read({ "a.csv": "azimuth,distance\n1,2" }, {}, { sites })).sites[0];
    expect(position).toEqual({ lat: expect.closeTo(-33.51, 9), lon: expect.closeTo(-70.755, 9) });
  });

  it("rejects a row with a part that is missing or wrong", async () => {
    const rows = [DMS, DMS, DMS, "b,33,,36,S,70,45,18,W", "c,33,30,36,S,70,45,18,", "d,33,61,0,S,70,45,18,W"];
    const { rejected } = await readCsv(`id,LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n${rows.join("\n")}`);
    expect(rejected.map(({ reason }) => reason)).toEqual([
      "LatM is blank",
      "EW is blank",
      'LatD "33 61 0 S" is not an angle',
    ]);
  });

  it("takes no hemisphere from a column of another name, but says that it could be one", async () => {
    const { sites, warnings } = await readCsv("id,lat,side,lon\na,-33.51,S,-70.755");
    expect(clientsOf(sites[0])).toEqual([A]);
    expect(warnings).toEqual([expect.stringContaining('"side" is not read, but looks like the hemisphere')]);
  });

  it("round-trips from any order of columns", async () => {
    const angle = (most) => fc.integer({ min: -most * 36_000 + 1, max: most * 36_000 - 1 });
    const order = fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7], { minLength: 8 });
    const property = fc.asyncProperty(angle(90), angle(180), order, async (lat, lon, columns) => {
      const partsOf = (tenths, letters) => {
        const size = Math.abs(tenths);
        return [
          Math.floor(size / 36_000),
          Math.floor(size / 600) % 60,
          (size % 600) / 10,
          letters[+(tenths < 0)],
        ];
      };
      const headers = ["lat", "lon"].flatMap((axis) =>
        ["deg", "min", "sec", "dir"].map((part) => `${axis}_${part}`),
      );
      const cells = [...partsOf(lat, "NS"), ...partsOf(lon, "EW")];
      const text = [headers, cells].map((row) => columns.map((at) => row[at]).join()).join("\n");
      const { sites } = await readCsv(text, { site: { lat: lat / 36_000, lon: lon / 36_000 } });
      expect([...sites[0].clients.coordinates]).toEqual(
        [lat, lon].map((tenths) => expect.closeTo(tenths / 36_000, 9)),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe("a hemisphere in the header", () => {
  it.each([
    ["Latitude (°S),Longitude (°W)", "33.51,70.755"],
    ["South Latitude,West Longitude", "33 30 36,70 45 18"],
    ["LAT_S,LONG_W", "-33.51,-70.755"],
    ["Latitud Sur,Longitud Oeste", "33.51,70.755 W"],
    ["Lat (N/S),Lon (E/W)", "33.51S,70.755W"],
    ["Latitude,Longitude\n,°S,°W", "33.51,70.755"],
    ["Latitude,Longitude\n,S,W", "33.51,70.755"],
  ])("is read from %j", async (header, row) => expect(await cleanly(`id,${header}\na,${row}`)).toEqual([A]));

  it("counts for a mapped column, unless the letter says whose it is", async () => {
    expect(await cleanly("id,S,W\na,33.51,70.755", { columns: { lat: "S", lon: "W" } })).toEqual([A]);
    const settings = { site: { lat: 1, lon: 2 }, columns: { lat: "S Lat", lon: "S Lon" } };
    expect(await cleanly("id,S Lat,S Lon\na,1.01,2.01", settings)).toEqual([["a", 1.01, 2.01]]);
  });

  it("is not one that says what a minus means", async () => {
    const text = "id,lat,Longitude (-W)\na,51.5,0.01\nb,51.5,-0.02";
    const clients = await cleanly(text, { site: { lat: 51.5, lon: 0 } });
    expect(clients.map(([, , lon]) => lon)).toEqual([0.01, -0.02]);
  });

  it("is not made of a first row that cannot be read", async () => {
    for (const text of ["azimuth,distance\nN,\n1,2", "lat,lon\nN/A,N/A\n-33.51,-70.755"])
      expect((await readCsv(text)).rejected).toMatchObject([{ line: 2 }]);
  });

  it("makes a negative number the other side, beside positive ones", async () => {
    const clients = await cleanly("id,lat,lon W\na,51.5,0.01\nb,51.5,-0.02", { site: { lat: 51.5, lon: 0 } });
    expect(clients.map(([, , lon]) => lon)).toEqual([-0.01, 0.02]);
  });
});

describe("the letter O", () => {
  it.each([
    "id,lat,lon\na,33.51 S,70.755 O",
    "id,lat,lon,E/O\na,-33.51,70.755,O",
    "id,lat,Longitud (O)\na,-33.51,70.755",
    "id,gps\na,33°30'36\"S 70°45'18\"O",
  ])("is asked about in %j", async (text) => {
    expect(await refusal(readCsv(text))).toMatch(/could be east .* or west .*--letter-o west/);
    expect(await cleanly(text, { letterO: "west" })).toEqual([A]);
  });

  it.each([
    ["E", -0.01],
    ["W", 0.01],
  ])("is the other side beside %s", async (other, lon) => {
    const clients = await cleanly(`id,lat,lon\na,40.1N,0.01O\nb,40.1N,0.02${other}`, {
      site: { lat: 40, lon: 0 },
    });
    expect(clients[0]).toEqual(["a", 40.1, lon]);
  });
});

describe("packed degrees", () => {
  it.each([
    ["lat,lon", "333036S,0704518W"],
    ["lat,lon", "33S3036,70W4518"],
    ["lat,lon", "S333036.0,W704518.0"],
    ["lat,lon", "33S303600,70W451800"],
    ["lat,lon", "33S30'36,70W45'18"],
    ["lat,lon", "33.30.36S,70.45.18.0W"],
    ["lat (DDMMSS),lon (DDMMSS)", "-333036,-704518"],
    ["Lat DMS,Lon DMS", "-333036,-704518"],
    ["position", "333036S 0704518W"],
    ["position", "333036S0704518W"],
    ["position", "-333036-0704518/"],
  ])("are read from %s of %s", async (header, row) =>
    expect(await cleanly(`id,${header}\na,${row}`)).toEqual([A]),
  );

  it("take their precision from the latitude where a spreadsheet has dropped zeros", async () => {
    const clients = await cleanly("id,lat,ns,lon,ew\na,520636,N,10636,W", { site: { lat: 52, lon: -1 } });
    expect(clients).toEqual([["a", 52.11, -1.11]]);
  });

  it("are not guessed from a bare number, nor taken for an exponent", async () => {
    expect(await refusal(readCsv("lat,lon\n333036,704518"))).toMatch(
      /latitude 333036 is not between.*DDMMSS/,
    );
    expect(await cleanly("id,lat,lon\na,52N06,21E06", { site: { lat: 52, lon: 21 } })).toEqual([
      ["a", 52.1, 21.1],
    ]);
  });

  it("round-trip", () => {
    const parts = [fc.nat(179), fc.nat(59), fc.nat(59)];
    const property = fc.property(...parts, fc.constantFrom("E", "W"), fc.nat(2), (d, m, s, letter, place) => {
      const pieces = [
        String(d).padStart(3, "0"),
        [m, s].map((part) => String(part).padStart(2, "0")).join(""),
      ];
      const degrees = (d + m / 60 + s / 3600) * (letter === "W" ? -1 : 1);
      expect(parseAngle(pieces.toSpliced(place, 0, letter).join(""))).toEqual({
        degrees: expect.closeTo(degrees, 10),
        axis: "lon",
      });
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

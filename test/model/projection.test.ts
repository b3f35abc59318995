import { expect, test } from "vitest";
import { isDegrees, loadProjection } from "../../lib/model/projection.ts";

/** The code, x and y, and the latitude and longitude that PROJ 9.1 gives for them. */
const POINTS = [
  [27700, 341104.62, 672620.02, 55.943, -2.9445], // OSGB36 / British National Grid
  [2154, 568403.23, 6643142.98, 46.8755, 1.272], // RGF93 v1 / Lambert-93
  [2263, 1286280.43, 278711.76, 40.9265, -72.907], // NAD83 / New York Long Island (ftUS)
  [2222, 677441.67, 1256600.99, 34.454, -110.2415], // NAD83 / Arizona East (ft)
  [6539, 1286280.43, 278711.76, 40.9265, -72.907], // NAD83(2011) / New York Long Island (ftUS)
  [2180, 543494.87, 549740.89, 52.8115, 19.6455], // ETRF2000-PL / CS92
  [28992, 156620.5, 487180.7, 52.3725, 5.411], // Amersfoort / RD New
  [31467, 3510854.89, 5715183.03, 51.571, 9.1555], // DHDN / 3-degree Gauss-Kruger zone 3
  [2056, 2677155.88, 1196430.52, 46.9145, 8.4515], // CH1903+ / LV95
  [5514, -504488.18, -1129158.0, 49.5615, 17.8485], // S-JTSK / Krovak East North
  [5513, 1129158.0, 504488.18, 49.5615, 17.8485], // S-JTSK / Krovak
  [31370, 169555.0, 143905.67, 50.6055, 4.645], // BD72 / Belgian Lambert 72
  [2100, 532173.57, 4278659.0, 38.6585, 24.3715], // GGRS87 / Greek Grid
  [2039, 200615.11, 607158.3, 31.5565, 35.006], // Israel 1993 / Israeli TM Grid
  [7855, 530043.99, 6905307.88, -27.977, 147.3055], // GDA2020 / MGA zone 55
  [9377, 4787263.34, 2290684.28, 6.627, -74.925], // MAGNA-SIRGAS / Origen-Nacional
  [2053, -10021.64, 2991512.44, -27.035, 29.101], // Hartebeesthoek94 / Lo29
  [3375, 479645.91, 531336.24, 4.804, 102.31], // GDM2000 / Peninsula RSO
  [27200, 2519639.48, 6128055.13, -40.0535, 173.113], // NZGD49 / New Zealand Map Grid
  [27572, 599884.12, 2241745.72, 47.1755, 2.335], // NTF (Paris) / Lambert zone II
  [3001, 3510928.69, 820011.33, -0.726, 106.4955], // Batavia / NEIEZ
  [3413, 1308842.96, -666888.8, 76.5, 18.0], // WGS 84 / NSIDC Sea Ice Polar Stereographic North
  [3857, 2003750.83, 950381.05, 8.506, 18.0], // WGS 84 / Pseudo-Mercator
  [32733, 527038.33, 6016009.94, -36.0, 15.3], // WGS 84 / UTM zone 33S
  [4277, -2.9430444, 55.9430533, 55.943, -2.9445], // OSGB36
  [4807, 0.8538171, 51.907273, 46.7165, 3.105], // NTF (Paris)
];

function metresApart(a, b) {
  return 111_200 * Math.hypot(a.lat - b.lat, (a.lon - b.lon) * Math.cos((a.lat * Math.PI) / 180));
}

test.each(POINTS)("EPSG:%i agrees with PROJ, both ways", async (code, x, y, lat, lon) => {
  const { unproject, project, warning, name } = await loadProjection(`EPSG:${code}`, "a.csv");
  // For these two datums PROJ picks another published shift: a grid file, and a regional one.
  const tolerance = [27200, 3001].includes(code) ? 5 : 3;
  expect(metresApart(unproject(x, y), { lat, lon })).toBeLessThan(tolerance);
  const back = project({ lat, lon });
  expect(metresApart(unproject(back.x, back.y), { lat, lon })).toBeLessThan(0.1);
  expect(warning).toBeUndefined();
  expect(name).toContain(`(EPSG:${code})`);
});

const gaussKruger = (datum) =>
  `PROJCS["Zone_3",GEOGCS["Base",DATUM["${datum}",SPHEROID["Bessel_1841",6377397.155,299.1528128]],` +
  'PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Gauss_Kruger"],PARAMETER["False_Easting",3500000],' +
  'PARAMETER["False_Northing",0],PARAMETER["Central_Meridian",9],PARAMETER["Scale_Factor",1],' +
  'PARAMETER["Latitude_Of_Origin",0],UNIT["Meter",1]]';

test.each(["D_Deutsches_Hauptdreiecksnetz", "Deutsches_Hauptdreiecksnetz"])(
  "WKT takes its shift from the name %s",
  async (datum) => {
    const [, x, y, lat, lon] = POINTS.find(([code]) => code === 31467);
    const { unproject, warning, name } = await loadProjection(gaussKruger(datum), "a.shp");
    expect(metresApart(unproject(x, y), { lat, lon })).toBeLessThan(3);
    expect([name, warning]).toEqual(["Zone 3", undefined]);
  },
);

test.each([
  ["+proj=tmerc +lat_0=49 +lon_0=-2 +x_0=400000 +y_0=-100000 +ellps=airy", /no datum shift.*EPSG code/],
  [gaussKruger("D_Unheard_Of"), /Zone 3 .*no datum shift.*towgs84/],
  ["EPSG:26718", /NAD 1927.*no one shift/],
  ["+proj=utm +zone=18 +datum=NAD27", /no one shift/],
  ["EPSG:23031", /no one shift/],
])("%s is warned of", async (crs, pattern) => {
  expect((await loadProjection(crs, "a.csv")).warning).toMatch(pattern);
});

test("NAD27 takes its mean shift, however it is given", async () => {
  for (const crs of ["EPSG:26718", "+proj=utm +zone=18 +datum=NAD27"]) {
    // Unshifted, the central meridian would stay at -75.
    const { lon } = (await loadProjection(crs, "a.csv")).unproject(500_000, 4_500_000);
    expect(lon).toBeCloseTo(-74.9996, 4);
  }
});

test.each([
  "EPSG:1",
  "EPSG:5703",
  "EPSG:4812",
  "mercator",
  'LOCAL_CS["Plant grid"]',
  "+proj=utm +zone=3 +nadgrids=x.gsb",
])("%s is refused", async (crs) => {
  await expect(loadProjection(crs, "a.csv")).rejects.toThrow(/^a.csv: the projection .* is not known/);
});

test("degrees need no projection, unless they are on another datum", async () => {
  const prj = 'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984"],UNIT["Degree",0.0174532925199433]]';
  expect(["4326", "urn:ogc:def:crs:OGC:1.3:CRS84", prj].every(isDegrees)).toBe(true);
  expect(["EPSG:4277", `PROJCS["UTM",${prj}]`].some(isDegrees)).toBe(false);
  expect((await loadProjection("EPSG:4277", "a.csv")).isGeographic).toBe(true);
});

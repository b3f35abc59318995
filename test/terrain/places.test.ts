/** Where a GeoTIFF's keys put it. The expected positions are from `gdaltransform`. */
import { expect, test } from "vitest";
import { epsgKeys, geotiff } from "../../bench/elevation.ts";
import { bearingBetween } from "../../lib/model/geodesy.ts";
import { open } from "./ground.ts";

/** With the middle of its first cell at x and y. */
const placed = (keys, [x, y], cell = 10) =>
  open({
    "a.tif": geotiff({
      columns: 4,
      rows: 4,
      sample: () => 1,
      keys,
      place: [x - cell / 2, y + cell / 2, cell, cell],
    }),
  });

const WGS84 = { 2048: 4326 };
const spelled = (method, parameters, datum = WGS84) => ({
  1024: 1,
  3072: 32767,
  3075: method,
  3076: 9001,
  ...datum,
  ...parameters,
});
const UTM = { 3080: 9, 3081: 0, 3082: 500_000, 3083: 0, 3092: 0.9996 };
const BRITISH = { 3080: -2, 3081: 49, 3082: 400_000, 3083: -100_000, 3092: 0.9996012717 };
const BESSEL = {
  2048: 32767,
  2050: 32767,
  2057: [6377397.155],
  2059: [299.1528128],
  2062: [674.374, 15.056, 405.346],
};
const SWISS = {
  3082: 2_600_000,
  3083: 1_200_000,
  3088: 7.43958333333333,
  3089: 46.9524055555556,
  3093: 1,
  3094: 90,
  3096: 90,
};
const PIMA = {
  3076: 9002,
  3082: 160_000,
  3083: 800_000,
  3088: -111.4,
  3089: 32.25,
  3093: 1.00011,
  3094: 45,
  3096: 45,
};
const MICHIGAN = {
  3082: 2546731.496,
  3083: -4354009.816,
  3088: -86,
  3089: 45.3091666666667,
  3093: 0.9996,
  3094: 337.25556,
  3096: 337.25556,
};
const ESRI_DEGREES =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';
const ESRI_UTM =
  `PROJCS["UTM",${ESRI_DEGREES},PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],` +
  'PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]';
const esri = (wkt) => ({ 1024: 32767, ...WGS84, 3073: `ESRI PE String = ${wkt}` });
const SURVEY_FOOT = 1200 / 3937;

test.each([
  ["an EPSG code", epsgKeys(32632), [520_000, 5e6], [9.254437, 45.153194]],
  ["a code in feet", { ...epsgKeys(2229), 3076: 9003 }, [6_500_000, 1_940_000], [-118.204241, 34.323026]],
  [
    "a code in feet and a key in metres",
    { ...epsgKeys(2229), 3076: 9001 },
    [6_500_000 * SURVEY_FOOT, 1_940_000 * SURVEY_FOOT],
    [-118.204241, 34.323026],
  ],
  [
    "a code in metres and a key in feet",
    { ...epsgKeys(26945), 3076: 9003 },
    [1_980_000 / SURVEY_FOOT, 590_000 / SURVEY_FOOT],
    [-118.217292, 34.311165],
  ],
  ["Esri's text of a projection", esri(ESRI_UTM), [520_000, 5e6], [9.254437, 45.153194]],
  ["Esri's text of degrees", esri(ESRI_DEGREES), [9, 45], [9, 45]],
  ["a transverse Mercator", spelled(1, UTM), [520_000, 5e6], [9.254437, 45.153194]],
  [
    "that in feet",
    spelled(1, { ...UTM, 3076: 9002, 3082: 500_000 / 0.3048, 3092: 1 }),
    [1_700_000, 16e6],
    [9.226518, 44.026574],
  ],
  [
    "a datum's code",
    spelled(1, BRITISH, { 2048: 32767, 2050: 6277 }),
    [435_000, 232_000],
    [-1.491761, 51.98536],
  ],
  [
    "a geographic system's code",
    spelled(1, BRITISH, { 2048: 4277 }),
    [435_000, 232_000],
    [-1.491761, 51.98536],
  ],
  ["the Swiss grid", spelled(9815, SWISS, BESSEL), [2_644_000, 1_204_000], [8.016998, 46.985608]],
  ["an oblique Mercator from its centre", spelled(9815, PIMA), [317_000, 740_000], [-110.893173, 32.08408]],
  ["one from its natural origin", spelled(3, MICHIGAN), [600_000, 400_000], [-84.74768, 44.144535]],
  [
    "the south pole's stereographic",
    spelled(15, { 3081: -71, 3095: 0 }),
    [321_000, -1_289_000],
    [166.016062, -77.818393],
  ],
  ["the north pole's", spelled(15, { 3081: 70, 3095: -45 }), [-200_000, -2_200_000], [-50.194429, 69.810522]],
  [
    "axes that point west and south",
    spelled(27, { 3080: 19, 3081: 0, 3092: 1 }),
    [35_000, 3_754_000],
    [18.621539, -33.912317],
  ],
  [
    "a Mercator with a true parallel",
    spelled(7, { 3078: 42, 3080: 51, 3081: 0 }),
    [100_000, 3_800_000],
    [52.20699, 41.821208],
  ],
  [
    "a cone on one parallel",
    spelled(9, { 3080: -77, 3081: 18, 3082: 750_000, 3083: 650_000, 3092: 1 }),
    [700_000, 660_000],
    [-77.472361, 18.089774],
  ],
])("a grid with %s lies where PROJ puts it", async (_, keys, corner, [lon, lat]) => {
  const { surfaces, warnings } = await placed(keys, corner, corner[0] === lon ? 0.001 : 10);
  expect(bearingBetween(surfaces[0].layer.positionOf(0, 0), { lat, lon }).distance).toBeLessThan(0.5);
  expect(warnings.join()).not.toMatch(/datum/);
});

test.each([
  ["has no shift", { 2048: 32767, 2056: 7001 }],
  ["has another in each region", { 2048: 4267 }],
])("a datum that %s is doubted, with a remedy that suits a grid", async (_, datum) => {
  const { warnings } = await placed(spelled(1, UTM, datum), [520_000, 5e6]);
  expect(warnings).toEqual([expect.stringMatching(/^a\.tif: .*datum.*gdalwarp -novshift.*-s_srs/)]);
  expect(warnings[0]).not.toContain("--crs");
});

test.each([2, 17, 9999])("a projection by method %i is refused, and not guessed at", async (method) => {
  await expect(placed(spelled(method, UTM), [520_000, 5e6])).rejects.toThrow(
    /a\.tif: its projection is of a kind that cannot be read.*gdalwarp -novshift.*-dstnodata/,
  );
});

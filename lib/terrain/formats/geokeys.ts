/** The coordinate system that a GeoTIFF's keys name or spell out. */
import type { GeoTIFFImage } from "geotiff";
import { isDegrees } from "../../model/projection.ts";
import { REMEDIES, Unusable } from "../faults.ts";
import type { TerrainFile } from "../file.ts";

export type GeoKeys = NonNullable<ReturnType<GeoTIFFImage["getGeoKeys"]>>;

interface System {
  /** An EPSG code, a PROJ string or WKT. */
  crs: string;
  /** Turns the file's x and y into those of the system. */
  factor: number;
  /** In a unit of the file's x and y. NaN for an angle. */
  metres: number;
}

/** The package's own types cannot be resolved from Node. */
interface GeoKeyReader {
  toProj4(keys: GeoKeys): {
    proj4: string;
    conversionParameters: { x: number; z: number };
  };
}

export const [FOOT, SURVEY_FOOT] = [0.3048, 1200 / 3937];
const USER_DEFINED = 32767;
const [PROJECTED, GEOGRAPHIC] = [1, 2];
const METRE = 9001;

const isCode = (value: number): boolean => value > 0 && value < USER_DEFINED;
const translate = async (keys: GeoKeys) =>
  ((await import("geotiff-geokeys-to-proj4")) as unknown as GeoKeyReader).toProj4(keys);

/** Metres in a unit of height. `undefined` where the keys have no vertical system. */
export async function verticalUnitOf({
  VerticalUnitsGeoKey,
  VerticalCSTypeGeoKey,
}: GeoKeys): Promise<number | undefined> {
  if (isCode(VerticalUnitsGeoKey)) return (await translate({ VerticalUnitsGeoKey })).conversionParameters.z;
  return isCode(VerticalCSTypeGeoKey)
    ? (await translate({ VerticalCSTypeGeoKey })).conversionParameters.z
    : undefined;
}

export async function systemOf(file: TerrainFile, keys: GeoKeys): Promise<System> {
  const { GTModelTypeGeoKey: model, ProjectedCSTypeGeoKey: projected } = keys;
  const citations = [keys.PCSCitationGeoKey, keys.GTCitationGeoKey, keys.GeogCitationGeoKey].join("\n");
  const wkt = /ESRI PE String = ((?:PROJCS|GEOGCS)\[.*?\])(?:,VERTCS\[.*)?\|?$/m.exec(citations)?.[1];
  const hasMethod = [keys.ProjCoordTransGeoKey, keys.ProjectionGeoKey].some(isCode);
  const isProjected =
    model === PROJECTED ||
    (model !== GEOGRAPHIC && (projected > 0 || hasMethod || /^PROJCS/.test(wkt ?? "")));
  const code = isProjected ? projected : keys.GeographicTypeGeoKey;
  const crs = isCode(code) ? `EPSG:${code}` : wkt;
  if (crs && !isProjected) return { crs, factor: 1, metres: Number.NaN };
  if (crs) {
    const { metresIn } = await import("../../model/crs/convert.ts");
    // The key's unit beats the code's.
    const metres = (isCode(code) ? await linearUnitOf(keys) : undefined) ?? metresIn(crs);
    const factor = metres / metresIn(crs);
    return { crs, factor: Math.abs(factor - 1) > 1e-9 ? factor : 1, metres };
  }
  const datum = [keys.GeogGeodeticDatumGeoKey, keys.GeogEllipsoidGeoKey, keys.GeogSemiMajorAxisGeoKey];
  if (isProjected ? hasMethod : datum.some((part) => part !== undefined))
    return spelledOut(file, keys, isProjected);
  throw new Unusable(file, "has no projection: it does not say what its coordinates mean", REMEDIES.assign);
}

async function linearUnitOf({
  ProjLinearUnitsGeoKey,
  ProjLinearUnitSizeGeoKey,
}: GeoKeys): Promise<number | undefined> {
  if (!isCode(ProjLinearUnitsGeoKey)) return ProjLinearUnitSizeGeoKey;
  if (ProjLinearUnitsGeoKey === METRE) return 1;
  return (await translate({ ProjCoordTransGeoKey: 1, ProjLinearUnitsGeoKey })).conversionParameters.x;
}

/** Parameters of a PROJ string. One that is undefined is taken out, and an empty one is a flag. */
type Terms = Record<string, string | number | undefined>;

const oblique = (keys: GeoKeys, { lon_0 }: Terms): Terms => ({
  proj: "omerc",
  lonc: lon_0,
  lon_0: undefined,
  alpha: keys.ProjAzimuthAngleGeoKey,
  gamma: keys.ProjRectifiedGridAngleGeoKey ?? keys.ProjAzimuthAngleGeoKey,
});

/** The methods, by `ProjCoordTransGeoKey`, that the package leaves out or gives wrongly. */
const MENDS: Record<number, ((keys: GeoKeys, terms: Terms) => Terms) | undefined> = {
  // Hotine's oblique Mercator, from its natural origin and from its centre. At a right angle it is the Swiss grid's.
  3: (keys, terms) => ({ ...oblique(keys, terms), no_uoff: "" }),
  9815: (keys, terms) =>
    keys.ProjAzimuthAngleGeoKey === 90
      ? { proj: "somerc", rf: Number(terms.a) / (Number(terms.a) - Number(terms.b)) }
      : oblique(keys, terms),
  // Laborde.
  4: (keys) => ({ azi: keys.ProjAzimuthAngleGeoKey }),
  // Mercator.
  7: (_, { lat_1, lat_ts }) => ({ lat_ts: lat_1 ?? (Number(lat_ts) || undefined), lat_1: undefined }),
  // Polar stereographic, whose latitude of origin is that of true scale.
  15: (keys, { lat_0, lat_1, lon_0 }) => ({
    lat_0: Math.sign(Number(lat_1 ?? lat_0)) * 90,
    lat_ts: lat_1 ?? lat_0,
    lon_0: keys.ProjStraightVertPoleLongGeoKey ?? lon_0,
  }),
  // Transverse Mercator with axes that point west and south.
  27: (keys) => ({ axis: "wsu", k_0: keys.ProjScaleAtNatOriginGeoKey ?? 1 }),
};

async function spelledOut(file: TerrainFile, keys: GeoKeys, isProjected: boolean): Promise<System> {
  const { GeographicTypeGeoKey: base, GeogGeodeticDatumGeoKey: datum, ProjCoordTransGeoKey: method } = keys;
  // GDAL writes and reads a projection's angles in degrees, whatever the unit of the system under it.
  const { proj4, conversionParameters } = await translate(
    isProjected ? { ...keys, GeogAngularUnitsGeoKey: 9102 } : keys,
  );
  const given: Terms = Object.fromEntries(proj4.split(" ").map((term) => [...term.slice(1).split("="), ""]));
  const terms: Terms = { ...given, axis: undefined, ...MENDS[method]?.(keys, given) };
  // Programs disagree by kilometres on what the equirectangular projection of an ellipsoid is.
  if (isProjected && (terms.proj === "longlat" || terms.proj === "eqc"))
    throw new Unusable(file, `its projection is of a kind that cannot be read`, REMEDIES.reproject);
  // EPSG numbers a datum 2,000 above the geographic system that stands on it.
  const code = isCode(base) ? base : datum - 2000;
  if (!terms.towgs84 && isCode(code) && !isDegrees(`EPSG:${code}`)) terms.geogcs = code;
  const crs = Object.entries(terms)
    .flatMap(([name, value]) => (value === undefined ? [] : value === "" ? `+${name}` : `+${name}=${value}`))
    .join(" ");
  if (!isProjected) return { crs, factor: conversionParameters.x, metres: Number.NaN };
  const metres = (await linearUnitOf(keys)) ?? 1;
  return { crs, factor: metres, metres };
}

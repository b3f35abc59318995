/** Coordinate systems by their codes, from Esri's copy of the EPSG dataset, and datum shifts from proj4's. */
import systems from "@esri/proj-codes";
import geographic from "@esri/proj-codes/pe_list_geogcs.json" with { type: "json" };
import proj4 from "proj4";

export interface Registered {
  name: string;
  /** WKT or a PROJ string. */
  text: string;
  /** The WKT of the geographic system that gives a PROJ string its datum. */
  base?: string;
}

const authorityOf = (code: number) => (code < 32_768 ? "EPSG" : "ESRI");

/** With Esri's definitions of these, proj4 puts a point a kilometre or more from where PROJ does. */
const MISPLACED = [4087, 4727, 4812, 9354];

export function systemOf(code: number): Registered | undefined {
  if (MISPLACED.includes(code)) return undefined;
  const system = systems.lookup(code);
  const found = southAfricanGrid(code) ?? (system && { name: system.description, text: system.wkt });
  return found && { ...found, name: `${found.name} (${authorityOf(code)}:${code})` };
}

/** Esri lists no grid whose axes point west and south. */
function southAfricanGrid(code: number): Registered | undefined {
  const grid = (name: string, meridian: number, datum: string) => ({
    name: `${name} Lo${meridian}`,
    text: `+proj=tmerc +lon_0=${meridian} +axis=wsu ${datum}`,
  });
  if (code >= 2046 && code <= 2055) return grid("Hartebeesthoek94", 15 + 2 * (code - 2046), "+ellps=WGS84");
  if (!(code >= 22_275 && code <= 22_293 && code % 2 === 1)) return undefined;
  return grid("Cape", code - 22_260, "+a=6378249.145 +b=6356514.966398753 +towgs84=-136,-108,-292");
}

const squash = (name = "") => name.replace(/^(D|GCS)_|[\W_]/g, "").toLowerCase();
const datumIn = (wkt: string) => squash(/DATUM\["([^"]*)/.exec(wkt)?.[1]);

/** The shift to WGS 84 of the datum that a WKT names. A .prj never holds one itself. */
export function shiftOf(wkt: string): number[] | undefined {
  const all = geographic.GeographicCoordinateSystems;
  const base = squash(/GEOG(?:CS|CRS)\["([^"]*)/.exec(wkt)?.[1]);
  const named = all.find(({ description }) => squash(description) === base);
  const datums = [datumIn(wkt), named && datumIn(named.wkt)];
  // A datum has one shift, whichever meridian its longitudes start from.
  const candidates = all.filter((system) => datums.includes(datumIn(system.wkt)));
  const fromGreenwich = candidates.filter((system) => system.wkt.includes('"Greenwich"'));
  for (const { latestWkid: code } of [...fromGreenwich, ...candidates]) {
    const probe = new proj4.Proj(`+proj=longlat +datum=${authorityOf(code)}_${code}`);
    const { datum_params: shift } = probe as { datum_params?: string[] };
    if (shift) return shift.map(Number);
  }
  return undefined;
}

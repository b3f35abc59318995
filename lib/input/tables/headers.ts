/** Which header stands for which field, and in what unit. */
import { squash } from "../user-text.ts";

/** The factor to metres or to degrees, by a unit's squashed name. */
export type Units = ReadonlyMap<string, number>;

function unitsOf(factors: Record<string, number>): Units {
  const entries = Object.entries(factors);
  return new Map(
    entries.flatMap(([names, factor]) => names.split(" ").map((name) => [name, factor] as const)),
  );
}

export const LENGTH = unitsOf({
  "m metre metres meter meters": 1,
  "km kms kilometre kilometres kilometer kilometers": 1000,
  "mi mile miles": 1609.344,
  "ft foot feet": 0.3048,
  "yd yard yards": 0.9144,
  "nm nmi": 1852,
});
export const ANGLE = unitsOf({
  "deg degree degrees dd dms ddm dm dec decimal true t wgs84 wgs n e x y": 1,
  "rad radian radians": 180 / Math.PI,
});
const SECONDS = unitsOf({ "s sec seconds": 1 });
/** Demand and capacity are in any unit, so long as it is the same one. */
const LOAD = unitsOf({ "mbps mbit mbits mbit/s": 1 });

interface Names {
  /** Parted by spaces. Where several are present, the first is preferred. */
  names: string;
  units?: Units;
}

const FIELDS = {
  id: {
    names:
      "id clientid customerid subscriberid accountid accountnumber accountno customernumber custid featureid " +
      "name clientname customername subscribername client customer subscriber account label objectid fid",
  },
  site: { names: "site siteid sitename mast mastid tower towerid towername hub hubid" },
  lat: { names: "lat latitude latitud latitudine breite breitengrad", units: ANGLE },
  lon: { names: "lon longitude lng long longitud longitudine laengengrad langengrad", units: ANGLE },
  position: {
    names:
      "latlon latlng latlong latitudelongitude lonlat lnglat longlat longitudelatitude " +
      "position coordinates coordinate coords gps wkt geometry geom geolocation location",
    units: ANGLE,
  },
  x: { names: "x easting pointx xcoord xcoordinate coordx utmx utme utmeasting", units: LENGTH },
  y: { names: "y northing pointy ycoord ycoordinate coordy utmy utmn utmnorthing", units: LENGTH },
  azimuth: { names: "azimuth bearing az azi azimut heading direction angle", units: ANGLE },
  distance: { names: "distance dist range radius", units: LENGTH },
  east: { names: "east", units: LENGTH },
  north: { names: "north", units: LENGTH },
  demand: { names: "demand", units: LOAD },
  beam: { names: "beam beamid id name" },
  model: { names: "model" },
  width: { names: "width beamwidth", units: ANGLE },
  range: { names: "range", units: LENGTH },
  exponent: { names: "exponent" },
  minWidth: { names: "minwidth", units: ANGLE },
  maxWidth: { names: "maxwidth", units: ANGLE },
  capacity: { names: "capacity", units: LOAD },
  algorithm: { names: "algorithm" },
  maxOverlap: { names: "maxoverlap" },
  shards: { names: "shards" },
  timeLimit: { names: "timelimit", units: SECONDS },
} satisfies Record<string, Names>;

export type Field = keyof typeof FIELDS;

export interface Column {
  index: number;
  header: string;
  /** What a bare number in it is multiplied by. */
  scale: number;
  units?: Units;
  /** 0 for a field's own name or a mapped one, and more for each less usual name. */
  rank: number;
}

const RANKS = new Map(Object.entries(FIELDS).map(([field, { names }]) => [field, names.split(" ")]));
/** Words that say whose a value is or how it is given, and not what it is. */
const OWNERS = /^(client|customer|subscriber|cpe|service|gps|geo|decimal|true)$/;

/** Words that say what a value is measured from, which is always the same. */
const REFERENCE = /[\W_](from|to)[\W_]+(the.|true.)?(site|mast|tower|hub|north)/i;

/** Ten thousand sites have the same few headers. */
const remembered = new Map<string, string[]>();
const MOST_REMEMBERED = 1000;

function wordsOf(header: string): string[] {
  const start = header.slice(0, 100);
  let words = remembered.get(start);
  if (!words) {
    const spaced = start
      .normalize("NFKC")
      .replace(/[a-z](?=[A-Z])/g, "$& ")
      .replace(/wgs\W?84/i, " wgs84")
      .replace(REFERENCE, " ");
    words = spaced
      .split(/[^a-z0-9\u00c0-\u1fff\u3040-\ud7ff]+/i)
      .map(squash)
      .filter(Boolean);
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(start, words);
  }
  return words;
}

/** The factor of the unit that a header ends with. */
export function scaleOf(header: string, units: Units | undefined): number | undefined {
  return units?.get(wordsOf(header).at(-1) ?? "");
}

/** The columns that may hold a field, the likeliest first. */
export function columnsFor(field: Field, headers: readonly string[]): Column[] {
  const { units } = FIELDS[field] as Names;
  const columns: Column[] = [];
  for (const [index, header] of headers.entries()) {
    const match = matchHeader(field, header);
    if (match) columns.push({ index, header, units, ...match });
  }
  return columns.sort((a, b) => a.rank - b.rank);
}

/** The column that a setting names. */
export function mappedColumn(field: Field, wanted: string, headers: readonly string[]): Column | undefined {
  const { units } = FIELDS[field] as Names;
  const exact = headers.indexOf(wanted.trim());
  const index =
    exact >= 0 ? exact : headers.findIndex((header) => header && squash(header) === squash(wanted));
  if (index < 0) return undefined;
  const header = headers[index];
  return {
    index,
    header,
    units,
    scale: (wordsOf(header).length > 1 && scaleOf(header, units)) || 1,
    rank: 0,
  };
}

/** A header is a name, perhaps with its owner before it and its unit after: `Customer distance in km`. */
function matchHeader(field: Field, header: string): Pick<Column, "rank" | "scale"> | undefined {
  // A demand may be in any unit.
  const words = wordsOf(field === "demand" ? header.replace(/[([].*/, "") : header);
  const { units } = FIELDS[field] as Names;
  const names = RANKS.get(field) as string[];
  const start = units && words.length > 1 && OWNERS.test(words[0]) ? 1 : 0;
  for (let end = words.length; end > start; end--) {
    const rank = names.indexOf(words.slice(start, end).join(""));
    if (rank < 0) continue;
    const factors = words
      .slice(end)
      .filter((word) => word !== "in")
      .map((word) => units?.get(word));
    // An unknown word may be a unit, or change the meaning: `Bearing (magnetic)`.
    if (factors.includes(undefined)) return undefined;
    return { rank, scale: factors.find((factor) => factor !== 1) ?? 1 };
  }
  // Some databases run the two together: DISTANCEKM. Two letters, since "latt" is not true latitude.
  const name =
    words.length === 1 &&
    names.find((name) => name.length > 2 && words[0].startsWith(name) && words[0].length > name.length + 1);
  const scale = name && units?.get(words[0].slice(name.length));
  return scale ? { rank: names.indexOf(name), scale } : undefined;
}

/** The fields that a table may hold, and the headers that each goes by. */
import { ANGLE, LENGTH, LOAD, SECONDS, type Units } from "./units.ts";

export interface Names {
  /** Squashed. Where several are present, the first is preferred. */
  names: string[];
  units?: Units;
  /** Words that may stand round the name, in a header that is taken only when no plain one is there. */
  qualifiers?: RegExp;
  /** Words that suggest the field without being sure of it. A column with one is not read, but is named. */
  hint?: RegExp;
}

const list = (names: string) => names.split(" ");

/** Each of the first words run together with each of the second. */
function joined(firsts: string, seconds: string): string {
  return firsts
    .split(" ")
    .flatMap((first) => seconds.split(" ").map((second) => first + second))
    .join(" ");
}

const CLIENT_ABROAD = "cliente client abonado abonne assinante klienta";
const IDS = [
  "id clientid customerid subscriberid accountid accountnumber accountno customernumber custid featureid",
  joined("account acct acc customer cust client subscriber", "id number no num nbr nr"),
  "name clientname customername subscribername client customer subscriber account label objectid fid",
  joined(
    "id codigo codice code cod numero num no nr n",
    `${CLIENT_ABROAD} ${joined("de du do", CLIENT_ABROAD)}`,
  ),
  joined("kunden klant kund kunde", "id nummer nr"),
  "identifiant identificador identificativo identificatie identyfikator kennung",
  "nom nombre nome naam namn navn nimi nazwa nazev nazov naziv nume nev bezeichnung название имя ονομα",
  joined("nom nombre nome nazwa", `${CLIENT_ABROAD} ${joined("de del du do", CLIENT_ABROAD)}`),
  "kundenname klantnaam cliente kunde klant klient acct",
  "accountname fullname denominazione razonsocial codigo codice",
];

/** A word that makes a header a latitude's or a longitude's, whatever else it says. */
export const AXIS_WORDS = { lat: /^lat(itud\w*)?$/, lon: /^(lon|lng|long|longitud\w*)$/ };

export const DEGREE_WORDS = "d|degs?|degrees?|degres?|grad|grados?|graus?|gradi|graden|dd?mm(ss)?";
const qualifiedBy = (words: string) =>
  new RegExp(`^(${DEGREE_WORDS}|location|position|geopoint|point|coords?|${words})$`);

export const FIELDS = {
  id: { names: list(IDS.join(" ")) },
  site: {
    names: list("site siteid sitename mast mastid tower towerid towername hub hubid mastname hubname"),
  },
  lat: {
    names: list(
      "lat latitude latitud latitudine breite breitengrad breedtegraad szerokoscgeograficzna широта latd dlat",
    ),
    units: ANGLE,
    qualifiers: qualifiedBy("n|s|north|south|nord|norte|sud|sur|sul"),
  },
  lon: {
    names: list(
      "lon longitude lng long longitud longitudine laengengrad langengrad lange laenge lengtegraad " +
        "długoscgeograficzna долгота lond longd dlon dlong",
    ),
    units: ANGLE,
    qualifiers: qualifiedBy("e|w|o|east|west|este?|leste|oo?st|ouest|oeste|ovest"),
  },
  position: {
    names: list(
      "latlon latlng latlong latitudelongitude lonlat lnglat longlat longitudelatitude " +
        "position coordinates coordinate coords gps wkt geometry geom geolocation location " +
        "geopoint geopoint2d thegeom wkbgeometry wktgeom ewkt coordenadas coordonnees koordinaten",
    ),
    units: ANGLE,
  },
  x: {
    names: list("x easting pointx xcoord xcoordinate coordx utmx utme utmeasting rechtswert"),
    units: LENGTH,
  },
  y: {
    names: list("y northing pointy ycoord ycoordinate coordy utmy utmn utmnorthing hochwert"),
    units: LENGTH,
  },
  zone: { names: list("utmzone zoneutm zonautm huso fuso fuseau zone zonenumber gridzone zona") },
  azimuth: { names: list("azimuth bearing az azi azimut heading direction angle"), units: ANGLE },
  distance: { names: list("distance dist range radius"), units: LENGTH },
  east: { names: list("east"), units: LENGTH },
  north: { names: list("north"), units: LENGTH },
  demand: { names: list("demand"), units: LOAD },
  height: {
    names: list(
      `height ${joined("antenna mast tower roof", "height")} heightagl agl heightaboveground hauteur altura altezza hoehe hohe hoogte`,
    ),
    units: LENGTH,
    qualifiers: /^agl$/,
    hint: /\b(ht|hgt|agl|a?m?sl|alt|elev|elevation|centerline|rad center)\b|altit|altur|hoe?he|hauteur|hoogte/,
  },
  beam: { names: list("beam beamid id name") },
  model: { names: list("model") },
  width: { names: list("width beamwidth"), units: ANGLE },
  range: { names: list("range"), units: LENGTH },
  exponent: { names: list("exponent") },
  minWidth: { names: list("minwidth"), units: ANGLE },
  maxWidth: { names: list("maxwidth"), units: ANGLE },
  capacity: {
    names: list("capacity"),
    units: LOAD,
    hint: /^max.* (clients|subscribers|users|stations|cpes)/,
  },
  channel: { names: list("channel") },
  cost: {
    names: list("cost price kosten preis prix cout coste costo precio preco prezzo prijs"),
    qualifiers:
      /^(unit|each|mast|site|tower|roof|antenna|in|usd|eur|euros?|gbp|cad|aud|nzd|chf|zar|brl|mxn|inr|idr|pln)$/,
  },
  algorithm: { names: list("algorithm") },
  maxOverlap: { names: list("maxoverlap") },
  shards: { names: list("shards") },
  timeLimit: { names: list("timelimit"), units: SECONDS },
} satisfies Record<string, Names>;

export type Field = keyof typeof FIELDS;

const ofAntenna = (names: string): Names => ({
  names: list(names),
  qualifiers:
    /^(antenna|ant|sector|cell|beam|main|lobe|max|maximum|coverage|horizontal|horiz|hor|h|az|azimuth|3|db|3db)$/,
});

/** Further headers in a table of antennas. In a table of masts or of clients they may mean something else. */
export const ANTENNA_NAMES: Partial<Record<Field, Names>> = {
  azimuth: {
    names: list(
      `${FIELDS.azimuth.names.join(" ")} orientation boresight ${joined("antenna ant sector", "azimuth")}`,
    ),
    qualifiers: /^(antenna|ant|sector|cell|beam)$/,
  },
  width: ofAntenna("width beamwidth hbw hpbw hbeamwidth horizontalbeamwidth aperture"),
  range: ofAntenna("range maxrange radius reach distance"),
};

/** What the numbers of a field are measured from, and the words with which a table may say so or say otherwise. */
import type { Field } from "./fields.ts";

export interface Basis {
  assumed: string;
  /** Patterns for `phraseOf` a cell or a header. */
  same: RegExp;
  other: RegExp;
  /** The squashed header of a column that states the basis, and of one whose numbers would convert to ours. */
  header: RegExp;
  correction?: RegExp;
  remedy: string;
}

const DATUM: Basis = {
  assumed: "degrees on WGS 84",
  // These agree to a metre or two.
  same: /\b(wgs|nad ?(19)?83|etrs|gda|sirgas|nzgd ?2000)|^(epsg )?(4326|4269|4258)$/,
  other:
    /\b(nad ?(19)?27|ed ?(19)?50|osgb ?(19)?36|p?sad ?\d\d|agd ?\d\d|nzgd ?49|gcj ?02|bd ?09|epsg \d+)\b/,
  header: /^((geodetic|horizontal|map|coord(inate)?)datum|crs|srid|epsg)$/,
  remedy: "name its datum with --crs",
};

export const BASES: Partial<Record<Field, Basis>> = {
  height: {
    assumed: "above the ground",
    same: /agl\b|above (the )?ground|^(ground( level)?|relative( to ground)?)$/,
    other:
      /(\b|height)(a?msl|m?asl|hae|elev|alt|nhn|snm)\b|\bsea\b|elevation|altitud|ellipsoid|geoid|\b(navd|egm)|^absolute$/,
    header: /^(vertical|altitude)(datum|ref|mode)/,
    remedy: "subtract the height of the ground",
  },
  azimuth: {
    assumed: "degrees from true north",
    same: /\btrue\b|^(tn?|geographic( north)?)$/,
    other: /magn[ei]t|\b(mag|compass)\b|\bgrid north|^grid$/,
    header: /^north(ref|type)|^(true|mag(netic)?)(or)?(true|mag)/,
    correction: /declination|magvar|magneticvar/,
    remedy: "add the declination, which is positive to the east",
  },
  lat: DATUM,
  position: DATUM,
};

import type { LatLon } from "../../model/instance.ts";
import { parsePoint } from "./points.ts";

export type Axis = keyof LatLon;

export interface Angle {
  degrees: number;
  /** Known when a hemisphere is written. */
  axis?: Axis;
}

const PART = String.raw`(\d{1,3}(?:[.,]\d+)?|[.,]\d+)`;
const GAP = "[ :-]";
const ANGLE = new RegExp(
  `^([NSEW])? ?([+-])? ?${PART}(?:(?: ?° ?-?|${GAP})${PART}(?:(?: ?' ?-?|${GAP})${PART}(?: ?")?| ?')?| ?°)? ?([NSEW])?$`,
);
/** Degrees, minutes and perhaps seconds run together, with the hemisphere before, after, or after the degrees. */
const PACKED = /^(?=.*[NSEW])[NSEW]? ?(\d{4,7})(?:[.,]\d+)? ?[NSEW]?$/;
/** In 23S330012, the digits after the seconds are their fraction. */
const LETTER_WITHIN = /^(\d{1,3}) ?([NSEW]) ?(\d\d)(?:'? ?(\d\d)(\d\d$)?)?([.,]\d+)?["']?$/;
/** Degrees, minutes and seconds parted by points. Without a hemisphere, that may be a date or a mangled decimal. */
const DOTTED = /^\D*\d{1,3}\.\d\d\.\d\d(?!\d)/;
const LONGEST = 100;

/** It stands for east in some languages and for west in others, so it is never read as it is. */
export const LETTER_O = /(?<![a-z])o(?![a-z])/i;

/** A longer word comes before any that it holds. */
const HEMISPHERES: [RegExp, string][] = [
  [/west|ouest|oeste|ovest/gi, "W"],
  [/east|l?este|est|oo?st/gi, "E"],
  [/(?<![A-Za-z])L(?![A-Za-z])/g, "E"],
  [/north|norte|noo?rd/gi, "N"],
  [/south|s[uü]d|sur|sul|zuid/gi, "S"],
];

export function withHemisphereLetters(text: string): string {
  if (!/[a-zü]{3}|L/i.test(text)) return text;
  return HEMISPHERES.reduce((short, [words, letter]) => short.replace(words, letter), text);
}

/** Parts the last two or four digits of a text's one whole number from its degrees: 520636N is 52 06 36N. */
export function unpack(text: string, digits: number): string {
  return text.replace(/^(\D*)(\d+)(?=([.,]\d+)?\D*$)/, (_, before: string, number: string) => {
    const padded = number.padStart(digits + 1, "0");
    const degrees = padded.slice(0, -digits).replace(/^0+(?=\d)/, "");
    return before + degrees + padded.slice(-digits).replace(/\d\d/g, " $&");
  });
}

function withPartsApart(text: string): string {
  const [, degrees, letter, minutes, seconds, hundredths, fraction = hundredths ? `.${hundredths}` : ""] =
    LETTER_WITHIN.exec(text) ?? [];
  if (degrees) return `${degrees} ${minutes}${seconds ? ` ${seconds}` : ""}${fraction}${letter}`;
  if (DOTTED.test(text) && /[NSEW]/.test(text)) return text.replace(".", " ").replace(".", " ");
  const length = PACKED.exec(text)?.[1].length;
  // A longitude's degrees have three digits, and a latitude's two.
  return length ? unpack(text, length > (/[EW]/.test(text) ? 5 : 4) ? 4 : 2) : text;
}

/** One spelling for each mark: word processors curl the quotes, and keyboards lack the degree sign. */
function normalize(text: string): string {
  return (
    withHemisphereLetters(text)
      .replace(/\s+/g, " ")
      .replace(/[−‐‑–—]/g, "-")
      .replace(/[′’‘´`]/g, "'")
      .replace(/''|[″”“]/g, '"')
      // After an m, an s of the same case is seconds and not south.
      .replace(/(m ?[\d.,]+ ?)s(?!ec)|(M ?[\d.,]+ ?)S(?!EC)/g, '$1$2"')
      .replace(/sec(onds?)?/gi, '"')
      .replace(/min(utes?)?|m/gi, "'")
      .replace(/deg(rees?)?|[dº˚*]/gi, "°")
      .trim()
      .toUpperCase()
  );
}

/** Reads decimal degrees, degrees and minutes, or degrees, minutes and seconds. */
export function parseAngle(text: string): Angle | undefined {
  return text.length > LONGEST ? undefined : match(normalize(text));
}

function match(text: string): Angle | undefined {
  const [, before, sign, degrees, minutes, seconds, after] = ANGLE.exec(withPartsApart(text)) ?? [];
  if (!degrees || (before && after)) return undefined;
  const written = [degrees, minutes, seconds].filter(Boolean);
  if (written.slice(0, -1).some((part) => /[.,]/.test(part))) return undefined;
  const [whole, sixtieths = 0, rest = 0] = written.map((part) => Number(part.replace(",", ".")));
  if (sixtieths >= 60 || rest > 60) return undefined;

  const hemisphere = before ?? after;
  const isSouthOrWest = hemisphere === "S" || hemisphere === "W";
  if (hemisphere && sign && isSouthOrWest !== (sign === "-")) return undefined;
  // The sign is read from the text, since the degrees of -0°30' have none.
  const size = whole + sixtieths / 60 + rest / 3600;
  return {
    degrees: isSouthOrWest || sign === "-" ? 0 - size : size,
    axis: hemisphere ? ("NS".includes(hemisphere) ? "lat" : "lon") : undefined,
  };
}

/** Where two angles may part, from the surest sign to the least. */
const PARTINGS = [/ ?[;/|] ?/g, / ?, /g, / ?,/g, / |(?<=[NSEW])|(?=[NSEW])/g];
/** Two decimals, then an altitude and perhaps an accuracy, as survey apps write them. */
const WITH_ALTITUDE = [
  /^(-?\d+\.\d+(?: ?[,;] ?| )-?\d+\.\d+)(?:(?: ?[,;] ?| )(?:-|± ?)?\d+(?:\.\d+)?(?: ?(?:m|ft))?){0,2};?$/,
  /^(-?\d+,\d+(?: ?; ?| )-?\d+,\d+)(?:(?: ?; ?| )(?:-|± ?)?\d+(?:,\d+)?(?: ?(?:m|ft))?){0,2};?$/,
];
const ISO_6709 = /^([+-])([\d.]+)([+-])([\d.]+)(?:[+-][\d.]+)?(?:CRSWGS_?84)?\/?$/;

/** Reads both angles from one text. Hemispheres or its notation settle their order, and otherwise the latitude is first. */
export function parsePosition(text: string): LatLon | undefined {
  const point = parsePoint(text);
  if (point) return point.crs && point.crs !== "EPSG:4326" ? undefined : { lat: point.y, lon: point.x };
  return parsePair(text, "lat");
}

/** As `parsePosition`, for a text that is known to be no `Point`, and whose `first` angle is given. */
export function parsePair(text: string, first: Axis): LatLon | undefined {
  if (text.length > LONGEST) return undefined;
  const bare = text
    .replace(/^\s*[([]\s*|\s*[)\]]\s*$/g, "")
    .replace(/\s+/g, " ")
    .replace(
      ISO_6709,
      (_, up, lat, right, lon) => `${lat}${up === "+" ? "N" : "S"};${lon}${right === "+" ? "E" : "W"}`,
    );
  const pair = normalize((WITH_ALTITUDE[0].exec(bare) ?? WITH_ALTITUDE[1].exec(bare))?.[1] ?? bare);
  for (const parting of PARTINGS) {
    const readings: LatLon[] = [];
    for (const { 0: gap, index } of pair.matchAll(parting)) {
      const position = readHalves(pair.slice(0, index).trim(), pair.slice(index + gap.length).trim(), first);
      if (position) readings.push(position);
    }
    const [reading] = readings;
    if (reading)
      return readings.every(({ lat, lon }) => lat === reading.lat && lon === reading.lon)
        ? reading
        : undefined;
  }
  return undefined;
}

function readHalves(left: string, right: string, first: Axis): LatLon | undefined {
  const [a, b] = [match(left), match(right)];
  // With nothing else to part them, 40 30 73 55 is cut in the middle.
  if (!a || !b || !(a.axis || left.includes("°") || partCount(left) === partCount(right))) return undefined;
  if (Boolean(a.axis) !== Boolean(b.axis) || (a.axis && a.axis === b.axis)) return undefined;
  return (a.axis ?? first) === "lat"
    ? { lat: a.degrees, lon: b.degrees }
    : { lat: b.degrees, lon: a.degrees };
}

function partCount(angle: string): number {
  return angle.split(/[\d.,]+/).length;
}

import type { LatLon } from "../../model/instance.ts";

export interface Angle {
  degrees: number;
  /** Known when a hemisphere is written. */
  axis?: keyof LatLon;
}

const PART = String.raw`(\d{1,3}(?:[.,]\d+)?|[.,]\d+)`;
const GAP = "[ :-]";
const ANGLE = new RegExp(
  `^([NSEW])? ?([+-])? ?${PART}(?:(?: ?° ?-?|${GAP})${PART}(?:(?: ?' ?-?|${GAP})${PART}(?: ?")?| ?')?| ?°)? ?([NSEW])?$`,
);
const LONGEST = 100;

/** One spelling for each mark: word processors curl the quotes, and keyboards lack the degree sign. */
function normalize(text: string): string {
  return (
    text
      .replace(/\s+/g, " ")
      .replace(/[−‐‑–—]/g, "-")
      .replace(/[′’‘´`]/g, "'")
      .replace(/''|[″”“]/g, '"')
      .replace(/north|south|east|west/gi, (word) => word[0].toUpperCase())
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
  const [, before, sign, degrees, minutes, seconds, after] = ANGLE.exec(text) ?? [];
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
const WITH_ALTITUDE = /^(-?\d+\.\d+, ?-?\d+\.\d+), ?-?[\d.]+$/;
const POINT = /^point ?z? ?\(\s*(\S+)\s+([^\s)]+)[^)]*\)$/i;

/** Reads both angles from one text. Hemispheres or WKT settle their order, and otherwise `first` does. */
export function parsePosition(text: string, first: keyof LatLon = "lat"): LatLon | undefined {
  if (text.length > LONGEST) return undefined;
  const point = POINT.exec(text);
  if (point) return parsePosition(`${point[1]};${point[2]}`, "lon");

  const bare = text.replace(/^\s*[([]|[)\]]\s*$/g, "");
  const pair = normalize(WITH_ALTITUDE.exec(bare)?.[1] ?? bare);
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

function readHalves(left: string, right: string, first: keyof LatLon): LatLon | undefined {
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

/** A point as databases and programs write it into one cell. All of these say which number is which. */

export interface Point {
  /** The longitude, or an easting. */
  x: number;
  y: number;
  /** The projection that the text names. */
  crs?: string;
}

/** A dictionary may carry an address too. */
const LONGEST = 1000;
const NUMBER = String.raw`[+-]?(?:\d+(?:[.,]\d+)?|\.\d+)(?:e[+-]?\d+)?`;
const POINTED = NUMBER.replace("[.,]", "\\.");

/** Well-known text, with an SRID or without, of a point or of a multipoint of one. */
const WKT = new RegExp(
  String.raw`^(?:srid=(\d+); ?)?(?:multi)?point ?(?:zm?|m)? ?(?:\( ?){1,2}(${NUMBER}),? (${NUMBER})(?:,? [^ ,()]+){0,2}(?: ?\)){1,2}$`,
  "i",
);
/** GeoJSON, and a vector as R prints it. */
const LISTED = new RegExp(
  String.raw`(?:^c\(|^(?=.*["'](?:multi)?point["']).*["']coordinates["'] ?: ?(?:[[(] ?){1,2})(${POINTED}), ?(${POINTED})(?:, ?${POINTED})?(?: ?[\])])+(?![ \])]*, ?[[(]| ?[\])])`,
  "i",
);
const GEO_URI = new RegExp(`^geo:(${POINTED}),(${POINTED})(?:[,;?].*)?$`, "i");
/** A latitude and a longitude in a link to a map's pin, or in brackets on the last line of an address. */
const QUOTED = new RegExp(
  String.raw`^https?://\S*[?&](?:q|query|ll)=(${POINTED})(?:,|%2c)\+?(${POINTED})(?:&\S*)?$|\n\((${POINTED}), ?(${POINTED})\)\s*$`,
  "i",
);
/** What follows a value must be another key or the end, lest a hemisphere or minutes be dropped. */
const keyed = (keys: string) =>
  new RegExp(
    String.raw`(?<![a-z])(?:${keys})["']? ?(?:=>|[:= ]) ?["']?(${NUMBER})(?=["']? ?(?:[,;&|/] ?[^\d ]|[})]|$|l[aon]|alt|acc|[xyz]\b))`,
    "gi",
  );
const KEYS = [
  [keyed("longitude|long|lon|lng"), keyed("latitude|lat")],
  [keyed("x"), keyed("y")],
];

export function parsePoint(given: string): Point | undefined {
  if (given.length > LONGEST) return undefined;
  const quoted = QUOTED.exec(given);
  if (quoted) return pointOf(quoted[2] ?? quoted[4], quoted[1] ?? quoted[3]);
  if (!/^\s*([a-z{("']|0[01][\da-f]{40})/i.test(given)) return undefined;
  const text = given.replace(/\s+/g, " ").trim();
  const wkt = WKT.exec(text);
  // In a multipoint a comma parts two points, and in a point it is a decimal mark.
  if (wkt) return /multi.*,/i.test(text) ? undefined : pointOf(wkt[2], wkt[3], wkt[1]);
  const listed = LISTED.exec(text);
  if (listed) return pointOf(listed[1], listed[2], /epsg:+(\d+)/i.exec(text)?.[1]);
  const uri = GEO_URI.exec(text);
  if (uri) return pointOf(uri[2], uri[1]);
  return fromDictionary(text) ?? fromBinary(text);
}

function pointOf(x: string | number, y: string | number, srid?: string | number): Point | undefined {
  const numberOf = (value: string | number) => Number(String(value).replace(",", "."));
  const point = { x: numberOf(x), y: numberOf(y) };
  if (!Number.isFinite(point.x + point.y)) return undefined;
  // To a database, 0 means that the projection is not known.
  return Number(srid) ? { ...point, crs: `EPSG:${srid}` } : point;
}

function fromDictionary(text: string): Point | undefined {
  for (const keys of KEYS) {
    const [xs, ys] = keys.map((key) => [...text.matchAll(key)]);
    if (xs.length !== 1 || ys.length !== 1) continue;
    const srid = /latestwkid\W+(\d+)/i.exec(text) ?? /(?:wkid|srid)\W+(\d+)/i.exec(text);
    return pointOf(xs[0][1], ys[0][1], srid?.[1]);
  }
  return undefined;
}

const [POINT, MULTIPOINT] = [1, 4];
const HAS_SRID = 0x2000_0000;

/** Well-known binary in hexadecimal, which is how PostGIS copies a geometry to CSV. */
function fromBinary(hex: string, outerSrid?: number): Point | undefined {
  if (!/^0[01]([\da-f]{2}){20,}$/i.test(hex)) return undefined;
  const view = new DataView(Uint8Array.from(Buffer.from(hex, "hex")).buffer);
  const isLittleEndian = view.getUint8(0) === 1;
  const type = view.getUint32(1, isLittleEndian);
  const srid = type & HAS_SRID ? view.getUint32(5, isLittleEndian) : outerSrid;
  const body = type & HAS_SRID ? 9 : 5;
  // Heights and measures are marked by the top bits, or by adding thousands.
  const shape = (type & 0xffff) % 1000;
  if (shape === MULTIPOINT && outerSrid === undefined && view.getUint32(body, isLittleEndian) === 1)
    return fromBinary(hex.slice(2 * (body + 4)), srid ?? 0);
  if (shape !== POINT || view.byteLength < body + 16) return undefined;
  return pointOf(view.getFloat64(body, isLittleEndian), view.getFloat64(body + 8, isLittleEndian), srid);
}

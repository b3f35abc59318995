/** Writes synthetic elevation files, for the benchmark, the tests and the example. It shares nothing with their reader. */
import { deflateSync } from "node:zlib";

const TYPES = {
  uint8: [1, 1, "setUint8"],
  uint16: [1, 2, "setUint16"],
  int16: [2, 2, "setInt16"],
  int32: [2, 4, "setInt32"],
  float32: [3, 4, "setFloat32"],
  float64: [3, 8, "setFloat64"],
} as const;

export interface TiffSpec {
  columns: number;
  rows: number;
  sample(column: number, row: number): number;
  /** x and y of the tie point at the top left, and a cell's width and height. */
  place?: [x: number, y: number, width: number, height: number];
  /** The scale and offset of the third axis. */
  vertical?: [scale: number, offset: number];
  /** GeoKeys by number. A list is of real numbers, as are the keys from 3078 to 3096. */
  keys?: Record<number, number | number[] | string>;
  type?: keyof typeof TYPES;
  /** The side of a tile. Default: strips of `stripRows`. */
  tile?: number;
  stripRows?: number;
  deflate?: boolean;
  /** Any other: its code, and what it makes of a tile or strip. */
  compression?: [code: number, pack: (bytes: Buffer) => Buffer];
  /** Stores differences along each row. For integers. */
  predictor?: boolean;
  bigEndian?: boolean;
  bands?: number;
  nodata?: number;
  /** GDAL's metadata of the band, such as `UNITTYPE` and `SCALE`. */
  band?: Record<string, string>;
}

/** The GeoKeys that name an EPSG code. */
export function epsgKeys(code: number, pixelIsPoint = false): Record<number, number> {
  const isDegrees = code >= 4000 && code < 5000;
  return { 1024: isDegrees ? 2 : 1, 1025: pixelIsPoint ? 2 : 1, [isDegrees ? 2048 : 3072]: code };
}

/** An SRTM tile with `side` samples each way. */
export function hgt(
  south: number,
  west: number,
  side: number,
  at: (lat: number, lon: number) => number,
): Buffer {
  const bytes = Buffer.alloc(2 * side * side);
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const height = at(south + 1 - row / (side - 1), west + column / (side - 1));
      bytes.writeInt16BE(Number.isNaN(height) ? -32768 : Math.round(height), 2 * (row * side + column));
    }
  }
  return bytes;
}

type Field = [tag: number, kind: "ascii" | "short" | "long" | "double", values: number[]];
const KINDS = {
  ascii: [2, 1, "setUint8"],
  short: [3, 2, "setUint16"],
  long: [4, 4, "setUint32"],
  double: [12, 8, "setFloat64"],
} as const;

/** The header, the tiles or strips, the directory, and then its longer values. */
export function geotiff(spec: TiffSpec): Buffer {
  const little = !spec.bigEndian;
  const chunks = chunksOf(spec);
  let end = 8;
  const starts = chunks.map(({ length }) => {
    end += length;
    return end - length;
  });
  const pack = (kind: Field[1], values: number[]): Buffer => {
    const [, size, set] = KINDS[kind];
    const view = new DataView(new ArrayBuffer(size * values.length));
    for (const [index, value] of values.entries()) view[set](size * index, value, little);
    return Buffer.from(view.buffer);
  };
  const header = [Buffer.from(little ? "II" : "MM"), pack("short", [42]), pack("long", [end])];
  const fields = fieldsOf(spec, starts, chunks).sort(([a], [b]) => a - b);
  end += 2 + 12 * fields.length + 4;
  const longer: Buffer[] = [];
  const entries = fields.flatMap(([tag, kind, values]) => {
    const packed = pack(kind, values);
    const value = packed.length > 4 ? pack("long", [end]) : Buffer.concat([packed], 4);
    if (packed.length > 4) end += longer[longer.push(packed) - 1].length;
    return [pack("short", [tag, KINDS[kind][0]]), pack("long", [values.length]), value];
  });
  return Buffer.concat([
    ...header,
    ...chunks,
    pack("short", [fields.length]),
    ...entries,
    pack("long", [0]),
    ...longer,
  ]);
}

function chunksOf(spec: TiffSpec): Buffer[] {
  const { columns, rows, sample, tile, stripRows = 1, bands = 1, nodata = Number.NaN } = spec;
  const [format, size, set] = TYPES[spec.type ?? "int16"];
  const width = tile ?? columns;
  const chunks: Buffer[] = [];
  for (let top = 0; top < rows; top += tile ?? stripRows) {
    for (let left = 0; left < columns; left += width) {
      const height = tile ?? Math.min(stripRows, rows - top);
      const view = new DataView(new ArrayBuffer(width * height * bands * size));
      for (let cell = 0, before = 0; cell < width * height; cell++) {
        const [column, row] = [left + (cell % width), top + Math.floor(cell / width)];
        const exact = column < columns && row < rows ? sample(column, row) : 0;
        const value = Number.isNaN(exact) ? nodata : format === 3 ? exact : Math.round(exact);
        view[set](
          cell * bands * size,
          spec.predictor && column > left ? value - before : value,
          !spec.bigEndian,
        );
        before = value;
      }
      const bytes = Buffer.from(view.buffer);
      chunks.push(spec.deflate ? deflateSync(bytes) : (spec.compression?.[1](bytes) ?? bytes));
    }
  }
  return chunks;
}

function fieldsOf(spec: TiffSpec, starts: number[], chunks: Buffer[]): Field[] {
  const { tile, place, keys, nodata, band, bands = 1, vertical = [0, 0] } = spec;
  const [format, size] = TYPES[spec.type ?? "int16"];
  const text = (tag: number, value: string): Field => [tag, "ascii", [...Buffer.from(`${value}\0`)]];
  const fields: Field[] = [
    [256, "long", [spec.columns]],
    [257, "long", [spec.rows]],
    [258, "short", new Array(bands).fill(8 * size)],
    [259, "short", [spec.deflate ? 8 : (spec.compression?.[0] ?? 1)]],
    [262, "short", [bands === 3 ? 2 : 1]],
    [277, "short", [bands]],
    [317, "short", [spec.predictor ? 2 : 1]],
    [339, "short", new Array(bands).fill(format)],
    [tile ? 324 : 273, "long", starts],
    [tile ? 325 : 279, "long", chunks.map(({ length }) => length)],
  ];
  if (tile) fields.push([322, "long", [tile]], [323, "long", [tile]]);
  else fields.push([278, "long", [spec.stripRows ?? 1]]);
  if (place)
    fields.push(
      [33550, "double", [place[2], place[3], vertical[0]]],
      [33922, "double", [0, 0, 0, place[0], place[1], vertical[1]]],
    );
  if (keys) {
    const reals: number[] = [];
    let citations = "";
    const directory = Object.entries(keys).flatMap(([key, value]) => {
      if (typeof value === "string") {
        citations += `${value}|`;
        return [+key, 34737, value.length + 1, citations.length - value.length - 1];
      }
      if (typeof value === "number" && (+key < 3078 || +key > 3096)) return [+key, 0, 1, value];
      const values = [value].flat();
      return [+key, 34736, values.length, reals.push(...values) - values.length];
    });
    if (citations) fields.push(text(34737, citations));
    fields.push([34735, "short", [1, 1, 0, directory.length / 4, ...directory]]);
    if (reals.length > 0) fields.push([34736, "double", reals]);
  }
  if (band) {
    const items = Object.entries(band).map(
      ([name, value]) => `<Item name="${name}" sample="0" role="${name.toLowerCase()}">${value}</Item>`,
    );
    fields.push(text(42112, `<GDALMetadata>${items.join("")}</GDALMetadata>`));
  }
  if (nodata !== undefined) fields.push(text(42113, String(nodata)));
  return fields;
}

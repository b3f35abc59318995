import { PALETTE, paletteIndex } from "../../palette.ts";
import { UNSERVED, type Unserved } from "../../unserved.ts";
import { path, svg } from "./dom.ts";

export type Point = [x: number, y: number];

/** North is up and azimuths run clockwise, on a screen whose y points down. */
export function polar(azimuth: number, radius: number, [x, y]: Point = [0, 0]): Point {
  const angle = (azimuth * Math.PI) / 180;
  return [x + radius * Math.sin(angle), y - radius * Math.cos(angle)];
}

export function at([x, y]: Point): string {
  return `${x.toFixed(2)} ${y.toFixed(2)}`;
}

/** In two half arcs, so that neither a width over 180° nor a full circle is a special kind of arc. */
export function wedge(azimuth: number, width: number, radius: number, mast: Point = [0, 0]): string {
  const [left, middle, right] = [-0.5, 0, 0.5].map((part) => at(polar(azimuth + part * width, radius, mast)));
  const arc = `A${at([radius, radius])} 0 0 1`;
  return `M${width < 360 ? `${at(mast)}L` : ""}${left}${arc} ${middle}${arc} ${right}Z`;
}

/** A circle, a square, a triangle and a diamond of like weight. With the colours they tell 28 beams apart. */
const MARKERS: ((r: number) => string)[] = [
  (r) => `m${-r} 0a${r} ${r} 0 1 1 ${2 * r} 0a${r} ${r} 0 1 1 ${-2 * r} 0`,
  (r) => `m${-0.9 * r} ${-0.9 * r}h${1.8 * r}v${1.8 * r}h${-1.8 * r}z`,
  (r) => `m0 ${-1.4 * r}l${1.3 * r} ${2.25 * r}h${-2.6 * r}z`,
  (r) => `m0 ${-1.25 * r}l${1.25 * r} ${1.25 * r} ${-1.25 * r} ${1.25 * r} ${-1.25 * r} ${-1.25 * r}z`,
];

/** One path for many clients of a beam. Those of no beam (-1) are crosses, which are stroked, not filled. */
export function markers(points: Point[], group: number, r: number): string {
  const crossed = `m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`;
  const shape = group < 0 ? crossed : MARKERS[group % MARKERS.length](r);
  return points.map((point) => `M${at(point)}${shape}`).join("");
}

/** The style that gives an element, and all within it, a beam's colour. */
export function coloured(group: number, count: number): string {
  return `--beam:${PALETTE[paletteIndex(group, count)]}`;
}

export function icon(shape: string, kind: string, style?: string): SVGElement {
  return svg(
    "svg",
    { class: "icon", viewBox: "-7 -7 14 14", "aria-hidden": "true", style },
    path(kind, shape),
  );
}

export function swatch(group: number, count: number): SVGElement {
  return icon(markers([[0, 0]], group, 4.5), "dots", coloured(group, count));
}

/** The unreachable are red crosses. Those who are left out are grey, with a shape for each cause. */
function markOf(kind: Unserved): { shape: number; style: string } {
  const shape = UNSERVED.indexOf(kind) - 1;
  return { shape, style: shape < 0 ? "lost" : "waiting" };
}

/** A path for each kind of client that is not served, with the unreachable on top. */
export function unservedMarks(pointsOf: (group: number) => Point[], r: number): SVGElement[] {
  return UNSERVED.toReversed().map((kind) => {
    const { shape, style } = markOf(kind);
    return path(style, markers(pointsOf(kind.group), shape, shape < 0 ? r + 0.5 : r));
  });
}

export function unservedIcon(kind: Unserved): SVGElement {
  const { shape, style } = markOf(kind);
  return icon(markers([[0, 0]], shape, 3.5), style);
}

export function text([x, y]: Point, content: string, kind: string): SVGElement {
  return svg("text", { x: x.toFixed(1), y: y.toFixed(1), class: kind }, content);
}

/** About how far a label reaches to each side. */
export function halfWidth(label: string): number {
  return 3.4 * label.length + 2;
}

/** Hands out room for labels, first come first served, so that none lies on another. */
export class Labels {
  readonly #taken: { x: number; y: number; half: number }[];

  constructor(keepClear: Point[] = []) {
    this.#taken = keepClear.map(([x, y]) => ({ x, y, half: 4 }));
  }

  /** The text, centred on the first of the spots that is free. */
  place(content: string, kind: string, spots: Point[]): SVGElement | undefined {
    const half = halfWidth(content);
    const spot = spots.find(([x, y]) =>
      this.#taken.every((other) => Math.abs(other.x - x) > other.half + half || Math.abs(other.y - y) > 12),
    );
    if (!spot) return undefined;
    this.#taken.push({ x: spot[0], y: spot[1], half });
    return text(spot, content, kind);
  }
}

/** 1, 2 and 5 times the powers of ten, falling from the greatest that is at most `limit`. */
export function roundNumbers(limit: number, count = 1): number[] {
  const top = Math.floor(Math.log10(limit));
  const powers = Array.from({ length: count + 1 }, (_, down) => top - down);
  const all = powers.flatMap((power) => [5, 2, 1].map((lead) => Number(`${lead}e${power}`)));
  return all.filter((value) => value <= limit).slice(0, count);
}

export function greatest(values: number[]): number {
  return Math.max(0, extremes(values)[1]);
}

export function extremes(values: number[]): [least: number, most: number] {
  return [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
}

/** Where a pointer is, in a drawing's own units. */
export function pointerIn(drawing: SVGElement, event: MouseEvent): Point {
  const toDrawing = (drawing as SVGSVGElement).getScreenCTM()?.inverse();
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toDrawing);
  return [x, y];
}

/** The index of the point nearest to a spot, or -1 when none is within reach. */
export function nearest(points: Point[], [x, y]: Point, reach: number): number {
  let [best, least] = [-1, reach];
  points.forEach((point, index) => {
    const distance = Math.hypot(point[0] - x, point[1] - y);
    if (distance < least) [best, least] = [index, distance];
  });
  return best;
}

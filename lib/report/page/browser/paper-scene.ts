import { wrap } from "../../../model/angles.ts";
import { figure } from "../../../model/wording.ts";
import type { Dot, RectangleRow } from "../page-data.ts";
import { path, svg } from "./dom.ts";
import type { Cover, Scene } from "./picture.ts";
import { at, extremes, greatest, Labels, type Point, roundNumbers, text } from "./shapes.ts";

const [WIDTH, HEIGHT] = [700, 340];

/** The paper's picture: points, and rectangles that stand on the base line. With a period, one turn is unrolled. */
export function paperScene(rectangles: RectangleRow[], dots: Dot[], period?: number): Scene {
  const xs = [...dots.map(({ x }) => x), ...rectangles.flatMap(({ left, right }) => [left, right])];
  const [least, most] = xs.length > 0 ? extremes(xs) : [0, 0];
  const pad = (most - least) / 30 || 1;
  const [from, to] = period ? [0, period] : [least - pad, most + pad];
  const top = 1.1 * greatest([...dots.map(({ y }) => y), ...rectangles.map(({ height }) => height)]) || 1;
  const place = (x: number, y: number): Point => [(WIDTH * (x - from)) / (to - from), HEIGHT * (1 - y / top)];
  const turned = (x: number): number => (period ? wrap(x, period) : x);

  const labels = new Labels();
  const cover = (rectangle: RectangleRow): Cover => {
    const [left, right] = [turned(rectangle.left), turned(rectangle.right)];
    const box = (start: number, end: number): number[] => [
      ...place(start, rectangle.height),
      place(end, 0)[0],
    ];
    const boxes = left <= right ? [box(left, right)] : [box(left, to), box(from, right)];
    const [x, y, end] = boxes.reduce((a, b) => (b[2] - b[0] > a[2] - a[0] ? b : a));
    const spots = [-12, 14].map((down): Point => [(x + end) / 2, y + down]);
    return {
      outline: boxes.map(([x, y, end]) => `M${at([x, HEIGHT])}V${y}H${end}V${HEIGHT}Z`).join(""),
      width: end - x,
      label: () => labels.place(String(rectangle.number), "cover-label", spots),
    };
  };

  const [xTicks, yTicks] = [ticks(from, to), ticks(0, top)];
  const grid = [
    ...xTicks.map((x) => `M${at(place(x, top))}V${HEIGHT + 5}`),
    ...yTicks.map((y) => `M${at(place(to, y))}H-5`),
  ];
  return {
    viewBox: `-64 -12 ${WIDTH + 94} ${HEIGHT + 44}`,
    backdrop: [
      svg("rect", { class: "ground", width: WIDTH, height: HEIGHT }),
      path("grid", grid),
      ...xTicks.map((x) => text([place(x, 0)[0], HEIGHT + 18], figure(x), "tick")),
      ...yTicks.map((y) => text([-10, place(0, y)[1]], figure(y), "tick end")),
    ],
    foreground: [svg("path", { class: "base", d: `M0 ${HEIGHT}H${WIDTH}` })],
    covers: rectangles.map(cover),
    dots,
    points: dots.map(({ x, y }) => place(turned(x), y)),
  };
}

function ticks(from: number, to: number): number[] {
  const [step] = roundNumbers((to - from) / 4);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step + 0);
}

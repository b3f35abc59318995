import { UNSERVED } from "../../unserved.ts";
import type { Dot } from "../page-data.ts";
import { thin } from "../thin.ts";
import { path, svg } from "./dom.ts";
import { coloured, markers, type Point, unservedMarks } from "./shapes.ts";

export const MOST_GREY = 500;

/** A beam or a rectangle, as drawn. */
export interface Cover {
  outline: string;
  /** Wider ones go beneath, so that a nested one can be seen and pointed at. */
  width: number;
  kind?: string;
  /** Its label, if there is room. Asked for only when it is drawn in colour. */
  label(): SVGElement | undefined;
  /** What shows only while it is lit. */
  extras?(): SVGElement[];
}

/** What the polar plot and the paper's picture have in common. */
export interface Scene {
  viewBox: string;
  backdrop: SVGElement[];
  foreground: (SVGElement | undefined)[];
  covers: Cover[];
  /** How many covers lie over a spot, on average. The more there are, the paler each is drawn. */
  depth?: number;
  dots: Dot[];
  /** Where each dot is drawn. */
  points: Point[];
}

/** Colours the covers whose indices are `shown`, those on the table's page. The rest are grey, and one element. */
export function paint(drawing: SVGElement, scene: Scene, shown: number[]): void {
  const { covers, dots, points } = scene;
  const members = new Map<number, Point[]>(
    [...UNSERVED.map(({ group }) => group), ...shown].map((group) => [group, []]),
  );
  const others: Point[] = [];
  dots.forEach(({ group }, index) => {
    (members.get(group) ?? others).push(points[index]);
  });
  const radius = dots.length > 1500 ? 1.5 : dots.length > 300 ? 2 : dots.length > 40 ? 2.5 : 3.5;
  const layer = (group: number, ...children: (SVGElement | undefined)[]): SVGElement =>
    svg("g", { "data-group": group, style: coloured(group, covers.length) }, ...children);
  const rest = covers.flatMap(({ outline }, group) => (members.has(group) ? [] : outline));

  drawing.setAttribute("viewBox", scene.viewBox);
  drawing.style.setProperty("--depth", String(Math.max(1, scene.depth ?? 1)));
  drawing.replaceChildren(
    ...scene.backdrop,
    path("rest", thin(rest, MOST_GREY)),
    ...shown
      .toSorted((a, b) => covers[b].width - covers[a].width)
      .map((group) => layer(group, path(`cover ${covers[group].kind ?? ""}`, covers[group].outline))),
    svg("path", { class: "dots", opacity: 0.4, d: markers(others, 0, radius) }),
    ...unservedMarks((group) => members.get(group) ?? [], radius),
    ...shown.map((group) => layer(group, path("dots", markers(members.get(group) ?? [], group, radius)))),
    svg("g", { class: "foreground" }, ...scene.foreground),
    ...shown.map((group) => layer(group, covers[group].label())),
    svg("g", { class: "extras" }),
  );
}

import { separation } from "../../../model/angles.ts";
import { sum } from "../../../model/sum.ts";
import { shortNames } from "../short-names.ts";
import { thin } from "../thin.ts";
import type { Beam, Details } from "./details.ts";
import { path, svg } from "./dom.ts";
import { roundLength } from "./lengths.ts";
import type { Cover, Scene } from "./picture.ts";
import type { RadialScale } from "./radial-scale.ts";
import { at, Labels, markers, type Point, polar, text, wedge } from "./shapes.ts";

const RIM = 212;
/** Clients past the longest beam stand in a band outside the rim, at their azimuth, and not to scale. */
const BAND = 14;
const HALF = RIM + BAND + 32;
const COMPASS: Record<number, string> = { 0: "N", 90: "E", 180: "S", 270: "W" };

export function polarScene({ beams, dots, changes, found }: Details, scale: RadialScale): Scene {
  const radius = (metres: number): number => RIM * scale.fraction(Math.min(metres, scale.extent));
  const beyond = (metres: number): boolean => metres > scale.extent;
  const points = dots.map(({ x, y, group }) => polar(x, group < 0 && beyond(y) ? RIM + BAND / 2 : radius(y)));
  const banded = dots.some(({ y, group }) => group < 0 && beyond(y));

  const labels = new Labels();
  const crowd = thin(points, 600);
  const clear = clearestAzimuth(beams, crowd);
  const ringLabels = scale.rings.map((metres) =>
    labels.place(roundLength(metres), "ring-label", [polar(clear, Math.min(radius(metres), RIM - 6))]),
  );
  const ghosts = changes
    .slice(0, 500)
    .map(({ was }) => (was ? wedge(was.azimuth, was.width, radius(was.range)) : ""));

  const names = shortNames(beams.map(({ label }) => label));
  const cover = (beam: Beam, group: number): Cover => {
    const label = names[group];
    const reach = radius(beam.range);
    const nested = (azimuth: number): boolean =>
      beams.some(
        (other) => 3 * other.width < beam.width && separation(other.azimuth, azimuth) < other.width / 2 + 2,
      );
    return {
      outline: wedge(beam.azimuth, beam.width, reach),
      width: beam.width,
      kind: beam.installed && (beam.clients > 0 ? "installed" : "installed idle"),
      label: () => labels.place(label, "cover-label", labelSpots({ ...beam, label }, reach, crowd, nested)),
      extras: () => pinRings(beam),
    };
  };
  const pinRings = ({ left, right, farthest }: Beam): SVGElement[] =>
    dots.flatMap(({ id }, index) => {
      const [cx, cy] = points[index];
      return id !== undefined && [left, right, farthest].includes(id)
        ? svg("circle", { class: "pin", cx, cy, r: 6.5 })
        : [];
    });

  return {
    viewBox: `${-HALF} ${-HALF} ${2 * HALF} ${2 * HALF}`,
    backdrop: dial(scale.rings.map(radius), banded),
    foreground: [
      path("ghost", ghosts),
      svg("circle", { class: "mast", r: 3 }),
      ...ringLabels,
      found && path("found", markers([points[dots.indexOf(found)]], 0, 9)),
    ],
    depth: sum(beams, ({ width }) => width) / 360,
    covers: beams.map(cover),
    dots,
    points,
  };
}

/** Spots near a beam's tip, best first: off the clients, and out of the `nested` beams, whose label it would seem. */
function labelSpots(
  { azimuth, width, label }: Beam,
  reach: number,
  crowd: Point[],
  nested: (azimuth: number) => boolean,
): Point[] {
  const roomy = (reach * width * Math.PI) / 180 > 14 + 7 * label.length;
  const radii = (roomy ? [-10, -24, -38, 10] : [10, -10, -24, -38]).map((step) => reach + step);
  const turns = width > 40 ? [0, -width / 3, width / 3] : [0];
  const spots = turns.flatMap((turn) => {
    const doubt = nested(azimuth + turn) ? 5 : turn === 0 ? 0 : 1;
    return radii
      .filter((radius) => radius > 10 && radius < RIM - 6)
      .map((radius) => {
        const spot = polar(azimuth + turn, radius);
        const hidden = crowd.filter(
          (point) => Math.abs(point[0] - spot[0]) < 10 && Math.abs(point[1] - spot[1]) < 8,
        );
        // In a crowd one spot is as good as another, so the order above decides.
        return { spot, cost: doubt + Math.min(hidden.length, 3) };
      });
  });
  return spots.sort((a, b) => a.cost - b.cost).map(({ spot }) => spot);
}

function dial(rings: number[], banded: boolean): SVGElement[] {
  const edge = RIM + BAND;
  const every = (step: number): number[] => Array.from({ length: 360 / step }, (_, index) => index * step);
  const line = (azimuth: number, from: number, to: number): string =>
    `M${at(polar(azimuth, from))}L${at(polar(azimuth, to))}`;
  const spokes = every(30).map((azimuth) => line(azimuth, 0, edge));
  const ticks = every(5).map((azimuth) => line(azimuth, edge, edge + (azimuth % 30 ? 3 : 7)));
  const label = (azimuth: number): SVGElement =>
    text(
      polar(azimuth, edge + 20),
      COMPASS[azimuth] ?? `${azimuth}°`,
      azimuth in COMPASS ? "compass" : "tick",
    );
  return [
    svg("circle", { class: banded ? "band" : "ground", r: edge }),
    svg("circle", { class: "ground", r: RIM }),
    ...rings.map((r) => svg("circle", { class: "grid", r })),
    path("grid", spokes),
    svg("circle", { class: "axis", r: edge }),
    path("axis", ticks),
    ...every(30).map(label),
  ];
}

/** The direction in which the rings' labels hide least. They stack best near north or south. */
function clearestAzimuth(beams: Beam[], points: Point[]): number {
  const crowding = (azimuth: number): number => {
    const [east, south] = polar(azimuth, 1);
    const hidden = points.filter(
      ([x, y]) => x * east + y * south > 25 && Math.abs(x * south - y * east) < 18,
    );
    return hidden.length + 5 * beams.filter((beam) => separation(beam.azimuth, azimuth) < 8).length;
  };
  const choices = [15, 345, 165, 195, 45, 315, 135, 225];
  const crowds = choices.map(crowding);
  return choices[crowds.indexOf(Math.min(...crowds))];
}

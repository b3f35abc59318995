import { wrap } from "../model/angles.ts";
import type { RectangleSite } from "../model/instance.ts";
import type { Rectangle } from "../model/result.ts";
import { overlapFaults, VERIFY_SLACK } from "./overlap.ts";

export function rectangleFaults(site: RectangleSite, rectangles: Rectangle[], members: number[][]): string[] {
  const { area, period, x, y } = site;
  const place = (position: number): number => (period === undefined ? position : wrap(position, period));
  const along = (from: number, to: number): number =>
    period !== undefined && place(to) < place(from)
      ? place(to) + period - place(from)
      : place(to) - place(from);

  const faults = rectangles.flatMap(({ left, right, height }, index) => {
    const width = along(left, right);
    const found = members[index]
      .filter(
        (point) => !(along(left, x[point]) >= 0 && along(left, x[point]) <= width && y[point] <= height),
      )
      .map((point) => `rectangle ${index} does not cover point ${point}`);
    if (!(width * height <= area * VERIFY_SLACK)) {
      found.push(`rectangle ${index} has an area of ${width * height}, over the limit of ${area}`);
    }
    return found;
  });
  const stretches = rectangles.map(({ left, right }): [number, number] => [place(left), place(right)]);
  return faults.concat(overlapFaults(stretches, site.rules.maxOverlap));
}

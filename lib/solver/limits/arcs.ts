/** The limit on overlap, as it binds arcs. A beam's arc runs from its first client to its last, so it changes with each seat. */
import { type Arc, arcWith, holds } from "../core/angles.ts";
import type { Beam } from "../core/beam.ts";

/** The starts of arcs that have more arcs over them than the limit allows. */
export function crowdedDirections(arcs: (Arc | undefined)[], limit: number): number[] {
  if (arcs.length <= limit) return [];
  const present = arcs.filter((arc) => arc !== undefined);
  const edges = present.flatMap(([start, end]) => [
    { bearing: start, step: 1 },
    { bearing: end, step: -1 },
  ]);
  edges.sort((a, b) => a.bearing - b.bearing || b.step - a.step);
  let over = present.filter(([start, end]) => end < start).length;
  const crowded = new Set<number>();
  for (const { bearing, step } of edges) {
    over += step;
    if (step > 0 && over > limit) crowded.add(bearing);
  }
  return [...crowded];
}

/** Whether a mast's beams, which keep the limit, still do when one of them takes a link. */
export function keepsArcs(beams: Beam[], beam: Beam, link: number): boolean {
  const { limits, bearings } = beam.mast;
  if (beams.length <= limits.arcs) return true;
  const grown = arcWith(beam.arc, bearings[link], beam.origin);
  if (!grown || grown === beam.arc) return true;
  const met: Arc[] = [];
  for (const other of beams) {
    const arc = other === beam ? undefined : other.arc;
    if (arc && (holds(grown, arc[0]) || holds(arc, grown[0]))) met.push(arc);
  }
  // The most arcs lie over the start of one of them.
  const isCrowded = ([start]: Arc): boolean =>
    holds(grown, start) && met.reduce((over, arc) => over + Number(holds(arc, start)), 1) > limits.arcs;
  return met.length < limits.arcs || !(isCrowded(grown) || met.some(isCrowded));
}

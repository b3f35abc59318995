/** The limit on a beam's load. */
import type { Beam } from "../core/beam.ts";
import type { Mast, Model, Problem } from "../core/problem.ts";

export function hasRoom(beam: Beam, link: number): boolean {
  return beam.load + beam.model.loads[link] <= beam.model.capacity;
}

/** Whether some beam could be asked to carry too much. */
export function hasCapacities({ masts }: Problem): boolean {
  return masts.some(isLoadLimited);
}

export function isLoadLimited({ models }: Mast): boolean {
  return models.some(canOverflow);
}

function canOverflow({ capacity, loads, after }: Model): boolean {
  let load = 0;
  for (let link = 0; capacity < Infinity && load <= capacity && link < loads.length; link++)
    if (after[link] >= 0) load += loads[link];
  return load > capacity;
}

/** The bill of materials. Both the writer and the browser load this module. */
import type { Beam } from "../model/result.ts";
import { tidied } from "../model/sum.ts";

/** How many antennas there are of one model. Those of a power law have none. */
export interface Material {
  model?: string;
  new: number;
  installed: number;
  /** Of the new ones together, with `minimize: cost`. */
  cost?: number;
}

export function materialsOf(beams: Pick<Beam, "model" | "installed" | "cost">[]): Material[] {
  return totalMaterials(
    beams.map(({ model, installed, cost }) => ({
      model,
      cost,
      new: installed ? 0 : 1,
      installed: installed ? 1 : 0,
    })),
  );
}

/** One line for each model, in the order of their names, and last for the antennas with none. */
export function totalMaterials(materials: Material[]): Material[] {
  const totals = new Map<string | undefined, Material>();
  for (const { model, ...counts } of materials) {
    const total = totals.get(model) ?? { model, new: 0, installed: 0 };
    total.new += counts.new;
    total.installed += counts.installed;
    if (counts.cost !== undefined) total.cost = tidied((total.cost ?? 0) + counts.cost);
    totals.set(model, total);
  }
  return [...totals.keys()].sort().map((model) => totals.get(model) as Material);
}

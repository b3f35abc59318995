/** A site's groups to the solver, and back. */
import { wrap } from "../../model/angles.ts";
import { modelNamed } from "../../model/antenna.ts";
import type { AntennaSite } from "../../model/instance.ts";
import type { AimedGroup, Group as SolverGroup } from "../../solver/core/problem.ts";
import { bindsBeams } from "../../solver/limits/limits.ts";
import type { LinkedMast } from "../links.ts";
import { modelCapacity } from "../reach.ts";
import type { Group } from "./grouping.ts";

/** `numberOf` gives the problem's number for each of the site's clients. */
export function asStart(
  { mast, today, names }: LinkedMast,
  index: number,
  groups: Group[],
  numberOf: (client: number) => number,
): SolverGroup[] {
  return groups.map(({ clients, arc, fixed, edge, placed }) => {
    const aim = fixed && mast.today[today.findIndex(({ id }) => id === fixed.id)];
    const model = mast.offered.find((each) => names[each] === placed?.model);
    const found = placed && model !== undefined ? { ...placed.aim, mast: index, model } : undefined;
    return { mast: index, clients: clients.map((client) => numberOf(client)), arc, aim: aim ?? found, edge };
  });
}

/** One for each installed antenna, and then the others. `placeOf` gives the site's number for each of the problem's clients. */
export function asGroups(
  site: AntennaSite,
  { mast, today, names }: LinkedMast,
  found: AimedGroup[],
  placeOf: (client: number) => number,
): Group[] {
  const rankOf = ({ aim, arc }: AimedGroup): number =>
    aim.today >= 0 ? aim.today - today.length : (arc?.[0] ?? 360);
  return found
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map(({ aim, arc: ends, clients: members }): Group => {
      const clients = Array.from(new Int32Array(members).map((client) => placeOf(client)).sort());
      const arc: Group["arc"] = ends && [ends[0], ends[1]];
      if (aim.today >= 0) {
        const beam = today[aim.today];
        const capacity = beam.capacity ?? modelCapacity(site, modelNamed(site.antenna, beam.model));
        const behind = beam.width < 360 ? wrap(beam.azimuth + 180) : arc?.[0];
        return {
          clients,
          arc,
          fixed: { ...beam, installed: aim.isInstalled, capacity, covers: clients, behind },
        };
      }
      if (!bindsBeams(mast.limits)) return { clients, arc };
      return { clients, arc, edge: aim.azimuth - aim.width / 2, placed: { aim, model: names[aim.model] } };
    });
}

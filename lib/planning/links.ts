/** Sites as the solver takes them. This is the only place where ranges, margins and sight become its intervals of azimuths. */
import { antennaFaults } from "../check/beams.ts";
import { wrap } from "../model/angles.ts";
import { type CatalogModel, EDGE_SLACK, isCatalog, modelNamed, spanWithin } from "../model/antenna.ts";
import { polarOf } from "../model/geodesy.ts";
import type { AntennaSite, InstalledBeam } from "../model/instance.ts";
import { indicesWhere } from "../model/list.ts";
import { beamCostOf, mastCostOf } from "../model/money.ts";
import type { Beam } from "../model/result.ts";
import { isBlocked } from "../model/sight.ts";
import { commonDivisor } from "../model/sum.ts";
import { hardnessOf } from "../solver/core/hardness.ts";
import {
  type Aim,
  type Group,
  type Limits,
  type Mast,
  type Model,
  type Problem,
  problemOf,
} from "../solver/core/problem.ts";
import { picked } from "../solver/core/subproblem.ts";
import { bindsBeams } from "../solver/limits/limits.ts";
import { sortedBy } from "../solver/order.ts";
import { LEAST_WIDTH } from "./need.ts";
import { coveredBy, demandOf, modelCapacity, type Reach } from "./reach.ts";

export interface LinkedMast {
  mast: Mast;
  /** For each of its models, the catalog's name. */
  names: (string | undefined)[];
  /** What each of its beams of today is. */
  today: InstalledBeam[];
  /** The previous plan's beams. One that cannot be kept has no aim. */
  previous: Group[];
}

export interface Linking {
  /** The mast's number in its problem, and there the number of each of the site's clients. */
  index: number;
  numberOf: (client: number) => number;
  previous: Beam[];
}

export function limitsOf({ rules }: AntennaSite): Limits {
  const { maxOverlap = Infinity, overlapOf, channels = Infinity, guard = 0 } = rules;
  return { arcs: maxOverlap, widths: overlapOf === "widths" ? maxOverlap : Infinity, channels, guard };
}

/** The site's clients are those whom the mast is offered. Each that some beam could serve becomes a link. */
export function linkedMast(reach: Reach, { index, numberOf, previous }: Linking): LinkedMast {
  const { site, tolerances, installed } = reach;
  const { azimuths, distances } = polarOf(site);
  const isCovered = coveredBy(site, installed);
  const usable = indicesWhere(tolerances.length, (client) => tolerances[client] > 0 || isCovered[client]);
  const order = new Int32Array(
    sortedBy(usable, (client) => (distances[client] > 0 ? azimuths[client] : 360)),
  );
  const models = new Models(reach, order);
  const offered = models.offered();

  const taken = new Set(installed.map(({ id }) => id));
  const keepable = previous.filter(
    (beam) => !taken.has(beam.id) && taken.add(beam.id) && antennaFaults(site.antenna, beam).length === 0,
  );
  const today = [
    ...site.installed,
    ...keepable.map(({ id, azimuth, width, range, model }) => ({ id, azimuth, width, range, model })),
  ];
  const aims = today.map((beam: InstalledBeam, place): Aim => {
    const isInstalled = place < installed.length;
    return {
      mast: index,
      model: isInstalled ? models.installed(installed[place]) : models.named(beam.model),
      azimuth: wrap(beam.azimuth),
      width: beam.width,
      half: spanWithin(beam.width, site.rules.margin) / 2,
      range: beam.range * EDGE_SLACK,
      today: place,
      isInstalled,
      channel: beam.channel ?? 0,
    };
  });
  const aimOf = new Map(today.map(({ id }, place) => [id, aims[place]]));
  return {
    mast: {
      clients: order.map((client) => numberOf(client)),
      bearings: picked(azimuths, order).map((azimuth, link) =>
        distances[order[link]] > 0 ? azimuth : Number.NaN,
      ),
      distances: picked(distances, order),
      models: models.all,
      offered,
      today: aims,
      limits: limitsOf(site),
      cost: mastCostOf(site),
      hasHardEdges: true,
    },
    names: models.names,
    today,
    previous: previous.map(({ id, arc, clients }) => {
      const known = site.clients.ids.indicesOf(clients).filter((client) => client >= 0);
      return { mast: index, clients: known.map((client) => numberOf(client)), arc, aim: aimOf.get(id) };
    }),
  };
}

export interface Linked {
  problem: Problem;
  masts: LinkedMast[];
  /** The previous plan's beams that can be kept. */
  previous: Group[];
}

/**
 * With `demands`, a plan may leave anyone out, and loses its demand. Otherwise one whom a new beam reaches is worth more
 * than all those together who depend on installed antennas, of whom as many are served as fit.
 */
export function linkedProblem(masts: LinkedMast[], elsewhere: Uint8Array, demands?: Float64Array): Linked {
  const { length } = elsewhere;
  const [formerMasts, formerBeams] = [0, 1].map(() => new Int32Array(length).fill(-1));
  const previous = masts.flatMap((linked) => linked.previous);
  for (const { mast, clients, aim } of previous) {
    for (const client of clients) [formerMasts[client], formerBeams[client]] = [mast, aim?.today ?? -1];
  }
  const worths = demands ?? new Float64Array(length);
  const problem = problemOf(
    { worths, elsewhere, formerMasts, formerBeams },
    masts.map(({ mast }) => mast),
  );
  if (!demands) worths.set(hardnessOf(problem).ease.map((ease) => (ease < 0 ? 1 : length + 1)));
  return { problem, masts, previous: previous.filter(({ aim }) => aim) };
}

/** One mast's models, each made when it is first asked for. */
class Models {
  readonly all: Model[] = [];
  readonly names: (string | undefined)[] = [];
  private readonly reach: Reach;
  /** The site's client for each link. */
  private readonly order: Int32Array;
  private readonly loads: Float64Array;
  /** The largest whole number that divides every demand, if there is one. Capacity past its last multiple is of no use. */
  private readonly step: number;
  private readonly known = new Map<string, number>();

  constructor(reach: Reach, order: Int32Array) {
    this.reach = reach;
    this.order = order;
    this.loads = new Float64Array(order).map((client) => demandOf(reach.site, client));
    const areWhole = this.loads.every((load) => Number.isInteger(load) && load < 2 ** 31);
    this.step = areWhole ? this.loads.reduce(commonDivisor, 0) : 0;
  }

  /** A model is left out where another does all that it does for no more. Where beams compete for room, a narrower one has its use. */
  offered(): number[] {
    const { site } = this.reach;
    if (!isCatalog(site.antenna)) return [this.named(undefined)];
    const isTight = bindsBeams(limitsOf(site));
    const doesAll = (other: CatalogModel, model: CatalogModel): boolean =>
      (isTight ? other.width === model.width : other.width >= model.width) &&
      other.range >= model.range &&
      modelCapacity(site, other) >= modelCapacity(site, model) &&
      beamCostOf(site, other.name) <= beamCostOf(site, model.name);
    return site.antenna.catalog
      .filter((model, place, all) =>
        all.every((other, rank) => !doesAll(other, model) || (doesAll(model, other) && place <= rank)),
      )
      .map(({ name }) => this.named(name));
  }

  /** A catalog's model, or with no name the power law. */
  named(name: string | undefined): number {
    const { site, tolerances } = this.reach;
    const { antenna, rules } = site;
    const { margin = 0 } = rules;
    const model = modelNamed(antenna, name);
    const terms = { cost: beamCostOf(site, name), capacity: modelCapacity(site, model) };
    if (!model) {
      const width = Math.max(isCatalog(antenna) ? 0 : antenna.minWidth, LEAST_WIDTH);
      return this.made("law", name, { ...terms, width, margin }, (client) => tolerances[client] / 2 || -1);
    }
    const { distances } = polarOf(site);
    const half = model.width < 360 ? spanWithin(model.width, margin) / 2 : 360;
    return this.made(`model ${name}`, name, { ...terms, width: model.width, margin: undefined }, (client) => {
      if (tolerances[client] === 0 || distances[client] > model.range * EDGE_SLACK) return -1;
      // One that is too narrow for the margin can still serve clients on the mast.
      return half > 0 ? half : distances[client] > 0 ? -1 : 0;
    });
  }

  /** Installed antennas serve up to their edges. */
  installed({ width, range, capacity }: Reach["installed"][0]): number {
    const { site } = this.reach;
    const { distances } = polarOf(site);
    const half = width < 360 ? spanWithin(width) / 2 : 360;
    const terms = { cost: 0, capacity, width, margin: undefined };
    return this.made(`installed ${width} ${range} ${capacity}`, undefined, terms, (client) =>
      distances[client] > range * EDGE_SLACK || isBlocked(site, client) ? -1 : half,
    );
  }

  private made(
    key: string,
    name: string | undefined,
    terms: Pick<Model, "cost" | "capacity" | "width" | "margin">,
    halfFor: (client: number) => number,
  ): number {
    if (this.known.has(key)) return this.known.get(key) as number;
    const { order, loads, step } = this;
    const most = terms.capacity * EDGE_SLACK;
    const halves = loads.map((load, link) => (load <= most ? halfFor(order[link]) : -1));
    this.known.set(key, this.all.length);
    this.names.push(name);
    const { cost, width, margin } = terms;
    const capacity = step > 0 ? step * Math.floor(most / step) : most;
    const widest = halves.reduce((highest, half) => Math.max(highest, half), 0);
    return this.all.push({ cost, capacity, width, margin, before: halves, after: halves, loads, widest }) - 1;
  }
}

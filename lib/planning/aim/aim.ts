/** Turns groups of clients into what an installer sets: azimuth, width, range and model. */
import { clockwise, wrap } from "../../model/angles.ts";
import {
  type CatalogModel,
  EDGE_SLACK,
  isCatalog,
  lawRange,
  type PowerLaw,
  widestBeam,
} from "../../model/antenna.ts";
import { polarOf } from "../../model/geodesy.ts";
import type { AntennaSite } from "../../model/instance.ts";
import type { Group } from "../group/grouping.ts";
import { demandOf, modelCapacity } from "../reach.ts";
import { roundWithin } from "./rounding.ts";
import { type Crowding, mostCrowded, type Seat, Spacing } from "./spacing.ts";

export interface Setting {
  azimuth: number;
  width: number;
  range: number;
  model?: string;
  /** Infinite when it has none. */
  capacity: number;
}

export interface AimedGroup extends Group {
  setting: Setting;
  load: number;
}

export interface Aimed {
  beams: AimedGroup[];
  /** Where the full widths break the overlap limit, if they do. */
  crowding?: Crowding;
}

interface Need {
  span: number;
  farthest: number;
  load: number;
}

/** The widths that could serve a need, and the range and model that go with the one chosen. */
interface Choice extends Pick<Seat, "leastWidth" | "wantedWidth" | "adjustable"> {
  settle(width: number): Omit<Setting, "azimuth">;
}

export function aimGroups(site: AntennaSite, groups: Group[]): Aimed {
  const { antenna, rules } = site;
  const drafts = groups.map((group) => {
    const need = needOf(site, group);
    const { fixed } = group;
    const choice = fixed
      ? { leastWidth: fixed.width, wantedWidth: fixed.width, adjustable: false, settle: () => fixed }
      : isCatalog(antenna)
        ? catalogChoice(site, antenna.catalog, need)
        : lawChoice(site, antenna, need);
    // A fixed beam is seated as if its clients filled it, which leaves it no freedom.
    const span = fixed?.width ?? need.span;
    const start = fixed ? wrap(fixed.azimuth - span / 2) : (group.arc?.[0] ?? 0);
    const margin = (choice.wantedWidth - span) / 2;
    const seat: Seat = {
      ...choice,
      arc: { start, end: start + span },
      start: start - margin,
      end: start + span + margin,
    };
    return { group, need, choice, seat };
  });
  const seats = drafts.map(({ seat }) => seat);
  const limit = rules.maxOverlap ?? Infinity;
  const spacing = new Spacing(seats, limit);
  spacing.arrange();

  const beams = drafts.map(({ group, need, choice, seat }): AimedGroup => {
    const { width, range, model, capacity } = choice.settle(seat.end - seat.start);
    const azimuth = group.fixed?.azimuth ?? pointSeat(seat, width, spacing);
    return { ...group, load: need.load, setting: { azimuth, width, range, model, capacity } };
  });
  const crowding = limit < seats.length ? mostCrowded(seats) : undefined;
  return { beams, crowding: crowding && crowding.beams > limit ? crowding : undefined };
}

function needOf(site: AntennaSite, { clients, arc }: Group): Need {
  const { distances } = polarOf(site);
  let farthest = 0;
  let load = 0;
  for (let member = 0; member < clients.length; member++) {
    farthest = Math.max(farthest, distances[clients[member]]);
    load += demandOf(site, clients[member]);
  }
  return { span: arc ? clockwise(arc[0], arc[1]) : 0, farthest, load };
}

/** Half way between the narrowest beam that spans the clients and the widest that reaches them. */
function lawChoice(site: AntennaSite, law: PowerLaw, { span, farthest }: Need): Choice {
  const leastWidth = Math.max(span, law.minWidth);
  const widest = widestBeam(law, farthest);
  const wantedWidth = Math.max(leastWidth, (span + widest) / 2);
  return {
    leastWidth,
    wantedWidth,
    adjustable: true,
    settle(seated) {
      // Beams that share their one direction have no room at all, yet none may be 0° wide.
      const target = Math.max(leastWidth, seated > 0 ? seated : Math.min(wantedWidth, 1));
      const width = roundWithin(target, leastWidth, target, 2);
      const reach = Math.max(farthest, lawRange(law, width));
      return { width, range: roundWithin(reach, farthest, reach, 0), capacity: modelCapacity(site) };
    },
  };
}

/** The model whose smaller margin, in pointing or in range, is the largest; or the narrowest, if space is short. */
function catalogChoice(site: AntennaSite, catalog: CatalogModel[], { span, farthest, load }: Need): Choice {
  // Twice the slack, since a span is rounded differently here and in the solver.
  const within = (value: number, limit: number): boolean => value <= limit * EDGE_SLACK ** 2;
  const margin = (model: CatalogModel): number =>
    Math.min(1 - span / model.width, 1 - farthest / model.range);
  const able = catalog
    .filter((model) => within(span, model.width) && within(farthest, model.range))
    .filter((model) => within(load, modelCapacity(site, model)))
    .sort((a, b) => a.width - b.width || b.range - a.range);
  const wanted = able.reduce((best, model) => (margin(model) > margin(best) ? model : best));
  return {
    leastWidth: able[0].width,
    wantedWidth: wanted.width,
    adjustable: false,
    settle(seated) {
      const model = within(wanted.width, seated) ? wanted : able[0];
      return {
        width: model.width,
        range: model.range,
        model: model.name,
        capacity: modelCapacity(site, model),
      };
    },
  };
}

/** Rounds the seat's azimuth, keeping its arc covered and its neighbours clear, and moves the seat there. */
function pointSeat(seat: Seat, width: number, spacing: Spacing): number {
  const room = spacing.leeway(seat);
  const centre = (seat.start + seat.end) / 2;
  const low = Math.max(seat.arc.end - width / 2, room.start + width / 2);
  const high = Math.min(seat.arc.start + width / 2, room.end - width / 2);
  const turns = centre - wrap(centre);
  const azimuth = roundWithin(wrap(centre), low - turns, high - turns, 2);
  seat.start = azimuth + turns - width / 2;
  seat.end = seat.start + width;
  return wrap(azimuth);
}

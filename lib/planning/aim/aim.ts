/** Turns groups of clients into what an installer sets: azimuth, width, range and model. */

import { wrap } from "../../model/angles.ts";
import {
  type CatalogModel,
  isCatalog,
  lawRange,
  modelNamed,
  type PowerLaw,
  widestBeam,
} from "../../model/antenna.ts";
import type { AntennaSite, InstalledBeam } from "../../model/instance.ts";
import { firstTurn } from "../../solver/core/angles.ts";
import { type Crowding, mostCrowded, sectorOf } from "../../solver/limits/widths.ts";
import type { Group } from "../group/grouping.ts";
import { ableModels, isWithin, LEAST_WIDTH, type Need, needOf } from "../need.ts";
import { modelCapacity } from "../reach.ts";
import { roundWithin } from "./rounding.ts";
import { padded, type Seat, Spacing } from "./spacing.ts";

export interface Setting extends Pick<InstalledBeam, "azimuth" | "width" | "range" | "model"> {
  /** Infinite when it has none. */
  capacity: number;
}

type Shape = Omit<Setting, "azimuth">;

export interface AimedGroup extends Group {
  setting: Setting;
  load: number;
}

export interface Aimed {
  beams: AimedGroup[];
  /** Where the full widths break the overlap limit, if they do. */
  crowding?: Crowding;
}

/** The widths that could serve a need, and the range and model that go with the one chosen. */
interface Choice extends Pick<Seat, "leastWidth" | "wantedWidth" | "adjustable"> {
  settle(width: number): Shape;
}

/** At most `limit` beams are to overlap, where those within `guard` count as overlapping. */
export function aimGroups(
  site: AntennaSite,
  groups: Group[],
  limit = site.rules.maxOverlap ?? Infinity,
  guard = 0,
): Aimed {
  const { antenna } = site;
  const drafts = groups.map((group) => {
    const { clients, arc, fixed } = group;
    const need = needOf(site, clients, arc);
    const choice = fixed
      ? { leastWidth: fixed.width, wantedWidth: fixed.width, adjustable: false, settle: () => fixed }
      : isCatalog(antenna)
        ? catalogChoice(site, antenna.catalog, need)
        : lawChoice(site, antenna, need);
    const pad = Math.min(guard, 360 - choice.wantedWidth);
    return { group, need, choice, pad, seat: padded(seatFor(group, need, choice), pad) };
  });
  const spacing = new Spacing(
    drafts.map(({ seat }) => seat),
    limit,
  );
  spacing.arrange();

  const beams = drafts.map(({ group, need, choice, pad, seat }): AimedGroup => {
    const { width, range, model, capacity } = choice.settle(seat.end - seat.start - pad);
    const azimuth = group.fixed?.azimuth ?? pointSeat(seat, width + pad, spacing);
    return { ...group, load: need.load, setting: { azimuth, width, range, model, capacity } };
  });
  return { beams, crowding: crowdingOf(site, beams) };
}

export function crowdingOf(
  { rules: { maxOverlap = Infinity } }: AntennaSite,
  beams: AimedGroup[],
): Crowding | undefined {
  const crowding =
    maxOverlap < beams.length ? mostCrowded(beams.map(({ setting }) => sectorOf(setting))) : undefined;
  return crowding && crowding.beams > maxOverlap ? crowding : undefined;
}

/** The beam at its wanted width, centred on its clients. */
function seatFor(group: Group, need: Need, choice: Choice): Seat {
  const { fixed } = group;
  if (fixed) {
    // It is seated as if its clients filled it, which leaves it no freedom.
    const start = wrap(fixed.azimuth - fixed.width / 2);
    const arc = { start, end: start + fixed.width };
    return { ...choice, ...arc, arc, edge: start };
  }
  const edge =
    group.arc && group.edge !== undefined ? edgeBefore(need, group.edge, choice.leastWidth) : group.edge;
  // A beam for clients on the mast alone points wherever there is room.
  const start = group.arc || edge === undefined ? need.start : edge + choice.leastWidth / 2;
  const margin = (choice.wantedWidth - need.span) / 2;
  const arc = { start, end: start + need.span };
  return { ...choice, arc, edge, start: arc.start - margin, end: arc.end + margin };
}

/** The edge in the need's own turn, and no earlier than lets that width cover it. Rounding may have put it a hair late. */
function edgeBefore({ start, span }: Need, edge: number, width: number): number {
  const hair = 1e-6;
  return start - Math.max(0, Math.min(width - span, firstTurn(start - edge + hair) - hair));
}

/** Half way between the narrowest beam that spans the clients and the widest that reaches them. */
function lawChoice(site: AntennaSite, law: PowerLaw, { span, farthest }: Need): Choice {
  const widest = widestBeam(law, farthest);
  const leastWidth = Math.max(span, law.minWidth, Math.min(LEAST_WIDTH, widest));
  const wantedWidth = Math.max(leastWidth, (span + widest) / 2);
  return {
    leastWidth,
    wantedWidth,
    adjustable: true,
    settle(seated) {
      // Beams that share their one direction have no room at all, and are given a width that can be built.
      const hasRoom = seated > 2 * LEAST_WIDTH || site.rules.overlapOf === "widths";
      const target = Math.max(leastWidth, hasRoom ? seated : Math.min(wantedWidth, 1));
      return lawShape(site, law, roundWithin(target, leastWidth, target, 2), farthest);
    },
  };
}

/** The model whose smaller margin, in pointing or in range, is the largest; or the narrowest, if space is short. */
function catalogChoice(site: AntennaSite, catalog: CatalogModel[], need: Need): Choice {
  const margin = (model: CatalogModel): number =>
    Math.min(1 - need.span / model.width, 1 - need.farthest / model.range);
  const able = ableModels(site, catalog, need);
  const wanted = able.reduce((best, model) => (margin(model) > margin(best) ? model : best));
  return {
    leastWidth: able[0].width,
    wantedWidth: wanted.width,
    adjustable: false,
    settle: (seated) => modelShape(site, isWithin(wanted.width, seated) ? wanted : able[0]),
  };
}

function lawShape(site: AntennaSite, law: PowerLaw, width: number, farthest: number): Shape {
  const reach = Math.max(farthest, lawRange(law, width));
  return { width, range: roundWithin(reach, farthest, reach, 0), capacity: modelCapacity(site) };
}

function modelShape(site: AntennaSite, model: CatalogModel): Shape {
  return { width: model.width, range: model.range, model: model.name, capacity: modelCapacity(site, model) };
}

/** The beam just as the search left it, less the noise of its arithmetic. */
export function asPlaced(site: AntennaSite, group: Group): AimedGroup {
  if (!group.placed) return aimGroups(site, [group]).beams[0];
  const { antenna } = site;
  const { aim, model } = group.placed;
  const { load, farthest } = needOf(site, group.clients, group.arc);
  const [azimuth, width] = [aim.azimuth, aim.width].map((angle) => Number(angle.toFixed(9)));
  const shape = isCatalog(antenna)
    ? modelShape(site, modelNamed(antenna, model) as CatalogModel)
    : lawShape(site, antenna, Math.min(width, widestBeam(antenna, farthest)), farthest);
  return { ...group, load, setting: { azimuth: wrap(azimuth), ...shape } };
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

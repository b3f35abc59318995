/** What a valid plan is, and the least one by trying everything. It reads the scene, and shares no code with the solver. */
import { clockwise } from "../../../lib/model/angles.ts";
import { EDGE_SLACK, isCatalog, widestBeam } from "../../../lib/model/antenna.ts";
import { bearingOf, sectorCovers } from "./scenes.ts";

const within = ([start, end], azimuth) => clockwise(start, azimuth) <= clockwise(start, end);

/** The beam types that could serve these clients with an arc of this span, as `{ width, range, capacity }`. */
export function typesFor(mast, members, span) {
  const { antenna, rules } = mast;
  const load = members.reduce((sum, { demand }) => sum + demand, 0);
  const farthest = Math.max(...members.map((client) => bearingOf(mast, client).distance));
  const types = isCatalog(antenna)
    ? antenna.catalog
    : [{ width: widestBeam(antenna, farthest), range: farthest }];
  return types.filter(
    ({ width, range, capacity = rules.capacity ?? Infinity }) =>
      width > 0 &&
      span <= width * EDGE_SLACK &&
      farthest <= range * EDGE_SLACK &&
      load <= capacity * EDGE_SLACK,
  );
}

/** Every arc with which one beam could serve these clients. An arc is null when they all stand on the mast. */
function arcsOf(mast, members, fixed) {
  const bearings = members.map((client) => bearingOf(mast, client));
  const azimuths = [
    ...new Set(bearings.filter(({ distance }) => distance > 0).map(({ azimuth }) => azimuth)),
  ];
  const arcs = azimuths.map((start) => [
    start,
    azimuths.reduce((last, azimuth) => (clockwise(start, azimuth) > clockwise(start, last) ? azimuth : last)),
  ]);
  if (arcs.length === 0) arcs.push(null);
  if (!fixed) return arcs.filter((arc) => typesFor(mast, members, arc ? clockwise(...arc) : 0).length > 0);
  const load = members.reduce((sum, { demand }) => sum + demand, 0);
  if (load > (fixed.capacity ?? mast.rules.capacity ?? Infinity) * EDGE_SLACK) return [];
  if (!bearings.every((bearing) => sectorCovers(fixed, bearing))) return [];
  return arcs.filter((arc) => !arc || fixed.width >= 360 || !within(arc, fixed.azimuth + 180));
}

function keepsLimit({ rules: { maxOverlap = Infinity } }, arcs) {
  const real = arcs.filter(Boolean);
  return real.every(([start]) => real.filter((arc) => within(arc, start)).length <= maxOverlap);
}

/** The ways in which a plan breaks the scene's rules. */
export function faultsOf({ masts, clients }, beams) {
  const faults = [];
  const served = beams.flatMap(({ links }) => links);
  if (new Set(served).size < served.length) faults.push("a client is served twice");
  masts.forEach((mast, index) => {
    const own = beams.filter((beam) => beam.mast === index);
    const fixedBeams = [...mast.installed, ...(mast.kept ?? [])];
    for (const { links, arc = null, fixed } of own) {
      const arcs = arcsOf(
        mast,
        links.map((link) => clients[link]),
        fixedBeams[fixed],
      );
      if (!arcs.some((valid) => String(valid) === String(arc)))
        faults.push(`mast ${index} cannot serve ${links}`);
      if (links.length === 0 && !(fixed < mast.installed.length))
        faults.push(`mast ${index} has an idle beam`);
    }
    fixedBeams.forEach((_, fixed) => {
      const times = own.filter((beam) => beam.fixed === fixed).length;
      if (times > 1 || (times === 0 && fixed < mast.installed.length))
        faults.push(`a fixed beam is listed ${times} times`);
    });
    if (
      !keepsLimit(
        mast,
        own.map(({ arc }) => arc),
      )
    )
      faults.push(`mast ${index} breaks its overlap limit`);
  });
  return faults;
}

/** Whether some plan of at most `most` beams, the installed included, serves these clients but for `spared` of them. */
export function hasPlan({ masts }, clients, most, spared = 0) {
  const beams = masts.flatMap((mast) =>
    mast.installed.map((fixed) => ({ mast, fixed, members: [], arcs: [null] })),
  );
  const canLie = (mast, left, chosen = []) =>
    keepsLimit(mast, chosen) &&
    (left.length === 0 || left[0].arcs.some((arc) => canLie(mast, left.slice(1), [...chosen, arc])));
  const choices = (client) =>
    masts.filter((mast) =>
      [undefined, ...mast.installed].some((fixed) => arcsOf(mast, [client], fixed).length > 0),
    ).length;
  const order = clients.toSorted((a, b) => choices(a) - choices(b));

  const joins = (beam, next, spare) => {
    const { mast, members, arcs } = beam;
    beam.members = [...members, order[next]];
    beam.arcs = arcsOf(mast, beam.members, beam.fixed);
    const works =
      beam.arcs.length > 0 &&
      canLie(
        mast,
        beams.filter((other) => other.mast === mast),
      ) &&
      from(next + 1, spare);
    Object.assign(beam, { members, arcs });
    return works;
  };
  const opens = (mast, next, spare) => {
    const works = joins(beams[beams.push({ mast, members: [], arcs: [null] }) - 1], next, spare);
    beams.pop();
    return works;
  };
  const from = (next, spare) =>
    next === order.length ||
    [...beams].some((beam) => joins(beam, next, spare)) ||
    (beams.length < most && masts.some((mast) => opens(mast, next, spare))) ||
    (spare > 0 && from(next + 1, spare - 1));
  return beams.length <= most && from(0, spared);
}

/** The clients that some beam, new or installed, could serve if they were alone. */
export function reachableIn(scene) {
  return scene.clients.filter((client) => hasPlan(scene, [client], Infinity));
}

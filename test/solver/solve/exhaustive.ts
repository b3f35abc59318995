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
  const served = beams.flatMap((beam) => beam.clients);
  if (new Set(served).size < served.length) faults.push("a client is served twice");
  masts.forEach((mast, index) => {
    const own = beams.filter((beam) => beam.mast === index);
    const fixedBeams = [...mast.installed, ...(mast.kept ?? [])];
    for (const { clients: members, arc = null, fixed } of own) {
      const arcs = arcsOf(
        mast,
        members.map((member) => clients[member]),
        fixedBeams[fixed],
      );
      if (!arcs.some((valid) => String(valid) === String(arc)))
        faults.push(`mast ${index} cannot serve ${members}`);
      if (members.length === 0 && !(fixed < mast.installed.length))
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

function priceOf({ antenna, costs }, type) {
  return costs ? costs.beams[isCatalog(antenna) ? antenna.catalog.indexOf(type) : 0] : 1;
}

function leastPrice(mast, members, arc) {
  return Math.min(...typesFor(mast, members, arc ? clockwise(...arc) : 0).map((type) => priceOf(mast, type)));
}

const rentOf = ({ costs, installed }) => (installed.length > 0 ? 0 : (costs?.mast ?? 0));

/** What a valid plan costs. */
export function costOf({ masts, clients }, beams) {
  const added = beams.filter(({ mast, fixed }) => !(fixed < masts[mast].installed.length));
  const priceOfBeam = ({ mast: index, clients: members, arc, fixed }) => {
    const mast = masts[index];
    if (fixed === undefined)
      return leastPrice(
        mast,
        members.map((member) => clients[member]),
        arc,
      );
    const { model } = mast.kept[fixed - mast.installed.length];
    return priceOf(
      mast,
      mast.antenna.catalog?.find(({ name }) => name === model),
    );
  };
  const rents = [...new Set(added.map(({ mast }) => masts[mast]))].map(rentOf);
  return [...added.map(priceOfBeam), ...rents].reduce((sum, price) => sum + price, 0);
}

/** The cost and demand of every way to put each client on a beam or on none, at its cheapest arcs. */
export function everyPlan({ masts, clients }) {
  const beams = masts.flatMap((mast) => mast.installed.map((fixed) => ({ mast, fixed, members: [] })));
  const cheapest = (mast, [beam, ...rest], arcs = []) => {
    if (!keepsLimit(mast, arcs)) return Infinity;
    if (!beam) return 0;
    const prices = arcsOf(mast, beam.members, beam.fixed).map(
      (arc) => (beam.fixed ? 0 : leastPrice(mast, beam.members, arc)) + cheapest(mast, rest, [...arcs, arc]),
    );
    return Math.min(...prices);
  };
  const costAt = (mast) => {
    const own = beams.filter((beam) => beam.mast === mast && beam.members.length > 0);
    return cheapest(mast, own) + (own.some(({ fixed }) => !fixed) ? rentOf(mast) : 0);
  };
  const plans = [];
  const from = (next, costs, served) => {
    if (next === clients.length) {
      const demand = served.reduce((sum, client) => sum + client.demand, 0);
      plans.push({ cost: costs.reduce((sum, cost) => sum + cost), demand, clients: served.length });
      return;
    }
    const join = (beam) => {
      beam.members.push(clients[next]);
      const cost = costAt(beam.mast);
      if (cost < Infinity)
        from(next + 1, costs.with(masts.indexOf(beam.mast), cost), [...served, clients[next]]);
      beam.members.pop();
    };
    for (const beam of [...beams]) join(beam);
    for (const mast of masts) {
      join(beams[beams.push({ mast, members: [] }) - 1]);
      beams.pop();
    }
    from(next + 1, costs, served);
  };
  from(
    0,
    masts.map(() => 0),
    [],
  );
  return plans;
}

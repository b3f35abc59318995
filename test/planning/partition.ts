/** The oracle for capacities and installed beams: every way to split the clients, judged from the definitions. */

const clockwise = (from, to) => (((to - from) % 360) + 360) % 360;

/** The fewest beams, installed ones included; Infinity when there is no plan. */
export function leastByPartition(
  { antenna, sites: [{ clients, installed }] },
  { capacity = Infinity, maxOverlap = Infinity },
) {
  const everyone = 2 ** clients.length - 1;
  const membersOf = (set) => clients.filter((_, index) => set & (1 << index));

  /** For each arc that the set could have, which clients' directions lie under it. */
  function arcsOf(set, beam) {
    const members = membersOf(set);
    const load = members.reduce((sum, { demand = 1 }) => sum + demand, 0);
    const far = Math.max(...members.map(({ distance }) => distance));
    const azimuths = members.filter(({ distance }) => distance > 0).map(({ azimuth }) => azimuth);
    const models = beam
      ? [beam]
      : (antenna.catalog ?? [{ range: far, width: antenna.width * (antenna.range / far) ** 2 }]);
    const fits = (start, span) =>
      models.some((model) => {
        const edge =
          beam && beam.width < 360 && azimuths.length > 0
            ? clockwise(beam.azimuth - beam.width / 2, start)
            : 0;
        return (
          far <= model.range && load <= (model.capacity ?? capacity) && edge + span <= model.width + 1e-9
        );
      });
    if (azimuths.length === 0) return fits(0, 0) ? [[]] : [];
    return azimuths.flatMap((start) => {
      const span = Math.max(...azimuths.map((azimuth) => clockwise(start, azimuth)));
      const under = [...clients.keys()].filter(
        (index) => clients[index].distance > 0 && clockwise(start, clients[index].azimuth) <= span,
      );
      return fits(start, span) ? [under] : [];
    });
  }

  const tables = [...installed, undefined].map((beam) =>
    Array.from({ length: everyone + 1 }, (_, set) => (set ? arcsOf(set, beam) : [[]])),
  );
  const known = new Map();
  function least(left, turn, depths) {
    if (left === 0) return 0;
    const key = maxOverlap < Infinity ? `${left} ${turn} ${depths}` : left * 8 + turn;
    if (known.has(key)) return known.get(key);
    const isNew = turn === installed.length;
    let best = isNew ? Infinity : least(left, turn + 1, depths);
    for (let set = left; set > 0; set = (set - 1) & left) {
      if (isNew && !(set & left & -left)) continue;
      for (const under of tables[turn][set].slice(0, maxOverlap < Infinity ? Infinity : 1)) {
        if (under.some((index) => depths[index] >= maxOverlap)) continue;
        const deeper =
          maxOverlap < Infinity
            ? depths.map((depth, index) => depth + Number(under.includes(index)))
            : depths;
        best = Math.min(best, Number(isNew) + least(left & ~set, isNew ? turn : turn + 1, deeper));
      }
    }
    known.set(key, best);
    return best;
  }
  return (
    installed.length +
    least(
      everyone,
      0,
      clients.map(() => 0),
    )
  );
}

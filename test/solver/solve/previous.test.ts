import { describe, expect, test } from "vitest";
import { clockwise, wrap } from "../../../lib/model/angles.ts";
import { faultsOf, typesFor } from "./exhaustive.ts";
import { sceneOf, seeds, solved } from "./scenes.ts";

const EFFORT = 0.1;

/** The scene with these clients, and with the plan as its past. */
function afterPlan(scene, { beams }, clients = scene.clients) {
  const masts = scene.masts.map((mast, index) => {
    const own = beams.filter((beam) => beam.mast === index);
    const servedBy = (beam) => beam.clients.map((client) => scene.clients[client]);
    const aimed = (beam) => {
      const [start, end] = beam.arc ?? [0, 0];
      const [type] = typesFor(mast, servedBy(beam), clockwise(start, end));
      return {
        ...type,
        azimuth: wrap(start + clockwise(start, end) / 2),
        arc: beam.arc,
        served: servedBy(beam),
      };
    };
    return {
      ...mast,
      installed: mast.installed.map((beam, fixed) => {
        const found = own.find((one) => one.fixed === fixed);
        return { ...beam, arc: found.arc, served: servedBy(found) };
      }),
      kept: own.filter(({ fixed }) => fixed === undefined).map(aimed),
    };
  });
  return { masts, clients };
}

const groupsOf = ({ beams }) => beams.map(({ mast, clients }) => `${mast}: ${clients}`).sort();

describe.each([
  {},
  { capacities: true },
  { installed: true, overlap: true },
  { capacities: true, installed: true, overlap: true },
])("with %o", (features) => {
  test("an unchanged network gives an unchanged plan, also one that a longer search found", async () => {
    for (const seed of seeds(6)) {
      const scene = sceneOf(seed, { masts: 1 + (seed % 6), clients: seed % 2 ? 10 : 120, ...features });
      const { groups } = await solved(scene, { effort: EFFORT });
      const first = await solved(scene, { effort: 2 * EFFORT, starts: [groups] });
      const later = afterPlan(scene, first);
      const second = await solved(later, { effort: EFFORT });
      expect(faultsOf(later, second.beams), `seed ${seed}`).toEqual([]);
      expect(groupsOf(second), `seed ${seed}`).toEqual(groupsOf(first));
    }
  });

  test("a small change costs no beam, and unless it saves one, leaves most beams and clients where they were", async () => {
    const totals = { beams: 0, kept: 0, clients: 0, stayed: 0 };
    for (const seed of seeds(12)) {
      const whole = sceneOf(seed, { masts: 9, clients: 200, ...features });
      const before = { ...whole, clients: whole.clients.slice(0, -3) };
      const after = { ...whole, clients: whole.clients.slice(3) };
      const first = await solved(before, { effort: EFFORT });
      const later = afterPlan(before, first, after.clients);
      const { beams } = await solved(later, { effort: EFFORT });
      const { beams: fresh } = await solved(after, { effort: EFFORT });
      expect(faultsOf(later, beams), `seed ${seed}`).toEqual([]);
      expect(beams.length, `seed ${seed}`).toBeLessThanOrEqual(fresh.length);
      expect(beams.flatMap(({ clients }) => clients)).toEqual(
        expect.arrayContaining(fresh.flatMap(({ clients }) => clients)),
      );
      // To save a beam, half of the others may have to move: the count comes first.
      if (beams.length < first.beams.length) continue;
      for (const { mast, clients, fixed } of beams) {
        const old = [...later.masts[mast].installed, ...later.masts[mast].kept][fixed];
        totals.beams++;
        totals.kept += old ? 1 : 0;
        totals.clients += clients.length;
        totals.stayed += clients.filter((client) => old?.served.includes(later.clients[client])).length;
      }
    }
    expect(totals.kept / totals.beams).toBeGreaterThan(0.8);
    expect(totals.stayed / totals.clients).toBeGreaterThan(0.7);
  });
});

test("an old beam that has become needless comes down", async () => {
  const antenna = { catalog: [{ name: "horn", width: 30, range: 1000 }] };
  const clients = [
    [400, 0],
    [600, 0],
  ].map((at) => ({ at, demand: 1 }));
  const mastAt = (east, azimuth, client) => ({
    at: [east, 0],
    antenna,
    rules: {},
    installed: [],
    kept: [{ name: "horn", azimuth, width: 30, range: 1000, served: [client] }],
  });
  const { beams } = await solved({
    masts: [mastAt(0, 90, clients[0]), mastAt(1000, 270, clients[1])],
    clients,
  });
  expect(beams).toMatchObject([{ clients: [0, 1], fixed: 0 }]);
});

import { describe, expect, test } from "vitest";
import { clockwise, wrap } from "../../../lib/model/angles.ts";
import { searchNetwork } from "../../../lib/solver/network/search.ts";
import { faultsOf, typesFor } from "./exhaustive.ts";
import { networkOf, sceneOf, seeds } from "./scenes.ts";

const EFFORT = 0.1;

/** The scene with these clients, and with the plan as its past. */
function afterPlan(scene, { beams }, clients = scene.clients) {
  const masts = scene.masts.map((mast, index) => {
    const own = beams.filter((beam) => beam.mast === index);
    const servedBy = ({ links }) => links.map((link) => scene.clients[link]);
    const aimed = (beam) => {
      const [start, end] = beam.arc ?? [0, 0];
      const [type] = typesFor(mast, servedBy(beam), clockwise(start, end));
      return { ...type, azimuth: wrap(start + clockwise(start, end) / 2), served: servedBy(beam) };
    };
    return {
      ...mast,
      installed: mast.installed.map((beam, fixed) => ({
        ...beam,
        served: servedBy(own.find((one) => one.fixed === fixed)),
      })),
      kept: own.filter(({ fixed }) => fixed === undefined).map(aimed),
    };
  });
  return { masts, clients };
}

const groupsOf = ({ beams }) => beams.map(({ mast, links }) => `${mast}: ${links}`).sort();

describe.each([
  {},
  { capacities: true },
  { installed: true, overlap: true },
  { capacities: true, installed: true, overlap: true },
])("with %o", (features) => {
  test("an unchanged network gives an unchanged plan, also one that a longer search found", () => {
    for (const seed of seeds(6)) {
      const scene = sceneOf(seed, { masts: 1 + (seed % 6), clients: seed % 2 ? 10 : 120, ...features });
      const start = searchNetwork(networkOf(scene), { effort: EFFORT }).beams;
      const first = searchNetwork(networkOf(scene), { effort: 2 * EFFORT, start });
      const later = afterPlan(scene, first);
      const second = searchNetwork(networkOf(later), { effort: EFFORT });
      expect(faultsOf(later, second.beams), `seed ${seed}`).toEqual([]);
      expect(groupsOf(second), `seed ${seed}`).toEqual(groupsOf(first));
    }
  });

  test("a small change costs no beam, and unless it saves one, leaves most beams and clients where they were", () => {
    const totals = { beams: 0, kept: 0, clients: 0, stayed: 0 };
    for (const seed of seeds(4)) {
      const whole = sceneOf(seed, { masts: 9, clients: 200, ...features });
      const before = { ...whole, clients: whole.clients.slice(0, -3) };
      const after = { ...whole, clients: whole.clients.slice(3) };
      const first = searchNetwork(networkOf(before), { effort: EFFORT });
      const later = afterPlan(before, first, after.clients);
      const network = networkOf(later);
      const { beams } = searchNetwork(network, { effort: EFFORT });
      const fresh = searchNetwork(networkOf(after), { effort: EFFORT }).beams;
      expect(faultsOf(later, beams), `seed ${seed}`).toEqual([]);
      expect(beams.length, `seed ${seed}`).toBeLessThanOrEqual(fresh.length);
      expect(beams.flatMap(({ links }) => links)).toEqual(
        expect.arrayContaining(fresh.flatMap(({ links }) => links)),
      );
      // To save a beam, half of the others may have to move: the count comes first.
      if (beams.length < first.beams.length) continue;
      for (const { mast, links, fixed } of beams) {
        const old = network.masts[mast].fixed[fixed];
        totals.beams++;
        totals.kept += old ? 1 : 0;
        totals.clients += links.length;
        totals.stayed += links.filter((link) => old?.served.includes(link)).length;
      }
    }
    expect(totals.kept / totals.beams).toBeGreaterThan(0.8);
    expect(totals.stayed / totals.clients).toBeGreaterThan(0.7);
  });
});

test("an old beam that has become needless comes down", () => {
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
    kept: [{ azimuth, width: 30, range: 1000, served: [client] }],
  });
  const { beams } = searchNetwork(
    networkOf({ masts: [mastAt(0, 90, clients[0]), mastAt(1000, 270, clients[1])], clients }),
  );
  expect(beams).toMatchObject([{ links: [0, 1], fixed: 0 }]);
});

import { expect, test } from "vitest";
import { solve, verify } from "../../lib/index.ts";
import { town } from "../planning/assign/networks.ts";

const BEST = { assign: "best", effort: 0.1 };
const upload = town(2, 12, 1);
const sound = await solve(upload, BEST);

const firstPriced = ({ network }) => network.proof.sites[0];

test("a sound result passes, and its proof carries something", async () => {
  expect(await verify(upload, sound, BEST)).toEqual([]);
  expect(sound.network.checkedBound).toBeGreaterThan(2);
});

test.each([
  ["a bound that the proof does not carry", /proof carries only/, ({ network }) => network.checkedBound++],
  ["no proof", /proof carries only 0/, ({ network }) => network.proof.sites.splice(0)],
  ["one price inflated", /proof carries only/, (result) => firstPriced(result).prices.fill(1e12, 0, 1)],
  ["a price that is not whole", /one whole price/, (result) => firstPriced(result).prices.fill(0.5)],
  ["a site priced twice", /twice/, (result) => result.network.proof.sites.push(firstPriced(result))],
  ["a price on a stranger", /does not serve/, (result) => firstPriced(result).clients.fill("nobody", 0, 1)],
  ["a wrong count", /its sites have/, ({ network }) => network.count++],
  ["a bound over the count", /over its count/, ({ network }) => Object.assign(network, { lowerBound: 999 })],
  [
    "optimal with a gap",
    /called optimal/,
    ({ network }) => Object.assign(network, { status: "optimal", lowerBound: 1 }),
  ],
  ["no network", /not planned with --assign best/, (result) => Object.assign(result, { network: undefined })],
  [
    "a client on two masts",
    /is not in the input/,
    ({ sites }) => {
      const [first, second] = sites.filter(({ count }) => count > 0);
      second.beams[0].clients.push(first.beams[0].clients[0]);
    },
  ],
])("%s is refused", async (_, fault, spoil) => {
  const result = structuredClone(sound);
  spoil(result);
  expect((await verify(upload, result, BEST)).join("\n")).toMatch(fault);
});

test("a proof does not hold once a mast with a better antenna is there", async () => {
  const omni = { ...upload.sites[0], antenna: { width: 360, range: 50_000 } };
  const idle = {
    id: "omni",
    status: "optimal",
    count: 0,
    lowerBound: 0,
    shards: 1,
    beams: [],
    unreachable: [],
  };
  const more = { ...upload, sites: [...upload.sites, { ...omni, id: "omni" }] };
  expect(await verify(more, { ...sound, sites: [...sound.sites, idle] }, BEST)).toEqual([
    `Network: its checked bound is ${sound.network.checkedBound}, but its proof carries only 1`,
  ]);
});

test("a client that names its site may not be served from another", async () => {
  const [{ id: site, beams }] = sound.sites.filter(({ count }) => count > 0);
  const other = upload.sites.find(({ id }) => id !== site).id;
  const clients = upload.clients.map((client) =>
    client.id === beams[0].clients[0] ? { ...client, site: other } : client,
  );
  expect((await verify({ ...upload, clients }, sound, BEST)).join("\n")).toMatch(/neither served nor listed/);
});

test("a client that is given up, and that another mast could serve, is found", async () => {
  const [weak, ...others] = upload.sites;
  const uneven = {
    ...upload,
    sites: [{ ...weak, antenna: { width: 10, range: 1, minWidth: 10 } }, ...others],
  };
  const nearest = await solve(uneven);
  const count = nearest.sites.reduce((total, site) => total + site.count, 0);
  const network = {
    status: "feasible",
    count,
    lowerBound: 0,
    checkedBound: 0,
    nearestCount: count,
    proof: { sites: [] },
  };
  expect((await verify(uneven, { ...nearest, network }, BEST))[0]).toMatch(
    /listed as unreachable, but m\d can serve it/,
  );
});

test("without the setting, the one fault says to give it", async () => {
  expect(await verify(upload, sound)).toEqual([expect.stringMatching(/planned with --assign best/)]);
});

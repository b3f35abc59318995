/** Small synthetic instances with every setting in combination. Their figures come from short lists, so that ties are common. */
import { seeded } from "../../../bench/random.ts";
import { standing } from "./mast.ts";
import { bestPlans, oracleFor } from "./oracle.ts";
import { keepLimits } from "./turning.ts";

/**
 * Each feature is drawn by itself, with these odds. `widths` brings `overlap` with it. `short` gives new beams so little
 * range that many clients depend on installed antennas.
 */
const ODDS = {
  network: 0.6,
  best: 0.6,
  pinned: 0.3,
  catalog: 0.6,
  own: 0.3,
  capacity: 0.6,
  demands: 0.6,
  margin: 0.3,
  overlap: 0.3,
  widths: 0.3,
  channels: 0.35,
  installed: 0.4,
  short: 0.35,
  cost: 0.4,
  budget: 0.25,
  partial: 0.3,
  previous: 0.35,
};
export const FEATURES = Object.keys(ODDS);

function diceOf(seed) {
  const { uniform } = seeded(Math.imul(seed, 0x2c1b3c6d));
  return {
    uniform,
    pick: (...choices) => choices[Math.floor(uniform() * choices.length)],
    sometimes: (odds, make) => (uniform() < odds ? make() : undefined),
    /** Prices are in halves, which floating point adds exactly. */
    halves: (low, high) => low + Math.floor(uniform() * (2 * (high - low) + 1)) / 2,
  };
}

const several = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function antennaOf(has, { pick, sometimes, halves }, isCatalog) {
  const ranges = has.short ? [500, 500, 1000] : [500, 1000, 2000, 2000, 3000, 3000];
  if (!isCatalog) {
    const minWidth =
      has.widths || has.channels || has.network || has.short ? pick(10, 15, 30, 45) : pick(0, 0, 15, 30);
    const maxWidth = pick(60, 120, 360, 360);
    return {
      width: pick(30, 60, 120),
      range: has.short ? 500 : pick(1000, 2000),
      exponent: pick(1, 2),
      minWidth,
      maxWidth,
    };
  }
  const widths = pick([20, 30, 60], [15, 45, 100, 210], [10, 30, 60, 90, 120, 180, 360]);
  const model = (index) => ({
    name: `model-${index}`,
    width: pick(...widths),
    range: pick(...ranges),
    capacity: has.capacity ? sometimes(0.4, () => pick(2, 3, 4, 5, 8)) : undefined,
    cost: has.cost ? sometimes(0.8, () => halves(0, 6)) : undefined,
  });
  return { catalog: several(pick(1, 2, 3), model) };
}

function limitsOf(has, { pick }) {
  return {
    capacity: has.capacity ? pick(undefined, 2, 3, 3, 4, 5, 6, 6, 10) : undefined,
    margin: has.margin ? pick(2.5, 5, 15) : undefined,
    maxOverlap: has.overlap ? pick(1, 1, 1, 2, 2, 3) : undefined,
    overlapOf: has.widths ? "widths" : undefined,
    channels: has.channels ? pick(1, 1, 2, 2, 3) : undefined,
    guard: has.channels ? pick(0, 0, 15, 30) : undefined,
  };
}

/** Clients given by azimuth tie exactly with edges and each other. Those with positions are placed freely, or in line with a mast. */
function placesOf({ pick, uniform }, masts) {
  const [step, steps] = pick(
    [5, 4],
    [5, 9],
    [10, 7],
    [15, 12],
    [15, 24],
    [30, 3],
    [30, 12],
    [45, 8],
    [0.25, 1440],
  );
  const first = pick(0, 150, 340);
  const azimuth = () => (first + step * Math.floor(uniform() * steps)) % 360;
  const within = (degrees, middle) => Number((middle + degrees * (uniform() - 0.5)).toFixed(5));
  const scatter = (size, { lat, lon }) => ({ lat: within(size, lat), lon: within(size, lon) });
  const middle = { lat: -12, lon: 30 };
  const positions = several(masts, () => scatter(0.02, middle));
  const village = scatter(0.02, middle);
  const usual = pick(
    () => scatter(0.03, middle),
    () => scatter(0.008, village),
  );
  const onMast = () => pick(...positions);
  const inLine = () => ({ ...usual(), lon: onMast().lon });
  return {
    positions,
    azimuth,
    polar: () => ({
      azimuth: azimuth(),
      distance: pick(0, 250, 500, 500, 1000, 1000, 1414, 2000, 2000, 3000, 4000),
    }),
    geographic: () => (uniform() < 0.75 ? usual : pick(inLine, inLine, inLine, onMast))(),
  };
}

/** Antennas that break a limit among themselves leave nothing to plan, so those are not drawn. */
function installedOf(has, { pick, sometimes }, rules, azimuth) {
  const drawn = several(pick(0, 1, 1, 1, 2, 3), (index) => {
    const listed = has.short
      ? undefined
      : rules.antenna.catalog && sometimes(0.4, () => pick(...rules.antenna.catalog));
    return {
      id: `i${index}`,
      azimuth: azimuth(),
      width: listed?.width ?? pick(...(has.short ? [] : [20, 30, 60]), 90, 180, 270, 360),
      range: listed?.range ?? pick(1000, 2000, 4000, 4000),
      model: listed?.name,
      capacity: has.capacity ? sometimes(0.4, () => pick(2, 3, 4, 5, 8)) : undefined,
      channel: has.channels ? sometimes(0.6, () => pick(1, 1, 2, 4)) : undefined,
    };
  });
  return drawn.filter((_, index) => keepLimits(drawn.slice(0, index + 1).map(standing), rules));
}

/** Whether the limits between a mast's beams cost anything. */
function isTight(instance) {
  const unbound = (settings) => ({
    ...settings,
    maxOverlap: undefined,
    overlapOf: undefined,
    channels: undefined,
  });
  const { leastSpent, reachable } = oracleFor({ ...unbound(instance), sites: instance.sites.map(unbound) });
  return oracleFor(instance).leastSpent(reachable) > leastSpent(reachable);
}

/**
 * The instance holds its settings. `before` is what the previous plan is made from: the instance itself, one with other
 * clients, or one with no limits. `forced` turns features on or off, as in `{ partial: false }`.
 */
export function instanceNumbered(number, forced = {}) {
  const dice = diceOf(number);
  const { uniform, pick } = dice;
  const has = { ...Object.fromEntries(FEATURES.map((name) => [name, uniform() < ODDS[name]])), ...forced };
  has.widths &&= forced.overlap !== false;
  has.short &&= has.installed;
  has.overlap ||= has.widths;

  // Most limits drawn at random make no difference, so most instances are drawn again until theirs do.
  const draws = has.overlap || has.channels ? pick(1, 12, 12) : 1;
  let drawn = drawnWith(has, dice);
  for (let draw = 1; draw < draws && !isTight(drawn.instance); draw++) drawn = drawnWith(has, dice);

  const { instance, client } = drawn;
  if (has.budget) {
    // The best plan changes only at these sums, so the budget is at one, or near one, or ample.
    const { cost } = pick(...bestPlans(instance));
    instance.budget = Math.max(0, cost + pick(0, 0, 0, has.cost ? -0.25 : -1, 1, 100));
  }
  const before = has.previous ? earlier(instance, client, dice) : undefined;
  return { instance, before, features: FEATURES.filter((name) => has[name]) };
}

/** `client(id)` draws one more of the same kind. */
function drawnWith(has, dice) {
  const { uniform, pick, sometimes, halves } = dice;
  const places = placesOf(dice, has.network ? pick(2, 3) : 1);
  const settings = {
    antenna: antennaOf(has, dice, has.catalog),
    ...limitsOf(has, dice),
    assign: has.best ? "best" : undefined,
    partial: has.partial || undefined,
    ...(has.cost && {
      minimize: "cost",
      beamCost: halves(1, 4),
      mastCost: sometimes(0.7, () => halves(0, 6)),
    }),
  };
  const sites = places.positions.map((position, index) => {
    const ownAntenna = () => ({ antenna: antennaOf(has, dice, uniform() < 0.5) });
    const ownLimits = () => tidied(limitsOf(has, dice));
    const own = has.own && { ...sometimes(0.6, ownAntenna), ...sometimes(0.4, ownLimits) };
    return {
      id: `m${index}`,
      ...position,
      ...own,
      cost: has.cost ? sometimes(0.4, () => halves(0, 9)) : undefined,
      installed: has.installed ? installedOf(has, dice, { ...settings, ...own }, places.azimuth) : undefined,
    };
  });

  const polarShare = has.network ? (has.pinned ? 0.25 : 0) : pick(1, 1, 0.5, 0);
  const client = (id) => ({
    id,
    ...(uniform() < polarShare
      ? { site: pick(...sites).id, ...places.polar() }
      : { site: has.pinned ? sometimes(0.2, () => pick(...sites).id) : undefined, ...places.geographic() }),
    demand: has.demands ? pick(0, 0.1, 0.5, 1, 1, 1, 1.5, 2, 2, 3, 4, 5) : undefined,
  });
  const clients = several(pick(1, 3, 4, 5, 6, 7, 7, 8, 8, 9, 9), (index) => client(`c${index}`));
  if (uniform() < 0.3) clients.splice(-1, 1, { ...pick(...clients), id: "twin" });

  return { instance: tidied({ ...settings, sites, clients }), client };
}

function earlier(instance, client, { uniform, pick }) {
  const { antenna, sites, clients } = instance;
  const changed = () => ({
    ...instance,
    clients: clients.map((each) => (uniform() < 0.25 ? client(pick(each.id, `${each.id}-gone`)) : each)),
  });
  const unlimited = () => ({
    antenna,
    sites: sites.map(({ id, lat, lon }) => ({ id, lat, lon })),
    clients,
  });
  const unchanged = () => instance;
  return pick(unchanged, unchanged, changed, changed, unlimited)();
}

/** Without the fields that are undefined. */
function tidied(value) {
  return JSON.parse(JSON.stringify(value));
}

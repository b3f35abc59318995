/** Small sites with every combination of features. Their figures come from short lists, so that ties are common. */
import { seeded } from "../../../bench/random.ts";

const FEATURES = ["catalog", "width limits", "capacity", "overlap limit", "installed", "previous"];
export const COMBINATIONS = 2 ** FEATURES.length;

/** The lowest bits of the number say which features are on. `before` is what the previous plan is made from. */
export function siteNumbered(number) {
  const [hasCatalog, hasWidthLimits, hasCapacity, hasOverlapLimit, hasInstalled, hasPrevious] = FEATURES.map(
    (_, bit) => Boolean((number >> bit) & 1),
  );
  const { uniform } = seeded(Math.imul(number, 0x2c1b3c6d));
  const pick = (...choices) => choices[Math.floor(uniform() * choices.length)];
  const sometimes = (make) => (uniform() < 0.4 ? make() : undefined);
  const several = (count, make) => Array.from({ length: count }, (_, index) => make(index));

  const [step, steps] = pick(
    [5, 4],
    [5, 9],
    [10, 7],
    [15, 12],
    [30, 3],
    [30, 3],
    [30, 12],
    [45, 8],
    [0.25, 1440],
  );
  const first = pick(0, 150, 340);
  const azimuth = () => (first + step * Math.floor(uniform() * steps)) % 360;
  const ownCapacity = () => (hasCapacity ? sometimes(() => pick(2, 3, 4, 5, 8)) : undefined);
  const hasDemands = hasCapacity && uniform() < 0.75;
  const client = (id) => ({
    id,
    azimuth: azimuth(),
    distance: pick(0, 250, 500, 500, 1000, 1000, 1414, 2000, 2000, 3000, 4000),
    demand: hasDemands ? pick(0, 0.1, 0.5, 1, 1, 1.5, 2, 2, 3, 4, 5) : undefined,
  });
  const clients = several(pick(1, 3, 4, 5, 6, 7, 7, 8, 8, 8, 8), (index) => client(`c${index}`));
  if (uniform() < 0.3) clients.splice(-1, 1, { ...pick(...clients), id: "twin" });

  // A catalog takes no width limits, so there they narrow the choice of models.
  const model = (index) => ({
    name: `m${index}`,
    width: hasWidthLimits ? pick(20, 30, 60) : pick(10, 30, 60, 90, 120, 180, 360),
    range: pick(500, 1000, 2000, 3000),
    capacity: ownCapacity(),
  });
  const limits = pick({ minWidth: 15 }, { minWidth: 30 }, { maxWidth: 60 }, { minWidth: 30, maxWidth: 120 });
  const antenna = hasCatalog
    ? { catalog: several(pick(1, 2, 3), model) }
    : { width: pick(30, 60), range: pick(1000, 2000), exponent: pick(1, 2), ...(hasWidthLimits && limits) };
  const installed = several(hasInstalled ? pick(1, 1, 2, 3) : 0, (index) => {
    const listed = hasCatalog ? sometimes(() => pick(...antenna.catalog)) : undefined;
    return {
      id: `i${index}`,
      azimuth: pick(azimuth(), pick(...clients).azimuth),
      width: listed?.width ?? pick(20, 60, 90, 180, 270, 360),
      range: listed?.range ?? pick(1000, 2000, 4000, 4000),
      model: listed?.name,
      capacity: ownCapacity(),
    };
  });
  const settings = {
    capacity: hasCapacity ? pick(undefined, 2, 3, 3, 4, 5, 6, 6, 10) : undefined,
    maxOverlap: hasOverlapLimit ? pick(1, 1, 2, 2, 3) : undefined,
  };

  const instanceOf = (some) => ({ antenna, sites: [{ id: "s", clients: some, installed }] });
  const instance = instanceOf(clients);
  const changed = () =>
    instanceOf(clients.map((each) => (uniform() < 0.25 ? client(pick(each.id, `${each.id}-gone`)) : each)));
  return { instance, settings, before: hasPrevious ? (uniform() < 0.3 ? instance : changed()) : undefined };
}

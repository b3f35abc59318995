/** What a site's mast and beams cost. Prices are read only with `minimize: cost`, and then a bad one ends the reading. */
import { type Antenna, isCatalog } from "../../model/antenna.ts";
import { InputError } from "../../model/errors.ts";
import type { Costs, NetworkRules, Site } from "../../model/instance.ts";
import { MOST_PRICE, wholeOf } from "../../model/money.ts";
import { figure } from "../../model/wording.ts";
import type { Log } from "../log.ts";
import type { Draft } from "../parsed-file.ts";
import { parsePrice } from "../tables/numbers.ts";
import { quote, some } from "../user-text.ts";
import { checkGoal } from "./network.ts";
import { faultIn, type SettingsLayer } from "./precedence.ts";

const GIVE_BEAM_COST = '--beam-cost (the "beamCost" setting)';

interface Built {
  site: Site;
  draft: Draft;
  layers: SettingsLayer[];
}

/** Each with its costs, if the goal needs them. A fault ends the reading, since without one site all would get another plan. */
export function sitesForGoal(built: Built[], network: NetworkRules | undefined, log: Log): Site[] {
  const unpriced: string[] = [];
  const sites = built.map(({ site, draft, layers }) => {
    if (network) checkGoal(network, site, layers, draft.origin);
    if (site.kind !== "antenna" || !network?.minimize) return site;
    const hasDefault = layers.some(({ settings }) => settings.mastCost !== undefined);
    if (draft.cost === "" && !hasDefault && site.installed.length === 0) unpriced.push(site.id);
    return { ...site, costs: costsOf(draft, site.antenna, layers) };
  });
  const remedy = "Fill it in, or give --mast-cost for all that have none";
  if (unpriced.length > 0) log.warn(`The cost of ${some(unpriced)} is blank, and is taken as 0. ${remedy}.`);
  return sites;
}

/** A model's or a site's own price beats the setting, even where that is a flag. */
function costsOf(draft: Draft, antenna: Antenna, layers: SettingsLayer[]): Costs {
  const [beamCost, mastCost = 0] = (["beamCost", "mastCost"] as const).map((name) => {
    const layer = layers.find(({ settings }) => settings[name] !== undefined);
    return layer && priceOf(layer.settings[name], (...said) => faultIn(layer, [name], ...said));
  });
  const mast = priceOf(draft.cost, faultOf(draft.origin, `site ${quote(draft.id)}`)) ?? mastCost;
  if (isCatalog(antenna)) return { mast, beams: modelCosts(layers, beamCost) };
  if (beamCost !== undefined) return { mast, beams: [beamCost] };
  throw new InputError({
    ...draft.origin,
    problem: "--minimize cost needs the price of a beam, and the power law has none",
    remedy: `Give ${GIVE_BEAM_COST}`,
  });
}

function modelCosts(layers: SettingsLayer[], beamCost: number | undefined): number[] {
  const { settings, file, place } = layers.find((layer) => layer.settings.antenna?.catalog) as SettingsLayer;
  return (settings.antenna?.catalog ?? []).map(({ name, cost }) => {
    const price = priceOf(cost, faultOf({ file, place }, `model ${quote(name)}`)) ?? beamCost;
    if (price !== undefined) return price;
    const remedy = `Give it a "cost", or give ${GIVE_BEAM_COST} for all models that have none`;
    throw new InputError({ file, place, problem: `the model ${quote(name)} has no cost`, remedy });
  });
}

type Fault = (problem: string, remedy: string) => InputError;

function faultOf(origin: Draft["origin"], what: string): Fault {
  return (problem, remedy) =>
    new InputError({ ...origin, problem: `the cost of the ${what}: ${problem}`, remedy });
}

/** In whole thousandths. Nothing for a price that is absent or blank. */
function priceOf(given: number | string | undefined, fault: Fault): number | undefined {
  if (given === undefined || given === "") return undefined;
  const amount = typeof given === "number" ? given : parsePrice(given);
  if (Number.isNaN(amount))
    throw fault(`${quote(given)} cannot be read as a price`, "Give one amount, such as 1200 or $1,200.50");
  if (amount < 0) throw fault(`${quote(given)} is negative`, "Give 0 or more");
  if (amount > MOST_PRICE)
    throw fault(`${quote(given)} is over ${figure(MOST_PRICE)}`, "Give all prices in a larger unit");
  if (amount > 0 && wholeOf(amount) === 0)
    throw fault(`${quote(given)} is under a thousandth`, "Give all prices in a smaller unit");
  return wholeOf(amount);
}

/** What each kind of beam on a mast could collect from priced clients. */
import { separation } from "../model/angles.ts";
import { EDGE_SLACK, isCatalog, modelNamed, spanWithin, widestBeam } from "../model/antenna.ts";
import type { AntennaSite, InstalledBeam } from "../model/instance.ts";
import { beamCostOf } from "../model/money.ts";
import type { Offer } from "./richest.ts";

export interface PricedClient {
  /** Above 0. */
  price: number;
  demand: number;
}

export interface PricedMast {
  site: Pick<AntennaSite, "antenna" | "rules" | "installed" | "costs">;
  /** One for every priced client that it may serve. Those out of its reach do no harm. */
  links: PricedLink[];
}

export interface PricedLink {
  /** Its place among the priced clients. */
  client: number;
  azimuth: number;
  distance: number;
  /** The part of its client's price that goes toward the mast. New beams collect the rest. */
  rent?: number;
}

export interface Outlet {
  /** By falling price for their demand. */
  offers: Offer[];
  capacity: number;
  cost: number;
}

export function newOutlets({ site, links }: PricedMast, priced: PricedClient[]): Outlet[] {
  const { antenna, rules } = site;
  const usual = rules.capacity ?? Infinity;
  const offersAt = (widthAt: (distance: number) => number): Offer[] =>
    links.map((link) => {
      const offer = offerOf(
        link,
        priced,
        spanWithin(widthAt(link.distance), link.distance > 0 ? rules.margin : 0),
      );
      return { ...offer, price: Math.max(0, offer.price - (link.rent ?? 0)) };
    });
  if (!isCatalog(antenna)) {
    return [
      outletOf(
        offersAt((distance) => widestBeam(antenna, distance)),
        usual,
        beamCostOf(site),
      ),
    ];
  }
  return antenna.catalog.map(({ name, width, range, capacity = usual }) =>
    outletOf(
      offersAt((distance) => (distance <= range * EDGE_SLACK ? width : 0)),
      capacity,
      beamCostOf(site, name),
    ),
  );
}

export function installedOutlet(
  { site: { antenna, rules }, links }: PricedMast,
  beam: InstalledBeam,
  priced: PricedClient[],
): Outlet {
  const model = modelNamed(antenna, beam.model);
  const covers = ({ azimuth, distance }: PricedLink): boolean =>
    distance === 0 ||
    (distance <= beam.range * EDGE_SLACK &&
      separation(azimuth, beam.azimuth) <= (beam.width / 2) * EDGE_SLACK);
  const offers = links.filter(covers).map((link) => offerOf(link, priced, beam.width));
  return outletOf(offers, beam.capacity ?? model?.capacity ?? rules.capacity ?? Infinity, 0);
}

function offerOf(
  { client, azimuth, distance }: PricedLink,
  priced: PricedClient[],
  tolerance: number,
): Offer {
  const { price, demand } = priced[client];
  return { client, price, demand, tolerance, azimuth: distance > 0 ? azimuth : undefined };
}

function outletOf(all: Offer[], limit: number, cost: number): Outlet {
  const capacity = limit * EDGE_SLACK;
  const offers = all.filter(({ tolerance, demand }) => tolerance > 0 && demand <= capacity);
  const bulk = ({ price, demand }: Offer): number => (price > 0 ? demand / price : Number.MAX_VALUE);
  if (capacity < Infinity) offers.sort((a, b) => bulk(a) - bulk(b));
  // Whole demands cannot fill a fraction.
  const areWhole = offers.every(({ demand }) => Number.isInteger(demand));
  return { offers, capacity: areWhole ? Math.floor(capacity) : capacity, cost };
}

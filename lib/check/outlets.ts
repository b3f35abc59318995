/** What each kind of beam on a mast could collect from priced clients. */

import {
  type CatalogModel,
  EDGE_SLACK,
  isCatalog,
  modelNamed,
  spanWithin,
  widestBeam,
} from "../model/antenna.ts";
import type { AntennaSite, InstalledBeam } from "../model/instance.ts";
import { beamCostOf } from "../model/money.ts";
import { isInside } from "./beams.ts";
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
  const outletFor = (widthAt: (distance: number) => number, model?: CatalogModel): Outlet => {
    const offers = links.map((link) => {
      const tolerance = spanWithin(widthAt(link.distance), link.distance > 0 ? rules.margin : 0);
      const offer = offerOf(link, priced, tolerance);
      return { ...offer, price: Math.max(0, offer.price - (link.rent ?? 0)) };
    });
    return outletOf(offers, model?.capacity ?? rules.capacity, beamCostOf(site, model?.name));
  };
  if (!isCatalog(antenna)) return [outletFor((distance) => widestBeam(antenna, distance))];
  return antenna.catalog.map((model) =>
    outletFor((distance) => (distance <= model.range * EDGE_SLACK ? model.width : 0), model),
  );
}

export function installedOutlet(
  { site: { antenna, rules }, links }: PricedMast,
  beam: InstalledBeam,
  priced: PricedClient[],
): Outlet {
  const model = modelNamed(antenna, beam.model);
  const inside = links.filter(({ azimuth, distance }) => isInside(beam, azimuth, distance));
  const offers = inside.map((link) => offerOf(link, priced, beam.width));
  return outletOf(offers, beam.capacity ?? model?.capacity ?? rules.capacity, 0);
}

function offerOf(link: PricedLink, priced: PricedClient[], tolerance: number): Offer {
  const { client, azimuth, distance } = link;
  const { price, demand } = priced[client];
  return { client, price, demand, tolerance, azimuth: distance > 0 ? azimuth : undefined };
}

function outletOf(all: Offer[], limit: number | undefined, cost: number): Outlet {
  const capacity = (limit ?? Infinity) * EDGE_SLACK;
  const offers = all.filter(({ tolerance, demand }) => tolerance > 0 && demand <= capacity);
  const bulk = ({ price, demand }: Offer): number => (price > 0 ? demand / price : Number.MAX_VALUE);
  if (capacity < Infinity) offers.sort((a, b) => bulk(a) - bulk(b));
  // Whole demands cannot fill a fraction.
  const areWhole = offers.every(({ demand }) => Number.isInteger(demand));
  return { offers, capacity: areWhole ? Math.floor(capacity) : capacity, cost };
}

/** Finds sites by their id or status, and beams and clients by their id. */

import { sum } from "../../../model/sum.ts";
import { capitalized, counted, figure } from "../../../model/wording.ts";
import { UNSERVED } from "../../unserved.ts";
import type { Dot, PageSite } from "../page-data.ts";
import { dishBearing, serviceOf } from "./bearings.ts";
import { type Beam, namedDots, namedIds, planOf } from "./details.ts";
import { type Child, html, note } from "./dom.ts";
import { length } from "./lengths.ts";
import { aim, NONE } from "./site-tables.ts";
import { addressOf, link, statusWords } from "./status.ts";
import { type Column, prose, Table } from "./table.ts";

const MOST_FOUND = 1000;

/** A beam or a client, with its site. */
interface Hit<Item> {
  site: PageSite;
  item: Item;
}

export interface Found {
  sites: PageSite[];
  beams: Hit<Beam>[];
  clients: Hit<Dot>[];
}

/** Without case or accents. */
function plain(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** Whether a status begins with these words. The sign or the noun that it is shown with may come first. */
function beginsWith(status: string, wanted: string): boolean {
  const bare = (words: string): string => `${words.replace(/^(?:[✓△✕]|mast|client) /, "")} `;
  return bare(status).startsWith(bare(wanted));
}

export class Search {
  readonly #sites: PageSite[];
  readonly #network: boolean;
  /** What each site is found by, unpacked at the first search. */
  #index?: { site: PageSite; statuses: string[]; beams: string[]; clients: string[] }[];

  constructor(sites: PageSite[], network: boolean) {
    this.#sites = sites;
    this.#network = network;
  }

  /** Beams and clients are found by their whole ids, and by parts of them only where nothing else is found. */
  find(query: string): Found {
    const wanted = plain(query.trim());
    if (!wanted) return { sites: this.#sites, beams: [], clients: [] };
    this.#index ??= this.#sites.map((site) => ({
      site,
      statuses: statusWords(site, this.#network),
      beams: planOf(site).beams.map(({ id }) => plain(id)),
      clients: namedIds(site).map(plain),
    }));
    const named = this.#index.flatMap(({ site, statuses }) =>
      plain(site.id).includes(wanted) || statuses.some((status) => beginsWith(status, wanted)) ? site : [],
    );
    let { beams, clients } = this.#byId((id) => id === wanted);
    if (named.length + beams.length + clients.length === 0)
      ({ beams, clients } = this.#byId((id) => id.includes(wanted)));
    // The words for clients who are not served list those clients too.
    const kinds = UNSERVED.filter(({ words, state }) => state === wanted || beginsWith(words, wanted));
    const isListed = (dot: Dot): boolean => kinds.some(({ group }) => group === dot.group);
    if (kinds.length > 0) clients.push(...hits(named, (site) => namedDots(site).filter(isListed)));
    const sites = new Set([...named, ...[...beams, ...clients].map(({ site }) => site)]);
    return { sites: this.#sites.filter((site) => sites.has(site)), beams, clients };
  }

  #byId(fits: (id: string) => boolean): Omit<Found, "sites"> {
    const sitesWith = (kind: "beams" | "clients"): PageSite[] =>
      (this.#index ?? []).filter((entry) => entry[kind].some(fits)).map(({ site }) => site);
    const isFit = ({ id = "" }: Beam | Dot): boolean => fits(plain(id));
    return {
      beams: hits(sitesWith("beams"), (site) => planOf(site).beams.filter(isFit)),
      clients: hits(sitesWith("clients"), (site) => namedDots(site).filter(isFit)),
    };
  }

  /** The beams and clients found, or why one may have been missed. */
  describe({ sites, beams, clients }: Found): Child[] {
    const unnamed = sum(this.#sites, (site) => site.clients - (site.named ?? 0));
    const whom = `${counted(unnamed, "client")} of a run this large`;
    return [
      ...listed("beam", beams, [prose("Set to", ({ item }) => aim(item))]),
      ...listed("client", clients, CLIENT_COLUMNS),
      (sites.length === 0 || clients.length > 1) &&
        unnamed > 0 &&
        note(`The page has no room to name ${whom}. Search clients.csv.`),
    ];
  }
}

/** Unpacks no more sites than it takes to find the most that are shown. */
function hits<Item>(sites: PageSite[], itemsAt: (site: PageSite) => Item[]): Hit<Item>[] {
  const found: Hit<Item>[] = [];
  for (const site of sites) {
    if (found.length === MOST_FOUND) break;
    for (const item of itemsAt(site).slice(0, MOST_FOUND - found.length)) found.push({ site, item });
  }
  return found;
}

const CLIENT_COLUMNS: Column<Hit<Dot>>[] = [
  {
    title: "Its dish must face",
    cell: ({ site, item }) => (!site.rectangles && dishBearing(item, planOf(site))) || NONE,
  },
  { title: "Distance", cell: ({ site, item }) => (site.rectangles ? NONE : length(item.y)) },
  prose("Beam", ({ site, item }) => serviceOf(item, planOf(site))),
];

function listed<Item extends { id?: string }>(
  noun: "beam" | "client",
  found: Hit<Item>[],
  more: Column<Hit<Item>>[],
): Child[] {
  if (found.length === 0) return [];
  const label = `${capitalized(noun)}s found`;
  const columns: Column<Hit<Item>>[] = [
    {
      title: capitalized(noun),
      cell: ({ site, item }) => html("a", { href: addressOf(site, { [noun]: item.id }) }, item.id),
    },
    { title: "Site", cell: ({ site }) => link(site) },
    ...more,
  ];
  return [
    html("h4", {}, label),
    new Table({ label, pageSize: 5, stacks: true, columns, rows: found }).element,
    found.length >= MOST_FOUND && note(`These are the first ${figure(MOST_FOUND)}.`),
  ];
}

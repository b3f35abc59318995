/** Finds sites by their id or status, and clients by their id. */

import { sum } from "../../../model/sum.ts";
import { counted, figure } from "../../../model/wording.ts";
import { type Dot, isUnused, LEFT_OUT, type PageSite } from "../page-data.ts";
import { detailsOf, namedDots, namedIds } from "./details.ts";
import { type Child, html, note } from "./dom.ts";
import { whyUnreachable } from "./lengths.ts";
import { link } from "./notices.ts";
import { bearing } from "./site-tables.ts";
import { addressOf } from "./status.ts";
import { type Column, Table } from "./table.ts";

const MOST_CLIENTS_FOUND = 50;

export interface FoundClient {
  site: PageSite;
  dot: Dot;
}

export interface Found {
  sites: PageSite[];
  clients: FoundClient[];
}

/** Without case or accents. */
function plain(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

function statusWords(site: PageSite): string[] {
  const words = { optimal: ["proven"], feasible: ["unproven", "gap"], failed: [] }[site.status];
  return isUnused(site) ? ["unused", "not needed"] : [site.status, ...words];
}

export class Search {
  readonly #sites: PageSite[];
  /** Each site's client ids, unpacked at the first search. */
  #ids?: string[][];

  constructor(sites: PageSite[]) {
    this.#sites = sites;
  }

  /** Clients are found by their whole ids, and by parts of them only where nothing else is found. */
  find(query: string): Found {
    const wanted = plain(query.trim());
    if (!wanted) return { sites: this.#sites, clients: [] };
    const sites = new Set(
      this.#sites.filter((site) => plain(site.id).includes(wanted) || statusWords(site).includes(wanted)),
    );
    let clients = this.#clients((id) => id === wanted);
    if (clients.length + sites.size === 0) clients = this.#clients((id) => id.includes(wanted));
    for (const { site } of clients) sites.add(site);
    return { sites: this.#sites.filter((site) => sites.has(site)), clients };
  }

  #clients(fits: (id: string) => boolean): FoundClient[] {
    this.#ids ??= this.#sites.map((site) => namedIds(site).map(plain));
    const found: FoundClient[] = [];
    for (const [index, ids] of this.#ids.entries()) {
      if (found.length >= MOST_CLIENTS_FOUND) break;
      if (!ids.some(fits)) continue;
      const site = this.#sites[index];
      const dots = namedDots(site).filter((_, place) => fits(ids[place]));
      found.push(...dots.slice(0, MOST_CLIENTS_FOUND - found.length).map((dot) => ({ site, dot })));
    }
    return found;
  }

  /** The clients found, or why one may have been missed. */
  describe({ sites, clients }: Found): Child[] {
    if (clients.length > 0) {
      const full =
        clients.length === MOST_CLIENTS_FOUND && note(`These are the first ${MOST_CLIENTS_FOUND}.`);
      return [html("h4", {}, "Clients found"), clientTable(clients), full];
    }
    const unnamed = sum(this.#sites, (site) => site.clients - (site.named ?? 0));
    const whom = `${counted(unnamed, "client")} of a run this large`;
    return [
      sites.length === 0 && unnamed > 0 && note(`The page has no room to name ${whom}. Search clients.csv.`),
    ];
  }
}

function clientTable(clients: FoundClient[]): HTMLElement {
  const columns: Column<FoundClient>[] = [
    { title: "Client", cell: ({ site, dot }) => html("a", { href: addressOf(site, dot.id) }, dot.id) },
    { title: "Site", cell: ({ site }) => link(site) },
    {
      title: "From the mast",
      cell: ({ site, dot }) => (site.rectangles ? `${figure(dot.x)}, ${figure(dot.y)}` : bearing(dot)),
    },
    {
      title: "Beam",
      kind: "prose",
      cell: ({ site, dot }) =>
        dot.group < 0
          ? `${dot.group === LEFT_OUT ? "Not served" : "Unreachable"}: ${whyUnreachable(dot)}`
          : (detailsOf(site).beams[dot.group]?.id ?? String(dot.group + 1)),
    },
  ];
  return new Table({ label: "Clients found", pageSize: 5, columns }, clients).element;
}

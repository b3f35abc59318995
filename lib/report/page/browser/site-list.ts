import { sum } from "../../../model/sum.ts";
import { capitalized, counted, figure, nouns } from "../../../model/wording.ts";
import { isSpare } from "../../mast-use.ts";
import { countLeftOut, countOf, UNREACHABLE } from "../../unserved.ts";
import type { PageRun, PageSite } from "../page-data.ts";
import { appendix } from "./appendix.ts";
import { html, note, section } from "./dom.ts";
import { chosen } from "./live.ts";
import { Overview } from "./overview.ts";
import { readings } from "./readings.ts";
import { Search } from "./search.ts";
import { sitePage } from "./site-page.ts";
import { changeWords, gapOf, link, type Sought, statusRank, statusTag } from "./status.ts";
import { type Column, Table } from "./table.ts";

const SITES_TO_A_PAGE = 15;
const MOST_SITES_PRINTED = 500;

const GUIDE =
  "Load is the demand that a beam serves, one for each client unless the input says otherwise. Margin is how far its " +
  "aim may drift, and its range fall, before a client is lost. Three clients pin it: those nearest its left and right " +
  "edges, seen from the mast, and the farthest. Point at a beam or its row to see them ringed.";

/** The map and the table of sites, which follow the search, and a sheet for each site on the table's page. */
export class SiteList {
  readonly elements: HTMLElement[];
  readonly #sites: PageSite[];
  readonly #network: boolean;
  readonly #search: Search;
  readonly #query = html("input", {
    type: "search",
    placeholder: "Find a site, beam, client or status",
    "aria-label": "Search sites, beams and clients",
  });
  readonly #matches = html("span", { class: "facts", role: "status" });
  readonly #clients = html("div", { class: "found-clients" });
  readonly #map?: Overview;
  readonly #sheets = html("div");
  readonly #table: Table<PageSite>;
  #found: PageSite[] = [];
  /** The sheets on show. They are kept, so that each stays as the reader has left it. */
  #built = new Map<PageSite, HTMLElement>();
  /** What the address names. */
  #opened: { site?: PageSite; sought?: Sought } = {};

  constructor(all: PageSite[], run: PageRun) {
    const sites = all.toSorted((a, b) => Number(isSpare(a)) - Number(isSpare(b)));
    this.#sites = sites;
    this.#network = run.network;
    this.#search = new Search(sites, run.network);
    this.#table = new Table({
      label: "Sites",
      rows: [],
      pageSize: SITES_TO_A_PAGE,
      mostPrinted: MOST_SITES_PRINTED,
      columns: columns(sites, run),
      onShow: (shown) => this.#showSheets(shown),
    });
    const title = html("h2", { id: "sites-heading" }, "Sites");
    const heading = html("header", { class: "heading" }, title, this.#matches, this.#query);

    if ((sites.length > 1 || run.relief) && sites.some(({ lat }) => lat !== undefined)) {
      // About as tall as the table beside it.
      this.#map = new Overview(sites, run.relief, Math.min(640, Math.max(420, 200 + 36 * sites.length)));
    }
    const body = html("div", { class: this.#map && "beside" }, this.#map?.element, this.#table.element);
    const guide = sites.some((site) => !site.rectangles) && note(GUIDE);
    this.elements = [
      html("section", { class: "sites" }, heading, this.#clients, body),
      appendix(run, sites),
      section("plans", "Plans", guide, this.#sheets),
      html("div", { class: "cards last" }, readings(run.readings)),
    ];
    this.#query.addEventListener("input", () => this.#refresh());
    this.#refresh();
  }

  /** Turns to a site's sheet, wherever the search and the pages have left it, and points out a client or a beam. */
  open(id: string | undefined, sought: Sought): void {
    const site = this.#sites.find((site) => site.id === id);
    if (!site) return;
    for (const stale of [site, this.#opened.site ?? site]) this.#built.delete(stale);
    this.#opened = { site, sought };
    if (!this.#found.includes(site)) {
      this.#query.value = "";
      this.#refresh();
    }
    this.#table.reveal(site);
    this.#table.show();
    const sheet = this.#built.get(site);
    sheet?.scrollIntoView();
    sheet?.querySelector("h3")?.focus({ preventScroll: true });
    sheet?.querySelector<HTMLElement>(".sought")?.focus();
  }

  #refresh(): void {
    const found = this.#search.find(this.#query.value);
    const all = counted(this.#sites.length, "site");
    this.#found = found.sites;
    this.#matches.textContent =
      found.sites.length < this.#sites.length ? `${figure(found.sites.length)} of ${all} match` : "";
    this.#clients.replaceChildren(html("div", {}, ...this.#search.describe(found)));
    this.#map?.show(found);
    this.#table.setRows(found.sites);
  }

  #showSheets(shown: PageSite[]): void {
    const { site: opened, sought } = this.#opened;
    const sheetOf = (site: PageSite): HTMLElement =>
      this.#built.get(site) ?? sitePage(site, this.#network, site === opened ? sought : undefined);
    this.#built = new Map(shown.map((site) => [site, sheetOf(site)]));
    // A mast with nothing to put up, take down or explain is not worth the paper.
    const isBlank = (site: PageSite): boolean =>
      isSpare(site) && site.count + site.clients + changeCount(site) === 0;
    const sheets = [...this.#built].flatMap(([site, sheet]) =>
      chosen.printing && isBlank(site) ? [] : sheet,
    );
    const more = html(
      "p",
      { class: "note more" },
      `These are the plans for ${figure(shown.length)} of ${counted(this.#sites.length, "site")}. They follow the search and the page of `,
      html("a", { href: "#sites-heading" }, "the table of sites"),
      ".",
    );
    this.#sheets.replaceChildren(...sheets, shown.length < this.#sites.length ? more : "");
  }
}

function changeCount({ changes = {} }: PageSite): number {
  return sum(Object.values(changes));
}

type Count = (site: PageSite) => number | undefined;

function columns(sites: PageSite[], { compared, network }: PageRun): (Column<PageSite> | false)[] {
  const count = (title: string, of: Count, kind?: string): Column<PageSite> | false =>
    sites.some((site) => of(site) !== undefined) && {
      title,
      kind: "number",
      key: (site) => of(site) ?? -Number.MAX_SAFE_INTEGER,
      cell: (site) => {
        const value = of(site);
        return html("span", { class: value ? kind : "faint" }, value === undefined ? "–" : figure(value));
      },
    };
  const { beam, client } = nouns(sites.every((site) => site.rectangles));
  const planned: Count = (site) => (site.status === "failed" ? undefined : site.count);
  return [
    { title: "Site", key: ({ id }) => id, cell: link },
    {
      title: "Status",
      key: statusRank,
      cell: (site) =>
        network && site.use === "in use" && gapOf(site) === 0 ? site.use : statusTag(site, network),
    },
    count(`${capitalized(beam)}s`, planned, "strong"),
    sites.some(({ newCount }) => newCount !== undefined) &&
      count("New", (site) => site.newCount ?? planned(site)),
    count(`${capitalized(client)}s`, (site) => site.clients),
    sites.some(countLeftOut) && count("Left out", countLeftOut),
    count("Unreachable", (site) => countOf(UNREACHABLE, site), "loss"),
    count("Cost", (site) => site.cost),
    compared && { title: "Changes", kind: "prose", key: changeCount, cell: changeWords },
  ];
}

import { sum } from "../../../model/sum.ts";
import { capitalized, counted, figure, nouns } from "../../../model/wording.ts";
import { isUnused, type PageRun, type PageSite } from "../page-data.ts";
import { appendix } from "./appendix.ts";
import { html, note } from "./dom.ts";
import { link } from "./notices.ts";
import { Overview } from "./overview.ts";
import { readings } from "./readings.ts";
import { Search } from "./search.ts";
import { sitePage } from "./site-page.ts";
import { changeWords, statusRank, statusTag } from "./status.ts";
import { type Column, Table } from "./table.ts";

const SITES_TO_A_PAGE = 15;
const MOST_SITES_PRINTED = 200;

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
    placeholder: "Find a site, client or status",
    "aria-label": "Search sites and clients",
  });
  readonly #matches = html("span", { class: "facts", role: "status" });
  readonly #clients = html("div", { class: "found-clients" });
  readonly #map?: Overview;
  readonly #sheets = html("div");
  readonly #table: Table<PageSite>;
  #found: PageSite[] = [];
  /** What the address names. */
  #opened: { site?: PageSite; client?: string } = {};
  #printing = false;

  constructor(all: PageSite[], run: PageRun) {
    const sites = all.toSorted((a, b) => Number(isUnused(a)) - Number(isUnused(b)));
    this.#sites = sites;
    this.#network = run.network;
    this.#search = new Search(sites);
    const onShow = (shown: PageSite[]): void => this.#showSheets(shown);
    this.#table = new Table(
      { label: "Sites", pageSize: SITES_TO_A_PAGE, columns: columns(sites, run), onShow },
      [],
    );
    const heading = html(
      "header",
      {},
      html("h2", { id: "sites-heading" }, "Sites"),
      this.#matches,
      this.#query,
    );

    if ((sites.length > 1 || run.relief) && sites.some(({ lat }) => lat !== undefined)) {
      // About as tall as the table beside it.
      this.#map = new Overview(sites, run.relief, Math.min(640, Math.max(420, 200 + 36 * sites.length)));
    }
    const body = html("div", { class: this.#map && "beside" }, this.#map?.element, this.#table.element);
    const guide = sites.some((site) => !site.rectangles) && note(GUIDE);
    this.elements = [
      html("section", { class: "sites" }, heading, this.#clients, body),
      appendix(run, sites),
      html("section", { class: "plans" }, html("h2", {}, "Plans"), guide, this.#sheets),
      html("div", { class: "cards last" }, readings(run.readings)),
    ];
    this.#query.addEventListener("input", () => this.refresh());
    this.refresh();
  }

  /** Turns to a site's sheet, wherever the search and the pages have left it, and points out one of its clients. */
  open(id: string | null, client?: string): void {
    const site = this.#sites.find((site) => site.id === id);
    if (!site) return;
    this.#opened = { site, client };
    if (!this.#found.includes(site)) {
      this.#query.value = "";
      this.refresh();
    }
    this.#table.reveal(site);
    this.#table.show();
    const sheet = [...this.#sheets.children].find((sheet) => sheet.getAttribute("data-site") === id);
    sheet?.scrollIntoView();
    sheet?.querySelector("h3")?.focus({ preventScroll: true });
  }

  /** Paper has no next page to turn to, so it gets all the sites that match, with all their beams. */
  setPrinting(printing: boolean): void {
    this.#printing = printing;
    const alone = document.querySelector("body > .sheet");
    if (alone && !printing) alone.remove();
    if (!alone) this.#table.show(printing ? MOST_SITES_PRINTED : undefined);
  }

  /** Draws everything again, for the search as it stands. */
  refresh(): void {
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
    const { site: opened, client } = this.#opened;
    const [network, printing] = [this.#network, this.#printing];
    // A mast with nothing to put up, take down or explain is not worth a page.
    const isBlank = (site: PageSite): boolean =>
      isUnused(site) && site.count + site.clients + changeCount(site) === 0;
    const sheets = shown
      .filter((site) => !(printing && isBlank(site)))
      .map((site) =>
        sitePage(site, {
          network,
          printing,
          client: site === opened ? client : undefined,
          print: () => printAlone(site, network),
        }),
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

/** The print styles hide all else while the body holds a sheet of its own. */
function printAlone(site: PageSite, network: boolean): void {
  document.querySelector("body > .sheet")?.remove();
  document.body.append(sitePage(site, { network, printing: true, print: () => {} }));
  print();
}

function changeCount({ changes = {} }: PageSite): number {
  return sum(Object.values(changes));
}

function columns(sites: PageSite[], { compared, network }: PageRun): (Column<PageSite> | false)[] {
  const count = (
    title: string,
    of: (site: PageSite) => number | undefined,
    kind?: string,
  ): Column<PageSite> | false =>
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
  const planned = (site: PageSite): number | undefined => (site.status === "failed" ? undefined : site.count);
  return [
    { title: "Site", key: ({ id }) => id, cell: link },
    {
      title: "Status",
      key: statusRank,
      cell: (site) =>
        network && (site.status === "optimal" || site.cost !== undefined) && !isUnused(site)
          ? "in use"
          : statusTag(site, network),
    },
    count(`${capitalized(beam)}s`, planned, "strong"),
    sites.some(({ newCount }) => newCount !== undefined) &&
      count("New", (site) => site.newCount ?? planned(site)),
    count(`${capitalized(client)}s`, (site) => site.clients),
    sites.some(({ overBudget }) => overBudget) && count("Left out", (site) => site.overBudget ?? 0),
    count("Unreachable", (site) => site.unreachable - (site.overBudget ?? 0), "loss"),
    count("Cost", (site) => site.cost),
    compared && { title: "Changes", kind: "prose", key: changeCount, cell: changeWords },
  ];
}

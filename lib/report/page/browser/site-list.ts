import { capitalized, counted, figure, nouns } from "../../../model/wording.ts";
import type { PageSite } from "../page-data.ts";
import { html, note } from "./dom.ts";
import { link } from "./notices.ts";
import { isPlaced, overview } from "./overview.ts";
import { sitePage } from "./site-page.ts";
import { changeWords, statusRank, statusTag } from "./status.ts";
import { type Column, Table } from "./table.ts";

const SITES_TO_A_PAGE = 15;
const MOST_SITES_PRINTED = 200;

const GUIDE =
  "Load is the demand that a beam serves, one for each client unless the input says otherwise. Margin is how far its " +
  "aim may drift, and its range fall, before a client is lost. Three clients pin it: those nearest its left and right " +
  "edges, seen from the mast, and the farthest. Point at a beam or its row to see them ringed.";

/** The table of sites, the overview of those that match the search, and a sheet for each on the table's page. */
export class SiteList {
  readonly elements: HTMLElement[];
  readonly #sites: PageSite[];
  readonly #search = html("input", {
    type: "search",
    placeholder: "Search by id or status",
    "aria-label": "Search sites",
  });
  readonly #matches = html("span", { class: "facts", role: "status" });
  readonly #map = html("div");
  readonly #sheets = html("div");
  readonly #table: Table<PageSite>;
  #printing = false;

  constructor(sites: PageSite[], compared: boolean) {
    this.#sites = sites;
    const onShow = (shown: PageSite[]): void => this.#showSheets(shown);
    this.#table = new Table(
      { label: "Sites", pageSize: SITES_TO_A_PAGE, columns: columns(sites, compared), onShow },
      [],
    );
    const heading = html(
      "header",
      {},
      html("h2", { id: "sites-heading" }, "Sites"),
      this.#matches,
      this.#search,
    );
    const mapped = sites.length > 1 && sites.some(isPlaced);
    const body = html(
      "div",
      { class: mapped ? "beside" : undefined },
      this.#table.element,
      mapped && this.#map,
    );
    const guide = sites.some((site) => !site.rectangles) && note(GUIDE);
    this.elements = [
      html("section", { class: "sites" }, heading, body),
      html("section", { class: "plans" }, html("h2", {}, "Plans"), guide, this.#sheets),
    ];
    this.#search.addEventListener("input", () => this.#filter());
    this.#filter();
  }

  /** Turns to a site's sheet, wherever the search and the pages have left it. */
  open(id: string | null): void {
    const site = this.#sites.find((site) => site.id === id);
    if (!site) return;
    if (!matches(site, this.#search.value)) {
      this.#search.value = "";
      this.#filter();
    }
    this.#table.reveal(site);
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

  #filter(): void {
    const found = this.#sites.filter((site) => matches(site, this.#search.value));
    const all = counted(this.#sites.length, "site");
    this.#matches.textContent =
      found.length < this.#sites.length ? `${figure(found.length)} of ${all} match` : "";
    const placed = found.filter(isPlaced);
    // About as tall as the table beside it.
    const height = Math.min(520, Math.max(300, 60 + 36 * this.#sites.length));
    this.#map.replaceChildren(this.#map.parentNode && placed.length > 0 ? overview(placed, height) : "");
    this.#table.setRows(found);
  }

  #showSheets(shown: PageSite[]): void {
    const sheets = shown.map((site) => sitePage(site, this.#printing, () => printAlone(site)));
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
function printAlone(site: PageSite): void {
  document.querySelector("body > .sheet")?.remove();
  document.body.append(sitePage(site, true, () => {}));
  print();
}

function matches(site: PageSite, query: string): boolean {
  const wanted = plain(query.trim());
  const status = { optimal: ["proven"], feasible: ["unproven", "gap"], failed: [] }[site.status];
  return !wanted || plain(site.id).includes(wanted) || [site.status, ...status].includes(wanted);
}

/** Without case or accents. */
function plain(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

function columns(sites: PageSite[], compared: boolean): (Column<PageSite> | false)[] {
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
  const changes = (site: PageSite): number =>
    Object.values(site.changes ?? {}).reduce((sum, each) => sum + each, 0);
  return [
    { title: "Site", key: ({ id }) => id, cell: link },
    { title: "Status", key: statusRank, cell: statusTag },
    count(`${capitalized(beam)}s`, planned, "strong"),
    sites.some(({ newCount }) => newCount !== undefined) &&
      count("New", (site) => site.newCount ?? planned(site)),
    count(`${capitalized(client)}s`, (site) => site.clients),
    count("Unreachable", (site) => site.unreachable, "loss"),
    count("Saved", (site) => (site.sweepCount === undefined ? undefined : site.sweepCount - site.count)),
    compared && { title: "Changes", kind: "prose", key: changes, cell: changeWords },
  ];
}

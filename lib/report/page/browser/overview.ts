import { counted } from "../../../model/wording.ts";
import { isSpare } from "../../mast-use.ts";
import { countOf, UNSERVED } from "../../unserved.ts";
import type { PageSite, Relief } from "../page-data.ts";
import { button, fill, html, note, picture } from "./dom.ts";
import { Ground } from "./ground.ts";
import { length } from "./lengths.ts";
import { live } from "./live.ts";
import {
  kindOf,
  MAST_KINDS,
  MOST_WITH_CLIENTS,
  type OverviewScene,
  overviewScene,
  type View,
} from "./overview-scene.ts";
import type { Found } from "./search.ts";
import { extremes, icon, markers, nearest, type Point, pointerIn, polar, unservedIcon } from "./shapes.ts";
import { addressOf, servedBy } from "./status.ts";

/** The least ground that a view spans, in metres, and the most. */
const SPAN = { least: 50, most: 80_000_000 };

/** The map of all sites, to zoom and drag. It has no base map, since the page fetches nothing. */
export class Overview {
  readonly element: HTMLElement;
  readonly #ground: Ground;
  readonly #drawing: SVGElement;
  readonly #readout = html("p", { class: "readout" });
  readonly #caption = note();
  readonly #view: View = { width: 0, height: 0, centre: [0, 0], pixelsPerMetre: 1 };
  #matches = new Set<PageSite>();
  /** Where the clients that were searched for stand. */
  #spots: Point[] = [];
  #scene?: OverviewScene;
  #dragged = 0;

  constructor(sites: PageSite[], relief: Relief | undefined, tallest: number) {
    this.#ground = new Ground(sites, relief);
    const label = `Map of ${counted(this.#ground.masts.length, "site")}, north up`;
    this.#drawing = picture("plot overview", label);
    const controls = html(
      "div",
      { class: "zoom" },
      button("+", () => this.#zoom(2), { "aria-label": "Zoom in" }),
      button("−", () => this.#zoom(0.5), { "aria-label": "Zoom out" }),
      button("Fit", () => this.#fit()),
    );
    const caption = html("figcaption", {}, legend(sites), this.#caption);
    this.element = html("figure", { class: "map" }, controls, this.#drawing, this.#readout, caption);
    this.#listen();
    live(this.element, () => this.#view.width > 0 && this.#draw());
    // It is drawn in pixels, so that names and marks are as large on a phone as on a desk.
    new ResizeObserver(([{ contentRect }]) => {
      const width = Math.round(contentRect.width);
      if (width === 0 || width === this.#view.width) return;
      Object.assign(this.#view, { width, height: Math.min(tallest, 1.1 * width) });
      requestAnimationFrame(() => this.#fit());
    }).observe(this.element);
  }

  /** Zooms to what a search found, and fades the rest. */
  show({ sites, clients }: Found): void {
    this.#matches = new Set(sites);
    this.#spots = clients.flatMap(({ site, item }) =>
      this.#ground.masts
        .filter((mast) => mast.site === site)
        .map(({ place }) => polar(item.x, item.y, place)),
    );
    this.#fit();
  }

  #fit(): void {
    const { masts } = this.#ground;
    const view = this.#view;
    if (view.width === 0) return;
    const found = masts.filter(({ site }) => this.#matches.has(site));
    const shown = found.length > 0 ? found : masts;
    const serving = shown.filter(({ site }) => servedBy(site) > 0);
    const clients =
      serving.length <= MOST_WITH_CLIENTS ? serving.flatMap((mast) => this.#ground.cell(mast).served) : [];
    const places = [...shown.map(({ place }) => place), ...clients, ...this.#spots];
    const [[left, right], [top, bottom]] = [0, 1].map((axis) => extremes(places.map((place) => place[axis])));
    view.centre = [(left + right) / 2, (top + bottom) / 2];
    const span = (metres: number): number => Math.max(metres, 10 * SPAN.least);
    view.pixelsPerMetre = Math.min(
      (view.width - 70) / span(right - left),
      (view.height - 60) / span(bottom - top),
    );
    this.#draw();
  }

  /** Keeps what is at `fixed`, on the screen, where it is. */
  #zoom(factor: number, fixed?: Point): void {
    const view = this.#view;
    const { width, height, pixelsPerMetre: before } = view;
    const [x, y] = fixed ? [fixed[0] - width / 2, fixed[1] - height / 2] : [0, 0];
    view.pixelsPerMetre = Math.min(width / SPAN.least, Math.max(width / SPAN.most, before * factor));
    const shrink = view.pixelsPerMetre / before - 1;
    this.#drawing.classList.add("zoomed");
    this.#pan(x * shrink, y * shrink);
  }

  #pan(x: number, y: number): void {
    const { centre, pixelsPerMetre } = this.#view;
    this.#view.centre = [centre[0] + x / pixelsPerMetre, centre[1] + y / pixelsPerMetre];
    this.#draw();
  }

  #draw(): void {
    this.#scene = overviewScene(this.#ground, this.#view, this.#matches, this.#spots);
    this.#drawing.setAttribute("viewBox", `0 0 ${this.#view.width} ${this.#view.height}`);
    fill(this.#drawing, this.#scene.elements);
    const { relief } = this.#ground;
    const heights = relief
      ? ` The ground is lit from the north-west, and rises from ${length(relief.lowest)} to ${length(relief.highest)}.`
      : "";
    this.#caption.textContent = this.#scene.caption + heights;
    this.#light();
  }

  #listen(): void {
    const drawing = this.#drawing;
    let last: Point = [0, 0];
    drawing.addEventListener("pointerdown", (event) => {
      [last, this.#dragged] = [pointerIn(drawing, event), 0];
      // A drag redraws what it began on, and would end with it.
      drawing.setPointerCapture(event.pointerId);
    });
    drawing.addEventListener("pointermove", (event) => {
      if (!drawing.hasPointerCapture(event.pointerId)) return this.#light(this.#under(event));
      const [x, y] = pointerIn(drawing, event);
      this.#dragged += Math.hypot(x - last[0], y - last[1]);
      this.#pan(last[0] - x, last[1] - y);
      last = [x, y];
    });
    drawing.addEventListener("pointerleave", () => this.#light());
    drawing.addEventListener("click", (event) => {
      const site = this.#dragged < 5 && this.#under(event);
      if (site) location.assign(addressOf(site));
    });
    // A pinch on a touchpad comes as this too. A plain wheel is left to scroll the page.
    drawing.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.#zoom(2 ** (-Math.max(-50, Math.min(50, event.deltaY)) / 100), pointerIn(drawing, event));
    });
  }

  #under(event: MouseEvent): PageSite | undefined {
    const spot = pointerIn(this.#drawing, event);
    for (const { sites, points } of this.#scene?.targets ?? []) {
      const site = sites[nearest(points, spot, 12)];
      if (site) return site;
    }
    return undefined;
  }

  #light(site?: PageSite): void {
    this.#readout.textContent = site
      ? `${site.id}: ${site.error ?? (isSpare(site) ? site.use : `${counted(site.count, "beam")}, ${counted(servedBy(site), "client")} served`)}`
      : "";
    this.#drawing.classList.toggle("pointed", site !== undefined);
    for (const [each, layer] of this.#scene?.layers ?? []) layer.classList.toggle("lit", each === site);
  }
}

function legend(sites: PageSite[]): HTMLElement {
  const kinds = new Set(sites.filter(({ lat }) => lat !== undefined).map(kindOf));
  const masts = Object.entries(MAST_KINDS)
    .filter(([kind]) => kinds.has(kind))
    .map(([kind, { shape, style }]) =>
      html("span", {}, icon(markers([[0, 0]], shape, 4), style), `mast ${kind}`),
    );
  const clients = UNSERVED.filter((kind) => sites.some((site) => countOf(kind, site) > 0)).map((kind) =>
    html("span", {}, unservedIcon(kind), `client ${kind.words}`),
  );
  return html("p", { class: "legend" }, ...masts, ...clients);
}

import type { Dot } from "../page-data.ts";
import { html, picture } from "./dom.ts";
import { paint, type Scene } from "./picture.ts";
import { nearest, pointerIn } from "./shapes.ts";

export interface Readout {
  cover(group: number): string;
  dot(dot: Dot): string | undefined;
}

/** A site's drawing, tied to the table rows in `sheet` that carry the same `data-group`. */
export class Plot {
  readonly drawing: SVGElement;
  /** Says in words what is pointed at. */
  readonly readout = html("p", { class: "readout" });
  readonly #sheet: HTMLElement;
  readonly #words: Readout;
  #scene?: Scene;
  #lit?: number;

  constructor(sheet: HTMLElement, label: string, words: Readout) {
    this.drawing = picture("plot", label);
    this.#sheet = sheet;
    this.#words = words;
    sheet.addEventListener("pointermove", (event) => this.#point(event));
    sheet.addEventListener("click", (event) => this.#point(event));
    // A finger leaves as soon as it lifts, and should leave the beam lit.
    sheet.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || this.#light());
    sheet.addEventListener("focusin", ({ target }) => this.#light(groupOf(target)));
    sheet.addEventListener("focusout", () => this.#light());
    sheet.addEventListener("keydown", stepThroughRows);
  }

  draw(scene: Scene, shown: number[]): void {
    this.#light();
    this.#scene = scene;
    paint(this.drawing, scene, shown);
  }

  #point(event: MouseEvent): void {
    const scene = this.#scene;
    const over = scene && this.drawing.contains(event.target as Node);
    const dot = over ? scene.dots[nearest(scene.points, pointerIn(this.drawing, event), 4)] : undefined;
    if (!dot) this.#light(groupOf(event.target));
    else this.#light(dot.group < 0 ? undefined : dot.group, this.#words.dot(dot));
  }

  #light(group?: number, words?: string): void {
    this.readout.textContent = words ?? (group === undefined ? "" : this.#words.cover(group));
    if (group === this.#lit) return;
    this.#lit = group;
    for (const element of this.#sheet.querySelectorAll(".lit")) element.classList.remove("lit");
    const parts = this.#sheet.querySelectorAll(`[data-group="${group}"]`);
    for (const element of parts) element.classList.add("lit");
    this.drawing.classList.toggle("pointed", parts.length > 0);
    const extras = group === undefined ? [] : (this.#scene?.covers[group].extras?.() ?? []);
    this.drawing.querySelector(".extras")?.replaceChildren(...extras);
  }
}

function groupOf(target: EventTarget | null): number | undefined {
  const group = (target as Element).closest("[data-group]")?.getAttribute("data-group");
  return group ? Number(group) : undefined;
}

function stepThroughRows(event: KeyboardEvent): void {
  const row = event.target;
  if (!(row instanceof HTMLTableRowElement)) return;
  const next = { ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling }[event.key];
  if (!(next instanceof HTMLElement)) return;
  event.preventDefault();
  next.focus();
}
